#pragma once

#include "plot/drawing/mapping.h"
#include "plot/drawing/theme.h"

class QPainter;

namespace riposte::app {

/// The heat map and the bands, which lie under the grid.
void paintBackdrop(QPainter& painter, const Figure& figure, const Mapping& mapping,
                   const Theme& theme);

/// Every series, and the bands' labels. The cost is one pass over the pieces in view, and otherwise
/// bounded by the pixels.
void paintSeries(QPainter& painter, const Figure& figure, const Mapping& mapping,
                 const Theme& theme);

/// The bar of the figure's colour key.
void paintKeyBar(QPainter& painter, const Figure& figure, const QRectF& bar, const Theme& theme);

} // namespace riposte::app
