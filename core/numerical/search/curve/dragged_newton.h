#pragma once

#include "numerical/search/curve/curve.h"

namespace riposte::numerical {

/// Newton's method at the point's barrier, with pseudo-transient continuation: a step that goes too
/// far is taken again with a drag, which then dies away. If some cells will not settle, it is
/// enough that they move nobody's chances by more than `tolerance`. On failure the point is left as
/// it was. `beforeStep` may throw.
bool settle(Curve& curve, detail::PathPoint& point, double tolerance,
            const std::function<void()>& beforeStep);

} // namespace riposte::numerical
