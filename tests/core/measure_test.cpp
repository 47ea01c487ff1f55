#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <random>

using namespace riposte;
namespace paper = riposte::test::paper;

class MeasureTest : public QObject {
    Q_OBJECT

    static constexpr MeasureCondition sellerAsksLess{{.rho = 1, .rhoOther = -1},
                                                     Relation::LessEqual};

    static Measure chance(const LinearTerms& terms, Relation relation) {
        return {"chance", {{{{terms, relation}}, {.phi = 1}}}};
    }

    static double valueAt(const Measure& measure, const Play& play) {
        const auto met = [&](const MeasureCondition& condition) {
            const double side = valueOf(condition.terms, {}, play);
            return holds(condition.relation, int{side > 0} - int{side < 0});
        };
        for (const MeasureCase& each : measure.cases)
            if (std::all_of(each.when.begin(), each.when.end(), met))
                return valueOf(each.linear, each.quadratic, play);
        return 0;
    }

private slots:
    void threeAuctionsEarnAThird() {
        using namespace paper;
        RIPOSTE_NEAR(average(firstPrice(), {line(0.5)}, highestBid()), 1.0 / 3, 1e-15);
        const Measure lowerBid{"", {{{sellerAsksLess}, {.rho = 1}}, {{}, {.rhoOther = 1}}}};
        RIPOSTE_NEAR(average(vickrey(), {line(1)}, lowerBid), 1.0 / 3, 1e-15);
        // Chords of t²/2 lie h²/12 above it on average.
        const Strategy bids = interpolated(100, [](double t) { return t * t / 2; });
        const Measure bothBids{"", {{{}, {.rho = 1, .rhoOther = 1}}}};
        RIPOSTE_NEAR(average(allPay(), {bids}, bothBids), 1.0 / 3 + 1e-4 / 6, 1e-14);
    }

    void aReserveOfAHalfEarnsFiveTwelfths() {
        const Strategy bids = paper::interpolated(
            100'000, [](double t) { return t < 0.5 ? t : (t * t + 0.25) / (2 * t); });
        RIPOSTE_NEAR(average(paper::firstPriceWithReserve(0.5), {bids}, paper::highestBid(0.5)),
                     5.0 / 12, 1e-10);
    }

    void bargainersTradeNineTimesInThirtyTwo() {
        const Strategies offers{paper::line(2.0 / 3, 0.25), paper::line(2.0 / 3, 1.0 / 12)};
        const std::vector<Measure> measures{
            {"trade", {{{sellerAsksLess}, {.phi = 1}}}},
            {"gains", {{{sellerAsksLess}, {.theta = -1, .thetaOther = 1}}}}};
        const std::vector<double> values = averages(paper::bargaining(0.5), offers, measures);
        RIPOSTE_NEAR(values[0], 9.0 / 32, 1e-15);
        RIPOSTE_NEAR(values[1], 9.0 / 64, 1e-15);
    }

    void atomsTieWithinRounding() {
        const Strategies bids{{{{0, 0.5, 0, 0.3}, {0.5, 1, 1, 0}}},
                              {{{0, 0.25, 1e-14, 0.1 + 0.2}, {0.25, 1, 1, 1}}}};
        const LinearTerms lead{.rho = 1, .rhoOther = -1};
        const Game game = paper::firstPrice();
        RIPOSTE_NEAR(average(game, bids, chance(lead, Relation::Equal)), 0.125, 1e-15);
        RIPOSTE_NEAR(average(game, bids, chance(lead, Relation::Greater)), 0.125, 1e-15);
        RIPOSTE_NEAR(average(game, bids, chance(lead, Relation::LessEqual)), 0.875, 1e-15);
    }

    void aConditionMayHoldWithEqualityAlongALine() {
        const Strategy truthful = paper::interpolated(30'000, [](double t) { return t; });
        const LinearTerms shading{.theta = 1, .rho = -1};
        const Game game = paper::vickrey();
        RIPOSTE_NEAR(average(game, {truthful}, chance(shading, Relation::Equal)), 1, 1e-12);
        QCOMPARE(average(game, {truthful}, chance(shading, Relation::Greater)), 0.0);
    }

    void repeatedBoundariesCutNoSlivers() {
        Measure measure;
        for (int i = 1; i <= 64; ++i)
            measure.cases.push_back(
                {{{{.rho = 0.1 * i, .rhoOther = -0.3 * i}, Relation::Greater}}, {.phi = 1.0 * i}});
        RIPOSTE_NEAR(average(paper::firstPrice(), {paper::line(0.7)}, measure), 1.0 / 6, 1e-14);
    }

    void agreesWithSimulation() {
        std::mt19937_64 random(5);
        const auto unit = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
        const auto small = [&] { return static_cast<double>(random() % 5) - 2; };
        const auto linear = [&] {
            return LinearTerms{small(), small(), small(), small(), small()};
        };
        for (int round = 0; round < 40; ++round) {
            Game game = paper::bargaining(0.5);
            Strategies strategies;
            for (Player& player : game.players) {
                player.prior = Prior({0, 0.25, 0.5, 1}, {unit(), round % 2 * unit(), unit()});
                strategies.push_back(paper::interpolated(
                    1 + random() % 12, [&](double) { return random() % 2 ? 0.5 : unit(); }));
            }
            Measure measure;
            for (int i = 0; i < 3; ++i)
                measure.cases.push_back({{{i == 0 ? sellerAsksLess.terms : linear(),
                                           static_cast<Relation>(random() % 5)},
                                          {linear(), Relation::Less}},
                                         linear(),
                                         {small(), small(), small(), small(), small(), small(),
                                          small(), small(), small(), small()}});
            constexpr int plays = 10'000;
            double sum = 0;
            double squares = 0;
            for (int i = 0; i < plays; ++i) {
                const double t = game.player(0).prior.quantile(unit());
                const double u = game.player(1).prior.quantile(unit());
                const double value =
                    valueAt(measure, {t, strategies[0].at(t), u, strategies[1].at(u)});
                sum += value / plays;
                squares += value * value / plays;
            }
            RIPOSTE_NEAR(average(game, strategies, measure), sum,
                         4 * std::sqrt((squares - sum * sum) / plays) + 5.0 / plays);
        }
    }

    void canBeCancelled() {
        std::stop_source source;
        source.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, average(paper::firstPrice(), {paper::line(1)},
                                                    paper::highestBid(), source.get_token()));
    }
};

RIPOSTE_SUITE(MeasureTest)
#include "measure_test.moc"
