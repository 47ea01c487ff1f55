#pragma once

#include "plot/drawing/theme.h"

#include <QPen>

class QPainter;

// The strokes and symbols that the data and the legend share.
namespace riposte::app {

QPen penOf(const Series& series, const Theme& theme);

/// Hollow markers are filled with the ground.
void paintMarker(QPainter& painter, QPointF at, Marker marker, double size, const QColor& colour,
                 const Theme& theme);

/// A vertical line with a cap at each end that is wanted.
void paintBar(QPainter& painter, const Series& series, double x, Interval y, const QColor& colour,
              bool topCap = true, bool bottomCap = true);

QColor fillOf(const Band& band, const Theme& theme);

} // namespace riposte::app
