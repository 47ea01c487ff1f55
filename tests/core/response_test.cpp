#include "core/paper_games.h"
#include "support/suite.h"

#include <riposte/response/profile.h>

#include <QTest>

using namespace riposte;
namespace paper = riposte::test::paper;

class ResponseTest : public QObject {
    Q_OBJECT

private slots:
    void oneStep_data() {
        QTest::addColumn<Game>("game");
        QTest::addColumn<Strategy>("seed");
        QTest::addColumn<Strategy>("expected");
        using paper::line;
        QTest::newRow("first price") << paper::firstPrice() << line(1, 0) << line(0.5, 0);
        QTest::newRow("first price from t/4, flat above 1/2")
            << paper::firstPrice() << line(0.25, 0)
            << Strategy{{{0, 0.5, 0.5, 0}, {0.5, 1, 0, 0.25}}};
        for (const Strategy& seed : {line(0.5, 0), line(0, 0.3), line(-2, 1.5), line(3, 0)})
            QTest::addRow("Vickrey from slope %g", seed.pieces[0].slope)
                << paper::vickrey() << seed << line(1, 0);
        QTest::newRow("shared good") << paper::sharedGood(2, 5) << Strategy::linear({2, 5}, 1, 0)
                                     << Strategy::linear({2, 5}, 2.0 / 3, 2.0 / 3);
        QTest::newRow("Cournot") << paper::cournot(3) << line(0, 1) << line(-0.5, 1);
        for (const double v : {1.5, paper::walshValue, 2.0, 2.7, 3.0})
            QTest::addRow("Theorem 3, v = %g", v)
                << paper::supplyChain(v) << paper::theoremThree(v) << paper::theoremThree(v);
        for (const double k : {0.05, 0.5, 0.9})
            QTest::addRow("Theorem 5, k = %g", k)
                << paper::viciousVickrey(k) << line(1 / (k + 1), k / (k + 1))
                << line(1 / (k + 1), k / (k + 1));
    }

    void oneStep() {
        QFETCH(Game, game);
        QFETCH(Strategy, seed);
        QFETCH(Strategy, expected);
        const Response response = bestResponse(game, {seed});
        QVERIFY(response.attained());
        QCOMPARE(response.strategy.pieces.size(), expected.pieces.size());
        QCOMPARE_LT(paper::gapFrom(response.strategy, expected), 1e-12);
        if (seed == expected)
            QCOMPARE(evaluate(game, {seed}).epsilon, 0.0);
    }

    void figureTwo() {
        const Game game = paper::supplyChain(paper::walshValue);
        const Strategy expected{{{0, 0.3354102, 0.5, 0.5822949},
                                 {0.3354102, 0.4736068, 0, 0.75},
                                 {0.4736068, 1, 0.5, 0.5131966}}};
        const Strategy response = bestResponse(game, {paper::walsh()}).strategy;
        QCOMPARE(response.pieces.size(), 3U);
        QCOMPARE_LT(paper::gapFrom(response, expected), 1e-7);
        QCOMPARE_LT(std::abs(response.pieces[1].to - 0.4736068), 1e-7);
        QCOMPARE_LT(std::abs(evaluate(game, {paper::walsh()}).epsilon - 0.0153939), 1e-7);
    }

    // With half the other's bids uniform on [0, 1] and half on [1, 5/4], the best low bid earns
    // t²/8 and the best high one (t − 3/4)²/2. The jump is at the root of their difference.
    void valuesAreQuadraticInTheType() {
        Game game = paper::weakAndStrong();
        game.players[0].prior = Prior::uniform(0, 1.7);
        const Strategy other{{{0, 1, 1, 0}, {1, 2, 0.25, 0.75}}};
        const ExpectedPayoff payoff(game, 0, other);
        QCOMPARE(payoff.best(1), 0.125);
        QCOMPARE(payoff.best(1.7), 0.95 * 0.95 / 2);
        const Strategy response = payoff.respond(Strategy::linear({0, 1.7}, 1, 0)).strategy;
        QCOMPARE(response.pieces.size(), 2U);
        QCOMPARE(response.pieces[0].to, 1.5);
    }

    void anAtomIsOutbidByAStep() {
        const Game game = paper::firstPrice({}, {0, infinity});
        const Response response = bestResponse(game, {paper::line(0, 0.25)});
        QCOMPARE(response.unattained.size(), 1U);
        QCOMPARE(response.unattained[0].types, (Interval{0.25, 1}));
        QCOMPARE(response.unattained[0].side, Side::Above);
        QCOMPARE(response.strategy.at(0.1), 0.0);
        QCOMPARE(response.strategy.at(0.9), 0.25 + 1e-9);
        QCOMPARE(evaluate(game, {paper::line(0, 0.25)}).epsilon, 0.375);
    }

    void anUnboundedPayoffNamesItsTypes() {
        const Game game = paper::oneRole({{{{}, {.rho = -0.75}}}, {.ta = 1}}, {0, infinity});
        const Response response = bestResponse(game, {paper::line(1, 0)});
        const Unbounded unbounded = response.unbounded.value_or(Unbounded{});
        QCOMPARE(unbounded.types, (Interval{0.75, 1}));
        QCOMPARE(unbounded.direction, Side::Above);
        QCOMPARE(evaluate(game, {paper::line(1, 0)}).epsilon, infinity);
    }

    void distantBoundsCostNoAccuracy() {
        Game game = paper::cournot(3);
        game.players[0].actions = {-1e12, 1e12};
        const Strategy response = bestResponse(game, {paper::line(0, 1)}).strategy;
        QCOMPARE_LT(paper::gapFrom(response, paper::line(-0.5, 1)), 1e-14);
    }

    void stakesLostInRoundingAreRefused() {
        Game game = paper::firstPrice();
        std::vector<Case>& cases = game.players[0].payoff.cases;
        cases.insert(cases.begin(), {{{1, 1, -4, Relation::Greater}}, {.phi = -1e15}});
        QVERIFY_THROWS_EXCEPTION(std::range_error, evaluate(game, {paper::line(1, 0)}));
        // The seed loses 1e-6, which a constant of 1e10 hides. That must not pass for zero.
        cases.front().terms.phi = -1e10;
        QCOMPARE_GE(evaluate(game, {paper::line(0.501, 0)}).epsilon, 1e-6);
    }

    void noInfeasibleProfileHasAFiniteEpsilon() {
        const Game game = paper::firstPrice({}, {0, 0.5});
        RIPOSTE_NEAR(evaluate(game, {paper::line(0.5, 0)}).epsilon, 0, 1e-15);
        const Strategy spike{{{0, 1e-13, 1.8e14, -18}, {1e-13, 1, 0.5, 0}}};
        for (const Strategy& bids : {paper::line(0.5, -3e-8), paper::line(0.5, 3e-8), spike}) {
            QCOMPARE(evaluate(game, {bids}).epsilon, infinity);
            QCOMPARE(evaluate(game, {paper::line(0.5, 0), bids}).epsilonExAnte, infinity);
        }
        QCOMPARE(ExpectedPayoff(game, 0, spike).regret(paper::line(0.5, 3e-8)).worstType, 1.0);
    }

    void aGameHasNoThirdSeat() {
        Game game = paper::firstPrice();
        const Strategies three(3, paper::line(0.5, 0));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, evaluate(game, three));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, evaluate(game, {}));
        game.players.resize(3, paper::firstPrice().players[0]);
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, evaluate(game, three));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, evaluate(game, {three[0]}));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, bestResponse(game, three));
    }

    void aMixtureIsItsMembersAverage() {
        const Strategy low = paper::line(0.5, 0), high = paper::line(0, 0.75);
        const std::vector<WeightedStrategy> mixture{{&low, 3}, {&high, 1}};
        const ExpectedPayoff payoff(paper::firstPrice(), 0, mixture);
        QCOMPARE(payoff.at(1, 0.25), 0.75 * 0.5 * 0.75);
        QCOMPARE(payoff.at(1, 0.75), 0.25 * (0.75 + 0.125));
    }

    void aMovedJumpIsAShortDistance() {
        const auto stepAt = [](double cut) { return Strategy{{{0, cut, 0, 0}, {cut, 1, 0, 1}}}; };
        QCOMPARE(distance(paper::firstPrice(), 0, stepAt(0.5), stepAt(0.625)), 0.125);
        QCOMPARE(distance(paper::firstPrice(), 0, stepAt(0.5), paper::line(0, 0)), 1.0);
    }
};

RIPOSTE_SUITE(ResponseTest)
#include "response_test.moc"
