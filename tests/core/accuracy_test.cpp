#include "core/curved_equilibria.h"
#include "core/game_text.h"
#include "core/known_revenue.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/gallery.h>

using namespace riposte;

/// What `solve` says about its own answer must be true.
class AccuracyTest : public QObject {
    Q_OBJECT

    static SolveOptions patient() { return {.timeLimit = infinity, .recognise = false}; }

    static Solution solved(const std::string& text) {
        const PreparedGame game = prepare(parseGame(text));
        return solve(game.engine, game.seeds, patient());
    }

    static void checkCoverage(const test::KnownRevenue& known, double revenue) {
        const Candidate best = solve(known.engine(), test::truthful(known.game), patient()).best;
        const char* summary = known.summary.c_str();
        constexpr double rounding = 1e-14;
        QVERIFY2(std::abs(best.measures[0] - revenue) <= best.measureErrors[0] + rounding, summary);
        QVERIFY2(best.measureErrors[0] <= 1e-5 * revenue + rounding, summary);
        for (std::size_t seat = 0; seat < known.payoffs.size(); ++seat)
            QVERIFY2(std::abs(best.profile.expectedPayoffs[seat] - known.payoffs[seat]) <=
                         best.payoffErrors[seat] + rounding,
                     summary);
    }

    static void checkBounds(const Engine& engine, const Profile& profile) {
        for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
            const Interval played = profile.strategies[seat].actions();
            QCOMPARE_GE(played.lo, engine.role(seat).actions.lo - 1e-14);
            QCOMPARE_LE(played.hi, engine.role(seat).actions.hi + 1e-14);
        }
    }

private slots:
    void errorsCoverKnownRevenue() {
        test::AuctionFamily family(3);
        for (int checked = 0; checked < 16;)
            if (const test::KnownRevenue known = test::nextAuction(family); known.revenue) {
                checkCoverage(known, *known.revenue);
                ++checked;
            }
    }

    void unequalBiddersPlayNoDominatedBid() {
        std::mt19937 random(3);
        for (int k = 0; k < 3; ++k) {
            test::KnownRevenue known = test::nextUnequalFirstPrice(random);
            if (k == 1)
                std::swap(known.game.players[0], known.game.players[1]);
            checkCoverage(known, known.revenue.value_or(0));
        }
    }

    // It mirrors a sale between values on [1/8, 5/8] and [3/8, 7/8].
    void anUnequalTenderHasItsPrice() {
        const std::string rules = "actions = [0, inf]\n"
                                  "cases = [{ when = \"a < a'\", payoff = \"a - t\" }, { when = "
                                  "\"a = a'\", payoff = \"(a - t)/2\" }, { payoff = \"0\" }]\n";
        const Candidate best =
            solved("[[player]]\nname = 'Low'\ntypes = { uniform = [0.125, 0.625] }\n" + rules +
                   "[[player]]\nname = 'High'\ntypes = { uniform = [0.375, 0.875] }\n" + rules +
                   "[measures]\nprice = \"min(a, a')\"\n")
                .best;
        const double price =
            1 - test::unequalFirstPrice({0.125, 0.625}, {0.375, 0.875}).revenue.value_or(0);
        QCOMPARE_LT(std::abs(price - 0.588541), 5e-7);
        QCOMPARE_LE(std::abs(best.measures[0] - price), best.measureErrors[0]);
        QCOMPARE_LE(best.measureErrors[0], 1e-5 * price);
        for (const double cost : {0.74, 0.76, 0.8})
            QCOMPARE_GE(best.profile.strategies[1].at(cost), cost - 1e-5);
    }

    // With the density 2t, the bid is 2t/3 and revenue 8/15.
    void errorsCoverBinning() {
        for (const std::string bins : {"2", "40"}) {
            const Candidate best =
                solved("[[player]]\n"
                       "name = \"Bidder\"\n"
                       "actions = [0, inf]\n"
                       "cases = [{ when = \"a > a'\", payoff = \"t - a\" }, { when = \"a = a'\", "
                       "payoff = \"(t - a)/2\" }, { payoff = \"0\" }]\n"
                       "types = { beta = [2, 1], bins =" +
                       bins + " }\n[measures]\nrevenue = \"max(a, a')\"\n")
                    .best;
            const double off = std::abs(best.measures[0] - 8.0 / 15);
            QCOMPARE_LE(off, best.measureErrors[0]);
            QCOMPARE_GE(off, best.measureErrors[0] / 4);
            QCOMPARE_LE(std::abs(best.profile.expectedPayoffs[0] - 2.0 / 15), best.payoffErrors[0]);
        }
    }

    void strategiesKeepToTheBounds() {
        std::vector<PreparedGame> games;
        for (const char* name : {"all-pay", "all-pay-cap", "war-of-attrition"})
            games.push_back(prepare(openGame(name)));
        Game skewed = test::paper::allPay();
        skewed.players[0].prior = Prior({0, 1e5, 1e6, 1e7, 1e8, 1e9}, {900, 80, 15, 0, 1});
        games.push_back({Engine(skewed), test::truthful(skewed)});
        for (const PreparedGame& game : games) {
            const Solution solution =
                solve(game.engine, game.seeds, patient(),
                      [&](const Candidate& each) { checkBounds(game.engine, each.profile); });
            QCOMPARE(solution.outcome, Outcome::Converged);
            checkBounds(game.engine, solution.best.profile);
        }
    }

    void aSeedWithinTheTargetIsKept() {
        const PreparedGame game = prepare(readGame(test::fixturePath("good-seed.toml")));
        SolveOptions options = patient();
        options.timeLimit = 0.1;
        const Solution solution = solve(game.engine, game.seeds, options);
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE_LE(solution.best.profile.epsilon, 7.7e-7);
        QCOMPARE_LE(std::abs(solution.best.measures[0] - 0.5), solution.best.measureErrors[0]);
    }

    // The seed is the equilibrium with a small bulge. The mean of the higher bid is 1/4.
    void aSeedThatMerelyMeetsTheTargetIsRefined() {
        const Engine engine(test::paper::allPay(), {test::paper::highestBid()});
        const Strategy seed = test::paper::interpolated(
            2000, [](double t) { return t * t / 2 + 1e-4 * t * (1 - t) * t * (1 - t); });
        QCOMPARE_LE(engine.evaluate({seed}).epsilon, 1e-5);
        SolveOptions options = patient();
        options.epsilon = 1e-5;
        const Candidate best = solve(engine, {seed}, options).best;
        QVERIFY(best.method != "the seed");
        QCOMPARE_LE(std::abs(best.measures[0] - 0.25), best.measureErrors[0]);
    }

    // Against a = 1, a type under 0 loses by both 0 and 1, and gets nothing from anything between.
    void aStepAcrossAJumpSurvives() {
        const Solution solution =
            solved("[[player]]\n"
                   "name = \"Row\"\n"
                   "types = { uniform = [0, 1] }\n"
                   "actions = [0, 2]\n"
                   "cases = [{ when = \"a = 1\", payoff = \"2\" }, { payoff = \"0\" }]\n"
                   "[[player]]\n"
                   "name = \"Column\"\n"
                   "types = { uniform = [-1, 1] }\n"
                   "actions = [0, 1]\n"
                   "cases = [{ when = \"a = 0 and a' = 1\", payoff = \"2t\" }, { when = \"a = 1\", "
                   "payoff = \"t\" }, { payoff = \"0\" }]");
        const double action = solution.best.profile.strategies[1].at(-0.5);
        QCOMPARE(solution.best.profile.epsilon, 0.0);
        QVERIFY(action > 0 && action < 1);
    }

    void aMissHasNoErrorBounds() {
        const Game game = test::paper::allPay();
        const Solution late = solve(Engine(game, {test::paper::highestBid()}), test::truthful(game),
                                    {.timeLimit = 0});
        QCOMPARE(late.best.measures[0], 2.0 / 3);
        QCOMPARE(late.best.measureErrors[0], infinity);
        QCOMPARE(late.best.payoffErrors[0], infinity);
    }
};

RIPOSTE_SUITE(AccuracyTest)
#include "accuracy_test.moc"
