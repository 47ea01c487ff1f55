#pragma once

#include "exact/grid/grid_game.h"

namespace riposte::detail {

/// Splits the cells of `grid` that are in or near use and whose error is above the allowance.
/// False if there are none.
bool splitCells(const GridGame& game, const GridPlay& play, double allowance, ActionGrid& grid);

/// The play on a finer grid that spreads each old slot's mass evenly over the slots cut from it.
GridPlay carriedOver(const GridPlay& play, const GridGame& coarse, const GridGame& fine);

} // namespace riposte::detail
