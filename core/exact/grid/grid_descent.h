#pragma once

#include "dynamics/search/search.h"
#include "exact/grid/grid_game.h"

namespace riposte::detail {

/// The ranges of actions that a grid covers, and how the strategies lie on it. One of each a seat.
struct GridLayout {
    std::vector<Interval> windows;
    std::vector<Orientation> orientations;
};

/// Follows one layout from nearly uniform play, or from near `guess`, to an equilibrium. At each
/// level the barrier falls, cells are split until none has a regret above the level's allowance,
/// and the strategies are offered to the search. Returns the best that it offered, if any.
std::optional<Profile> descendGrid(Search& search, const GridLayout& layout,
                                   const Strategies* guess);

} // namespace riposte::detail
