#pragma once

#include "dynamics/search/search.h"

namespace riposte::detail {

/// Looks for an equilibrium in monotone strategies, one for each seed. Play starts spread evenly
/// over a coarse grid of actions and is followed as a barrier that keeps it spread is lowered,
/// while the grid is refined wherever regret remains. Play starts near `guess` instead if there is
/// one. Returns the best profile that it offered, if any.
std::optional<Profile> searchGrid(Search& search, const Strategies& seeds, const Strategies* guess);

} // namespace riposte::detail
