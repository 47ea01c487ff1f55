#pragma once

#include <riposte/model/prior.h>

#include <optional>
#include <span>

namespace riposte {

enum class Family { Beta, Normal, Lognormal, Exponential };

struct Distribution {
    Family family = Family::Beta;
    /// Beta: p and q. Normal: the mean and the standard deviation. Lognormal: μ and σ.
    /// Exponential: the rate, and `second` is not used.
    double first = 1;
    double second = 1;
    /// A beta distribution is stretched over this range, and the others are truncated to it.
    Interval range{0, 1};
    bool operator==(const Distribution&) const = default;
};

struct BinnedPrior {
    Prior prior;
    /// The largest gap between the distribution function of `prior` and the true one.
    double error = 0;
};

inline constexpr std::size_t defaultBins = 256;

/// The distribution on `bins` equal bins, each with its true probability, however far out in a
/// tail the range lies. Throws std::invalid_argument with a cause that a user can act on.
BinnedPrior binned(const Distribution& distribution, std::size_t bins = defaultBins);

/// Observed values counted into equal bins. Bin i is (edges[i], edges[i + 1]], and the first also
/// holds its lower edge.
struct Histogram {
    std::vector<double> edges;
    std::vector<double> counts;
};

/// Counts `values` into `bins` bins that span them. Without `bins` their width is the round number
/// nearest to the Freedman-Diaconis rule, and the edges are multiples of it. Throws
/// std::invalid_argument unless the values are finite and at least two of them differ.
Histogram histogram(std::span<const double> values, std::optional<std::size_t> bins = {});

} // namespace riposte
