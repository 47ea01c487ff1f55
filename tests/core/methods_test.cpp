#include "core/game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/gallery.h>

#include <QTest>

#include <set>

using namespace riposte;

/// Each method of search alone, so that no other can cover for it, and warm starts.
class MethodsTest : public QObject {
    Q_OBJECT

    static std::string role(int count, const std::string& types, const std::string& payoff,
                            const std::string& actions = "[0, inf]") {
        return "[[player]]\ncount = " + std::to_string(count) + "\nactions = " + actions + "\n" +
               (types.empty() ? "" : "types = " + types + "\n") + payoff + "\n";
    }
    static std::string paid(const std::string& formula) { return "payoff = \"" + formula + '"'; }
    static std::string won(const std::string& when, const std::string& then,
                           const std::string& otherwise = "0") {
        return "cases = [{ when = \"" + when + "\", payoff = \"" + then + "\" }, { payoff = \"" +
               otherwise + "\" }]";
    }

    struct Row {
        std::string method;
        std::string game;
        /// The first role's action at one position, in closed form.
        double position;
        double action;
    };

    static std::vector<Row> exactRows() {
        const std::string unit = "{ uniform = [0, 1] }";
        const std::string firstPrice = role(2, unit, won("a > a'", "t - a"));
        // a = (3 − t − E a′)/2, and so E a = 5/6.
        const std::string cournot = role(2, unit, paid("a*(3 - a - a' - t)"));
        return {{"iteration", firstPrice, 0.8, 0.4},
                {"least-squares", cournot, 0.5, 5.0 / 6},
                {"grid", role(2, unit, won("a > a'", "t - a", "-a")), 0.8, 0.32},
                {"alternating", cournot, 0.5, 5.0 / 6},
                // Plain best responses overshoot here for ever: a = t − E a′.
                {"damped", role(2, unit, paid("a*(2*t - 2*a') - a^2"), "[-5, 5]"), 0.8, 0.55},
                {"scattered", firstPrice, 0.8, 0.4},
                {"asymmetric", role(2, unit, won("a > a'", "t - a", "-a")), 0.8, 0.32}};
    }

    static std::vector<Row> numericalRows() {
        const std::string unit = "{ uniform = [0, 1] }", firstPrice = won("rank = 1", "t - a");
        // Griesmer, Levitan and Shubik's weak bidder bids (1 − √(1 − kt²))/(kt), with k = 3/4.
        const std::string unequal = role(1, unit, firstPrice) +
                                    role(1, "{ uniform = [0, 2] }", firstPrice) +
                                    "[measures]\nm = \"exp(a)\"\n";
        const double weakBid = (1 - std::sqrt(1 - 0.75 * 0.64)) / 0.6;
        // Types under c enter, where 1 − c − c = 0.
        const std::string entry =
            role(2, unit,
                 paid("a*(1 - a' - t)") + "\nseed = [{ upto = 0.9, action = 1 }, { action = 0 }]",
                 "{ values = [0, 1] }");
        const std::string cournot = role(3, unit, paid("a*(3 - a - sum(a') - t)"));
        return {
            {"truthful", role(3, unit, won("rank = 1", "t - max(a')") + "\nseed = \"t/2\""), 0.8,
             0.8},
            {"cutoffs", entry, 0.5001, 0},
            {"bins", unequal, 0.8, weakBid},
            {"first-order", cournot, 0.5, 0.625},
            {"first-order", role(2, "", paid("a/(a + a') - a")), 0.5, 0.25},
            {"iteration", role(3, unit, paid("a*(t - a - sum(a')/10)"), "[-1, 1]"), 0.5, 0.5 / 2.2},
            {"marching", role(4, unit, firstPrice), 0.8, 0.6},
            {"moving-mesh", unequal, 0.8, weakBid},
            {"axis", unequal, 0.8, weakBid},
            {"monotone", entry, 0.5001, 0},
            {"type-by-type", entry, 0.5001, 0},
            {"asymmetric", role(2, unit, paid("a*(3 - a - a' - t) + exp(t)")), 0.5, 5.0 / 6}};
    }

    static void check(const std::vector<Row>& rows, Accuracy accuracy) {
        std::set<std::string> untested;
        for (const auto& [method, text, position, action] : rows) {
            const PreparedGame game = prepare(parseGame(text));
            QVERIFY2(game.engine.accuracy() == accuracy, method.c_str());
            const Solution solution =
                solve(game.engine, game.seeds,
                      {.timeLimit = infinity, .recognise = false, .method = method});
            QVERIFY2(solution.outcome == Outcome::Converged && solution.best.method != "the seed",
                     method.c_str());
            QVERIFY2(std::abs(solution.best.profile.strategies[0].at(position) - action) < 1e-4,
                     method.c_str());
            for (const std::string& name : methodsFor(game.engine, game.seeds))
                untested.insert(name);
        }
        for (const Row& row : rows)
            untested.erase(row.method);
        QVERIFY(untested.empty());
    }

    /// The strategy that is found from each start, at one position.
    static void checkResumed(const std::string& text,
                             const std::vector<std::pair<Strategy, double>>& starts,
                             const std::function<double(const Strategy&)>& feature) {
        const PreparedGame game = prepare(parseGame(text));
        for (const auto& [start, expected] : starts) {
            const Solution solution =
                solve(game.engine, game.seeds, {.timeLimit = infinity, .starts = {{start}}});
            QCOMPARE(solution.outcome, Outcome::Converged);
            RIPOSTE_NEAR(feature(solution.best.profile.strategies[0]), expected, 1e-5);
        }
    }

private slots:
    void eachExactMethodSolvesAlone() { check(exactRows(), Accuracy::Exact); }
    void eachNumericalMethodSolvesAlone() { check(numericalRows(), Accuracy::Numerical); }

    void aMethodThatDoesNotApplyIsRefused() {
        const PreparedGame game = prepare(parseGame(numericalRows()[3].game));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument,
                                 solve(game.engine, game.seeds, {.method = "marching"}));
    }

    void theGlobalGameIsSolvedFromAfar() {
        const auto found = std::ranges::find(gallery(), "global-game", &GalleryGame::name);
        const PreparedGame game = prepare(found->spec);
        RIPOSTE_NEAR(game.seeds[0].pieces[0].to, 0, 1e-12);
        RIPOSTE_NEAR(solve(game.engine, game.seeds, {.timeLimit = infinity})
                         .best.profile.strategies[0]
                         .pieces[0]
                         .to,
                     0.5, 1e-6);
    }

    // The best response is t + g(E a′), where g(m) = m − m(m − 1)(m + 1)/4 is fixed at −1, 0 and 1.
    // Best responses lead away from the middle one.
    void aWarmStartKeepsItsSmoothEquilibrium() {
        const auto line = [](double shift) { return Strategy::linear({-1, 1}, 1, shift); };
        checkResumed(
            role(2, "{ uniform = [-1, 1] }",
                 paid("-(a - t - (a' - t') + (a' - t')*((a' - t')^2 - 1)/4)^2"), "[-3, 3]"),
            {{line(-0.9), -1}, {line(1.1), 1}}, [](const Strategy& found) { return found.at(0); });
    }

    // With F(t) = t², types under c adopt, where c = 0.16 + c².
    void aWarmStartKeepsItsCutoff() {
        const auto upTo = [](double cutoff) {
            return Strategy{{{0, cutoff, 0, 1}, {cutoff, 1, 0, 0}}};
        };
        checkResumed(role(2, "{ beta = [2, 1] }", paid("a*(0.16 + a' - t)"), "{ values = [0, 1] }"),
                     {{upTo(0.25), 0.2}, {upTo(0.75), 0.8}},
                     [](const Strategy& found) { return found.pieces[0].to; });
    }
};

RIPOSTE_SUITE(MethodsTest)
#include "methods_test.moc"
