#include "plot/drawing/marks.h"

#include <QPainter>

#include <cmath>
#include <numbers>

namespace riposte::app {
namespace {

/// In multiples of the pen's width.
QList<qreal> dashesOf(Stroke stroke) {
    switch (stroke) {
    case Stroke::Dashed:
        return {4, 2.5};
    case Stroke::Dotted:
        return {1.2, 2};
    case Stroke::DashDot:
        return {5, 2, 1.2, 2};
    case Stroke::DashDotDot:
        return {5, 2, 1.2, 2, 1.2, 2};
    case Stroke::LongDashed:
        return {9, 3};
    default:
        return {};
    }
}

QPolygonF starAround(QPointF centre, double radius) {
    QPolygonF star;
    for (int i = 0; i < 10; ++i) {
        const double angle = i * std::numbers::pi / 5;
        star << centre + QPointF(std::sin(angle), -std::cos(angle)) * radius * (i % 2 ? 0.45 : 1);
    }
    return star;
}

} // namespace

QPen penOf(const Series& series, const Theme& theme) {
    if (series.stroke == Stroke::None)
        return {Qt::NoPen};
    QPen pen(theme.colour(series), series.width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (series.stroke != Stroke::Solid)
        pen.setDashPattern(dashesOf(series.stroke));
    return pen;
}

void paintMarker(QPainter& painter, QPointF at, Marker marker, double size, const QColor& colour,
                 const Theme& theme) {
    const double radius = size / 2;
    const bool hollow = marker == Marker::Ring || marker == Marker::Square;
    QColor ground = theme.ground;
    ground.setAlpha(colour.alpha());
    painter.setPen(QPen(colour, hollow ? 1.5 : 0.5, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
    painter.setBrush(hollow ? ground : colour);
    const QPointF across(radius, 0);
    const QPointF up(0, -radius);
    switch (marker) {
    case Marker::Dot:
    case Marker::Ring:
        painter.drawEllipse(at, radius, radius);
        break;
    case Marker::Square:
        painter.drawRect(QRectF(at + (up - across) * 0.85, at + (across - up) * 0.85));
        break;
    case Marker::Diamond:
        painter.drawPolygon(
            QPolygonF({at + up * 1.3, at + across * 1.3, at - up * 1.3, at - across * 1.3}));
        break;
    case Marker::Up:
    case Marker::Down: {
        const QPointF way = marker == Marker::Up ? up : -up;
        const QPointF base = at + way * 0.6;
        painter.drawPolygon(QPolygonF({base - across, base + across, base + way * 1.7}));
        break;
    }
    case Marker::Cross:
        painter.setPen(QPen(colour, 2));
        painter.drawLine(at - across - up, at + across + up);
        painter.drawLine(at - across + up, at + across - up);
        break;
    case Marker::Star:
        painter.drawPolygon(starAround(at, radius));
        break;
    case Marker::None:
        break;
    }
}

void paintBar(QPainter& painter, const Series& series, double x, Interval y, const QColor& colour,
              bool topCap, bool bottomCap) {
    constexpr double halfCap = 4;
    if (series.broadBars) {
        constexpr double breadth = 5;
        // A single value is a dash, long enough to show on both sides of a marker.
        constexpr double dash = 25;
        const bool single = topCap && bottomCap && y.width() < 1;
        painter.fillRect(single ? QRectF(x - dash / 2, y.middle() - breadth / 2, dash, breadth)
                                : QRectF(x - breadth / 2, y.lo, breadth, y.width()),
                         colour);
        return;
    }
    painter.setPen(QPen(colour, 1.1, Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(QPointF(x, y.lo), QPointF(x, y.hi));
    if (topCap)
        painter.drawLine(QPointF(x - halfCap, y.lo), QPointF(x + halfCap, y.lo));
    if (bottomCap)
        painter.drawLine(QPointF(x - halfCap, y.hi), QPointF(x + halfCap, y.hi));
}

QColor fillOf(const Band& band, const Theme& theme) {
    return theme.colour(band.ink, band.opacity);
}

} // namespace riposte::app
