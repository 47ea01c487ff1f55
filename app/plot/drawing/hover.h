#pragma once

#include "plot/drawing/mapping.h"
#include "plot/drawing/theme.h"

class QPainter;

namespace riposte::app {

/// The values under the pointer.
struct Reading {
    QPointF pixel;
    QString text;
    /// Whether it has snapped to a series, and then in what colour.
    std::optional<QColor> colour;
};

/// The nearest named series if one is close, or else the pointer's own coordinates. Nothing outside
/// the plot's area.
std::optional<Reading> readingAt(QPointF pointer, const Figure& figure, const Mapping& mapping,
                                 const Theme& theme);

/// Draws it beside its point, within `bounds`.
void paintReading(QPainter& painter, const Reading& reading, const QRectF& bounds,
                  const Theme& theme);

/// A number to so many digits, with "∞" and a true minus sign.
QString plotNumber(double value, int digits = 5);

} // namespace riposte::app
