#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/io/gallery.h>
#include <riposte/io/spec_edit.h>

#include <random>

using namespace riposte;

class FormulaTest : public QObject {
    Q_OBJECT

    static Payoff payoffOf(const PayoffSpec& payoff, const std::string& k = "0.25") {
        GameSpec spec = blankGame();
        spec.parameters = {{"k", k}};
        spec.players[0].payoff = payoff;
        return compile(spec).game.players[0].payoff;
    }

    /// Compares on a grid of eighths, which meets the ties.
    static void comparePayoffs(const Payoff& payoff,
                               const std::function<double(const Play&)>& expected) {
        for (int i = -8; i <= 16; ++i)
            for (int j = -8; j <= 16; ++j) {
                const Play play{0.3, i / 8.0, 0.7, j / 8.0};
                RIPOSTE_NEAR(payoff.at(play), expected(play), 1e-13);
            }
    }

private slots:
    void numbers_data() {
        QTest::addColumn<double>("value");
        for (const auto& [text, value] : std::initializer_list<std::pair<const char*, double>>{
                 {"1 - 2 - 3", -4}, {"-2^2", -4},
                 {"2^3^2", 512},    {"2^-1", 0.5},
                 {"8/4/2", 1},      {"2k", 0.5},
                 {"2(1 - k)", 1.5}, {"(1 - k)(1 + k)", 0.9375},
                 {"k(2)", 0.5},     {"1/2 k", 0.125},
                 {"3k/4", 0.1875},  {"2k^2", 0.125},
                 {"2e2", 200},      {".5", 0.5},
                 {"−k × 4", -1},    {"k²", 0.0625},
                 {"2exp(0)", 2},    {"sqrt(k) + log(1)", 0.5},
                 {"max(0,5)", 5},   {"min(3, abs(-2), 4)", 2},
                 {"λ·2", 6},        {"1/2k", 0.125}})
            QTest::newRow(text) << value;
    }

    void numbers() {
        QFETCH(double, value);
        const std::vector<Parameter> parameters{{"k", 0.25}, {"λ", 3}};
        QCOMPARE(compileNumber(QTest::currentDataTag(), parameters), value);
    }

    void refusals_data() {
        QTest::addColumn<QString>("cause");
        for (const auto& [text, cause] : std::initializer_list<std::pair<const char*, const char*>>{
                 {" ", "is needed"},
                 {"1 +", "missing at the end"},
                 {"(1", "closing bracket"},
                 {"1 000", "an operator"},
                 {"0,5", "decimal comma"},
                 {"1/0", "division by zero"},
                 {"sqrt(-1)", "not a real number"},
                 {"9^9^9^9", "too large"},
                 {"1e999", "too large"},
                 {"1/(10^400)", "too large"},
                 {"nan", "NaN"},
                 {"inf", "finite"},
                 {"2t", "depend on t"},
                 {"reserv", "did you mean \"reserve\""},
                 {"sqr(2)", "did you mean \"sqrt\""},
                 {"K", "did you mean \"k\""},
                 {"kt", "did you mean \"k*t\""},
                 {"k/2k", "divided by"},
                 {"max(1)", "two or more"}})
            QTest::newRow(text) << cause;
    }

    void refusals() {
        QFETCH(QString, cause);
        const std::vector<Parameter> parameters{{"k", 1}, {"reserve", 1}};
        RIPOSTE_CONTAINS(
            test::refusalOf([&] { compileNumber(QTest::currentDataTag(), parameters); }), cause);
    }

    void theLimitsAreExact() {
        using test::repeated;
        QCOMPARE(compileNumber(repeated("(", 100) + "1" + repeated(")", 100)), 1.0);
        QCOMPARE(compileNumber("10" + repeated("+1", 4999)), 5009.0);
        for (const std::string& deep :
             {repeated("(", 101) + "1" + repeated(")", 101), "1" + repeated("^1", 101)})
            RIPOSTE_CONTAINS(test::refusalOf([&] { compileNumber(deep); }), "100 levels");
        RIPOSTE_CONTAINS(test::refusalOf([] { compileNumber("1" + repeated("+1", 5000)); }),
                         "10,000 characters");
    }

    void casesAreWhatTheySay() {
        comparePayoffs(payoffOf(CasesSpec{{"k ≤ a < 1 and a == a′", "2(t − a’) + (a - t')^2"},
                                          {"k > 1", "7 + (t' - a)²"},
                                          {"max(a, a') > 1.5", "t - min(a', 1) + (a - t')(a - t')"},
                                          {"", "a*a - 2a*t' + t'^2 - abs(a - k)"}}),
                       [](const Play& play) {
                           const auto [t, a, u, b] = play;
                           return (a - u) * (a - u) + (0.25 <= a && a < 1 && a == b ? 2 * (t - b)
                                                       : std::max(a, b) > 1.5
                                                           ? t - std::min(b, 1.0)
                                                           : -std::abs(a - 0.25));
                       });
    }

    void termsThatCancelLeaveNoSlope() {
        QCOMPARE(payoffOf(CasesSpec{{"", "0.1a + 0.2a - 0.3a"}}).cases[0].terms.rho, 0.0);
    }

    void kinkedSeedsAreExact() {
        const Strategy expected{
            {{0, 0.25, 0, 0.25}, {0.25, 0.5, -1, 0.5}, {0.5, 0.75, 1, -0.5}, {0.75, 1, 0, 0.25}}};
        QVERIFY(compileStrategy("min(abs(t - 1/2), 1/4)", {0, 1}) == expected);
    }

    void aSeedThatDoublesItsPiecesIsRefused() {
        const std::string tents = test::repeated("abs(2*", 40) + "t" + test::repeated("-1)", 40);
        RIPOSTE_CONTAINS(test::refusalOf([&] {
                             compileStrategy(tents, {0, 1});
                         }),
                         "1,000,000 pieces");
    }

    void curvedSeedsAreSampled() {
        const Strategy curve = compileStrategy("t*log(t)", {0, 1});
        RIPOSTE_NEAR(curve.at(0), 0, 1e-7);
        RIPOSTE_NEAR(curve.at(0.3), 0.3 * std::log(0.3), 1e-6);
        for (const char* pole : {"1/t", "t/t^2", "sqrt(t - 1/2)"})
            RIPOSTE_CONTAINS(test::refusalOf([&] {
                                 compileStrategy(pole, {0, 1});
                             }),
                             "no finite value");
    }

    void aStrategyBecomesASeedToTheLastBit() {
        std::mt19937_64 random(5);
        std::uniform_real_distribution<double> draw(-3, 3);
        Strategy strategy{{{0, 1e-15, 2.0 / 3, -0.25}}};
        for (int i = 0; i < 200; ++i) {
            const double from = strategy.pieces.back().to;
            strategy.pieces.push_back(
                {from, from + std::exp(draw(random)), i % 3 == 0 ? 0 : draw(random), draw(random)});
        }
        QVERIFY(compileStrategy(toSeed(strategy), strategy.types()) == strategy);
        QVERIFY(toSeed(Strategy::linear({0, 1}, 0.5, 0.25)) == SeedSpec("t/2 + 1/4"));
    }

    void rowsReadAsFormulas() {
        const TableSpec table{
            "-1", {"0", "0", "v"}, std::vector<RegionSpec>(4, {"1/2", "-(1-k)", "0", "k", "-1"})};
        QCOMPARE(regionFormula(table, 0), "t/2 − (1−k)·a + k·a′ − 1");
        QCOMPARE(regionCondition(table, 0), "a < a′");
        QCOMPARE(regionCondition(table, 1), "a = a′");
        QCOMPARE(regionCondition(table, 2), "0 < a − a′ < v");
        QCOMPARE(regionCondition(table, 3), "a − a′ ≥ v");
    }

    /// The table comes back at another k, so the conversions must have kept k as a name.
    void tablesAndCasesConvertBothWays() {
        const std::vector<std::string> cells{"0",    "1",    "-1",   "k",    "-k/2",   "k-1",
                                             "-1-k", "-3/4", "2^-k", "1e-7", "-(k+1)k"};
        const std::vector<std::string> cuts{"-1", "0", "0", "k", "k", "1"};
        std::mt19937_64 random(11);
        for (int round = 0; round < 60; ++round) {
            TableSpec table{cells[random() % 8], {}, {}};
            std::copy_if(cuts.begin(), cuts.end(), std::back_inserter(table.beta),
                         [&](const auto&) { return random() % 2 == 0; });
            table.regions.resize(table.beta.size() + 1);
            for (RegionSpec& region : table.regions)
                std::generate(region.begin(), region.end(),
                              [&] { return cells[random() % cells.size()]; });
            const Payoff original = payoffOf(table, "0.5");
            const auto expected = [&original](const Play& play) { return original.at(play); };
            comparePayoffs(payoffOf(toCases(table), "0.5"), expected);
            const std::optional<TableSpec> back = toTable(toCases(table), {{"k", "0.25"}});
            QVERIFY(back);
            QVERIFY(back->beta.size() <= table.beta.size());
            comparePayoffs(payoffOf(*back, "0.5"), expected);
        }
    }

    void onlySomeCasesFitATable() {
        const CasesSpec auction{{"a > a'", "t - a"}, {"a' = a", "(t - a)/2"}, {"", "0"}};
        QVERIFY(PayoffSpec(toTable(auction, {}).value()) ==
                findGalleryGame("first-price")->spec.players[0].payoff);
        QVERIFY(!toTable({{"a > a' and a > 1", "t"}, {"", "0"}}, {}));
        QVERIFY(!toTable({{"", "a*a'"}}, {}));
    }
};

RIPOSTE_SUITE(FormulaTest)
#include "formula_test.moc"
