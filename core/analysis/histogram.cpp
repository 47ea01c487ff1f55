#include <riposte/analysis/distribution.h>

#include "analysis/spacing.h"

#include <riposte/analysis/sweep.h>
#include <riposte/model/limits.h>

#include <cmath>
#include <stdexcept>

namespace riposte {
namespace {

/// A far outlier would otherwise ask for any number of empty bins.
constexpr double mostAutomaticBins = 500;

std::vector<double> roundEdges(const std::vector<double>& sorted) {
    const auto count = static_cast<double>(sorted.size());
    const double width = sorted.back() - sorted.front();
    const double spread = sorted[3 * sorted.size() / 4] - sorted[sorted.size() / 4];
    // Where half of the values are equal, Sturges's rule stands in.
    const double ideal =
        spread > 0 ? 2 * spread / std::cbrt(count) : width / (std::log2(count) + 1);
    const analysis::RoundStep step(std::clamp(ideal, width / mostAutomaticBins, width));
    const double first = step.below(sorted.front());
    const double bins = step.above(sorted.back()) - first;
    if (!(bins >= 1 && bins <= 2 * mostAutomaticBins))
        return {sorted.front(), sorted.back()};
    std::vector<double> edges(static_cast<std::size_t>(bins) + 1);
    for (std::size_t i = 0; i < edges.size(); ++i)
        edges[i] = step.times(first + static_cast<double>(i));
    return edges;
}

} // namespace

Histogram histogram(std::span<const double> values, std::optional<std::size_t> bins) {
    if (!std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); }))
        throw std::invalid_argument("the observed values must be finite");
    if (bins && (*bins < 1 || *bins > limits::bins))
        throw std::invalid_argument("the number of bins must be from 1 to 1,000,000");
    std::vector<double> sorted(values.begin(), values.end());
    std::sort(sorted.begin(), sorted.end());
    if (sorted.empty() || sorted.front() == sorted.back())
        throw std::invalid_argument("a prior needs at least two different observed values");

    Histogram result{bins ? evenlySpaced(sorted.front(), sorted.back(), *bins + 1)
                          : roundEdges(sorted)};
    const std::vector<double>& edges = result.edges;
    if (!std::isfinite(edges.back() - edges.front()))
        throw std::invalid_argument("the observed values are too far apart");
    auto next = sorted.begin();
    for (std::size_t i = 1; i < edges.size(); ++i) {
        if (!(edges[i - 1] < edges[i]))
            throw std::invalid_argument(
                "the observed values are too close together for their bins");
        const auto end =
            i + 1 == edges.size() ? sorted.end() : std::upper_bound(next, sorted.end(), edges[i]);
        result.counts.push_back(static_cast<double>(end - next));
        next = end;
    }
    return result;
}

} // namespace riposte
