#pragma once

#include "dynamics/search/search.h"
#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// Marches a game of one seat at ever finer tolerances, and offers the result.
void searchByMarching(detail::Search& search, TieGame& game);

/// Follows the barrier path on ever finer grids, and offers the result.
void searchByPath(detail::Search& search, TieGame& game);

} // namespace riposte::numerical
