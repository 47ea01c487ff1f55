#pragma once

#include "plot/figure.h"
#include "plot/scene.h"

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

/// The picked seat's regret over its types and these actions. It costs a best response, and may run
/// on any thread. The scene must have something on show. Null if the payoffs overflow.
std::shared_ptr<const HeatMap> regretMap(const Scene& scene, Interval actions);

/// Puts a regretMap of the scene behind the figure, with its key.
void addRegretMap(Figure& figure, const Scene& scene, std::shared_ptr<const HeatMap> map);

/// The id of a seat's own strategy in a strategyFigure.
QString strategyId(std::size_t seat);

/// The axis of types, over all the seats'.
Axis typeAxis(const Game& game);
Axis typeAxis(Interval types);
Axis actionAxis(Interval actions);

/// The colour and marker that tell a seat from the other one.
Series seatSeries(std::size_t seat);

} // namespace riposte::app
