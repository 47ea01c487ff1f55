#pragma once

#include "dynamics/search/search.h"
#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// Solves a game of one seat as an initial value problem, at ever finer tolerances, and offers the
/// result.
void searchByMarching(detail::Search& search, TieGame& game);

} // namespace riposte::numerical
