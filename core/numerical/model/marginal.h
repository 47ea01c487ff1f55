#pragma once

#include "numerical/model/model.h"

// The marginal density of a role's type, where types are correlated:
//
//     through a state:  f(t) = ∫ f(t | ω) dP(ω)
//     through `joint`:  f(t) ∝ f₁(t)·∫ w(t, t′) dF₂(t′)
//
// All faults are std::invalid_argument, with a cause that a user can act on.
namespace riposte::numerical {

/// A distribution of positions that does not depend on the state.
struct Marginal {
    SharedDistribution distribution;
    /// As Role::prior.
    Prior prior;
};

/// The distribution of types over all states, after a check of it across the states. `listed` is
/// the number of listed types, or zero. `stateName` is for messages.
Marginal marginalOverState(const TypeDistribution& given, std::size_t listed,
                           const StateModel& state, const std::string& stateName);

/// Sets Model::joint from a weight on pairs of types, and each role's marginal and prior.
void applyJoint(Model& model, const Expression& weight);

} // namespace riposte::numerical
