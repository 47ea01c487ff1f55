#pragma once

#include "io/compile/site.h"

namespace riposte::io {

/// The bounds of player `site.owner`, whatever its list or step.
Interval actionBounds(const Site& site);

/// Empty if the player has a continuum of actions.
Listed listedActions(const Site& site);

} // namespace riposte::io
