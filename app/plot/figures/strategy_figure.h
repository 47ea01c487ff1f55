#pragma once

#include "plot/drawing/figure.h"
#include "session/scene.h"

namespace riposte::app {

/// What the axis of actions is fitted to.
enum class Fit {
    Step,
    /// All the steps, unless they are much wider, so that the axis holds still while they play.
    Run
};

/// The strategies on show with all that the scene adds to them, but for the heat map. It shares the
/// scene's strategies, and copies none.
Figure strategyFigure(const Scene& scene, Fit fit = Fit::Step);

/// The id of a seat's own strategy in a strategyFigure.
QString strategyId(std::size_t seat);

} // namespace riposte::app
