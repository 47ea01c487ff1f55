#pragma once

#include "dynamics/search/search.h"
#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// Follows the central path of a TieGrid on ever finer slots, and offers the result.
void searchOnAxis(detail::Search& search, TieGame& game);

} // namespace riposte::numerical
