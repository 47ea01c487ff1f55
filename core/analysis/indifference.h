#pragma once

#include <riposte/analysis/landscape.h>

namespace riposte::analysis {

/// As Landscape::indifference.
std::vector<Indifference> indifferenceOf(const Role& role, const Strategy& strategy,
                                         const ExpectedPayoff& payoff);

} // namespace riposte::analysis
