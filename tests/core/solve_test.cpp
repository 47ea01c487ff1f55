#include "core/auction_family.h"
#include "core/curved_equilibria.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>

#include <QTest>

using namespace riposte;
namespace paper = riposte::test::paper;

class SolveTest : public QObject {
    Q_OBJECT

    /// Slow machines and sanitizers must not change the answer.
    static Solution patiently(const Game& game, SolveOptions options = {}) {
        options.timeLimit = infinity;
        return solve(game, test::truthful(game), options);
    }

private slots:
    void viciousVickreyIsOnePiece() {
        for (int percent = 5; percent <= 90; percent += 5) {
            const double k = percent / 100.0;
            const Profile found = patiently(paper::viciousVickrey(k)).best.profile;
            QCOMPARE_LE(found.epsilon, 1e-12);
            QCOMPARE(found.strategies.size(), 1U);
            QCOMPARE(found.strategies[0].pieces.size(), 1U);
            QCOMPARE_LT(paper::gapFrom(found.strategies[0], paper::line(1 / (k + 1), k / (k + 1))),
                        1e-11);
        }
    }

    void allListsTheoremThreeAndAnAsymmetricEquilibrium() {
        for (const double v : {1.5, paper::walshValue, 2.0, 2.9, 3.0}) {
            const Solution solution = solve(paper::supplyChain(v), {paper::walsh(v)},
                                            {.timeLimit = infinity, .all = true});
            bool symmetric = false, asymmetric = false;
            for (const Candidate& each : solution.equilibria) {
                const Profile& profile = each.profile;
                QCOMPARE_LE(profile.epsilon, solution.target);
                asymmetric = asymmetric || profile.strategies.size() == 2;
                symmetric = symmetric ||
                            (profile.strategies.size() == 1 &&
                             paper::gapFrom(profile.strategies[0], paper::theoremThree(v)) < 1e-9);
            }
            QVERIFY2(symmetric && asymmetric, qPrintable(QString::number(v)));
        }
    }

    void curvedEquilibriaMatchTheirClosedForms() {
        for (const test::CurvedEquilibrium& known : test::curvedEquilibria()) {
            const Solution solution = patiently(known.game);
            const Profile& found = solution.best.profile;
            QCOMPARE(solution.outcome, Outcome::Converged);
            QCOMPARE_LE(found.epsilon, 1e-6);
            QCOMPARE(found.epsilon, evaluate(known.game, found.strategies).epsilon);
            QCOMPARE_LT(known.gapOf(found.strategies), 1e-3);
        }
    }

    void typesUnderTheReserveShareOnePiece() {
        const Profile found = patiently(paper::firstPriceWithReserve(0.5)).best.profile;
        const Piece first = found.strategies[0].pieces.front();
        QCOMPARE(first.slope, 0.0);
        QCOMPARE_LT(std::abs(first.to - 0.5), 1e-4);
    }

    // Type t* is indifferent between its own bid t*²/2 and a cap c shared with all higher types:
    // t*²/2 = t*·(1 + t*)/2 − c, so t* = 2c.
    void aBidCapHoldsAnAtom() {
        Game game = paper::allPay();
        game.players[0].actions.hi = 0.3;
        const Strategy found = patiently(game).best.profile.strategies[0];
        QCOMPARE_LT(paper::gapFrom(found, [](double t) { return t * t / 2; }, {0, 0.599}), 1e-3);
        QCOMPARE_LT(paper::gapFrom(found, [](double) { return 0.3; }, {0.601, 1}), 1e-12);
    }

    // With F(t) = t² twice the bid is t − ∫(F − 1/2)² dx/(F(t) − 1/2)², from the median to t.
    // Winning a tie helps above the median and hurts below it, so no one side can lose all ties.
    void aPartnershipIsDissolved() {
        std::vector<double> edges{0}, weights;
        for (int bin = 1; bin <= 200; ++bin) {
            edges.push_back(bin / 200.0);
            weights.push_back(2 * bin - 1);
        }
        const Game game = paper::oneRole(paper::contest({0, 0.5, 0, 0.5}, {1, -0.5, 0, -0.5}), {},
                                         Prior(edges, weights));
        const auto area = [](double x) { return std::pow(x, 5) / 5 - std::pow(x, 3) / 3 + x / 4; };
        const auto bid = [&](double t) {
            return (t - (area(t) - area(std::sqrt(0.5))) / std::pow(t * t - 0.5, 2)) / 2;
        };
        const Solution solution = patiently(game);
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE_LT(paper::gapFrom(solution.best.profile.strategies[0], bid, {0.1, 1}), 2e-3);
    }

    // The outer bins hold under 1e-20 of the probability, and the reserve lies among them.
    void typesInThinTailsBestRespondToo() {
        std::vector<double> edges{0}, weights;
        for (int bin = 0; bin < 64; ++bin) {
            edges.push_back((bin + 1) / 64.0);
            weights.push_back(std::exp(-std::pow((bin - 31.5) / 4, 2)));
        }
        Game game = paper::firstPriceWithReserve(0.2);
        game.players.push_back(game.players[0]);
        game.players[0].prior = Prior(edges, weights);
        QCOMPARE_LE(patiently(game).best.profile.epsilon, 1e-6);
    }

    void aWarOfAttritionNeedsNoCap() {
        const Game game = paper::oneRole(paper::contest({0, -1}, {1, 0, 0, -1}), {0, infinity});
        const Profile found = patiently(game).best.profile;
        QCOMPARE_LE(found.epsilon, 1e-6);
        QCOMPARE_LT(paper::gapFrom(found.strategies.back(),
                                   [](double t) { return -t - std::log(1 - t); }, {0, 0.9}),
                    1e-3);
    }

    void unitsAndOriginDoNotMatter() {
        for (const Interval types : {Interval{0, 1e6}, Interval{0, 1e-6}, Interval{1000, 1001}}) {
            const Game game =
                paper::firstPrice(Prior({types.lo, types.middle(), types.hi}, {3, 1}));
            const Profile found = patiently(game).best.profile;
            QCOMPARE_LE(found.epsilon, 1e-6 * types.width());
            QCOMPARE_LT(
                std::abs((found.strategies[0].at(types.hi) - types.lo) / types.width() - 0.375),
                1e-3);
        }
    }

    void whatNobodyPlaysDoesNotLoosenTheTarget() {
        Game emptyTail = paper::allPay(), penalty = paper::allPay();
        emptyTail.players[0].prior = Prior({0, 1, 1e6}, {1, 0});
        std::vector<Case>& cases = penalty.players[0].payoff.cases;
        cases.insert(cases.begin(), {{{1, 0, -2, Relation::Greater}}, {.phi = -1e15}});
        for (const Game& game : {emptyTail, penalty}) {
            QCOMPARE(evaluate(game, test::truthful(game)).epsilon, 0.25);
            const Profile found = patiently(game).best.profile;
            QCOMPARE_LE(found.epsilon, 1e-6);
            QCOMPARE_LT(
                paper::gapFrom(found.strategies[0], [](double t) { return t * t / 2; }, {0, 1}),
                1e-3);
        }
    }

    void rolesMayBePaidInDifferentUnits() {
        const Player rich =
            paper::oneRole(paper::contest({0, -1e6}, {1e6, -1e6}), {0, infinity}).players[0];
        const Game game{{paper::allPay().players[0], rich}};
        const Solution solution = patiently(game);
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE(solution.best.profile.epsilon,
                 evaluate(game, solution.best.profile.strategies).epsilon);
        for (const Strategy& found : solution.best.profile.strategies)
            QCOMPARE_LT(paper::gapFrom(found, [](double t) { return t * t / 2; }), 1e-3);
    }

    void generatedAuctionsAreSolved() {
        test::AuctionFamily family(1);
        for (int k = 0; k < 12; ++k) {
            const auto [game, summary] = family.next();
            QVERIFY2(patiently(game).best.profile.epsilon <= 1e-6, summary.c_str());
        }
    }

    void tradeIsPreferredToNone() {
        const Solution solution =
            solve(paper::bargaining(0.5), {paper::line(0, 1), paper::line(0, 0)},
                  {.timeLimit = infinity});
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE_GT(solution.best.profile.expectedPayoffs[0], 0.01);
    }

    // Each wants to be just above the other, and the cap itself is worse than losing.
    void withoutAnEquilibriumTheBestProfileIsReturned() {
        Game game = paper::oneRole(paper::contest({}, {.phi = 1}), {0, 1});
        std::vector<Case>& cases = game.players[0].payoff.cases;
        cases.insert(cases.begin(), {{{1, 0, -1, Relation::GreaterEqual}}, {.phi = -1}});
        const Solution solution = patiently(game);
        QCOMPARE(solution.outcome, Outcome::Limit);
        QCOMPARE(solution.limit, LimitKind::Methods);
        QVERIFY(solution.equilibria.empty());
        QCOMPARE_GE(solution.best.profile.epsilon, 0.49);
    }

    void anUnboundedGameSaysSo() {
        QCOMPARE(patiently(paper::oneRole({{{{}, {.rho = 1}}}})).outcome, Outcome::Unbounded);
    }

    void resultsRepeat() {
        const Game game = paper::firstPriceWithReserve(0.3);
        QCOMPARE(patiently(game).best.profile.strategies, patiently(game).best.profile.strategies);
    }

    void aNeighboursAnswerIsAStart() {
        const Strategies near =
            patiently(paper::firstPriceWithReserve(0.4)).best.profile.strategies;
        const Profile found =
            patiently(paper::firstPriceWithReserve(0.5), {.starts = {near}}).best.profile;
        QCOMPARE_LT(test::curvedEquilibria()[1].gapOf(found.strategies), 1e-3);
    }

    void cancellingAndTheClockKeepTheBestSoFar() {
        const Game game = paper::allPay();
        std::stop_source source;
        int improvements = 0;
        const auto stopAtTheThird = [&](const Candidate&) {
            if (++improvements == 3)
                source.request_stop();
        };
        const Solution cancelled =
            solve(game, test::truthful(game), {}, stopAtTheThird, source.get_token());
        QCOMPARE(cancelled.outcome, Outcome::Cancelled);
        QCOMPARE(improvements, 3);
        QCOMPARE_LT(cancelled.best.profile.epsilon, evaluate(game, test::truthful(game)).epsilon);

        const Solution late = solve(game, test::truthful(game), {.timeLimit = 0});
        QCOMPARE(late.limit, LimitKind::Time);
        QCOMPARE(late.best.profile.strategies, test::truthful(game));
    }
};

RIPOSTE_SUITE(SolveTest)
#include "solve_test.moc"
