#include <riposte/model/prior.h>

#include <cmath>
#include <stdexcept>

namespace riposte {

Prior::Prior(std::vector<double> edges, std::vector<double> weights)
    : edges_(std::move(edges)), masses_(std::move(weights)) {
    if (masses_.empty() || edges_.size() != masses_.size() + 1)
        throw std::invalid_argument("a prior needs one more edge than it has weights");
    long double total = 0;
    for (std::size_t i = 0; i < masses_.size(); ++i) {
        if (!(edges_[i] < edges_[i + 1]) || !std::isfinite(edges_[i + 1] - edges_[0]))
            throw std::invalid_argument("a prior's edges must be finite and rising");
        if (!(masses_[i] >= 0) || !std::isfinite(masses_[i]))
            throw std::invalid_argument("a prior's weights must be finite and not negative");
        total += masses_[i];
    }
    if (total == 0)
        throw std::invalid_argument("a prior needs a positive weight");
    cumulative_.reserve(edges_.size());
    cumulative_.push_back(0);
    long double below = 0;
    for (double& mass : masses_) {
        below += mass;
        cumulative_.push_back(static_cast<double>(below / total));
        mass = static_cast<double>(mass / total);
    }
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
