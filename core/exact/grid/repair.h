#pragma once

#include <riposte/model/game.h>

namespace riposte::detail {

/// Gives their best response to types that lose more than `regret` of their payoff scale, wherever
/// they are so few that the other player will hardly notice: a probability of at most `mass` at a
/// time. A grid places types by probability, so it cannot see those in a thin tail, yet ε counts
/// them in full.
Strategies repaired(const Game& game, const Strategies& strategies, double regret, double mass);

} // namespace riposte::detail
