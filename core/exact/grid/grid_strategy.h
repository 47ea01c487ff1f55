#pragma once

#include "exact/grid/grid_game.h"

namespace riposte::detail {

/// The strategies that a grid's play stands for. Slots whose regret is above `usedRegret` hold only
/// what the barrier put there, and are left out. So are cells that serve their types worse than
/// that and hold too few of them to matter.
Strategies strategiesOf(const Game& game, const GridGame& grid, const GridPlay& play,
                        double usedRegret);

/// A rough point of the path whose play is near the given strategies.
PathPoint pointNear(const Game& game, const GridGame& grid, const Strategies& strategies);

} // namespace riposte::detail
