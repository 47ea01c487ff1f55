#include "core/game_text.h"
#include "core/numerical_games.h"
#include "dynamics/deadline.h"
#include "dynamics/search/method.h"
#include "response/payoff_source.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/sweep.h>
#include <riposte/analysis/verify.h>
#include <riposte/dynamics/iteration.h>
#include <riposte/dynamics/solve.h>
#include <riposte/io/verdict.h>

#include <QTest>

#include <random>

using namespace riposte;

namespace riposte::test {

/// Honest payoffs, with a scale that excuses any regret.
class VastSource final : public ExpectedPayoff::Source {
public:
    explicit VastSource(ExpectedPayoff payoff) : payoff_(std::move(payoff)) {}
    [[nodiscard]] Accuracy accuracy() const override { return Accuracy::Numerical; }
    [[nodiscard]] double at(double type, double action) const override {
        return payoff_.at(type, action);
    }
    [[nodiscard]] double best(double type) const override { return payoff_.best(type); }
    [[nodiscard]] std::vector<double> breakpoints() const override { return {}; }
    [[nodiscard]] Response respond(const Strategy& current,
                                   const std::stop_token& /*stop*/) const override {
        return {current};
    }
    [[nodiscard]] Regret regret(const Strategy& strategy,
                                const std::stop_token& stop) const override {
        Regret regret = payoff_.regret(strategy, stop);
        regret.scale = Scale{.payoffs = 1e24};
        return regret;
    }

private:
    ExpectedPayoff payoff_;
};

/// Integrates and searches one game, while the game that is played out is another.
class LyingEngine final : public Engine::Implementation {
public:
    LyingEngine(Engine told, Engine truth)
        : Implementation(Accuracy::Numerical, truth.roles(), truth.measureNames()),
          told_(std::move(told)), truth_(std::move(truth)) {}

    bool vast = false;
    std::function<void(const std::stop_token&)> beforeMeasuring;

    [[nodiscard]] ExpectedPayoff
    facing(std::size_t seat, std::span<const Strategies* const> profiles) const override {
        const ExpectedPayoff payoff = told_.facing(seat, profiles);
        return vast ? ExpectedPayoff(std::make_shared<VastSource>(payoff)) : payoff;
    }
    [[nodiscard]] std::vector<Bounded> measures(const Strategies& strategies,
                                                const std::stop_token& stop) const override {
        if (beforeMeasuring)
            beforeMeasuring(stop);
        return told_.measures(strategies, stop);
    }
    [[nodiscard]] std::vector<Bounded> payoffs(const Strategies& strategies) const override {
        return told_.implementation().payoffs(strategies);
    }
    [[nodiscard]] std::vector<detail::Method> methods(const Strategies& seeds) const override {
        return vast ? std::vector<detail::Method>() : told_.implementation().methods(seeds);
    }
    [[nodiscard]] std::unique_ptr<const Pointwise> pointwise() const override {
        return truth_.implementation().pointwise();
    }
    [[nodiscard]] std::optional<detail::Replay> replay(const Strategies& strategies,
                                                       std::size_t effort,
                                                       const std::stop_token& stop) const override {
        return truth_.implementation().replay(strategies, effort, stop);
    }

private:
    Engine told_;
    Engine truth_;
};

} // namespace riposte::test

class SecondOpinionTest : public QObject {
    Q_OBJECT

    using Role = test::RoleText;
    using LyingEngine = test::LyingEngine;
    using Kind = Objection::Kind;

    static std::string measured(const Role& role, const std::string& measure = "a") {
        return role.text() + "[measures]\nm = \"" + measure + "\"\n";
    }

    /// Three firms with costs on [0, 1] make (3 + 1/2)/4 − t/2, which is 5/8 on average.
    static Role cournot(const std::string& extra = "", const std::string& seed = "7/8 - t/2") {
        return {.count = 3, .value = "a*(3 - a - sum(a') - t)" + extra, .seed = seed};
    }

    static std::shared_ptr<LyingEngine> lying(const std::string& told, const std::string& truth) {
        return std::make_shared<LyingEngine>(test::numericalGame(told).engine,
                                             test::numericalGame(truth).engine);
    }

    /// A game with its equilibrium as the seed. Most have a rare event that a play-out may not
    /// draw.
    static std::string rightAnswer(std::mt19937_64& random) {
        const auto pick = [&random](const std::vector<std::string>& choices) {
            return choices[random() % choices.size()];
        };
        const std::string n = pick({"2", "3", "5", "9", "40"}), unit = pick({"1e-3", "1", "1e3"}),
                          rare = pick({"1e-2", "1e-4", "1e-6"});
        const std::string prior =
            pick({"{ uniform = [0, 2] }", "{ normal = [1, 0.01] }", "{ exponential = [1] }",
                  "{ pareto = ['1/3', 1.5] }", "{ lognormal = [-2, 2] }",
                  "{ values = [0, '1/r'], weights = ['1 - r', 'r'] }"});
        const std::string head =
            "[parameters]\nn = " + n + "\nu = " + unit + "\nr = " + rare + "\n[[player]]\n";
        const std::string measures =
            "\n[measures]\ntop = \"max(a, a')\"\ntail = 'max(t - 9, 0)'\nnothing = 'a*0.1 - "
            "a/10'\nnarrow = [{ when = '0.4 < t < 0.4 + r', value = 1 }, { value = 0 }]";
        const std::string uniform =
            "count = 'n'\ntypes = { uniform = [0, 'u'] }\nactions = [0, inf]\n";
        const std::string chicken =
            "actions = { names = ['swerve', 'straight'] }\nmatrix = [[0, 0], ['u', 'u - "
            "u/r']]\nseed = [{ upto = '1 - r', action = 0 }, { action = 1 }]";
        const std::string lottery = "count = 'n'\nactions = [0, inf]\npayoff = \"u*a/(a + sum(a')) "
                                    "- a\"\nseed = 'u*(n - 1)/n^2'";
        return head +
               pick({uniform +
                         "cases = [{ when = 'rank = 1', payoff = 't - a' }, { payoff = 0 }]\nseed "
                         "= '(n - 1)*t/n'" +
                         measures,
                     uniform +
                         "cases = [{ when = 'rank = 1', payoff = 't - a' }, { payoff = '-a' "
                         "}]\nseed = 'u*(n - 1)/n*(t/u)^n'" +
                         measures,
                     uniform + "cases = [{ when = 'rank = 1', payoff = \"sqrt(t - max(a, a'))\" }, "
                               "{ payoff = 0 }]\nseed = '(2*n - 2)*t/(2*n - 1)'",
                     // Every prior has a mean of 1.
                     "count = 'n'\ntypes = " + prior +
                         "\npayoff = \"u*a*(t + mean(a') - a)\"\nseed = '(t + 1)/2'" + measures,
                     "types = " + prior +
                         "\nactions = { values = [0, 1] }\npayoff = \"u*a*(0.99 - t')\"\nseed = 0" +
                         measures,
                     chicken, lottery});
    }

private slots:
    void aLieIsCaught_data() {
        QTest::addColumn<std::string>("told");
        QTest::addColumn<std::string>("truth");
        QTest::addColumn<Kind>("kind");
        QTest::addColumn<QString>("words");
        const auto add = [](const char* name, const std::string& told, const std::string& truth,
                            Kind kind, const char* words) {
            QTest::newRow(name) << told << truth << kind << words;
        };
        // A subsidy of 1/4 a unit is worth 1/64 to one who makes 1/8 more.
        add("a gain", measured(cournot()), measured(cournot(" + a/4")), Kind::Gain,
            "gains about 0.01");
        add("a far gain", measured(cournot()),
            measured(cournot(" + max(0, 2*min(a, 1e4)^2 - 1e5)")), Kind::Gain, "gains about");
        const Role auction{.count = 3, .when = "rank = 1", .value = "t - a", .seed = "2*t/3"};
        Role averse = auction;
        averse.value = "sqrt(t - a)";
        add("a gain by rank", measured(auction), measured(averse), Kind::Gain, "gains about");
        const Role idle{
            .when = "a + a' > 0", .value = "a/(a + a') - a", .otherwise = "1", .seed = "0"};
        add("a closed action", measured(idle), measured({.value = idle.value}), Kind::Closed,
            "takes the action 0, whose payoff is not a real number");
        add("a payoff", measured(cournot(" + 0.02")), measured(cournot()), Kind::Payoff,
            "where integration gave 0.4315");
        add("lost mass", measured(cournot(), "0.999"), measured(cournot(), "1"), Kind::Measure,
            "comes to about 1, where integration gave 0.999");
        add("a measure", measured(cournot(), "1.02*a"), measured(cournot()), Kind::Measure,
            "where integration gave 0.6375");
        // Each guesses the state from a signal, and the engine takes the two for independent.
        const Role informed{.types = "{ normal = ['v', 1] }",
                            .actions = "[-inf, inf]",
                            .value = "-(a - v)^2",
                            .seed = "0"};
        Role noise = informed;
        noise.types = "{ normal = [0, 'sqrt(2)'] }";
        const std::string state = "[state]\nv = { normal = [0, 1] }\n";
        add("a belief", state + noise.text(), state + informed.text(), Kind::Gain, "gains about");
    }
    void aLieIsCaught() {
        QFETCH(std::string, told);
        QFETCH(std::string, truth);
        QFETCH(Kind, kind);
        QFETCH(QString, words);
        const Engine engine(lying(told, truth));
        const PreparedGame believed = test::numericalGame(told);
        const Strategies& seeds = believed.seeds;
        QVERIFY(verify(believed.engine, seeds).equilibrium);

        const Verification check = verify(engine, seeds);
        QVERIFY(!check.equilibrium && !verdictOf(engine, check).equilibrium);
        QCOMPARE(check.profile.objection.value().kind, kind);
        RIPOSTE_CONTAINS(QString::fromStdString(verdictOf(engine, check).detail), words);

        const Iteration iteration = iterate(engine, seeds);
        QCOMPARE(iteration.outcome, Outcome::Stalled);
        QVERIFY(iteration.equilibria.empty() && !verdictOf(engine, iteration).equilibrium);
        RIPOSTE_CONTAINS(QString::fromStdString(verdictOf(engine, iteration).detail), words);

        const Solution solution = solve(engine, seeds, {.timeLimit = infinity});
        QCOMPARE(solution.objection.value().kind, kind);
        RIPOSTE_CONTAINS(QString::fromStdString(verdictOf(engine, solution).detail), words);
        QVERIFY(std::ranges::none_of(solution.equilibria, [&](const Candidate& each) {
            return kind != Kind::Closed || each.profile.strategies == seeds;
        }));
    }

    void aVastToleranceIsCaught() {
        const std::string text = measured(cournot("", "t"));
        const std::shared_ptr<LyingEngine> vast = lying(text, text);
        vast->vast = true;
        const Strategies seeds = test::numericalGame(text).seeds;
        QVERIFY(verify(Engine(vast), seeds).profile.objection);
        const auto source = [&](double) { return PreparedPoint{Engine(vast), seeds}; };
        const SweepRow row = sweep(source, std::array{1.0}).front();
        QVERIFY(!row.met() && row.profile.objection);
        // Whoever asks for so wide a tolerance gets it.
        QVERIFY(verify(Engine(vast), seeds, {.tolerance = 10}).equilibrium);
    }

    // The engine overlooks that the second action pays against the first too.
    void theSearchGoesOn() {
        const std::string game = "[[player]]\nactions = { values = [0, 1] }\nseed = 0\nmatrix = ";
        const std::string told = game + "[[1, 0], [0, 3]]";
        const Engine engine(lying(told, game + "[[1, 0], [2, 3]]"));
        const Solution solution =
            solve(engine, test::numericalGame(told).seeds, {.timeLimit = infinity});
        QCOMPARE(solution.objection.value().found, 1.0);
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE(solution.best.profile.expectedPayoffs.at(0), 3.0);
    }

    void rightAnswersRaiseNoAlarm() {
        std::mt19937_64 random(1);
        for (int i = 0; i < 120; ++i) {
            const std::string text = rightAnswer(random);
            const PreparedGame game = test::numericalGame(text);
            Profile profile = game.engine.evaluate(game.seeds);
            QVERIFY2(profile.epsilon - profile.epsilonError <
                         1e-4 * game.engine.role(0).scale.payoffs,
                     text.c_str());
            detail::confirm(game.engine, profile, {}, {});
            if (const std::optional<Objection>& objection = profile.objection)
                QFAIL((objectionText(game.engine, *objection, 1) + '\n' + text).c_str());
        }
    }

    void aMeasureThatWouldNeverEndIsPlayedOut() {
        const std::string text = measured(cournot());
        const std::shared_ptr<LyingEngine> slow = lying(text, text);
        std::stop_source cancel;
        slow->beforeMeasuring = [&cancel](const std::stop_token& stop) {
            cancel.request_stop();
            detail::sleepFor(infinity, stop);
            throw Cancelled();
        };
        const Solution solution = solve(Engine(slow), test::numericalGame(text).seeds,
                                        {.timeLimit = infinity}, {}, cancel.get_token());
        QCOMPARE(solution.outcome, Outcome::Cancelled);
        RIPOSTE_NEAR(solution.equilibria.at(0).measures.at(0), 0.625, 1e-3);
        QCOMPARE(solution.best.measureErrors.at(0), infinity);
    }

    void aStopReachesIntoOneIntegral() {
        const PreparedGame game = test::numericalGame(cournot().text());
        std::stop_source stop;
        const ExpectedPayoff payoff =
            detail::stoppable(game.engine, stop.get_token()).facing(0, game.seeds);
        RIPOSTE_NEAR(payoff.at(0, 1), 0.75, 1e-9);
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, static_cast<void>(payoff.at(0, 1)));
    }
};

RIPOSTE_SUITE(SecondOpinionTest)
#include "second_opinion_test.moc"
