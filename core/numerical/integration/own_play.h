#pragma once

#include "numerical/integration/breakpoints.h"

namespace riposte::numerical::integration {

/// A seat's own strategy s, for the ex-ante mean ∫ EU(t, s(t)) dF(t) of a payoff or a measure. The
/// setting must outlive it.
class OwnPlay {
public:
    OwnPlay(const Setting& setting, const Strategy& strategy);

    [[nodiscard]] const Conduct& conduct() const { return conduct_; }
    /// The distribution of its positions over all states.
    [[nodiscard]] const Conditional& types() const { return types_; }
    /// As jumpsAlong() gives them.
    [[nodiscard]] const Points& jumps() const { return jumps_; }
    [[nodiscard]] std::size_t lineAt(double position) const;
    [[nodiscard]] double actionAt(double position) const {
        return conduct_.lines()[lineAt(position)].at(position);
    }

    /// EU at an action of the strategy. If rounding has made a root's argument negative, as in √(t
    /// − a) at a = t, an action one rounding away is used. A division by zero stays closed.
    [[nodiscard]] Estimate meanAt(const Viewpoint& view, double action, Variables moving = 0) const;
    /// The integral of the rule's mean over these positions, weighted by their chance. Throws
    /// Cancelled.
    [[nodiscard]] Estimate integral(Interval positions, const std::stop_token& stop) const;

private:
    /// Whether the rule is infinite here, or is not real even with its roots continued past zero.
    [[nodiscard]] bool dividesByZero(const Viewpoint& view, double action) const;

    const Setting& setting_;
    Conduct conduct_;
    Conditional types_;
    Points jumps_;
    /// The jumps, with the positions at which the integrand may kink.
    Points cuts_;
    /// Each case's value, as Expression::continued() gives it.
    Lazy<std::vector<Expression>> continued_;
};

/// The mean of each of the model's measures. One that is not real with positive chance is minus
/// infinity, with an infinite error. Throws Cancelled.
std::vector<Bounded> measuresOf(const std::shared_ptr<const Model>& model,
                                const Strategies& strategies, const std::stop_token& stop);

} // namespace riposte::numerical::integration
