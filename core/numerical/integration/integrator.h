#pragma once

#include "numerical/model/model.h"

#include <riposte/engine/engine.h>

namespace riposte::numerical {
namespace integration {
struct Setting;
}

struct IntegrationOptions {
    /// The error aimed at, as a share of the integral of the payoff's absolute value.
    double tolerance = 1e-9;
};

/// The interim expected payoff of one seat,
///
///     EU(t, a) = ∫ E[u(t, a, others, state) | state] dP(state | t),
///
/// while each other player follows one of `profiles`, drawn evenly and independently. It takes
/// O(pieces) to build, keeps no reference to the profiles, is cheap to copy, and may be shared
/// between threads.
class Integrator {
public:
    Integrator(std::shared_ptr<const Model> model, std::size_t seat,
               std::span<const Strategies* const> profiles, IntegrationOptions options = {});

    /// Minus infinity if the action is closed to the type. It is never NaN.
    [[nodiscard]] Bounded at(double position, double action) const;

    [[nodiscard]] const Model& model() const;
    [[nodiscard]] const Role& role() const;

    /// For the rest of this folder.
    [[nodiscard]] const integration::Setting& setting() const { return *setting_; }

private:
    std::shared_ptr<const integration::Setting> setting_;
};

struct BestAction {
    /// Infinite if the payoff grows without end that way.
    double action = 0;
    /// The supremum of EU(t, ·). Minus infinity if every action is closed.
    Bounded payoff;
    /// Set if the supremum is only approached, from this side of `limit`. The action is then a
    /// small step to that side.
    std::optional<Side> side;
    double limit = 0;
};

/// The best action of one type, by a global search. Among equals it is the one nearest to `near`.
BestAction bestAction(const Integrator& integrator, double position, double near);

} // namespace riposte::numerical
