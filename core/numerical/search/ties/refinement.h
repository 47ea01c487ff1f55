#pragma once

#include "dynamics/search/levels.h"
#include "numerical/search/ties/tie_grid.h"

namespace riposte::numerical {

/// Slots, and play on them.
struct Mesh {
    std::vector<AxisSlot> slots;
    detail::GridPlay play;
};

/// The first, coarse slots: even ones across the window, and ever wider ones beyond it.
/// With `fineCorners` they narrow towards each corner, so that "just above" is open from the start.
std::vector<AxisSlot> firstSlots(const TieGame& game, const std::vector<Group>& groups,
                                 bool fineCorners);

/// A rank, stretched towards both ends so that the rare types there get cells of their own.
double stretched(double rank);

/// The grid with its cells split until none holds much more probability than `size`, and its slots
/// weighed afresh for their stakes. It suits a solution that is still on the move.
Mesh evenedOut(const TieGame& game, const TieGrid& grid, const detail::PathPoint& point,
               detail::Level level);

/// The grid with those cells split that hold a regret, or an edge of the actions played. Empty if
/// there are none. Such cells get very narrow, so the solution should have come to rest.
std::optional<Mesh> withSharpCells(const TieGame& game, const TieGrid& grid,
                                   const detail::PathPoint& point, detail::Level level);

} // namespace riposte::numerical
