#include <riposte/analysis/distribution.h>

#include "analysis/spacing.h"
#include "model/families.h"

#include <riposte/analysis/sweep.h>
#include <riposte/model/limits.h>

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte {
namespace {

void requireThat(bool condition, const char* cause) {
    if (!condition)
        throw std::invalid_argument(cause);
}

/// The largest gap, in relative mass, between the distribution function and its chord over a bin.
double gapInBin(const analysis::BinMass& massOf, Interval bin, double mass) {
    constexpr int steps = 16;
    double largest = 0;
    double where = bin.middle();
    double step = bin.width() / (2 * steps);
    for (int zoom = 0; zoom < 6; ++zoom, step /= steps) {
        const double centre = where;
        for (int i = -steps; i <= steps; ++i) {
            const double x = bin.clamp(centre + i * step);
            const double gap = std::abs(massOf({bin.lo, x}) - mass * (x - bin.lo) / bin.width());
            if (gap > largest) {
                largest = gap;
                where = x;
            }
        }
    }
    return largest;
}

/// The gap is largest where the density changes fastest, or else at an end.
double binningError(const analysis::BinMass& massOf, const std::vector<double>& edges,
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
        largest = std::max(largest, gapInBin(massOf, {edges[bin], edges[bin + 1]}, masses[bin]));
    return largest;
}

} // namespace

BinnedPrior analysis::evenBins(const BinMass& massOf, Interval range, std::size_t bins) {
    std::vector<double> edges = evenlySpaced(range.lo, range.hi, bins + 1);
    std::vector<double> masses(bins);
    for (std::size_t bin = 0; bin < bins; ++bin) {
        requireThat(edges[bin] < edges[bin + 1], "the range is too narrow for so many bins");
        masses[bin] = std::max(massOf({edges[bin], edges[bin + 1]}), 0.0);
    }
    const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
    requireThat(total > 0 && std::isfinite(total),
                "the distribution's parameters are too extreme for its range");
    const double error = binningError(massOf, edges, masses) / total;
    return {Prior(std::move(edges), std::move(masses)), error};
}

BinnedPrior binned(const Distribution& distribution, std::size_t bins) {
    const detail::FamilyFormulas& family =
        detail::familyFormulas()[static_cast<std::size_t>(distribution.family)];
    const Interval range = distribution.range;
    const detail::FamilyArguments arguments{distribution.first, distribution.second, range.lo,
                                            range.hi};
    requireThat(bins >= 1 && bins <= limits::bins,
                "the number of bins must be from 1 to 1,000,000");
    requireThat(range.lo < range.hi && std::isfinite(range.width()),
                "the range must be finite, with its lower end first");
    requireThat(std::isfinite(arguments[0]) &&
                    (family.arguments[1].empty() || std::isfinite(arguments[1])),
                "a distribution's parameters must be finite");
    if (const char* fault = family.fault(arguments))
        throw std::invalid_argument(fault);
    if (range.hi <= family.support(arguments).lo)
        throw std::invalid_argument((family.name.starts_with('e') ? "an " : "a ") +
                                    std::string(family.name) +
                                    " distribution needs a range that reaches above 0");
    return analysis::evenBins(
        [&](Interval bin) { return family.relativeMass(arguments, range, bin); }, range, bins);
}

} // namespace riposte
