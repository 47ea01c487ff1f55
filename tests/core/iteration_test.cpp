#include "core/paper_games.h"
#include "support/suite.h"

#include <riposte/dynamics/iteration.h>

#include <QTest>

using namespace riposte;
namespace paper = riposte::test::paper;

class IterationTest : public QObject {
    Q_OBJECT

    static const Strategy& played(const Iteration& run, std::size_t step, std::size_t seat = 0) {
        return run.history.at(step).profile.strategies.at(seat);
    }

private slots:
    void converges_data() {
        QTest::addColumn<Game>("game");
        QTest::addColumn<Strategy>("seed");
        QTest::addColumn<Strategy>("expected");
        QTest::addColumn<std::size_t>("mostSteps");
        using paper::line;
        const std::size_t one = 1, several = 40;
        QTest::newRow("first price") << paper::firstPrice() << line(1, 0) << line(0.5, 0) << one;
        QTest::newRow("Vickrey") << paper::vickrey() << line(0.5, 0) << line(1, 0) << one;
        QTest::newRow("shared good")
            << paper::sharedGood(0, 1) << line(1, 0) << line(2.0 / 3, 0) << one;
        QTest::newRow("voluntary participation")
            << paper::voluntaryParticipation(1) << line(1, 0) << line(2.0 / 3, 1.0 / 12) << several;
        QTest::newRow("Cournot") << paper::cournot(3) << line(0, 1) << line(-0.5, 13.0 / 12)
                                 << several;
    }

    void converges() {
        QFETCH(Game, game);
        QFETCH(Strategy, seed);
        QFETCH(Strategy, expected);
        QFETCH(std::size_t, mostSteps);
        const Iteration run = iterate(game, {seed});
        QCOMPARE(run.outcome, Outcome::Converged);
        QCOMPARE_LE(run.iterations(), mostSteps);
        QCOMPARE(run.equilibria.size(), 1U);
        QCOMPARE_LT(paper::gapFrom(run.equilibria[0].strategies[0], expected), 1e-8);
    }

    void theGapHalvesFromAShiftedSeed() {
        const Iteration run = iterate(paper::firstPrice(), {paper::line(1, 0.25)});
        QCOMPARE(run.outcome, Outcome::Converged);
        for (std::size_t step = 1; step < 20; ++step)
            QCOMPARE_LT(
                paper::gapFrom(played(run, step), paper::line(0.5, 0.25 * std::pow(0.5, step))),
                1e-12);
    }

    void bargainingConvergesNinefold() {
        const Iteration run =
            iterate(paper::bargaining(0.5), {paper::line(1, 0), paper::line(1, 0)});
        QCOMPARE(run.outcome, Outcome::Converged);
        QCOMPARE_LT(paper::gapFrom(played(run, 6, 0), paper::line(2.0 / 3, 0.25)), 1e-3);
        QCOMPARE_LT(paper::gapFrom(played(run, 6, 1), paper::line(2.0 / 3, 1.0 / 12)), 1e-3);
        for (std::size_t step = 3; step < 8; ++step)
            QCOMPARE_LT(
                std::abs(run.history[step - 1].profile.epsilon / run.history[step].profile.epsilon -
                         9),
                0.5);
    }

    void theSupplyChainCyclesThroughTheoremTwo() {
        const double v = paper::walshValue;
        const Iteration run = iterate(paper::supplyChain(v), {paper::walsh()});
        QCOMPARE(run.outcome, Outcome::Cycle);
        QCOMPARE(run.period, 2U);
        QCOMPARE_LE(run.iterations(), 10U);
        QCOMPARE(run.equilibria.size(), 1U);
        Strategies pair = run.equilibria[0].strategies;
        if (pair.at(0).at(0) > pair.at(1).at(0))
            std::swap(pair[0], pair[1]);
        const auto demand = [v](double x) { return Strategy{{{0, x, 0, x}, {x, 1, 0, v}}}; };
        QCOMPARE_LT(paper::gapFrom(pair[0], demand(0.75)), 1e-12);
        QCOMPARE_LT(paper::gapFrom(pair[1], demand(v - 0.75)), 1e-12);
        QCOMPARE(run.equilibria[0].epsilon, 0.0);
    }

    // Against a constant, a payoff of Equation 1 is piecewise linear in a, so no type's best action
    // moves with t. Cournot's does, and so needs the products.
    void cournotNeedsItsProducts() {
        Game game = paper::cournot(3);
        QCOMPARE(played(iterate(game, {paper::line(0, 1)}), 1).pieces.front().slope, -0.5);
        game.players[0].payoff.shared = {};
        QCOMPARE(iterate(game, {paper::line(0, 1)}).outcome, Outcome::Unbounded);
    }

    void anOutbiddingWarStalls() {
        const Iteration run = iterate(paper::firstPrice(), {paper::line(0.25, 0)});
        QCOMPARE(run.outcome, Outcome::Stalled);
        QCOMPARE_GT(run.history.back().profile.epsilon, 0.1);
        QVERIFY(run.equilibria.empty());
    }

    // In the wallet game every bid just past the other's is best, so the creep is of attained bids.
    void aCreepIntoOpenRangesStalls() {
        const Game game = paper::oneRole(paper::contest({}, {1, 0, 1, -1}), {0, infinity});
        QCOMPARE(iterate(game, {paper::line(1, 0)}).outcome, Outcome::Stalled);
    }

    void viciousVickreyGrowsAnAtom() {
        for (const double k : {0.1, 0.25, 0.4, 0.5}) {
            const Iteration run = iterate(paper::viciousVickrey(k), {paper::line(1, 0)});
            QCOMPARE_NE(run.outcome, Outcome::Converged);
            QCOMPARE(played(run, 2).pieces.front().slope, 0.0);
        }
    }

    // Each role copies the other's mean action, so the two seeds change places for ever.
    void aCycleOfTwoRolesHoldsTwoEquilibria() {
        const Player copier{"", {}, {}, {{{}}, {.aa = -1, .ab = 2}}};
        const Iteration run = iterate({{copier, copier}}, {paper::line(0, 1), paper::line(0, 2)});
        QCOMPARE(run.period, 2U);
        QCOMPARE(run.equilibria.size(), 2U);
        QCOMPARE(run.equilibria[0].strategies[1].at(0.5), 1.0);
        QCOMPARE(run.equilibria[1].strategies[1].at(0.5), 2.0);
    }

    // (x, y) → (y, −x) is a quarter turn.
    void longerCyclesAreFound() {
        const Player copier{"", {}, {}, {{{}}, {.aa = -1, .ab = 2}}};
        const Player contrarian{"", {}, {}, {{{}}, {.aa = -1, .ab = -2}}};
        const Iteration run =
            iterate({{copier, contrarian}}, {paper::line(0, 1), paper::line(0, 2)});
        QCOMPARE(run.outcome, Outcome::Cycle);
        QCOMPARE(run.period, 4U);
        QCOMPARE(run.cycleStart, 0U);
        QVERIFY(run.equilibria.empty());
    }

    void aDyingOscillationIsNoCycle() {
        const Game game = paper::oneRole({{{}}, {.aa = -1, .ab = -1.9}});
        QCOMPARE(iterate(game, {paper::line(0, 1)}, {.maxIterations = 1000}).outcome,
                 Outcome::Converged);
    }

    void divergenceEndsAtALimit() {
        const Game game = paper::oneRole({{{}}, {.aa = -1, .ab = 20}});
        const Iteration run = iterate(game, {paper::line(0, 1)}, {.maxIterations = 1000});
        QCOMPARE(run.outcome, Outcome::Limit);
        QCOMPARE(run.limit, LimitKind::Range);
    }

    // In Cournot the response to a mean quantity q is (3 − q − t)/2, whose mean is 5/4 − q/2.
    void eachDynamicsTakesItsOwnSteps() {
        const auto run = [](Dynamics dynamics) {
            return iterate(paper::cournot(3), {paper::line(0, 1)}, {.dynamics = dynamics});
        };
        QCOMPARE(played(run(Dynamics::Simultaneous), 2).at(0.5), 0.875);
        QCOMPARE(played(run(Dynamics::Alternating), 1, 1).at(0.5), 0.875);
        QCOMPARE(played(run(Dynamics::Damped), 1).at(0.5), 0.875);
        QCOMPARE(played(run(Dynamics::Fictitious), 2).at(0.5), 1.25 - 0.875 / 2);
        QCOMPARE(run(Dynamics::Alternating).outcome, Outcome::Converged);
        QCOMPARE(run(Dynamics::Damped).outcome, Outcome::Converged);
    }

    void multiplyingPiecesEndAtALimit() {
        const Iteration run = iterate(
            paper::firstPrice(Prior({0, 0.3, 0.5, 1}, {3, 1, 2})), {paper::line(1, 0)},
            {.dynamics = Dynamics::Damped, .maxIterations = 100'000, .maxHistoryPieces = 20'000});
        QCOMPARE(run.outcome, Outcome::Limit);
        QCOMPARE(run.limit, LimitKind::Pieces);
    }

    void cancellingKeepsTheStepsSoFar() {
        std::stop_source source;
        const Iteration run = iterate(
            paper::cournot(3), {paper::line(0, 1)}, {}, [&](const Step&) { source.request_stop(); },
            source.get_token());
        QCOMPARE(run.outcome, Outcome::Cancelled);
        QCOMPARE(run.history.size(), 1U);
    }
};

RIPOSTE_SUITE(IterationTest)
#include "iteration_test.moc"
