#include <riposte/analysis/distribution.h>

#include <riposte/analysis/sweep.h>
#include <riposte/model/limits.h>

#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/normal.hpp>

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte {
namespace {

namespace math = boost::math;
/// Results that are not finite are refused afterwards, in the user's terms.
using Quiet =
    math::policies::policy<math::policies::promote_double<false>,
                           math::policies::domain_error<math::policies::ignore_error>,
                           math::policies::overflow_error<math::policies::ignore_error>,
                           math::policies::evaluation_error<math::policies::ignore_error>>;

/// The incomplete beta function takes time in proportion to the root of the shapes.
constexpr double largestBetaShape = 1e6;

void requireThat(bool condition, const char* cause) {
    if (!condition)
        throw std::invalid_argument(cause);
}

void checkDistribution(const Distribution& d, std::size_t bins) {
    requireThat(bins >= 1 && bins <= limits::bins,
                "the number of bins must be from 1 to 1,000,000");
    requireThat(d.range.lo < d.range.hi && std::isfinite(d.range.width()),
                "the range must be finite, with its lower end first");
    requireThat(std::isfinite(d.first) &&
                    (d.family == Family::Exponential || std::isfinite(d.second)),
                "a distribution's parameters must be finite");
    switch (d.family) {
    case Family::Beta:
        requireThat(d.first > 0 && d.second > 0,
                    "both shapes of a beta distribution must be positive");
        requireThat(std::max(d.first, d.second) <= largestBetaShape,
                    "the shapes of a beta distribution must be at most 1,000,000");
        break;
    case Family::Normal:
        requireThat(d.second > 0, "the standard deviation must be positive");
        break;
    case Family::Lognormal:
        requireThat(d.second > 0, "sigma must be positive");
        requireThat(d.range.hi > 0, "a lognormal distribution needs a range that reaches above 0");
        break;
    case Family::Exponential:
        requireThat(d.first > 0, "the rate must be positive");
        requireThat(d.range.hi > 0,
                    "an exponential distribution needs a range that reaches above 0");
        break;
    }
}

/// The standard normal's upper tail over its density, for z ≥ 0. Both underflow beyond z = 38.
double millsRatio(double z) {
    if (z < 30) {
        const math::normal_distribution<double, Quiet> normal;
        return cdf(complement(normal, z)) / pdf(normal, z);
    }
    const double w = 1 / (z * z);
    return (1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w * (1 - 9 * w))))) / z;
}

/// The standard normal's mass on a range, over its density at `peak`, which is the point of the
/// whole truncated range nearest to zero.
double normalMass(double lo, double hi, double peak) {
    if (!(lo < hi))
        return 0;
    if (lo < 0)
        return normalMass(std::max(-hi, 0.0), -lo, peak) + normalMass(0, hi, peak);
    const auto fall = [](double from, double to) {
        return std::exp((from - to) * (from + to) / 2);
    };
    const double height = fall(std::abs(peak), lo);
    // The two tails of a narrow bin would cancel, and Simpson's rule is exact enough there.
    if ((hi - lo) * std::max(hi, 1.0) < 0.01)
        return height * (hi - lo) * (1 + 4 * fall(lo, (lo + hi) / 2) + fall(lo, hi)) / 6;
    return height * (millsRatio(lo) - millsRatio(hi) * fall(lo, hi));
}

/// The probability of (lo, hi], times a factor that depends only on the distribution.
double relativeMass(const Distribution& d, double lo, double hi) {
    if (d.family == Family::Beta) {
        const math::beta_distribution<double, Quiet> beta(d.first, d.second);
        const double x = (lo - d.range.lo) / d.range.width();
        const double y = (hi - d.range.lo) / d.range.width();
        return x < mean(beta) ? cdf(beta, y) - cdf(beta, x)
                              : cdf(complement(beta, x)) - cdf(complement(beta, y));
    }
    if (d.family == Family::Exponential) {
        // It has no memory, so the range may as well start at zero.
        const math::exponential_distribution<double, Quiet> exponential(d.first);
        const double start = std::max(d.range.lo, 0.0);
        const double from = std::max(lo, start);
        return cdf(complement(exponential, from - start)) *
               cdf(exponential, std::max(hi - from, 0.0));
    }
    const auto z = [&d](double x) {
        return ((d.family == Family::Normal ? x : std::log(std::max(x, 0.0))) - d.first) / d.second;
    };
    return normalMass(z(lo), z(hi), Interval{z(d.range.lo), z(d.range.hi)}.clamp(0));
}

/// The largest gap, in relative mass, between the distribution function and its chord over a bin.
double gapInBin(const Distribution& d, Interval bin, double mass) {
    constexpr int steps = 16;
    double largest = 0;
    double where = bin.middle();
    double step = bin.width() / (2 * steps);
    for (int zoom = 0; zoom < 6; ++zoom, step /= steps) {
        const double centre = where;
        for (int i = -steps; i <= steps; ++i) {
            const double x = bin.clamp(centre + i * step);
            const double gap =
                std::abs(relativeMass(d, bin.lo, x) - mass * (x - bin.lo) / bin.width());
            if (gap > largest) {
                largest = gap;
                where = x;
            }
        }
    }
    return largest;
}

/// The gap is largest where the density changes fastest, or else at an end.
double binningError(const Distribution& d, const std::vector<double>& edges,
                    const std::vector<double>& masses) {
    const std::size_t last = masses.size() - 1;
    const auto change = [&](std::size_t bin) {
        return std::abs(masses[std::min(bin + 1, last)] - masses[bin]) +
               std::abs(masses[bin] - masses[bin > 0 ? bin - 1 : 0]);
    };
    std::vector<std::size_t> suspects(masses.size());
    std::iota(suspects.begin(), suspects.end(), 0);
    const auto end = suspects.begin() + std::min<std::ptrdiff_t>(8, std::ssize(suspects));
    std::partial_sort(suspects.begin(), end, suspects.end(),
                      [&](std::size_t x, std::size_t y) { return change(x) > change(y); });
    suspects.erase(end, suspects.end());
    suspects.insert(suspects.end(), {0, last});
    double largest = 0;
    for (const std::size_t bin : suspects)
        largest = std::max(largest, gapInBin(d, {edges[bin], edges[bin + 1]}, masses[bin]));
    return largest;
}

} // namespace

BinnedPrior binned(const Distribution& distribution, std::size_t bins) {
    checkDistribution(distribution, bins);
    std::vector<double> edges =
        evenlySpaced(distribution.range.lo, distribution.range.hi, bins + 1);
    std::vector<double> masses(bins);
    for (std::size_t bin = 0; bin < bins; ++bin) {
        requireThat(edges[bin] < edges[bin + 1], "the range is too narrow for so many bins");
        masses[bin] = std::max(relativeMass(distribution, edges[bin], edges[bin + 1]), 0.0);
    }
    const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
    requireThat(total > 0 && std::isfinite(total),
                "the distribution's parameters are too extreme for its range");
    const double error = binningError(distribution, edges, masses) / total;
    return {Prior(std::move(edges), std::move(masses)), error};
}

} // namespace riposte
