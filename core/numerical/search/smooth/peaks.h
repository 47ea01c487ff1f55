#pragma once

#include "numerical/integration/integrator.h"
#include "numerical/search/smooth/branches.h"

namespace riposte::numerical {

/// The least distance from the lower bound that is well clear of rounding.
inline double leastEffort(const Role& role) {
    return 100 * role.scale.actionRounding;
}

/// Where each knot is sent.
enum class Target {
    /// To the best action of all.
    Best,
    /// By Newton's step towards the nearest peak of its payoff, which may lie past a bound.
    Peak
};

/// The branches after one step of every knot, and Newton's step of every cutoff towards the type
/// that is indifferent there. Derivatives by the action are central differences, whose `spacing` is
/// a share of the branches' unit.
Branches steppedTowards(Target target, const Integrator& integrator, Branches branches,
                        double spacing);

} // namespace riposte::numerical
