#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/design/import.h>
#include <riposte/dynamics/solve.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>

#include <random>

using namespace riposte;

/// Bids come from closed forms or from the solver, and never from drawBids().
class BidsTest : public QObject {
    Q_OBJECT

    using Curve = std::function<double(double)>;

    /// `bid` at uniform quantiles, or at the k-th highest of n.
    static std::vector<double> sample(std::size_t count, unsigned seed, const Curve& bid,
                                      std::size_t n = 1, std::size_t k = 1) {
        std::mt19937 random(seed);
        std::vector<double> bids(count);
        std::vector<double> draws(n);
        for (double& each : bids) {
            for (double& draw : draws)
                draw = (static_cast<double>(random()) + 0.5) * 0x1p-32;
            std::ranges::sort(draws);
            each = bid(draws[n - k]);
        }
        return bids;
    }

    static double decileGap(const Prior& prior, const Curve& value, int from = 1) {
        double gap = 0;
        for (int i = from; i < 10; ++i)
            gap = std::max(gap, std::abs(prior.quantile(i / 10.0) - value(i / 10.0)));
        return gap;
    }

    static QString warningsOf(const RecoveredValues& recovered) {
        QString all;
        for (const std::string& warning : recovered.warnings)
            all += QString::fromStdString(warning);
        return all;
    }

    static double uniformValue(double q) { return 100 * q; }
    static double bidOfThree(double q) { return 200 * q / 3; }

private slots:
    void decilesOfThreeBidders_data() {
        QTest::addColumn<double>("power");
        QTest::addColumn<int>("count");
        QTest::addColumn<double>("within");
        for (const double power : {1.0, 0.5}) {
            QTest::addRow("q^%g, 30,000", power) << power << 30'000 << 1.1;
            QTest::addRow("q^%g, 3,000", power) << power << 3'000 << 2.6;
        }
    }

    /// With v = 100·q^p, n bidders bid v·(n − 1)/(n − 1 + p).
    void decilesOfThreeBidders() {
        QFETCH(double, power);
        QFETCH(int, count);
        QFETCH(double, within);
        const Curve value = [power](double q) { return 100 * std::pow(q, power); };
        std::vector<double> gaps;
        std::vector<double> tops;
        for (unsigned seed = 1; seed <= 20; ++seed) {
            const RecoveredValues found = recoverValues(
                sample(count, seed, [&](double q) { return value(q) * 2 / (2 + power); }),
                {.bidders = 3});
            QCOMPARE(warningsOf(found), "");
            gaps.push_back(decileGap(found.prior, value));
            tops.push_back(std::abs(found.prior.types().hi - 100));
        }
        std::ranges::sort(gaps);
        std::ranges::sort(tops);
        QVERIFY(gaps[10] <= within);
        QVERIFY(tops[10] <= 2 * within);
    }

    void theRoundTripThroughTheSolver() {
        for (const char* name : {"first-price-two-step-prior", "first-price-beta", "procurement"}) {
            const PreparedGame game = prepare(openGame(name));
            const Prior& truth = game.engine.role(0).prior;
            const Strategy bid = solve(game.engine, game.seeds).best.profile.strategies[0];
            const bool tender = name == std::string("procurement");
            const RecoveredValues found = recoverValues(
                sample(30'000, 1, [&](double q) { return bid.at(truth.quantile(q)); }),
                {tender ? BidFormat::Tender : BidFormat::FirstPrice});
            const double width = truth.types().width();
            RIPOSTE_NEAR(decileGap(found.prior, [&](double q) { return truth.quantile(q); }), 0,
                         0.025 * width);
            for (const FitPoint& point : found.fit)
                RIPOSTE_NEAR(point.predicted, bid.at(truth.quantile(point.share)), 0.015 * width);
            QCOMPARE(warningsOf(found), "");
        }
    }

    void pricesAlone() {
        const Prior first =
            recoverValues(sample(30'000, 1, bidOfThree, 3), {BidFormat::FirstPrice, 3, true}).prior;
        RIPOSTE_NEAR(decileGap(first, uniformValue), 0, 1.5);
        const Prior second =
            recoverValues(sample(30'000, 2, uniformValue, 3, 2), {BidFormat::SecondPrice, 3, true})
                .prior;
        RIPOSTE_NEAR(decileGap(second, uniformValue), 0, 1);
        const auto quote = [](double q) { return 100 - bidOfThree(q); };
        const Prior costs =
            recoverValues(sample(30'000, 3, quote, 3), {BidFormat::Tender, 3, true}).prior;
        RIPOSTE_NEAR(decileGap(costs, uniformValue), 0, 1.5);
    }

    void roundedBids() {
        const auto whole = [](double q) { return std::round(bidOfThree(q)); };
        const RecoveredValues found = recoverValues(sample(30'000, 1, whole), {.bidders = 3});
        RIPOSTE_NEAR(decileGap(found.prior, uniformValue), 0, 2);
        QCOMPARE(warningsOf(found), "");
    }

    void salesOfSeveralSizesAndItems() {
        std::string text = "sale,appraisal,bid\nalone,10,3\nlost,,4\n";
        const std::vector<double> values = sample(14'000, 1, [](double q) { return q; });
        for (std::size_t sale = 0, next = 0; next < values.size(); ++sale) {
            const std::size_t n = 2 + sale % 4;
            const auto appraisal = static_cast<double>(100 + 150 * (sale % 7));
            for (std::size_t i = 0; i < n; ++i)
                text += "S" + std::to_string(sale) + "," + exactNumber(appraisal) + "," +
                        exactNumber(appraisal * values[next++] * (1 - 1 / static_cast<double>(n))) +
                        "\n";
        }
        const Sheet sheet = readSheet(text, "f", {.groupBy = "sale"});
        ImportOptions options{.column = 3, .scaleBy = 2, .bids = BidFormat::FirstPrice};
        const GameSpec game = openGame("first-price");
        const ImportedPrior all = importPrior(sheet, game, options);
        RIPOSTE_NEAR(decileGap(all.prior, [](double q) { return q; }), 0, 0.02);
        QCOMPARE(all.skipped.at(0).line, 3U);
        QCOMPARE(all.warnings.size(), 1U);
        RIPOSTE_CONTAINS(all.warnings[0].c_str(), "1 sale with one bid");

        options.winningOnly = true;
        const ImportedPrior prices = importPrior(sheet, game, options);
        QCOMPARE(prices.bins.sample.size, "4000");
        RIPOSTE_NEAR(decileGap(prices.prior, [](double q) { return q; }), 0, 0.04);

        options = {.column = 3, .bids = BidFormat::FirstPrice};
        RIPOSTE_CONTAINS(
            warningsOf(importPrior(sheet, game, options).recovered.value_or(RecoveredValues{})),
            "move together");
    }

    void whatTheDataReject() {
        const auto warnings = [](const Curve& bid, BidFormat format = BidFormat::FirstPrice) {
            return warningsOf(recoverValues(sample(5'000, 1, bid), {format}));
        };
        // Nobody would bid 60 where 41 wins as often.
        RIPOSTE_CONTAINS(warnings([](double q) { return 20 * q + (q < 0.5 ? 30 : 50); }), "reject");
        RIPOSTE_CONTAINS(warnings([](double q) { return std::max(20.0, 50 * q); }), "exactly 20");
        RIPOSTE_CONTAINS(warnings(uniformValue, BidFormat::Tender), "below 0");
        RIPOSTE_CONTAINS(warnings([](double q) { return -std::log(1 - q); }), "The prior reaches");
        std::vector<double> slip = sample(1'000, 1, bidOfThree);
        slip[5] = 6000;
        RIPOSTE_CONTAINS(warningsOf(recoverValues(slip, {})), "The bid 6000");
        RIPOSTE_CONTAINS(warningsOf(recoverValues({1, 2}, {})), "only 2 bids");
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, recoverValues({3, 3, 3}, {}));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, recoverValues({1, 2}, {}, {0, 1}));
    }

    void drawnBidsFollowTheClosedForm() {
        const auto mean = [](const Bidding& bidding) {
            const std::vector<double> bids =
                drawBids(Prior({0, 0.25, 1}, {1, 3}), bidding, 40'000, 1);
            return std::accumulate(bids.begin(), bids.end(), 0.0) / 40'000;
        };
        RIPOSTE_NEAR(mean({BidFormat::FirstPrice, 4}), 3.0 / 8, 0.005);
        RIPOSTE_NEAR(mean({BidFormat::FirstPrice, 4, true}), 3.0 / 5, 0.005);
        RIPOSTE_NEAR(mean({BidFormat::SecondPrice, 4, true}), 3.0 / 5, 0.005);
        RIPOSTE_NEAR(mean({BidFormat::Tender, 4, true}), 2.0 / 5, 0.005);
    }
};

RIPOSTE_SUITE(BidsTest)
#include "bids_test.moc"
