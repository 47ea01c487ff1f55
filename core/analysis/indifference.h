#pragma once

#include <riposte/analysis/landscape.h>

namespace riposte::analysis {

/// As Landscape::indifference. `view` is a finite range of actions that holds the play.
std::vector<Indifference> indifferenceOf(const Role& role, const Strategy& strategy,
                                         const ExpectedPayoff& payoff, Interval view);

} // namespace riposte::analysis
