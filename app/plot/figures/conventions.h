#pragma once

#include "plot/drawing/figure.h"

// What every figure of a game draws in the same way.
namespace riposte::app {

Axis typeAxis(Interval types);

/// The colour and marker that tell a seat from the others.
Series seatSeries(std::size_t seat);

/// The look of the user's own curve number `index`, which differs from every seat's.
Series referenceSeries(std::size_t index);

} // namespace riposte::app
