#pragma once

#include "exact/grid/grid_game.h"

namespace riposte::detail {

/// For each seed, a finite range of actions that holds the seeds' and the best responses to play
/// spread evenly over it.
std::vector<Interval> windowsFor(const Game& game, const Strategies& seeds);

/// Widens the windows to hold the best responses to `strategies`. A side that moves moves by the
/// share `growth` of the width more. False if they already hold them.
bool widenFor(const Game& game, const Strategies& strategies, double growth,
              std::vector<Interval>& windows);

/// The ways to lay the roles' strategies on a grid, the most promising first.
std::vector<std::vector<Orientation>> orientationsFor(const Game& game,
                                                      const std::vector<Interval>& windows);

} // namespace riposte::detail
