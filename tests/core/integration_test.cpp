#include "core/game_text.h"
#include "core/numerical_games.h"
#include "numerical/integration/state_rules.h"
#include "support/near.h"
#include "support/suite.h"

#include <numbers>

using namespace riposte;
using test::RoleText;

/// Expected payoffs and measures against closed forms.
class IntegrationTest : public QObject {
    Q_OBJECT

    static void addColumns() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<double>("type");
        QTest::addColumn<double>("action");
        QTest::addColumn<double>("expected");
    }

    static void row(const char* name, const std::string& text, double type, double action,
                    double expected) {
        QTest::newRow(name) << QString::fromStdString(text) << type << action << expected;
    }

    static void row(const char* name, const RoleText& role, double type, double action,
                    double expected) {
        row(name, role.text(), type, action, expected);
    }

    /// The value is within its stated error, and that is small beside the value itself.
    static void checkRow() {
        QFETCH(QString, text);
        QFETCH(double, type);
        QFETCH(double, action);
        QFETCH(double, expected);
        const PreparedGame game = test::numericalGame(text.toStdString());
        const Bounded payoff =
            test::integratorOf(game).at(game.engine.role(0).positionOf(type), action);
        if (std::isinf(expected)) {
            QCOMPARE(payoff.value, expected);
            return;
        }
        RIPOSTE_NEAR(payoff.value, expected, payoff.error + 1e-12 * std::abs(expected));
        RIPOSTE_NEAR(payoff.error, 0, 3e-7 * std::abs(expected));
    }

private slots:
    void twoPlayers_data() {
        addColumns();
        row("share", RoleText{.value = "a/(a + a')"}, 0.5, 0.3, 0.3 * std::log(1.3 / 0.3));
        row("tiny share", RoleText{.value = "a/(a + a')"}, 0.5, 1e-7, 1e-7 * std::log(1 + 1e7));
        row("falling", RoleText{.when = "rank = 1", .value = "t'", .seed = "1 - t"}, 0, 0.25,
            7.0 / 32);
        row("vee", RoleText{.when = "a > a'", .value = "t'^2", .seed = "abs(t - 1/2)"}, 0, 0.25,
            13.0 / 96);
        row("curved test", RoleText{.when = "a*t > a'*t'", .value = "1"}, 0.5, 0.72, 0.6);
        row("narrow window", RoleText{.when = "(a - a')^2 < 1e-6", .value = "1"}, 0, 0.4141, 2e-3);
        row("kink", RoleText{.value = "abs(a - a')"}, 0, 0.25, 5.0 / 16);
        row("root", RoleText{.when = "a > a'", .value = "sqrt(a - a')"}, 0, 0.25, 1.0 / 12);
        row("lottery", RoleText{.when = "rank = 1", .value = "t'", .seed = "max(t, 1/2)"}, 0, 0.5,
            1.0 / 16);
        row("prior's atom",
            RoleText{.types = "{ cdf = \"(1 + t)/2\", range = [0, 1] }",
                     .when = "rank = 1",
                     .value = "1"},
            0, 0, 0.25);
        row("light tail", RoleText{.types = "{ exponential = [1] }", .value = "a'^3"}, 1, 0, 6);
        row("far into a tail",
            RoleText{.types = "{ exponential = [1] }", .when = "rank = 1", .value = "a'*t'"}, 1,
            1e9, 2);
        row("overflow in a tail", RoleText{.types = "{ normal = [0, 1] }", .value = "exp(t')"}, 1,
            0, std::exp(0.5));
        row("heavy tail", RoleText{.types = "{ pareto = [1, 1.5] }", .value = "a'"}, 1, 0, 3);
        row("steep density", RoleText{.types = "{ beta = [0.5, 0.5] }", .value = "t'^2"}, 0.5, 0,
            0.375);
        row("narrow prior",
            RoleText{.types = "{ normal = [1, 0.001], range = [0, 1000] }", .value = "t'^2"}, 1, 0,
            1.000001);
        row("listed types",
            RoleText{.types = "{ values = [1, 4], weights = [1, 3] }",
                     .when = "t > t' or a > a'",
                     .value = "t'",
                     .seed = "draw"},
            4, 0.5, 1.75);
        row("joint", "joint = \"1 + t*t'\"\n" + RoleText{.value = "t'"}.text(), 0.6, 0, 0.7 / 1.3);
        row("closed", RoleText{.when = "rank = 1", .value = "sqrt(t - a)"}, 0.5, 0.6, -infinity);
        row("closed by a few", RoleText{.value = "log(0.9999 - a')"}, 0.5, 0.6, -infinity);
        row("open if it never wins",
            RoleText{.when = "rank = 1", .value = "sqrt(t - a)", .otherwise = "2", .seed = "1 + t"},
            0.5, 0.6, 2);
    }
    void twoPlayers() { checkRow(); }

    void ranks_data() {
        addColumns();
        const auto winner = [](int count, const char* when, const char* value,
                               const char* seed = "t") {
            return RoleText{.count = count, .when = when, .value = value, .seed = seed};
        };
        row("first price", winner(3, "rank = 1", "t - a"), 0.8, 0.6, 0.2 * 0.36);
        row("a thousand", winner(1000, "rank = 1", "t - a"), 0.7, 0.6, 0.1 * std::pow(0.6, 999));
        row("last of a thousand", winner(1000, "rank = 1000", "1"), 0, 0.4, std::pow(0.6, 999));
        row("median of 999", winner(999, "rank <= 500", "2"), 0, 0.5, 1.0252502684468077);
        row("all tied", winner(1000, "rank <= 300", "1", "1/2"), 0, 0.5, 0.3);
        row("some tied", winner(3, "rank = 1", "1", "min(t, 1/2)"), 0, 0.5, 7.0 / 12);
        row("any formula of rank", RoleText{.count = 6, .value = "rank^2"}, 0, 0.25, 23.5);
        row("second price", winner(4, "rank = 1", "t - max(a')"), 0.8, 0.8, 0.1024);
        row("second price of 100", winner(100, "a > max(a')", "t - max(a')"), 0.5, 0.5,
            std::pow(0.5, 100) / 100);
        row("reserve", winner(3, "rank = 1", "t - max(1/2, a')"), 0.8, 0.8, 0.129);
        row("third price", winner(4, "rank = 1", "t - kth(a', 2)"), 0.8, 0.8, 0.2048);
        row("third price, tied", winner(4, "rank = 1", "kth(a', 2)", "1/2"), 0, 0.5, 0.125);
        row("tender", winner(4, "rank = 4", "min(a') - t"), 0.2, 0.2, 0.1024);
        row("uniform price", winner(4, "rank <= 2", "t - kth(a', 2)"), 0.5, 0.5, 0.09375);
        row("both ends", winner(5, "max(a') < 0.9 and min(a') > a", "1"), 0, 0.4, 0.0625);
        row("three bounds", winner(5, "kth(a', 2) < 3/4 and kth(a', 3) < a", "1"), 0, 0.5,
            19.0 / 32);
        row("root of a gap", winner(3, "rank = 1", "sqrt(t - max(a'))"), 1, 1, 8.0 / 15);
        row("highest type", winner(3, "t > max(t')", "max(t')", "0"), 0.6, 0, 0.144);
        row("tail", RoleText{.count = 3, .types = "{ exponential = [1] }", .value = "max(a')"}, 1,
            0, 1.5);
        row("far into a tail",
            RoleText{.count = 3,
                     .types = "{ exponential = [1] }",
                     .when = "rank = 1",
                     .value = "max(a')"},
            1, 1e9, 1.5);
        row("unequal", winner(2, "rank = 1", "1").text() + winner(3, "rank = 1", "1", "2*t").text(),
            0, 0.5, 1.0 / 128);
        row("closed, however unlikely", winner(1000, "rank = 1", "sqrt(t - a)"), 0.05, 0.1,
            -infinity);
    }
    void ranks() { checkRow(); }

    void sums_data() {
        addColumns();
        // The second difference of x·ln x, against the triangular density of two uniform draws.
        const auto share = [](double a) {
            return a *
                   ((a + 2) * std::log(a + 2) - 2 * (a + 1) * std::log(a + 1) + a * std::log(a));
        };
        const RoleText lottery{
            .count = 3, .when = "a + sum(a') > 0", .value = "a/(a + sum(a'))", .otherwise = "1/3"};
        RoleText halfOut = lottery;
        halfOut.seed = "max(0, 2*t - 1)";
        row("means", RoleText{.count = 4, .value = "a*sum(a') + sum(t'*a')"}, 0, 2, 4);
        row("own action in the term", RoleText{.count = 4, .value = "mean(abs(a - a'))"}, 0, 0.25,
            5.0 / 16);
        row("lottery", lottery, 0, 0.3, share(0.3));
        row("small effort", halfOut, 0, 1e-3, 0.25 + 0.5e-3 * std::log(1001) + share(1e-3) / 4);
        row("no effort", halfOut, 0, 0, 1.0 / 12);
        row("square of a thousand", RoleText{.count = 1000, .value = "sum(a')^2"}, 0, 0,
            499.5 * 499.5 + 999.0 / 12);
        row("curved term", RoleText{.count = 3, .value = "sum(a'^2)^2"}, 0, 0, 28.0 / 45);
        row("threshold", RoleText{.count = 6, .when = "a + sum(a') > 5/2", .value = "1"}, 0, 0.5,
            93.0 / 120);
        row("threshold with atoms",
            RoleText{.count = 3, .when = "a + sum(a') >= 1", .value = "1", .seed = halfOut.seed}, 0,
            0.5, 15.0 / 32);
        row("pivotal voter",
            RoleText{.count = 101,
                     .actions = "{ values = [0, 1] }",
                     .when = "sum(a') = 50",
                     .value = "1",
                     .seed = "[{ upto = 0.5, action = 0 }, { action = 1 }]"},
            0, 0, 0.07958923738717877);
    }
    void sums() { checkRow(); }

    void states_data() {
        addColumns();
        const std::string uniform = "[state]\nv = { uniform = [0, 1] }\n";
        const std::string normal = "[state]\nv = { normal = [0, 1] }\n";
        const std::string coin = "[state]\nv = { values = [1, 2] }\n";
        const std::string rights = "{ uniform = [0, \"2*v\"] }", anything = "[-inf, inf]";
        row("value of a signal", uniform + RoleText{.types = rights, .value = "v"}.text(), 0.01, 0,
            0.995 / std::log(200));
        row("mineral rights",
            uniform +
                RoleText{.count = 3, .types = rights, .when = "rank = 1", .value = "v - max(a')"}
                    .text(),
            1, 0.5, 1 / (32 * std::numbers::ln2));
        row("normal",
            normal +
                RoleText{.types = "{ normal = [\"v\", 1] }", .actions = anything, .value = "t'*v"}
                    .text(),
            3, 0, 2.75);
        row("sharp signal",
            normal +
                RoleText{.types = "{ normal = [\"v\", 0.001] }", .actions = anything, .value = "v"}
                    .text(),
            0.37, 0, 0.37 / 1.000001);
        row("narrow signal",
            uniform + RoleText{.types = "{ uniform = [\"v - 0.01\", \"v + 0.01\"] }",
                               .actions = anything,
                               .when = "rank = 1",
                               .value = "1"}
                          .text(),
            0.5, 0.51, 0.875);
        row("test of the state", uniform + RoleText{.when = "a + a' > 2*v", .value = "1"}.text(), 0,
            0.25, 0.375);
        row("listed state",
            coin + RoleText{.types = "{ uniform = [0, \"v\"] }", .value = "t'"}.text(), 0.5, 0,
            2.0 / 3);
        row("informed rival",
            uniform + RoleText{.count = 1, .when = "rank = 1", .value = "v + a'"}.text() +
                RoleText{.count = 1, .types = "\"v\"", .seed = "t/2"}.text(),
            0.1, 0.3, 0.27);
        row("sum in each state",
            coin + RoleText{.count = 3,
                            .types = "{ uniform = [0, \"v\"] }",
                            .when = "sum(a') < 1",
                            .value = "1"}
                       .text(),
            0.5, 0, 0.375);
    }
    void states() { checkRow(); }

    void aFineStrategyIsIntegratedAsItStands() {
        // Chords of t² lie h²/6 above it on average, and a knot that is lifted adds a triangle.
        PreparedGame game = test::numericalGame(RoleText{.value = "a'"}.text());
        game.seeds = {
            test::sampledCurve(500, [](double t) { return t * t + (t == 0.6 ? 1e-4 : 0); })};
        const Bounded mean = test::integratorOf(game).at(0, 0);
        RIPOSTE_NEAR(mean.value, 1.0 / 3 + 4e-6 / 6 + 2e-7, mean.error + 1e-15);
        QVERIFY(mean.error < 5e-8);
    }

    void aRuleOverTheStateIsSplitWhereSupportsEnd() {
        const PreparedGame game =
            test::numericalGame("[state]\nv = { uniform = [0, 1] }\n" +
                                RoleText{.types = "{ uniform = [\"v\", \"v + 1\"] }"}.text());
        const std::array other{numerical::RolePosition{0, 0.3}};
        double below = 0;
        for (const auto& [state, weight] : std::vector(
                 numerical::StateRules(test::integratorOf(game).model(), 0).ruleFor(0.8, other)))
            below += weight * std::max(0.0, 0.3 - state);
        RIPOSTE_NEAR(below, 0.045 / 0.8, 1e-13);
    }

    void measures_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<double>("expected");
        const auto add = [](const char* name, const std::string& game, const std::string& measure,
                            double expected) {
            QTest::newRow(name) << QString::fromStdString(game + "[measures]\nm = " + measure)
                                << expected;
        };
        const std::string paid =
            R"({ total = [{ when = "rank = 1", value = "a" }, { value = "0" }] })";
        add("highest of two", RoleText{}.text(), "\"max(a, a')\"", 2.0 / 3);
        add("highest of 100", RoleText{.count = 100}.text(), "\"max(a, a')\"", 100.0 / 101);
        add("winner of 1000", RoleText{.count = 1000}.text(), paid, 1000.0 / 1001);
        add("atom", RoleText{.count = 3, .seed = "max(t, 1/2)"}.text(), paid, 49.0 / 64);
        add("unequal", RoleText{.count = 2}.text() + RoleText{.count = 1, .seed = "2*t"}.text(),
            paid, 9.0 / 8);
        add("tail", RoleText{.count = 3, .types = "{ exponential = [1] }"}.text(), paid, 11.0 / 6);
        add("mixed", RoleText{.types = "{ values = [1, 2] }", .seed = "t*draw"}.text(),
            "{ total = \"a^2\" }", 5.0 / 3);
        add("state",
            "[state]\ns = { uniform = [0, 1] }\n" +
                RoleText{.types = "{ uniform = [\"s\", \"s + 1\"] }"}.text(),
            "\"max(a, a')\"", 7.0 / 6);
        add("joint", "joint = \"t + t'\"\n" + RoleText{}.text(), "\"t*t'\"", 1.0 / 3);
    }
    void measures() {
        QFETCH(QString, text);
        QFETCH(double, expected);
        const PreparedGame game = test::numericalGame(text.toStdString());
        const Bounded measure = game.engine.measures(game.seeds).at(0);
        RIPOSTE_NEAR(measure.value, expected, measure.error + 1e-12);
        RIPOSTE_NEAR(measure.error, 0, 1e-7);
    }

    void whatCannotBeIntegratedIsRefusedByName() {
        const auto refusal = [](const char* when, const char* value) {
            return test::refusalOf([&] {
                test::numericalGame(RoleText{.count = 4, .when = when, .value = value}.text());
            });
        };
        RIPOSTE_CONTAINS(refusal("rank = 1", "sum(a')^2"), "sum(a') together with rank");
        RIPOSTE_CONTAINS(refusal("rank = 1", "max(a')*min(a')"), "max(a') and min(a')");
        RIPOSTE_CONTAINS(refusal("", "sum(a')/sum(t')"), "sum(a') and sum(t')");
        RIPOSTE_CONTAINS(refusal("a > max(a')", "max(t')"), "the same quantity");
    }
};

RIPOSTE_SUITE(IntegrationTest)
#include "integration_test.moc"
