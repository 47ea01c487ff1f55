#pragma once

#include "plot/drawing/figure.h"
#include "session/scene.h"

namespace riposte::app {

enum class Why {
    /// EU(t, ·) for the picked type, or else the median one, with its maximum and current action.
    PayoffByAction,
    RegretByType,
    PayoffByType
};

/// It costs a best response for each seat, and may run on any thread. A failure gives a figure
/// that says why.
Figure whyFigure(Why why, const Scene& scene);

} // namespace riposte::app
