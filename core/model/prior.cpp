#include <riposte/model/prior.h>

#include "model/compensated_sum.h"

#include <cmath>
#include <stdexcept>

namespace riposte {

Prior::Prior(std::vector<double> edges, std::vector<double> weights)
    : edges_(std::move(edges)), masses_(std::move(weights)) {
    if (masses_.empty() || edges_.size() != masses_.size() + 1)
        throw std::invalid_argument("a prior needs one more edge than it has weights");
    // A power of two keeps the sum of huge weights finite, and changes no digit.
    const double unit = std::ranges::max(masses_) > 0x1p960 ? 0x1p-64 : 1;
    detail::CompensatedSum sum;
    cumulative_.resize(edges_.size());
    for (std::size_t i = 0; i < masses_.size(); ++i) {
        if (!(edges_[i] < edges_[i + 1]) || !std::isfinite(edges_[i + 1] - edges_[0]))
            throw std::invalid_argument("a prior's edges must be finite and rising");
        if (!(masses_[i] >= 0) || !std::isfinite(masses_[i]))
            throw std::invalid_argument("a prior's weights must be finite and not negative");
        cumulative_[i + 1] =
            std::max(cumulative_[i], masses_[i] > 0 ? sum.add(unit * masses_[i]) : 0);
    }
    const double total = cumulative_.back();
    if (total == 0)
        throw std::invalid_argument("a prior needs a positive weight");
    for (double& below : cumulative_)
        below /= total;
    for (double& mass : masses_)
        mass = unit * mass / total;
}

std::size_t Prior::binOf(double type) const {
    const auto first = edges_.begin() + 1;
    return static_cast<std::size_t>(std::lower_bound(first, edges_.end() - 1, type) - first);
}

double Prior::cdf(double type) const {
    const std::size_t bin = binOf(type);
    return std::min(cumulative_[bin] + density(bin) * (types().clamp(type) - edges_[bin]),
                    cumulative_[bin + 1]);
}

double Prior::quantile(double probability) const {
    if (probability >= 1) {
        // The running sum reaches 1 before a tail that is thinner than its rounding.
        const auto last =
            std::find_if(masses_.rbegin(), masses_.rend(), [](double m) { return m > 0; });
        return edges_[static_cast<std::size_t>(masses_.rend() - last)];
    }
    probability = std::max(probability, 0.0);
    const auto first = cumulative_.begin() + 1;
    const auto bin = static_cast<std::size_t>(
        std::lower_bound(first, cumulative_.end() - 1,
                         std::max(probability, std::numeric_limits<double>::denorm_min())) -
        first);
    return std::lerp(edges_[bin], edges_[bin + 1],
                     (probability - cumulative_[bin]) / (cumulative_[bin + 1] - cumulative_[bin]));
}

} // namespace riposte
