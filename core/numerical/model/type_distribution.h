#pragma once

#include <riposte/model/interval.h>

#include <memory>
#include <span>
#include <vector>

namespace riposte::numerical {

/// The distribution of a role's position (see Role), or of the state. Listed values have a density
/// too, which is level over each one's positions. Every function takes the state, and ignores it
/// unless dependsOnState(). Small probabilities keep their relative accuracy.
class TypeDistribution {
public:
    virtual ~TypeDistribution() = default;

    [[nodiscard]] virtual bool dependsOnState() const { return false; }
    /// One that does is made without a check of its arguments. This throws std::invalid_argument
    /// unless it is a distribution in this state.
    virtual void check(double /*state*/) const {}
    /// Either end may be infinite.
    [[nodiscard]] virtual Interval support(double state) const = 0;
    /// The chance of this position or a lower one, and of a higher one.
    [[nodiscard]] virtual double cdf(double position, double state) const = 0;
    [[nodiscard]] virtual double survival(double position, double state) const = 0;
    /// Zero outside the support. It leaves out any atom, which is cdf(support.lo).
    [[nodiscard]] virtual double density(double position, double state) const = 0;
    /// The same at many positions in one state, which can be much cheaper.
    virtual void densities(std::span<const double> positions, double state,
                           std::span<double> found) const {
        for (std::size_t i = 0; i < positions.size(); ++i)
            found[i] = density(positions[i], state);
    }
    /// The position with this chance below it, and above it.
    [[nodiscard]] virtual double quantile(double below, double state) const = 0;
    [[nodiscard]] virtual double upperQuantile(double above, double state) const = 0;
    /// The positions inside the support, in order, where the density jumps or kinks.
    [[nodiscard]] virtual std::vector<double> breaks(double state) const = 0;
};

using SharedDistribution = std::shared_ptr<const TypeDistribution>;

} // namespace riposte::numerical
