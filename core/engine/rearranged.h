#pragma once

#include <riposte/model/strategy.h>

namespace riposte::detail {

/// The rising function of a draw on [0, 1] that takes each action with the same chance. Actions
/// within `rounding` of each other count as one.
Strategy rearranged(Strategy strategy, double rounding);

} // namespace riposte::detail
