#include "core/auction_family.h"
#include "core/numerical_games.h"
#include "referee/forced_engine.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>

#include <random>

using namespace riposte;
using test::RoleText;

/// The numerical engine's ε, best responses and scales.
class DeviationTest : public QObject {
    Q_OBJECT

    static RoleText firstPrice(int count, const std::string& seed) {
        return {.count = count, .when = "rank = 1", .value = "t - a", .seed = seed};
    }

    static Response responseIn(const std::string& text) {
        const PreparedGame game = test::numericalGame(text);
        return game.engine.facing(0, game.seeds).respond(game.seeds[0]);
    }

    static Scale scaleIn(const RoleText& role) {
        return test::numericalGame(role.text()).engine.role(0).scale;
    }

private slots:
    void epsilon_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<double>("expected");
        const auto add = [](const char* name, const RoleText& role, double expected,
                            const std::string& head = {}) {
            QTest::newRow(name) << QString::fromStdString(head + role.text()) << expected;
        };
        add("equilibrium", firstPrice(5, "4*t/5"), 0);
        add("truthful", firstPrice(3, "t"), 4.0 / 27);
        add("a thousand truthful", firstPrice(1000, "t"), std::pow(0.999, 999) / 1000);
        add("just above an atom", firstPrice(4, "0"), 0.75);
        add("risk averse", {.when = "rank = 1", .value = "sqrt(t - a)"}, 2 / std::sqrt(27));
        add("risk averse, with a reserve",
            {.count = 5, .when = "rank = 1 and a >= 0.5", .value = "(t - a)^0.5"},
            std::pow(8.0 / 9, 4) / 3);
        add("second-price tender",
            {.count = 3, .when = "rank = 3 and a <= 0.5", .value = "min(0.5, a') - t"}, 0);
        add("overbidding is closed",
            {.when = "rank = 1", .value = "sqrt(t - a)", .seed = "min(2*t, 0.01)"}, infinity);
        add("any effort wins",
            {.count = 3,
             .when = "a + sum(a') > 0",
             .value = "t*a/(a + sum(a')) - a",
             .otherwise = "t/3",
             .seed = "0"},
            2.0 / 3);
        add("a far peak", {.value = "a*(2000 - a)/1e6", .seed = "0"}, 1);
        add("a narrow window",
            {.when = "abs(a - 0.123*t - 5) < 1e-6", .value = "1", .otherwise = "-a", .seed = "0"},
            1);
        add("a few types",
            {.when = "t > 0.7 and t < 0.700001 and a > 2",
             .value = "1",
             .otherwise = "-a",
             .seed = "0"},
            1);
        add("a worst type inside", {.value = "-(a - t*(1 - t)*(2 - t))^2", .seed = "0"}, 4.0 / 27);
        add("a large constant",
            {.actions = "[0, 2]", .value = "1e9 + 1e9*t' - (a - t)^2*exp(-t)", .seed = "t + 0.002"},
            4e-6);
        add("slow growth", {.value = "log(1 + a)", .seed = "0"}, infinity);
        add("overflow", {.value = "exp(a)", .seed = "0"}, infinity);
        add("growth for the top types", {.value = "(t - 0.999)*a", .seed = "0"}, infinity);
        add("a limit", {.value = "1 - exp(-a)", .seed = "0"}, 1);
        add("a mixture's mean", {.types = "1", .value = "-a", .seed = "draw"}, 0.5);
        add("mixed equilibrium",
            {.types = "1", .when = "rank = 1", .value = "1 - a", .otherwise = "-a", .seed = "draw"},
            0);
        add("affiliated",
            {.types = "{ uniform = [\"s\", \"s + 1\"] }",
             .when = "rank = 1",
             .value = "(t + t')/2 - a",
             .seed = "2*t/3"},
            0, "[state]\ns = { uniform = [0, 1] }\n");
        add("both see the state",
            {.types = "\"v\"", .when = "rank = 1", .value = "v - a", .seed = "t/2"}, 0.25,
            "[state]\nv = { uniform = [0, 1] }\n");
    }
    void epsilon() {
        QFETCH(QString, text);
        QFETCH(double, expected);
        const PreparedGame game = test::numericalGame(text.toStdString());
        const Profile profile = game.engine.evaluate(game.seeds);
        QVERIFY2(profile.epsilon >= expected - 1e-15,
                 qPrintable(QString::number(profile.epsilon, 'g', 17)));
        if (std::isinf(expected))
            return;
        RIPOSTE_NEAR(profile.epsilon, expected, profile.epsilonError + 1e-15);
        RIPOSTE_NEAR(profile.epsilonError, 0, 2e-7);
    }

    void finiteGamesAreExactToRounding() {
        const PreparedGame game = test::numericalGame(
            "[[player]]\nactions = { names = ['hawk', 'dove'] }\nmatrix = [[-1, 2], [0, 1]]\n"
            "seed = [{ upto = 0.25, action = 'hawk' }, { action = 'dove' }]");
        const Profile profile = game.engine.evaluate(game.seeds);
        // Hawk earns 5/4 and dove 3/4.
        RIPOSTE_NEAR(profile.epsilon, 0.375, 1e-14);
        RIPOSTE_NEAR(profile.expectedPayoffs[0], 0.875, 1e-14);
        QVERIFY(profile.epsilonError < 1e-14);
        QCOMPARE(game.engine.evaluate({Strategy::linear({0, 1}, 0, 0.5)}).epsilon, infinity);
    }

    void fineStrategiesAgreeWithTheExactEngine() {
        const std::string text =
            RoleText{.when = "a > a'", .value = "t - a", .otherwise = "-a"}.text();
        const Engine exact = prepare(parseGame(text)).engine,
                     forced = test::numericalGame(text).engine;
        std::mt19937_64 random(11);
        for (const int pieces : {40, 300, 3000})
            for (const double flaw : {0.0, 3e-7, -1e-5}) {
                // One knot out of line among thousands must be found.
                const double knot =
                    static_cast<double>(1 + random() % static_cast<std::uint64_t>(pieces - 1)) /
                    pieces;
                const Strategies bids{test::sampledCurve(
                    pieces, [&](double t) { return t * t / 2 + (t == knot ? flaw : 0); })};
                const Profile truth = exact.evaluate(bids), estimate = forced.evaluate(bids);
                QVERIFY(estimate.epsilon >= truth.epsilon);
                RIPOSTE_NEAR(estimate.epsilon, truth.epsilon, estimate.epsilonError);
                QVERIFY(estimate.epsilon < 1.5 * truth.epsilon + 1e-8);
            }
    }

    void aSolversUnevenPiecesAgreeWithTheExactEngine() {
        test::AuctionFamily family(5);
        for (int i = 0; i < 13; ++i) {
            const Game game = family.next().game;
            // In these two, regret is zero at every knot and worst on a few wide pieces.
            if (i != 3 && i != 12)
                continue;
            Strategies seeds;
            seeds.reserve(game.players.size());
            for (const Player& player : game.players)
                seeds.push_back(
                    clamped(Strategy::linear(player.prior.types(), 1, 0), player.actions));
            const Profile truth = solve(game, seeds, {.recognise = false}).best.profile;
            const Profile estimate =
                numerical::engineFor(numerical::modelOf(game)).evaluate(truth.strategies);
            QVERIFY(estimate.epsilon >= truth.epsilon);
            RIPOSTE_NEAR(estimate.epsilon, truth.epsilon, estimate.epsilonError);
        }
    }

    void theRefereesGamesAgreeWithTheExactEngine() {
        const referee::Report report =
            referee::judgeNumericalEngine(0, 60, referee::Difficulty::Plain);
        QVERIFY2(report.mismatches.empty(),
                 report.mismatches.empty() ? "" : report.mismatches[0].c_str());
    }

    void roundingFarAwayDoesNotSetTheScale() {
        for (const std::uint64_t seed : {25U, 172U, 223U, 444U, 648U, 1793U})
            QVERIFY(referee::judgeNumericalEngine(seed, 1, referee::Difficulty::Plain)
                        .mismatches.empty());
    }

    void lowTypesRespondAtTheirOwnStakes() {
        const Response response = responseIn(firstPrice(100, "t").text());
        for (const double type : {0.05, 0.2, 0.9})
            RIPOSTE_NEAR(response.strategy.at(type), 0.99 * type, 2e-6);
    }

    void aCurvedResponseIsFollowed() {
        const Response response =
            responseIn(RoleText{.value = "t*log(1 + a) - a^2/2", .seed = "0"}.text());
        for (const double type : {0.013, 0.31, 0.777})
            RIPOSTE_NEAR(response.strategy.at(type), std::sqrt(0.25 + type) - 0.5, 2e-6);
    }

    void tiesGoToTheCurrentStrategyAndThenToTheType() {
        RoleText secondPrice{.count = 3, .when = "rank = 1", .value = "t - max(a')", .seed = "t/2"};
        QCOMPARE(responseIn(secondPrice.text()).strategy, Strategy::linear({0, 1}, 1, 0));
        QCOMPARE(responseIn(RoleText{.value = "a'", .seed = "t/3"}.text()).strategy,
                 Strategy::linear({0, 1}, 1.0 / 3, 0));
    }

    void justAboveIsReported() {
        const Response response = responseIn(firstPrice(3, "1/4").text());
        QCOMPARE(response.unattained.size(), 1U);
        QCOMPARE(response.unattained[0].side, Side::Above);
        RIPOSTE_NEAR(response.unattained[0].limit, 0.25, 1e-15);
        RIPOSTE_NEAR(response.unattained[0].types.lo, 0.25, 1e-7);
        QVERIFY(response.strategy.at(0.9) > 0.25 && response.strategy.at(0.9) < 0.25 + 1e-8);
    }

    void cutoffsAreFoundToRounding() {
        const Response response = responseIn(
            RoleText{.actions = "{ values = [0, 1] }", .value = "a*(t^2 - 1/2)", .seed = "0"}
                .text());
        QCOMPARE(response.strategy.pieces.size(), 2U);
        RIPOSTE_NEAR(response.strategy.pieces[0].to, std::sqrt(0.5), 1e-10);
    }

    void anUnboundedPayoffHasNoResponse() {
        const Response response = responseIn(RoleText{.value = "t*sqrt(a)"}.text());
        QVERIFY(response.unbounded && response.unbounded->direction == Side::Above);
    }

    void scalesFollowUnitsAndIgnoreShifts() {
        const Scale plain = scaleIn(firstPrice(3, "t"));
        RIPOSTE_NEAR(plain.payoffs, 1, 1e-3);
        RIPOSTE_NEAR(plain.actions, 1, 1e-3);
        RoleText other = firstPrice(3, "t");
        other.types = "{ uniform = [1000, 1001] }";
        RIPOSTE_NEAR(scaleIn(other).payoffs, 1, 1e-3);
        other.value = "t - a + 1e6*exp(t - 1000)";
        other.otherwise = "1e6*exp(t - 1000)";
        RIPOSTE_NEAR(scaleIn(other).payoffs, 1, 1e-3);
        other = {.count = 3,
                 .types = "{ uniform = [0, 5e6] }",
                 .when = "rank = 1",
                 .value = "t - 1000*a"};
        RIPOSTE_NEAR(scaleIn(other).payoffs, 5e6, 5e3);
        RIPOSTE_NEAR(scaleIn(other).actions, 5e3, 5);
        other = {.types = "{ exponential = [1], range = [0, 1000] }",
                 .when = "rank = 1",
                 .value = "t - a"};
        QVERIFY(scaleIn(other).payoffs < 10);
        for (const std::string reserve : {"0.5", "0.9"}) {
            other = {.count = 5, .when = "rank = 1 and a >= " + reserve, .value = "(t - a)^0.5"};
            RIPOSTE_NEAR(scaleIn(other).payoffs, 0.75, 0.25);
            other.value = "(t - max(" + reserve + ", a'))^0.5";
            RIPOSTE_NEAR(scaleIn(other).payoffs, 0.6, 0.4);
        }
    }
};

RIPOSTE_SUITE(DeviationTest)
#include "deviation_test.moc"
