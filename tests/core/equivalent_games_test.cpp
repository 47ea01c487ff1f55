#include "support/suite.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>

#include <QTest>

#include <array>
#include <cmath>

/// Two files for one game must get one answer, within the errors that the two state. Each game has
/// a unique equilibrium in which players of a role act alike.
class EquivalentGamesTest : public QObject {
    Q_OBJECT

    static QString role(int count, const QString& types, const QString& actions,
                        const QString& payoff) {
        const QString line =
            payoff.startsWith('[') ? "cases = " + payoff : "payoff = \"" + payoff + '"';
        return QString("[[player]]\ncount = %1\ntypes = %2\nactions = %3\n%4\n")
            .arg(QString::number(count), types, actions, line);
    }

    static QString when(const QString& condition, const QString& payoff,
                        const QString& otherwise = "0") {
        return QString("[{ when = \"%1\", payoff = \"%2\" }, { payoff = \"%3\" }]")
            .arg(condition, payoff, otherwise);
    }

    static QString measures(const QStringList& formulas) {
        QString text = "[measures]\n";
        for (qsizetype i = 0; i < formulas.size(); ++i)
            text += QString("m%1 = \"%2\"\n").arg(i).arg(formulas[i]);
        return text;
    }

    static riposte::Solution solved(const QString& text) {
        const riposte::PreparedGame game = riposte::prepare(riposte::parseGame(text.toStdString()));
        // No test may depend on the clock.
        return riposte::solve(game.engine, game.seeds, {.timeLimit = 1e5, .recognise = false});
    }

    static void addColumns() {
        QTest::addColumn<QString>("first");
        QTest::addColumn<QString>("second");
    }

    /// The second game's payoffs are `unit` times the first's, and may be in the reverse order.
    static void compare(double unit = 1, bool reversed = false) {
        QFETCH(QString, first);
        QFETCH(QString, second);
        const riposte::Solution one = solved(first), other = solved(second);
        QCOMPARE(one.outcome, riposte::Outcome::Converged);
        QCOMPARE(other.outcome, riposte::Outcome::Converged);
        const auto agree = [](const char* what, double x, double y, double error) {
            // Errors as large as the numbers would let anything pass.
            constexpr double rounding = 1e-11, loosest = 1e-3;
            const double size = 1 + std::abs(x);
            QVERIFY2(std::abs(x - y) <= error + rounding * size && error <= loosest * size,
                     qPrintable(QString::asprintf(
                         "%s is %.12g and %.12g, with errors of %.2g in all", what, x, y, error)));
        };
        const riposte::Candidate &x = one.best, &y = other.best;
        QCOMPARE(x.measures.size(), y.measures.size());
        for (std::size_t i = 0; i < x.measures.size(); ++i)
            agree("A measure", x.measures[i], y.measures[i],
                  x.measureErrors[i] + y.measureErrors[i]);
        const std::size_t seats = x.payoffErrors.size();
        QCOMPARE(y.payoffErrors.size(), seats);
        for (std::size_t i = 0; i < seats; ++i) {
            const std::size_t j = reversed ? seats - 1 - i : i;
            agree("A payoff", x.profile.expectedPayoffs[i], y.profile.expectedPayoffs[j] / unit,
                  x.payoffErrors[i] + y.payoffErrors[j] / unit);
        }
    }

    const QString uniform_ = "{ uniform = [0, 1] }";
    const QString middling_ = "{ uniform = [0.5, 1.5] }";
    const QString positive_ = "[0, inf]";
    const QString any_ = "[-inf, inf]";
    const QString usual_ = measures({"1", "t", "a", "max(a, a')"});

private slots:
    void spellingsOfPayoffs_data() {
        addColumns();
        const auto add = [this](const char* name, int count, const QString& types,
                                const QString& actions, const QString& one, const QString& other) {
            QTest::newRow(name) << role(count, types, actions, one) + usual_
                                << role(count, types, actions, other) + usual_;
        };
        add("the winner's price as a minimum", 3, uniform_, "[0, 1]",
            when("rank = 3", "(a - t)*(1 - a)"),
            when("rank = 3", "(min(a, a') - t)*(1 - min(a, a'))"));
        add("the winner's bid as a maximum", 3, "{ beta = [2, 2] }", positive_,
            when("rank = 1", "t - a"), when("rank = 1", "t - max(a, a')"));
        add("rank as a comparison", 3, "{ beta = [2, 2] }", positive_, when("rank = 1", "t - a"),
            when("a > max(a')", "t - a"));
        const QString twoSlots =
            "[{ when = 'rank = 1', payoff = \"t - %1\" }, "
            "{ when = 'rank = 2', payoff = \"(t - %2)/2\" }, { payoff = '0' }]";
        add("the last of two rivals as the second", 3, uniform_, positive_,
            twoSlots.arg("max(a')", "min(a')"), twoSlots.arg("kth(a', 1)", "kth(a', 2)"));
        add("a square as a product", 2, middling_, positive_, "4*a - a*a'/4 - t*a^2",
            "a*(4 - a'/4 - t*a)");
        add("a term that no action changes", 2, middling_, positive_, "4*a - a*a'/4 - t*a^2",
            "4*a - a*a'/4 - t*a*a + 10*(t' - 1)");
        add("a sum as a mean", 4, "{ beta = [2, 3] }", positive_, "a*(10 - a - sum(a') - t)",
            "a*(10 - t) - a^2 - 3*a*mean(a')");
        add("a payoff as cases", 2, "{ beta = [2, 3] }", positive_, "a*(4 - a - a' - t)",
            when("a > 1.2", "a*(4 - a - a' - t)", "4*a - a^2 - a*a' - t*a"));
        add("a lottery with its 0/0 spelt out", 2, "1", positive_, "a/(a + a') - a",
            when("a + a' > 0", "a/(a + a') - a", "1/2"));
        add("a root as a power", 3, middling_, positive_, "2*t*sqrt(a) - a - a*mean(a')/4",
            "2*t*a^0.5 - a*(1 + sum(a')/8)");
    }
    void spellingsOfPayoffs() { compare(); }

    void spellingsOfPriors_data() {
        addColumns();
        const auto add = [this](const char* name, const QString& actions, const QString& payoff,
                                const QString& one, const QString& other) {
            QTest::newRow(name) << role(2, one, actions, payoff) + usual_
                                << role(2, other, actions, payoff) + usual_;
        };
        const QString firstPrice = when("rank = 1", "t - a"), cournot = "a*(10 - a - a' - t)";
        add("uniform as a beta", positive_, firstPrice, uniform_, "{ beta = [1, 1] }");
        add("a beta as a cdf", positive_, firstPrice, "{ beta = [2, 2] }",
            "{ cdf = '3*t^2 - 2*t^3', range = [0, 1] }");
        add("an exponential as a gamma", any_, cournot, "{ exponential = [2] }",
            "{ gamma = [1, 0.5] }");
        add("a Weibull as a cdf", any_, cournot, "{ weibull = [2, 1] }",
            "{ cdf = '1 - exp(-t^2)', range = [0, inf] }");
        add("a normal as a pdf, at capacity", "[0, 1]", cournot, "{ normal = [1, 0.3] }",
            "{ pdf = 'exp(-(t - 1)^2/0.18)', range = [-inf, inf] }");
        add("a normal with a range that cuts nothing", "[0, 1]", cournot, "{ normal = [1, 0.3] }",
            "{ normal = [1, 0.3], range = [-2, 4] }");
        add("listed types in another order", positive_, "2*a - a*a' - t*a^2",
            "{ values = [1, 2], weights = [3, 2] }", "{ values = [2, 1], weights = [0.4, 0.6] }");
    }
    void spellingsOfPriors() { compare(); }

    /// Types, actions and payoffs each have their own unit, and measures are in the first game's.
    void units_data() {
        addColumns();
        QTest::addColumn<double>("unit");
        const auto add = [](const char* name, const QString& game) {
            const QString text = game + measures({"1", "t/T", "a/A", "max(a, a')/A"}) +
                                 "[parameters]\nT = %1\nA = %2\nU = %3\n";
            for (const auto& [types, actions, payoffs] :
                 {std::array{1e3, 1e-3, 1e-3}, {1e-3, 1e3, 1e3}})
                QTest::addRow("%s, types in %g", name, types)
                    << text.arg(1).arg(1).arg(1) << text.arg(types).arg(actions).arg(payoffs)
                    << payoffs;
        };
        add("first price", role(3, "{ beta = [2, 2], range = [0, 'T'] }", positive_,
                                when("rank = 1", "U*(t/T - a/A)")));
        add("Cournot",
            role(3, "{ gamma = [5, 'T/5'] }", any_, "U*a/A*(10 - (a + sum(a'))/A - t/T)"));
        add("quadratic cost", role(2, "{ values = ['T', '2*T'] }", positive_,
                                   "U*(2*a/A - a*a'/A^2 + a'/A - t/T*(a/A)^2)"));
    }
    void units() {
        QFETCH(double, unit);
        compare(unit);
    }

    /// Types and actions are measured from k.
    void origins_data() {
        addColumns();
        const auto add = [](const char* name, const QString& game) {
            const QString text = game + measures({"1", "t - k", "a - k", "max(a, a') - k"}) +
                                 "[parameters]\nk = %1\n";
            for (const int origin : {-10, 1000})
                QTest::addRow("%s, from %d", name, origin) << text.arg(0) << text.arg(origin);
        };
        add("first price", role(3, "{ beta = [2, 2], range = ['k', 'k + 1'] }", "['k', inf]",
                                when("rank = 1", "t - a")));
        add("coordination",
            role(2, "{ normal = ['k + 1', 0.5] }", any_, "-(a - t)^2 - (a - a')^2"));
        add("capacity", role(2, "{ normal = ['k + 1', 0.3] }", "['k', 'k + 1']",
                             "(a - k)*(10 + 3*k - a - a' - t)"));
    }
    void origins() { compare(); }

    void ordersOfRoles_data() {
        addColumns();
        const auto add = [](const char* name, const QString& one, const QString& other) {
            const QString shared = measures({"max(a, a')", "min(a, a')", "a + sum(a')"});
            QTest::newRow(name) << one + other + shared << other + one + shared;
        };
        const QString firstPrice = when("rank = 1", "t - a"), cournot = "a*(10 - a - sum(a') - t)";
        add("first price", role(1, uniform_, positive_, firstPrice),
            role(1, "{ cdf = 't^2', range = [0, 1] }", positive_, firstPrice));
        add("Cournot", role(2, "{ beta = [2, 3] }", positive_, cournot),
            role(1, "{ values = [1, 2] }", positive_, cournot));
        add("quadratic costs",
            role(1, "{ values = [1, 2], weights = [3, 2] }", positive_, "2*a - a*a' - t*a^2"),
            role(1, "1", positive_, "a + a*a' + a' - a^2"));
        add("lottery", role(1, middling_, positive_, "t*a/(0.1 + a + a') - a"),
            role(1, "2", positive_, "t*a/(0.1 + a + a') - a"));
    }
    void ordersOfRoles() { compare(1, true); }
};

RIPOSTE_SUITE(EquivalentGamesTest)
#include "equivalent_games_test.moc"
