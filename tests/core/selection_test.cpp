#include "core/game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/verdict.h>

#include <QDir>
#include <QTest>

using namespace riposte;

/// Which equilibrium the search answers with, and what it says of it.
class SelectionTest : public QObject {
    Q_OBJECT

    struct Answer {
        Solution solution;
        QString detail;
    };

    static Answer answerTo(const GameSpec& spec, SolveOptions options = {}) {
        const PreparedGame game = prepare(spec);
        options.timeLimit = infinity;
        Solution solution = solve(game.engine, game.seeds, options);
        const QString detail = QString::fromStdString(verdictOf(game.engine, solution).detail);
        return {std::move(solution), detail};
    }

    static GameSpec meant(const std::string& name, const std::string& seed = "t") {
        GameSpec spec = readGame(test::fixturePath("meant/" + name + ".toml"));
        for (PlayerSpec& player : spec.players)
            player.seed = seed;
        return spec;
    }

    /// Two roles with actions 0 and 1, whose matrices are each from its own side.
    static GameSpec twoByTwo(const std::string& first, const std::string& second) {
        const std::string role = "[[player]]\nactions = { values = [0, 1] }\nmatrix = ";
        return parseGame(role + first + "\n" + role + second + "\n");
    }

private slots:
    // Each file says where its answer comes from.
    void theMeantEquilibriumIsChosen_data() {
        QTest::addColumn<QString>("name");
        for (const QFileInfo& file :
             QDir(test::fixturePath("meant").c_str()).entryInfoList({"*.toml"}))
            QTest::newRow(qPrintable(file.baseName())) << file.baseName();
    }
    void theMeantEquilibriumIsChosen() {
        QFETCH(QString, name);
        const GameSpec spec = meant(name.toStdString());
        const auto [solution, detail] = answerTo(spec);
        QCOMPARE(solution.outcome, Outcome::Converged);
        QVERIFY(!solution.best.restsOnDominated && !solution.best.nothingHappens);
        QCOMPARE(solution.best.profile.strategies.size(), spec.players.size());
        const std::vector<std::string> names = prepare(spec).engine.measureNames();
        for (const auto& [measure, formula] : spec.reference.measures) {
            const auto i =
                static_cast<std::size_t>(std::ranges::find(names, measure) - names.begin());
            RIPOSTE_NEAR(solution.best.measures.at(i), compileNumber(formula), 1e-4);
        }
    }

    void aGivenSeedIsKeptAndItsDrawbackIsTold() {
        const Answer vote = answerTo(meant("vote", "no"));
        QCOMPARE(vote.solution.best.measures[0], 0.0);
        QCOMPARE(vote.solution.best.profile.undominated, std::optional(false));
        RIPOSTE_CONTAINS(vote.detail, "It uses weakly dominated actions");

        // To ask for everything is best against a rival who asks for nothing.
        const Answer demand = answerTo(meant("nash-demand", "1"));
        RIPOSTE_NEAR(demand.solution.best.measures[0], 1, 1e-9);
        QVERIFY(!demand.solution.best.profile.undominated.has_value());
        RIPOSTE_CONTAINS(demand.detail, "Nothing happens in it.");
    }

    void aWarmStartIsKept() {
        const Strategies against = prepare(meant("vote", "no")).seeds;
        QCOMPARE(answerTo(meant("vote"), {.starts = {against}}).solution.best.measures[0], 0.0);
    }

    void undominatedIsClaimedOnlyWithProof() {
        for (const char* name : {"vote", "posted-price"})
            QCOMPARE(answerTo(meant(name)).solution.best.profile.undominated, std::optional(true));
    }

    // A price equal to cost is dominated, but is a limit of prices that are not. It pays nothing,
    // and yet there is trade.
    void aPriceEqualToCostIsNoDrawback() {
        for (const std::string cost : {"0", "3"}) {
            const Solution solution =
                answerTo(parseGame("[[player]]\nactions = [0, 10]\n"
                                   "cases = [{ when = 'rank = 2', payoff = '(a - " +
                                   cost + ")*(10 - a)' }, { payoff = '0' }]"))
                    .solution;
            QCOMPARE(solution.outcome, Outcome::Converged);
            QVERIFY(!solution.best.profile.undominated.has_value());
            QVERIFY(!solution.best.restsOnDominated && !solution.best.nothingHappens);
        }
    }

    // In the linear equilibrium a seller whose cost is over 3/4 asks less than that cost, and never
    // trades.
    void dominatedActionsThatChangeNothingStay() {
        const Solution solution =
            answerTo(readGame(RIPOSTE_SOURCE_DIR "/resources/games/bargaining.toml")).solution;
        RIPOSTE_NEAR(solution.best.profile.strategies[0].at(1), 11.0 / 12, 1e-9);
        QCOMPARE(solution.best.profile.undominated, std::optional(false));
        QVERIFY(!solution.best.restsOnDominated);
    }

    // A stag hunt. Both take 0 for 3 each, or both take 1 for 4 each, or each takes 1 with chance
    // 2/3.
    void pureComesBeforeMixedAndBetterBeforeWorse() {
        const std::string hunt = "[[3, 3], [1, 4]]";
        const Solution solution = answerTo(twoByTwo(hunt, hunt), {.all = true}).solution;
        QCOMPARE(solution.equilibria.size(), 3U);
        RIPOSTE_NEAR(solution.equilibria[0].profile.expectedPayoffs[0], 4, 1e-9);
        QCOMPARE(solution.equilibria[1].profile.strategies[0].actions().hi, 0.0);
        QCOMPARE(solution.equilibria[2].profile.strategies[0].actions().width(), 1.0);
        for (const Candidate& each : solution.equilibria)
            QCOMPARE(each.profile.undominated, std::optional(true));
    }

    // Between like bidders, the bid tends to the lowest value at the lowest type.
    void theLowestTypeContinuesTheCurve_data() {
        QTest::addColumn<QString>("role");
        QTest::addColumn<double>("lowest");
        QTest::newRow("no bound on bids")
            << "types = { edges = [0, 0.125, 0.25, 1], weights = [0.125, 0.16, 0.75] }" << 0.0;
        QTest::newRow("a bound below the values")
            << "actions = [0, inf]\ntypes = { edges = [0.2, 0.4, 0.7, 1], weights = [2, 4, 1] }"
            << 0.2;
    }
    void theLowestTypeContinuesTheCurve() {
        QFETCH(QString, role);
        QFETCH(double, lowest);
        const Solution solution = answerTo(parseGame("[[player]]\n" + role.toStdString() + R"(
            cases = [{ when = "rank = 1", payoff = "t - a" }, { payoff = "0" }])"))
                                      .solution;
        QCOMPARE(solution.outcome, Outcome::Converged);
        RIPOSTE_NEAR(solution.best.profile.strategies[0].actions().lo, lowest, 1e-3);
    }
};

RIPOSTE_SUITE(SelectionTest)
#include "selection_test.moc"
