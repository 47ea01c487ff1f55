#pragma once

#include "plot/drawing/trace.h"

#include <QColor>

class QPainter;

namespace riposte::app {

/// Paints the column spans of many translucent lines of one colour in a single pass over the
/// pixels. Optical densities, −log(1 − opacity), add up, so a span only marks where its density
/// starts and stops, however tall it is.
class Wash {
public:
    Wash(QPainter& painter, const QRectF& area) : painter_(painter), area_(area.toRect()) {}

    /// However many lines overlap, the paint gets no more opaque than `ceiling`.
    void add(const std::vector<ColumnSpan>& spans, const QColor& colour, double ceiling);
    /// Paints what has been added. Call it before drawing anything that belongs on top.
    void flush();

private:
    QPainter& painter_;
    QRect area_;
    QRgb colour_ = 0;
    double ceiling_ = 1;
    /// The change of density from the pixel above, column by column.
    std::vector<int> changes_;
    /// The rows that have been marked.
    int top_ = 0;
    int bottom_ = 0;
};

} // namespace riposte::app
