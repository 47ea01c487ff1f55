#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/finite_game.h>
#include <riposte/analysis/landscape.h>
#include <riposte/analysis/monte_carlo.h>
#include <riposte/dynamics/iteration.h>
#include <riposte/io/format.h>
#include <riposte/io/tables.h>

#include <sstream>

using namespace riposte;

/// Monte Carlo, finite games and iteration outside the paper's class, against closed forms.
class WiderPlayTest : public QObject {
    Q_OBJECT

    static PreparedGame gameOf(const std::string& text) {
        return prepare(parseGame(text, "game.toml"));
    }

    static std::string bidders(const std::string& head, const std::string& prize,
                               const std::string& seed) {
        return "[[player]]\n" + head +
               "\nactions = [0, inf]\ncases = [{ when = 'rank = 1', payoff = \"" + prize +
               "\" }, { payoff = 0 }]\nseed = '" + seed + "'\n";
    }

    static constexpr const char* uniform = "types = { uniform = [0, 1] }\n";
    static constexpr const char* state = "[state]\nv = { uniform = [0, 1] }\n";
    static constexpr const char* poker = R"([[player]]
        types = { uniform = [0, 1] }
        actions = { names = ["fold", "bet"] }
        cases = [{ when = "a = fold", payoff = -1 }, { when = "a' = fold", payoff = 1 },
                 { when = "t > t'", payoff = 2 }, { payoff = -2 }]
        seed = "bet")";

private slots:
    void barsHoldTheBestResponse_data() {
        QTest::addColumn<std::string>("text");
        QTest::addColumn<std::string>("best");
        const std::string flat = uniform;
        QTest::newRow("five risk-averse bidders")
            << bidders(flat + "count = 5", "(t - a)^0.5", "t") << std::string("4t/4.5");
        QTest::newRow("third price")
            << bidders(flat + "count = 4", "t - kth(a', 2)", "1.5t") << std::string("1.5t");
        QTest::newRow("mineral rights")
            << state + bidders("count = 3\ntypes = { uniform = [0, '2v'] }", "v - max(a')",
                               "2t/(2 + t)")
            << std::string("2t/(2 + t)");
        QTest::newRow("affiliated")
            << state + bidders("types = { uniform = ['v', 'v + 1'] }", "(t + t')/2 - a", "2t/3")
            << std::string("2t/3");
        QTest::newRow("Cournot, far from the seed")
            << "[[player]]\ncount = 4\n" + flat +
                   "actions = [0, inf]\npayoff = \"a*(10 - a - sum(a') - t)\""
            << std::string("(8.5 - t)/2");
        // The best guess of t′ is its mean under the density (1 + 4tt′)/(1 + 2t).
        QTest::newRow("joint") << "joint = \"1 + 4t*t'\"\n[[player]]\n" + flat +
                                      "actions = [0, 1]\npayoff = \"-(a - t')^2\""
                               << std::string("(1/2 + 4t/3)/(1 + 2t)");
        QTest::newRow("a player who sees the state")
            << state + std::string("[[player]]\ntypes = 'v'\nactions = [0, 1]\npayoff = \"-(a - "
                                   "v/4 - t'/4)^2\"")
            << std::string("t/2");
    }

    void barsHoldTheBestResponse() {
        QFETCH(std::string, text);
        QFETCH(std::string, best);
        const PreparedGame game = gameOf(text);
        const Strategy response = compileStrategy(best, game.engine.role(0).prior.types());
        const std::vector<Estimate> estimates = simulate(
            game.engine, 0, game.seeds, {.samples = 20'000, .types = 5, .confidence = 0.999});
        QCOMPARE(estimates.size(), 5);
        for (std::size_t i = 1; i < 4; ++i) {
            const auto [type, action, low, high] = estimates[i];
            QVERIFY2(low <= response.at(type) && response.at(type) <= high,
                     qPrintable(QString("%1: %2 to %3").arg(type).arg(low).arg(high)));
        }
        QVERIFY(estimates[3].high - estimates[3].low < 0.3 * response.actions().width());
    }

    /// Both others bid 1. A tie then wins a third of the time, so value t matches them unless
    /// t − 2 > (t − 1)/3, which is from 2.5 up.
    void tiesAreDrawnByLot() {
        const PreparedGame game = gameOf(R"([[player]]
            count = 3
            types = { values = [0.5, 2.4, 2.6] }
            actions = { values = [0, 1, 2] }
            cases = [{ when = "rank = 1", payoff = "t - a" }, { payoff = 0 }]
            seed = 1)");
        const std::vector<Estimate> estimates =
            simulate(game.engine, 0, game.seeds, {.samples = 20'000});
        QCOMPARE(estimates,
                 (std::vector<Estimate>{{0.5, 0, 0, 0}, {1.5, 1, 1, 1}, {2.5, 2, 2, 2}}));
        const std::vector<double> table = FiniteGame(game.engine, game.seeds, 0, 0)
                                              .payoffTable(std::array<std::size_t, 3>{0, 1, 2});
        QCOMPARE(table.size(), 81);
        // The profile (0, 1, 1) is the fifth.
        RIPOSTE_NEAR(table[12], 0, 1e-15);
        RIPOSTE_NEAR(table[13], 0.7, 1e-15);
        RIPOSTE_NEAR(table[14], 0.8, 1e-15);
    }

    void aBidThatAlmostNeverWinsStillMatters() {
        for (const int count : {10, 100, 1000}) {
            const std::string n = std::to_string(count);
            const PreparedGame game =
                gameOf(bidders(uniform + ("count = " + n), "t - a", "t - t/" + n));
            QVERIFY2(Landscape(game.engine, game.seeds, 0).indifference().empty(), n.c_str());
        }
    }

    void threadsDoNotChangeAnEstimate() {
        const PreparedGame game =
            gameOf(bidders(uniform + std::string("count = 3"), "t - a", "t/2"));
        QCOMPARE(
            simulate(game.engine, 0, game.seeds, {.samples = 20'000, .types = 3, .threads = 1}),
            simulate(game.engine, 0, game.seeds, {.samples = 20'000, .types = 3, .threads = 3}));
    }

    /// Each signal is right with chance 3/4, so one is followed by its like with chance 5/8, and
    /// two high ones make the high state 9 to 1.
    void aFiniteGameKeepsTheCorrelation() {
        const PreparedGame game = gameOf(R"([state]
            v = { values = [0, 1] }
            [[player]]
            types = { values = [0, 1], weights = ["3 - 2v", "1 + 2v"] }
            actions = { names = ["out", "in"] }
            payoff = "a*v")");
        const FiniteGame finite(game.engine, game.seeds, 0, 0);
        RIPOSTE_NEAR(finite.chancesAfter({})[0], 0.5, 1e-12);
        RIPOSTE_NEAR(finite.chancesAfter(std::array<std::size_t, 1>{1})[1], 0.625, 1e-12);
        RIPOSTE_NEAR(finite.payoffs({1, 1}, {1, 0})[0], 0.9, 1e-12);
        std::ostringstream out;
        writeEfg(out, finite, "Signals");
        RIPOSTE_CONTAINS(QString::fromStdString(out.str()), R"({ "t=0" 3/8 "t=1" 5/8 })");
        RIPOSTE_CONTAINS(QString::fromStdString(out.str()), R"({ "out" "in" })");
    }

    void aClosedActionIsAHeavyLoss() {
        const PreparedGame game =
            gameOf(bidders(uniform + std::string("count = 3"), "sqrt(t - a)", "t/2"));
        const FiniteGame finite(game.engine, game.seeds, 2, 3);
        std::ostringstream out;
        writeEfg(out, finite, "");
        RIPOSTE_CONTAINS(QString::fromStdString(out.str()), "{ -1000000 0 0 }");
        QVERIFY(out.str().find("nan") == std::string::npos);
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument,
                                 FiniteGame(game.engine, game.seeds, 13, 13));
    }

    /// Against a cutoff c ≤ 1/3 the best cutoff is (1 + c)/4, whose fixed point is 1/3.
    void dampingMovesACutoff() {
        const PreparedGame game = gameOf(poker);
        const Iteration run = iterate(game.engine, game.seeds, {.dynamics = Dynamics::Damped});
        RIPOSTE_NEAR(run.history.at(1).profile.strategies[0].pieces[0].to, 0.125, 1e-6);
        for (const Step& step : run.history)
            QVERIFY(game.engine.role(0).allows(step.profile.strategies[0]));
        QCOMPARE(run.outcome, Outcome::Converged);
        RIPOSTE_NEAR(run.history.back().profile.strategies[0].pieces[0].to, 1.0 / 3, 1e-4);
    }

    void aTimeLimitKeepsTheStepsSoFar() {
        const PreparedGame game =
            gameOf(bidders(uniform + std::string("count = 3"), "t - a", "t/4"));
        const Iteration run =
            iterate(game.engine, game.seeds,
                    {.dynamics = Dynamics::Fictitious, .maxIterations = 100'000, .timeLimit = 0});
        QCOMPARE(run.outcome, Outcome::Limit);
        QCOMPARE(run.limit, LimitKind::Time);
        QVERIFY(!run.history.empty());
    }

    void dampingMixesAListedType() {
        const PreparedGame game = gameOf("[[player]]\nactions = { names = ['big_hawk', 'dove'] "
                                         "}\nmatrix = [[-1, 2], [0, 1]]\nseed = 0");
        const Iteration run =
            iterate(game.engine, game.seeds, {.dynamics = Dynamics::Damped, .damping = 0.25});
        QCOMPARE(strategySummary(game.engine, 0, run.history.at(1).profile.strategies[0]),
                 "big_hawk (chance 3/4) or dove (chance 1/4)");
        RIPOSTE_CONTAINS(QString::fromStdString(strategyLatex(game.engine, 0, game.seeds[0])),
                         "\\text{big\\_hawk}");
    }

    /// Three firms each produce (4 − t − the others' mean output)/2: in turn that settles at 1 −
    /// t/2
    /// + 1/8, while all at once it swings for ever.
    void threeRolesRespondInTurn() {
        const PreparedGame game =
            gameOf(test::repeated("[[player]]\n" + std::string(uniform) +
                                      "actions = [-9, 9]\npayoff = \"a*(4 - t - a - sum(a'))\"\n",
                                  3));
        const Iteration run = iterate(game.engine, game.seeds, {.dynamics = Dynamics::Alternating});
        QCOMPARE(run.outcome, Outcome::Converged);
        for (const Strategy& strategy : run.history.back().profile.strategies)
            RIPOSTE_NEAR(strategy.at(0.5), 0.875, 1e-3);
        QCOMPARE(seatName(game.engine, 2, 3), "Player 3");
        QCOMPARE(iterate(game.engine, game.seeds).outcome, Outcome::Cycle);
    }
};

RIPOSTE_SUITE(WiderPlayTest)
#include "wider_play_test.moc"
