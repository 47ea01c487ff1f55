#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>
#include <riposte/io/tables.h>
#include <riposte/io/verdict.h>

#include <random>
#include <set>
#include <sstream>

using namespace riposte;

/// What is said of a result must be no more than is known of it.
class ResultTextTest : public QObject {
    Q_OBJECT

    static SweepRow row(double value, double measure, double error) {
        return {.value = value,
                .outcome = Outcome::Converged,
                .measures = {measure},
                .measureErrors = {error}};
    }

    static Verification verified(const std::string& name, const std::string& seed,
                                 std::optional<double> tolerance = {}) {
        GameSpec spec = openGame(name);
        spec.players[0].seed = seed;
        const PreparedGame game = prepare(spec);
        return verify(game.engine, game.seeds, {tolerance, game.finerSeeds});
    }

    static Role listedRole() {
        return {.prior = Prior({0, 1, 2}, {1, 3}),
                .listedTypes = {{1, 4}},
                .actions = {0, 2},
                .scale = {.actionRounding = 1e-12}};
    }

private slots:
    void onlySupportedDigitsAreShown() {
        QCOMPARE(supportedNumber(0.5332305, 2e-4), "0.533");
        QCOMPARE(supportedNumber(73.41, 3e-4), "73.410");
        QCOMPARE(supportedNumber(1234567, 300), "1.235e6");
        QCOMPARE(supportedNumber(-3e-8, 1e-6), "0");
        QCOMPARE(supportedNumber(1.0 / 3, 1e-12), "1/3");
        QCOMPARE(supportedNumber(0.25 + 1e-10, 1e-9), "0.25");
        QCOMPARE(supportedNumber(0.123456, infinity), "0.123");
        QCOMPARE(supportedDecimal(1.0 / 3, 0), "0.3333333");
    }

    void amountsHaveNoExponent() {
        QCOMPARE(supportedDecimal(12.3, 3), "10");
        QCOMPARE(numberWithError(1234, 20), "1200 ± 60");
        QCOMPARE(decimalNumber(15.2, 1), "20");
        // The far tail bids 1e8, which says nothing of how well the usual bids are known.
        const PreparedGame game =
            prepare(parseGame("[[player]]\ntypes = { pareto = [10, 1.3] }\npayoff = '-(a - t)^2'"));
        const auto table = strategyTable(game.engine.role(0), game.seeds[0]);
        for (std::size_t row = 1; row < table.size(); ++row)
            QCOMPARE(std::stod(table[row][1]), std::stod(table[row][0]));
    }

    void aMarginCoversTheErrorAndTheRounding() {
        std::mt19937_64 random(1);
        std::uniform_real_distribution<double> uniform(-1, 1);
        for (int i = 0; i < 2000; ++i) {
            const double value = uniform(random) * std::pow(10.0, 9 * uniform(random));
            const double error = std::abs(value) * std::pow(10.0, 4 * uniform(random) - 3.5);
            const QString text = QString::fromStdString(numberWithError(value, error));
            const double shown = text.section(" ± ", 0, 0).toDouble();
            const double margin = text.section(" ± ", 1).toDouble();
            QVERIFY2(std::abs(shown - value) + error <= margin * (1 + 1e-9), qPrintable(text));
        }
    }

    void amountsAreDecimals() {
        QCOMPARE(readableNumber(415625.0 / 4), "103906.25");
        QCOMPARE(readableNumber(99.75), "99.75");
        QCOMPARE(readableNumber(250000.0 / 3), "83333.33");
        QCOMPARE(readableNumber(13.0 / 12), "13/12");
    }

    void aLevelSweepIsCalledLevel() {
        std::vector<SweepRow> rows{row(0, 73.412204, 3e-5), row(1, 73.412242, 3e-5),
                                   row(2, 73.41222, 3e-5)};
        QCOMPARE(measureTrendText("k", "revenue", rows, 0),
                 std::vector<std::string>{
                     "Level revenue: 73.4122 at every k, within its error of 3e-5"});
        rows.push_back(row(3, 73.4125, 3e-5));
        QCOMPARE(measureTrendText("k", "revenue", rows, 0),
                 (std::vector<std::string>{"Highest revenue: 73.4125 at k = 3",
                                           "Lowest revenue: 73.4122 at k = 0"}));
        rows.back().measureErrors = {infinity};
        QVERIFY(!measureTrend(rows, 0).level);
        rows.back().outcome = Outcome::Limit;
        QVERIFY(measureTrend(rows, 0).level);
    }

    void verifyAllowsForItsOwnSampling() {
        const Verification right = verified("all-pay", "t^2/2");
        QVERIFY(right.profile.epsilon > right.tolerance);
        QVERIFY(right.equilibrium);
        QVERIFY(!verified("all-pay", "t^2/2", 1e-15).equilibrium);
        // Against c·t²/2, the top type gains (c − 1)²/(2c): here 1.2e-7, about what sampling
        // leaves.
        QVERIFY(!verified("all-pay", "1.0005*t^2/2").equilibrium);
        QVERIFY(!verified("all-pay", "t^3/2").equilibrium);
    }

    void aStepAcrossAJumpIsShown() {
        const PreparedGame game = prepare(parseGame(R"([[player]]
            types = { uniform = [0, 1] }
            actions = [0, 1]
            cases = [{ when = "a = 0", payoff = "0" }, { payoff = "1 - a" }]
            seed = "1e-9")",
                                                    "step.toml"));
        QCOMPARE(profileSummary(game.engine, game.seeds), "a(t) = 1e-9");
        const Verdict verdict = verdictOf(game.engine, solve(game.engine, game.seeds));
        RIPOSTE_CONTAINS(QString::fromStdString(verdict.detail), "just above 0");
        RIPOSTE_CONTAINS(QString::fromStdString(verdict.detail), "values = [");
        const PreparedGame smooth = prepare(openGame("cournot"));
        QCOMPARE(profileSummary(smooth.engine, {Strategy::linear({0, 1}, 0, 1 + 1e-9)}),
                 "a(t) ≈ 1");
    }

    /// Under a reserve of 0.3, type t bids (t² + 0.09)/(2t), and the types under it never win.
    void typesUnderAReserveAreIndifferent() {
        GameSpec spec = openGame("first-price-reserve");
        spec.players[0].actionLo = "";
        spec.players[0].seed = SeedPiecesSpec{{"r", "t/2 - 0.125"}, {"", "(t^2 + r^2)/(2t)"}};
        const PreparedGame game = prepare(spec, {{"r", 0.3}});
        const std::vector<Indifference> ranges =
            Landscape(game.engine, game.seeds, 0).indifference();
        QCOMPARE(ranges.size(), 1);
        RIPOSTE_NEAR(ranges[0].types.lo, 0, 1e-6);
        RIPOSTE_NEAR(ranges[0].types.hi, 0.3, 1e-5);
        Role role = game.engine.role(0);
        role.actionLabel = "Bid";
        QCOMPARE(indifferenceText(role, ranges[0]), "any bid under 0.3");
        const Strategy natural = withNaturalActions(game.seeds[0], ranges);
        QCOMPARE(natural.at(0.1), 0.1);
        QCOMPARE(natural.at(0.6), game.seeds[0].at(0.6));
        const Engine strict = prepare(openGame("first-price")).engine;
        QVERIFY(Landscape(strict, {Strategy::linear({0, 1}, 0.5, 0)}, 0).indifference().empty());
    }

    void aTableShowsBothSidesOfAJump() {
        const Strategy strategy{{{0, 0.45, 0, 0}, {0.45, 1, 1, 0}}};
        const auto table = strategyTable({.typeLabel = "Value"}, strategy, 3);
        QCOMPARE(table, (std::vector<std::vector<std::string>>{{"Value", "action"},
                                                               {"0", "0"},
                                                               {"up to 0.45", "0"},
                                                               {"above 0.45", "0.4500"},
                                                               {"0.5", "0.5000"},
                                                               {"1", "1.0000"}}));
    }

    void aMixtureRisesHoweverItWasGiven() {
        // The second type takes 1 a quarter of the time, and else falls evenly from 2 to 0.
        const Strategy strategy{{{0, 1, 0, 2}, {1, 1.25, 0, 1}, {1.25, 2, -8.0 / 3, 16.0 / 3}}};
        const Role role = listedRole();
        const std::vector<Mixture> mixtures = role.mixtures(strategy);
        QCOMPARE(mixtureText(role, mixtures[0]), "2");
        QCOMPARE(
            mixtureText(role, mixtures[1]),
            "evenly from 0 to 1 (chance 3/8), 1 (chance 1/4) or evenly from 1 to 2 (chance 3/8)");
        QCOMPARE(mixtures[1].shares().size(), 3);
        RIPOSTE_NEAR(mixtures[1].actions.at(0.1875), 0.5, 1e-12);
        const Mixture justAbove{1, 1, {{{0, 0.5, 4e-7, 0}, {0.5, 1, 2, -1 + 2e-7}}}};
        QCOMPARE(mixtureText(role, justAbove),
                 "about 0 (chance 1/2) or evenly from 0 to 1 (chance 1/2)");
        QVERIFY(!role.mixtures(Strategy::linear({0, 2}, 1e-14, 1))[0].mixed());
    }

    void equalPayoffsShareAnOutcome() {
        const PreparedGame game = prepare(openGame("first-price"));
        std::ostringstream out;
        writeEfg(out, FiniteGame(game.engine, game.seeds, 5, 5), "");
        std::set<QString> outcomes;
        std::set<QString> payoffs;
        for (const QString& line : QString::fromStdString(out.str()).split('\n'))
            if (line.startsWith("t ")) {
                outcomes.insert(line);
                payoffs.insert(line.section('{', 1));
            }
        QVERIFY(payoffs.size() > 10);
        QCOMPARE(outcomes.size(), payoffs.size());
    }
};

RIPOSTE_SUITE(ResultTextTest)
#include "result_text_test.moc"
