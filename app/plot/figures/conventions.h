#pragma once

#include "plot/drawing/figure.h"

#include <riposte/model/game.h>

// What every figure of a game draws in the same way.
namespace riposte::app {

/// The axis of types, over all the seats'.
Axis typeAxis(const Game& game);
Axis typeAxis(Interval types);
Axis actionAxis(Interval actions);

/// The colour and marker that tell a seat from the other one.
Series seatSeries(std::size_t seat);

} // namespace riposte::app
