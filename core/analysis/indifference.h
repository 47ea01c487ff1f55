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

/// As PayoffSlice::severalBest, for a type that does or does not mix.
bool severalBest(const PayoffSlice& slice, bool mixes, const Role& role, Accuracy accuracy);

/// Whether neighbours among the role's actions make a range. Names and a few numbers do not.
bool actionsJoin(const Role& role);

/// The ranges of actions that pay the type `level`, to within `slack`. They are looked for at and
/// between `actions`, which rise. Listed actions are taken as they come, so none may be left out.
std::vector<Interval> actionsPaying(double level, double type, std::span<const double> actions,
                                    const Role& role, const ExpectedPayoff& payoff, double slack);

} // namespace riposte::analysis
