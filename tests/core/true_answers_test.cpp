#include "core/game_text.h"
#include "core/numerical_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/sweep.h>
#include <riposte/analysis/verify.h>
#include <riposte/dynamics/iteration.h>
#include <riposte/dynamics/solve.h>

#include <QDir>
#include <QTest>

#include <numbers>

using namespace riposte;

/// Each way in which a numerical answer could look right and be wrong, with no help from a
/// play-out.
class TrueAnswersTest : public QObject {
    Q_OBJECT

    using Role = test::RoleText;

    static Recognition swept(const std::string& text, const std::vector<double>& values) {
        const PreparedSource source = preparedSource(parseGame(text), "k");
        const SweepOptions options{{.timeLimit = infinity}};
        return sweepFormulas(source, "k", sweep(source, values, options), options, {});
    }

private slots:
    void textbookGames_data() {
        QTest::addColumn<QString>("path");
        for (const QFileInfo& file :
             QDir(test::fixturePath("textbook").c_str()).entryInfoList({"*.toml"}))
            QTest::newRow(qPrintable(file.baseName())) << file.filePath();
    }
    void textbookGames() {
        QFETCH(QString, path);
        const GameSpec spec = readGame(path.toStdString());
        const PreparedGame game = prepare(spec);
        const Solution solution = solve(game.engine, game.seeds, {.timeLimit = infinity});
        QCOMPARE(solution.outcome, Outcome::Converged);
        QVERIFY(!solution.objection);
        const std::vector<std::string>& names = game.engine.measureNames();
        QCOMPARE(spec.reference.measures.size(), names.size());
        for (const auto& [name, formula] : spec.reference.measures) {
            const auto i = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
            const double truth = compileNumber(formula), error = solution.best.measureErrors.at(i);
            RIPOSTE_NEAR(solution.best.measures.at(i), truth, error);
            RIPOSTE_NEAR(error, 0, 1e-4 * truth);
            const std::vector<ClosedForm>& forms = solution.best.formulas.measures;
            if (i < forms.size() && !forms[i].empty())
                RIPOSTE_NEAR(compileNumber(forms[i].text), solution.best.measures[i], error);
        }
    }

    void noMassIsLost_data() {
        QTest::addColumn<QString>("types");
        QTest::addColumn<double>("mean");
        for (const auto& [types, mean] : std::initializer_list<std::pair<const char*, double>>{
                 {"{ normal = [1, 0.3] }", 1},
                 {"{ normal = [-5000, 0.01] }", -5000},
                 {"{ normal = [700, 0.1], range = [0, inf] }", 700},
                 {"{ normal = [700, 0.1], range = [0, 1e4] }", 700},
                 {"{ gamma = [1000, 1] }", 1000},
                 {"{ gamma = [0.2, 5] }", 1},
                 {"{ lognormal = [7, 0.01] }", std::exp(7.00005)},
                 {"{ lognormal = [0, 2] }", std::exp(2.0)},
                 {"{ weibull = [200, 50] }", 50 * std::tgamma(1.005)},
                 {"{ pareto = [1, 1.5] }", 3},
                 {"{ beta = [4000, 1000] }", 0.8},
                 {"{ pdf = 'exp(-(t - 10)^2) + 3*exp(-(t - 90)^2)', range = [0, 100] }", 70},
                 {"{ pdf = 'exp(-((t - 15)/1e-3)^2)', range = [-inf, inf] }", 15},
                 {"{ pdf = 'exp(-t) + 100*exp(-(400*t - 1234)^2)', range = [0, inf] }",
                  (1 + 3.085 * std::sqrt(std::numbers::pi) / 4) /
                      (1 + std::sqrt(std::numbers::pi) / 4)}})
            QTest::newRow(types) << types << mean;
    }
    /// A level strategy gives the integrals no knots to go by.
    void noMassIsLost() {
        QFETCH(QString, types);
        QFETCH(double, mean);
        const PreparedGame game = test::numericalGame(
            Role{.types = types.toStdString(), .value = "t'", .seed = "1"}.text() +
            "[measures]\none = '1'\nown = 't'\nother = \"t'\"");
        const std::vector<Bounded> measures = game.engine.measures(game.seeds);
        for (std::size_t i = 0; i < measures.size(); ++i) {
            const double truth = i == 0 ? 1 : mean;
            RIPOSTE_NEAR(measures[i].value, truth, measures[i].error + 1e-10 * std::abs(truth));
            RIPOSTE_NEAR(measures[i].error, 0, 1e-5 * std::abs(truth));
        }
    }

    void anActionIsClosed_data() {
        QTest::addColumn<Role>("role");
        QTest::newRow("0/0") << Role{.value = "a/(a + a') - a", .seed = "0"};
        QTest::newRow("0/0 under roots")
            << Role{.value = "sqrt(a)/(sqrt(a) + sqrt(a')) - a", .seed = "0"};
        QTest::newRow("0/0 from 5")
            << Role{.actions = "[5, inf]", .value = "(a - 5)/(a + a' - 10) - a", .seed = "5"};
        QTest::newRow("0/0 among four")
            << Role{.count = 4, .value = "t*a/(a + sum(a')) - a", .seed = "max(0, t - 0.5)"};
        QTest::newRow("a logarithm of 0") << Role{.value = "1e-9*log(a) - a", .seed = "0"};
        QTest::newRow("zero times a root")
            << Role{.value = "0*sqrt(t - a) - (a - 2)^2", .seed = "2"};
        QTest::newRow("zero over zero") << Role{.value = "0/a - a", .seed = "0"};
    }
    void anActionIsClosed() {
        QFETCH(Role, role);
        const PreparedGame game = prepare(parseGame(role.text()));
        QCOMPARE(game.engine.evaluate(game.seeds).epsilon, infinity);
    }

    // Bidding the value is best in second price, however rounding leaves the root at a tie.
    void roundingClosesNoAction() {
        const PreparedGame game = test::numericalGame(
            Role{.types = "{ uniform = [0.1, 0.7] }", .when = "rank = 1", .value = "sqrt(t - a')"}
                .text());
        RIPOSTE_NEAR(game.engine.evaluate(game.seeds).epsilon, 0, 1e-7);
    }

    // a = 2/t, and at a = 1 the lowest type gains t·(2/t − 1)² = 4.5.
    void aVastGuessExcusesNothing() {
        const PreparedGame game = test::numericalGame(
            Role{.types = "{ uniform = [0.5, 1.5] }", .value = "4*a - t*a^2", .seed = "1"}.text());
        numerical::Model model =
            *static_cast<const numerical::NumericalEngine&>(game.engine.implementation()).model();
        Scale& scale = model.roles[0].scale;
        scale.payoffs *= 1e24;
        scale.payoffRounding *= 1e24;
        scale.actionRounding *= 1e13;
        const Engine engine(std::make_shared<const numerical::NumericalEngine>(
            std::make_shared<const numerical::Model>(std::move(model))));
        const Verification check = verify(engine, game.seeds);
        QVERIFY(!check.equilibrium && !check.profile.objection);
        RIPOSTE_NEAR(check.profile.epsilon, 4.5, 1e-3);
        RIPOSTE_NEAR(check.tolerance, 0, 1e-6);
        const Solution solution = solve(engine, game.seeds, {.timeLimit = infinity});
        QVERIFY(!solution.objection);
        RIPOSTE_NEAR(solution.target, 0, 1e-3);
        RIPOSTE_NEAR(solution.best.profile.strategies[0].at(0.8), 2.5, 1e-3);
    }

    // a = 1/t earns −log(t) − 1, whose mean under this prior is γ − 2. The end piece, carried on,
    // reaches 0.
    void anUncoveredTailClosesNothing() {
        const PreparedGame game = test::numericalGame(
            Role{.types = "{ gamma = [2, 1] }", .value = "log(a) - t*a", .seed = "1/max(t, 1e-4)"}
                .text());
        RIPOSTE_NEAR(game.engine.evaluate(game.seeds).expectedPayoffs[0], std::numbers::egamma - 2,
                     1e-5);
    }

    // The ring of 100 against one bidder of Marshall, Meurer, Richard and Stromquist (1994)
    // yields a revenue of 0.658036. Without the ring's values under 0.81 it is 0.6554. Any bids
    // that start near 0.4, as both equilibria's do, show how many of the other's types face only
    // that tail.
    void aCutTailCountsInTheErrors() {
        const Role one{.count = 1, .when = "rank = 1", .value = "t - a"};
        Role ring = one;
        ring.types = "{ cdf = 't^100', range = [0, 1] }";
        ring.seed = "t/2";
        const PreparedGame game = test::numericalGame(ring.text() + one.text());
        const double share = game.engine.implementation().hiddenError(game.seeds);
        QVERIFY(share > 1 - 0.6554 / 0.658036 && share < 0.05);
        const PreparedGame alike = test::numericalGame(ring.text() + ring.text());
        RIPOSTE_NEAR(alike.engine.implementation().hiddenError(alike.seeds), 0, 1e-5);
    }

    // With values on [0, 1] and U = 1 − exp(−40x), an overbid of 1/2 costs 5e8. Bidding the value
    // earns nothing, where a bid of 0.9 earns the top type 0.9·(1 − exp(−4)).
    void aRuinousActionSetsNoStakes() {
        const Role averse{.when = "rank = 1", .value = "1 - exp(-40*(t - a))"};
        const PreparedGame game = test::numericalGame(averse.text());
        const Verification check = verify(game.engine, game.seeds);
        QVERIFY(!check.equilibrium && !check.profile.objection && check.tolerance < 1e-7);
        const Solution solution = solve(game.engine, game.seeds, {.timeLimit = infinity});
        QCOMPARE(solution.outcome, Outcome::Converged);
        RIPOSTE_NEAR(solution.best.profile.strategies[0].at(0.5),
                     std::log(std::expm1(20) / 20) / 40, 1e-4);
    }

    // The best action is 1/t, however small t is.
    void aFarPeakIsNotUnbounded() {
        const PreparedGame game = test::numericalGame(Role{.value = "a - t*a^2/2"}.text());
        RIPOSTE_NEAR(game.engine.facing(0, game.seeds).best(1e-14), 5e13, 5e9);
    }

    void errorsCoverTheTruth_data() {
        QTest::addColumn<Role>("role");
        QTest::addColumn<QString>("measure");
        QTest::addColumn<double>("truth");
        QTest::newRow("third price bids 3t/2") << Role{.count = 4,
                                                       .types = "{ uniform = [0, 100] }",
                                                       .when = "rank = 1",
                                                       .value = "t - kth(a', 2)"}
                                               << "a" << 75.0;
        QTest::newRow("all-pay bids 0.95·t^20")
            << Role{.count = 20, .when = "rank = 1", .value = "t - a", .otherwise = "-a"} << "a^0.1"
            << std::pow(0.95, 0.1) / 3;
        QTest::newRow("Cournot makes a third of the mean type")
            << Role{.types = "{ pareto = [1, 2.2] }", .value = "a*(t - a - a')"} << "a"
            << 11.0 / 18;
    }
    void errorsCoverTheTruth() {
        QFETCH(Role, role);
        QFETCH(QString, measure);
        QFETCH(double, truth);
        const PreparedGame game =
            test::numericalGame(role.text() + "[measures]\nm = '" + measure.toStdString() + "'");
        const Candidate best = solve(game.engine, game.seeds, {.timeLimit = infinity}).best;
        RIPOSTE_NEAR(best.measures.at(0), truth, best.measureErrors.at(0));
        QVERIFY(best.measureErrors[0] < truth);
    }

    // Gifts to a public good are max(0, (k − 1)/2), which no line gives from k = 0.9 on.
    void aSweepsFormulaKeepsToTheBounds() {
        const Recognition formulas = swept("[parameters]\nk = 2\n[[player]]\nactions = [0, "
                                           "inf]\npayoff = \"k*log(1 + a + a') - a\"",
                                           evenlySpaced(0.9, 5, 6));
        const std::array<Parameter, 1> at{{{"k", 0.95}}};
        QVERIFY(!formulas.found() ||
                std::abs(compileNumber(formulas.strategies[0].each.at(0).pieces.at(0).action.text,
                                       at)) < 1e-9);
    }

    // Cournot under a capacity k: a = min(k, 10/3), and the price is 10 − 2a.
    void aSweepsFormulasHoldBetweenItsRows() {
        const std::string text = "[parameters]\nk = 1\n[[player]]\nactions = [0, 'k']\npayoff = "
                                 "\"a*(10 - a - a')\"\n[measures]\nprice = \"10 - a - a'\"";
        for (const double last : {3.5, 4.0, 5.0, 6.0})
            for (const std::size_t count : {5U, 6U, 7U}) {
                std::vector<double> values = evenlySpaced(0, 3, count - 1);
                values.push_back(last);
                const Recognition formulas = swept(text, values);
                for (const double k : evenlySpaced(0, last, 200)) {
                    const std::array<Parameter, 1> at{{{"k", k}}};
                    const double action = std::min(k, 10.0 / 3);
                    if (formulas.found())
                        RIPOSTE_NEAR(
                            compileNumber(
                                formulas.strategies[0].each.at(0).pieces.at(0).action.text, at),
                            action, 1e-6);
                    if (const std::string& price = formulas.measures.at(0).text; !price.empty())
                        RIPOSTE_NEAR(compileNumber(price, at), 10 - 2 * action, 1e-6);
                }
            }
        const Recognition formulas = swept(text, evenlySpaced(1, 3, 5));
        QCOMPARE(formulas.strategies.at(0).each.at(0).pieces.at(0).action.text, "k");
        const std::array<Parameter, 1> at{{{"k", 1.25}}};
        QCOMPARE(compileNumber(formulas.measures.at(0).text, at), 7.5);
    }

    // Among k firms a = 12/(k + 1). There is no game between 2 and 3 firms, and there is one at 5.
    void aSweepOverPlayersIsCheckedAtWholeValues() {
        const Recognition formulas = swept("[parameters]\nk = 2\n[[player]]\ncount = 'k'\nactions "
                                           "= [0, inf]\npayoff = \"a*(12 - a - sum(a'))\"",
                                           {2, 3, 4, 6, 8, 11});
        const std::array<Parameter, 1> at{{{"k", 23}}};
        QCOMPARE(compileNumber(formulas.strategies.at(0).each.at(0).pieces.at(0).action.text, at),
                 0.5);
    }
};

RIPOSTE_SUITE(TrueAnswersTest)
#include "true_answers_test.moc"
