#pragma once

#include "dynamics/search/search.h"
#include "numerical/search/curve/footing.h"

namespace riposte::numerical {

/// Follows the central path of a Curve on ever finer meshes, and offers the result.
void searchAlongCurve(detail::Search& search, TieGame& game, const Footing& footing);

} // namespace riposte::numerical
