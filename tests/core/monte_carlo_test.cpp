#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/response_check.h>
#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>

using namespace riposte;
namespace paper = riposte::test::paper;

class MonteCarloTest : public QObject {
    Q_OBJECT

    /// The share of bars, over many random seeds, that hold the best action, and their mean width.
    static std::pair<double, double> coverage(const Game& game, const Strategy& opponent,
                                              double (*best)(double), MonteCarloOptions options) {
        double covered = 0;
        double width = 0;
        double bars = 0;
        options.threads = 1;
        for (options.randomSeed = 1; options.randomSeed <= 60; ++options.randomSeed)
            for (const Estimate& e : simulate(game, 0, opponent, options)) {
                covered += Interval{e.low, e.high}.contains(best(e.type)) ? 1 : 0;
                width += e.high - e.low;
                ++bars;
            }
        return {covered / bars, width / bars};
    }

    static Game highTypes(Game game) {
        game.players.push_back(game.players[0]);
        game.players[0].prior = Prior::uniform(0.3, 0.9);
        return game;
    }

    /// The check of the first role's `response` to these strategies, for its only type.
    static CheckedEstimate checked(const std::string& game, const Strategies& strategies,
                                   const Strategy& response) {
        const Engine engine = prepare(parseGame(game)).engine;
        return checkResponse(engine, 0, engine.evaluate(strategies), response, {.samples = 10'000})
            .at(0);
    }

    static constexpr const char* chicken = R"([[player]]
        actions = { names = ["dove", "sulk", "hawk"] }
        matrix = [[1, 1, 0], [-5, -5, -5], [2, 2, -2]])";

private slots:
    void barsCoverTheBestActionAtTheStatedConfidence_data() {
        QTest::addColumn<double>("confidence");
        for (const double confidence : {0.5, 0.8, 0.95, 0.99})
            QTest::addRow("%g", confidence) << confidence;
    }

    void barsCoverTheBestActionAtTheStatedConfidence() {
        QFETCH(double, confidence);
        const MonteCarloOptions options{.samples = 10'000, .types = 9, .confidence = confidence};
        const auto [covered, width] = coverage(
            highTypes(paper::firstPrice()), paper::line(1), [](double t) { return t / 2; },
            options);
        // Widening by a step makes a bar somewhat safer than it says, but not idly wide.
        QVERIFY2(covered >= confidence && covered <= confidence + 0.25,
                 qPrintable(QString::number(covered)));
        QVERIFY(width < 0.08);
    }

    void barsCoverInOtherGames() {
        const MonteCarloOptions options{.samples = 2'000, .types = 9};
        const auto truthful = coverage(
            highTypes(paper::vickrey()), paper::line(1), [](double t) { return t; }, options);
        QVERIFY(truthful.first >= 0.95 && truthful.second < 0.03);
        const auto quantity = coverage(
            paper::cournot(3), paper::line(1), [](double t) { return (2.5 - t) / 2; }, options);
        QVERIFY(quantity.first >= 0.95 && quantity.second < 0.05);
    }

    void barsNarrowWithMoreSamples() {
        const auto widthAt = [](std::size_t samples) {
            const Estimate e =
                simulate(paper::cournot(3), 0, paper::line(1), {.samples = samples, .types = 1})[0];
            return e.high - e.low;
        };
        QVERIFY(widthAt(400'000) < widthAt(4'000) / 7);
    }

    void itBidsJustAboveAnAtom() {
        const auto estimates =
            simulate(paper::firstPrice(), 0, paper::line(0, 0.3), {.samples = 100, .types = 3});
        QVERIFY(estimates[2].action > 0.3 && estimates[2].action < 0.3 + 1e-8);
        QVERIFY(estimates[0].high < 0.32 && estimates[0].low < 0);
    }

    void itFindsAPrizeForAnExactTie() {
        const Game game{{{"", {}, {}, Payoff::fromTable(1, {0.3, 0.3}, {{}, {.phi = 1}, {}})}}};
        for (const Estimate& e : simulate(game, 0, paper::line(1e-14, 0.1), {.samples = 100}))
            RIPOSTE_NEAR(e.action, 0.2, 1e-12);
    }

    void itReachesAFarBoundAndSkipsGapsInThePrior() {
        Game game = paper::oneRole(paper::contest({.rho = 1}, {.rho = 1}), {0, 1e6},
                                   Prior({0, 1, 3, 4}, {1, 0, 1}));
        const auto estimates =
            simulate(game, 0, Strategy::linear({0, 4}, 1, 0), {.samples = 100, .types = 5});
        const std::vector<double> types{0, 0.5, 1, 3.5, 4};
        for (std::size_t i = 0; i < types.size(); ++i) {
            QCOMPARE(estimates[i].type, types[i]);
            QCOMPARE(estimates[i].action, 1e6);
        }
    }

    void itFollowsAChangeOfUnitsAndOrigin() {
        const auto base = simulate(paper::firstPrice(), 0, paper::line(1), {.samples = 5'000});
        for (const Interval types : {Interval{0, 1e6}, Interval{0, 1e-6}, Interval{1000, 1001}}) {
            const auto moved = simulate(paper::firstPrice(Prior::uniform(types.lo, types.hi)), 0,
                                        Strategy::linear(types, 1, 0), {.samples = 5'000});
            for (std::size_t i = 1; i < base.size(); ++i)
                RIPOSTE_NEAR((moved[i].action - types.lo) / types.width(), base[i].action, 1e-6);
        }
    }

    void theResultDependsOnTheSeedAndNotOnThreads() {
        const Strategy jagged =
            paper::interpolated(20, [](double t) { return std::max(0.2, std::sin(9 * t)); });
        const auto with = [&](unsigned threads, std::uint64_t seed) {
            return simulate(paper::firstPrice(), 0, jagged,
                            {.randomSeed = seed, .threads = threads});
        };
        QVERIFY(with(1, 7) == with(2, 7));
        QVERIFY(with(1, 7) == with(5, 7));
        QVERIFY(with(1, 7) != with(1, 8));
    }

    /// Under a reserve of 1/2, a lower value loses with any bid under it, and a higher one has a
    /// single best bid.
    void onlyAResponseThatTheSamplesAllowIsCalledIndifferent() {
        const Engine engine(paper::firstPriceWithReserve(0.5));
        const Profile rivals = engine.evaluate({paper::line(1)});
        const Strategy best = engine.facing(0, rivals.strategies).respond(paper::line(1)).strategy;
        for (const CheckedEstimate& each : checkResponse(engine, 0, rivals, best, {.types = 10}))
            QCOMPARE(each.indifferent, each.type < 0.5);
        // Never bidding ties with every other losing bid, but a high value does better by winning.
        for (const CheckedEstimate& each :
             checkResponse(engine, 0, rivals, paper::line(0), {.types = 10})) {
            QCOMPARE(each.indifferent, each.type < 0.5);
            QVERIFY(each.type < 0.5 || each.low > 0.4);
        }
    }

    /// Against hawks of share 1/3, a dove and a hawk both earn 2/3.
    void noBarCoversADominatedAction() {
        const Strategy mixed{{{0, 2.0 / 3, 0, 0}, {2.0 / 3, 1, 0, 2}}};
        const std::vector<Interval> doveAndHawk{{0, 0}, {2, 2}};
        const CheckedEstimate level = checked(chicken, {mixed}, mixed);
        QVERIFY(level.indifferent);
        QCOMPARE(level.parts, doveAndHawk);
        for (const Interval& part : checked(chicken, {mixed}, {}).parts)
            QVERIFY(!part.contains(1));
    }

    /// For a prize of 2 and a reserve of 1/2, F(a) = a/2 from the reserve up, and the rest bid 0.
    /// Those bids earn 0, and any other under the reserve is lost.
    void noBarCoversTheBidsUnderAReserve() {
        const std::string game = R"([[player]]
            actions = [0, 3]
            cases = [{ when = "rank = 1 and a >= 0.5", payoff = "2 - a" }, { payoff = "-a" }])";
        const Strategy mixed{{{0, 0.25, 0, 0}, {0.25, 1, 2, 0}}};
        const CheckedEstimate level = checked(game, {mixed}, mixed);
        QVERIFY(level.indifferent);
        QCOMPARE(level.parts.size(), 2U);
        RIPOSTE_NEAR(level.parts[0].hi, 0, 1e-4);
        RIPOSTE_NEAR(level.parts[1].lo, 0.5, 1e-4);
        RIPOSTE_NEAR(level.parts[1].hi, 2, 1e-4);
        for (const Interval& part : checked(game, {mixed}, {}).parts)
            QVERIFY(!part.contains(0.25));
    }

    /// Prizes are 3 and 2, and bids are capped at 3/2. The first player earns 1 from the cap and
    /// from any bid in (0, 1], but only 1/2 from a bid of 0, which ties.
    void aTypeThatMixesIsMarkedUnlessItsMixtureIsWrong() {
        const std::string game = R"([[player]]
            actions = [0, 1.5]
            cases = [{ when = "rank = 1", payoff = "3 - a" }, { payoff = "-a" }]
            [[player]]
            actions = [0, 1.5]
            cases = [{ when = "rank = 1", payoff = "2 - a" }, { payoff = "-a" }])";
        const Strategies both{
            {{{0, 0.5, 2, 0}, {0.5, 1, 0, 1.5}}},
            {{{0, 1.0 / 3, 0, 0}, {1.0 / 3, 2.0 / 3, 3, -1}, {2.0 / 3, 1, 0, 1.5}}}};
        const CheckedEstimate level = checked(game, both, both[0]);
        QVERIFY(level.indifferent);
        QCOMPARE(level.parts.size(), 2U);
        RIPOSTE_NEAR(level.parts[0].hi, 1, 1e-4);
        RIPOSTE_NEAR(level.parts[1].lo, 1.5, 1e-4);
        QVERIFY(!checked(game, both, Strategy::linear({0, 1}, 1.5, 0)).indifferent);
    }

    void progressRisesToOneAndCancellingThrows() {
        std::vector<double> shares;
        simulate(paper::firstPrice(), 0, paper::line(1), {.threads = 2},
                 [&](double share) { shares.push_back(share); });
        QVERIFY(shares.size() > 10 && std::is_sorted(shares.begin(), shares.end()));
        QCOMPARE(shares.back(), 1.0);

        std::stop_source source;
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 simulate(
                                     paper::firstPrice(), 0, paper::line(1), {.threads = 2},
                                     [&](double) { source.request_stop(); }, source.get_token()));
    }

    void optionsOutOfRangeAreRefused() {
        for (const MonteCarloOptions& options :
             std::vector<MonteCarloOptions>{{.samples = 1},
                                            {.samples = 10'000'001},
                                            {.types = 0},
                                            {.actions = 1},
                                            {.confidence = 1}})
            QVERIFY_THROWS_EXCEPTION(std::invalid_argument,
                                     simulate(paper::firstPrice(), 0, paper::line(1), options));
    }
};

RIPOSTE_SUITE(MonteCarloTest)
#include "monte_carlo_test.moc"
