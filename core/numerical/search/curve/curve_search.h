#pragma once

#include "dynamics/search/search.h"
#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// Path following on a mesh that moves with the solution, if the game has a Footing. Returns
/// whether the search then holds an equilibrium that it prefers.
bool searchAlongCurve(detail::Search& search, TieGame& game);

} // namespace riposte::numerical
