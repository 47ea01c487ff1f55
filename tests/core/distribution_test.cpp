#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/distribution.h>

#include <numeric>

using namespace riposte;

class DistributionTest : public QObject {
    Q_OBJECT

private slots:
    void betaIsStretchedOverItsRange() {
        // F = x², whose chords over a width h lie at most h²/4 above it.
        const BinnedPrior result = binned({Family::Beta, 2, 1, {10, 30}}, 10);
        RIPOSTE_NEAR(result.prior.cdf(16), 0.09, 1e-15);
        RIPOSTE_NEAR(result.error, 0.01 / 4, 1e-12);
    }

    void theErrorIsFoundBesideAPole() {
        // F = x^p is furthest from its first chord at x = h·p^(1/(1 − p)).
        const double p = 0.1;
        const double x = std::pow(p, 1 / (1 - p));
        RIPOSTE_NEAR(binned({Family::Beta, p, 1}, 100).error,
                     std::pow(0.01, p) * (std::pow(x, p) - x), 1e-9);
    }

    void normalIsTruncated() {
        const BinnedPrior result = binned({Family::Normal, 5, 2, {1, 9}}, 200);
        const double within = std::erf(std::sqrt(2.0));
        RIPOSTE_NEAR(result.prior.cdf(7), 0.5 + std::erf(std::sqrt(0.5)) / within / 2, 1e-13);
        // h²/8 times the steepest slope of the density, which is one deviation from the mean.
        RIPOSTE_NEAR(result.error, 0.02 * 0.02 / 8 * 0.24197072 / within, 1e-8);
    }

    void lognormalHasItsMedianAndNothingBelowZero() {
        const Prior prior = binned({Family::Lognormal, std::log(2.0), 0.5, {1, 4}}, 30).prior;
        RIPOSTE_NEAR(prior.cdf(2), 0.5, 1e-13);
        const Prior wide = binned({Family::Lognormal, 0, 1, {-1, 3}}, 4).prior;
        QCOMPARE(wide.cdf(0), 0.0);
        RIPOSTE_NEAR(wide.cdf(1), 1 / std::erfc(-std::log(3.0) / std::sqrt(2.0)), 1e-13);
    }

    void farTailsKeepTheirShape() {
        const Prior exponential = binned({Family::Exponential, 2, 0, {1000, 1001}}, 2).prior;
        RIPOSTE_NEAR(exponential.masses()[1] / exponential.masses()[0], std::exp(-1.0), 1e-14);

        const auto tail = [](long double z) { return std::erfc(z / std::sqrt(2.0L)); };
        for (const double z : {9.0, 29.9, 35.0}) {
            const auto ratio =
                static_cast<double>((tail(z + 0.5) - tail(z + 1)) / (tail(z) - tail(z + 0.5)));
            const auto upper = binned({Family::Normal, 0, 1, {z, z + 1}}, 2).prior.masses();
            const auto lower = binned({Family::Normal, 0, 1, {-z - 1, -z}}, 2).prior.masses();
            RIPOSTE_NEAR(upper[1] / upper[0] / ratio, 1, 1e-10);
            RIPOSTE_NEAR(lower[0] / lower[1] / ratio, 1, 1e-10);
        }
        // So far out, a normal is an exponential whose rate is the distance.
        const Prior remote = binned({Family::Normal, -1e4, 1, {0, 2e-4}}, 2).prior;
        RIPOSTE_NEAR(remote.masses()[1] / remote.masses()[0], std::exp(-1.0), 1e-6);

        const Prior beta = binned({Family::Beta, 1, 100}, 10).prior;
        RIPOSTE_NEAR(beta.masses().back() / 1e-100, 1, 1e-10);
    }

    void aNarrowRangeIsNearlyUniform() {
        const Prior prior = binned({Family::Normal, 0, 1e12, {0, 1}}, 4).prior;
        RIPOSTE_NEAR(prior.masses()[3], 0.25, 1e-14);
    }

    void impossibleDistributionsAreRefused() {
        const std::vector<Distribution> impossible{{Family::Beta, 0, 1},
                                                   {Family::Beta, 1e300, 1},
                                                   {Family::Normal, 0, -1},
                                                   {Family::Normal, std::nan(""), 1},
                                                   {Family::Normal, 0, 1, {0, infinity}},
                                                   {Family::Normal, 0, 1, {1, 1}},
                                                   {Family::Normal, 1e300, 1e-300},
                                                   {Family::Lognormal, 0, 1, {-2, -1}},
                                                   {Family::Exponential, 0}};
        for (const Distribution& each : impossible)
            QVERIFY_THROWS_EXCEPTION(std::invalid_argument, binned(each));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, binned({}, 0));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, binned({}, 1'000'001));
    }

    void valuesAreCountedIntoTheBinsAskedFor() {
        const std::vector<double> values{4, 0, 1, 1.5, 3.5, 0.5};
        const Histogram result = histogram(values, 4);
        QCOMPARE(result.edges, (std::vector<double>{0, 1, 2, 3, 4}));
        QCOMPARE(result.counts, (std::vector<double>{3, 1, 0, 2}));
    }

    void automaticBinsHaveRoundEdges() {
        std::vector<double> values;
        values.reserve(1000);
        for (int i = 0; i < 1000; ++i)
            values.push_back(0.2105 + i * 0.00098);
        const Histogram result = histogram(values);
        QCOMPARE(result.edges,
                 (std::vector<double>{0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2}));
        QCOMPARE(std::accumulate(result.counts.begin(), result.counts.end(), 0.0), 1000.0);
        values.push_back(1e12);
        QVERIFY(histogram(values).counts.size() <= 1000);
    }

    void valuesThatSpanNothingAreRefused() {
        for (const auto& values :
             std::vector<std::vector<double>>{{}, {2, 2}, {1, infinity}, {-1e308, 1e308}})
            QVERIFY_THROWS_EXCEPTION(std::invalid_argument, histogram(values));
    }
};

RIPOSTE_SUITE(DistributionTest)
#include "distribution_test.moc"
