#pragma once

#include <riposte/analysis/landscape.h>
#include <riposte/analysis/monte_carlo.h>

namespace riposte::analysis {

/// As Landscape::indifference.
std::vector<Indifference> indifferenceOf(const Role& role, const Strategy& strategy,
                                         const ExpectedPayoff& payoff);

/// Whether the estimate's bar holds an action that lies visibly apart from `action`, and pays the
/// estimate's type as much, to within `slack`.
bool tiesWithin(const Estimate& estimate, double action, const Role& role,
                const ExpectedPayoff& payoff, double slack);

} // namespace riposte::analysis
