#pragma once

#include "plot/drawing/mapping.h"
#include "plot/drawing/theme.h"

class QPainter;

namespace riposte::app {

/// The distributions of a series. A solid series is filled, and has its probabilities written
/// beside it where there is room. Any other is drawn in outline, so that it can lie on top.
void paintSpreads(QPainter& painter, const Series& series, const Mapping& mapping,
                  const Theme& theme);

/// "45%", and never "0%" or "100%" for a chance in between.
QString percentText(double probability);

} // namespace riposte::app
