#pragma once

#include "dynamics/search/search.h"

namespace riposte::detail {

/// Follows the central path of a GridGame from nearly uniform play, or from near `guess`, and
/// offers each level. It tries each orientation of the cells, in ever wider windows of actions
/// about the seeds', until one meets the target. Returns the best profile that it offered, if any.
std::optional<Profile> searchGrid(Search& search, const Strategies& seeds, const Strategies* guess);

} // namespace riposte::detail
