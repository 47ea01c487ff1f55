#include "plot/drawing/hover.h"

#include "plot/drawing/marks.h"
#include "plot/drawing/spreads.h"

#include <riposte/io/answer_text.h>

#include <QCoreApplication>
#include <QPainter>

namespace riposte::app {
namespace {

/// With enough digits to tell this pixel from the next, at any zoom.
QString coordinateText(const Axis& axis, const AxisMap& map, double value) {
    if (const Tick* tick = axis.tickAt(value))
        return axis.symbol + " = " + printable(tick->name);
    const double grain = std::abs(map.value(map.pixel(value) + 1) - value);
    const double digits = std::ceil(std::log10(std::abs(value) / grain)) + 1;
    return QString::fromStdString(greekLetters(axis.symbol.toStdString())) + " = " +
           plotNumber(value, digits > 5 ? static_cast<int>(std::min(digits, 15.0)) : 5);
}

std::optional<double> heatAt(const HeatMap& map, QPointF value) {
    const double column = (value.x() - map.x.lo) / map.x.width() * map.columns;
    const double row = (value.y() - map.y.lo) / map.y.width() * map.rows;
    if (!(column >= 0 && column < map.columns && row >= 0 && row < map.rows))
        return std::nullopt;
    const double heat =
        map.values[static_cast<std::size_t>(row) * static_cast<std::size_t>(map.columns) +
                   static_cast<std::size_t>(column)];
    return std::isnan(heat) ? std::nullopt : std::optional(heat);
}

/// The height at `x` of the line through these points, or NaN if it does not pass there.
double heightAlong(const std::vector<QPointF>& points, double x) {
    const auto right = std::partition_point(points.begin(), points.end(),
                                            [x](const QPointF& point) { return point.x() < x; });
    if (right == points.begin() || right == points.end())
        return std::nan("");
    const QPointF left = *(right - 1);
    return std::lerp(left.y(), right->y(), (x - left.x()) / (right->x() - left.x()));
}

/// What is known of the series at one of its points, beyond the coordinates.
QString remarksOn(const Series& series, QPointF value) {
    QString text;
    for (const Bar& bar : series.bars)
        if (bar.x == value.x() && bar.y.width() > 0)
            text += '\n' + QCoreApplication::translate("Plot", "from %1 to %2")
                               .arg(plotNumber(bar.y.lo), plotNumber(bar.y.hi));
    for (const Spread& spread : series.spreads) {
        if (spread.x != value.x())
            continue;
        double own = 0;
        double upTo = 0;
        for (const auto& [values, probability] : spread.chances) {
            own += values == Interval{value.y(), value.y()} ? probability : 0;
            upTo += values.hi <= value.y() ? probability : 0;
        }
        text +=
            '\n' + (own > 0 ? QCoreApplication::translate("Plot", "with probability %1")
                            : QCoreApplication::translate("Plot", "or less, with probability %1"))
                       .arg(percentText(own > 0 ? own : upTo));
    }
    return text;
}

} // namespace

std::optional<Reading> readingAt(QPointF pointer, const Figure& figure, const Mapping& mapping,
                                 const Theme& theme) {
    if (!mapping.shows(pointer) || figure.series.empty())
        return std::nullopt;
    QPointF value(mapping.x.roundValue(pointer.x()), mapping.y.roundValue(pointer.y()));
    const double type = value.x();
    const Series* nearest = nullptr;
    // A shaded curve is read from anywhere above or below it.
    const bool shaded = std::any_of(figure.series.begin(), figure.series.end(),
                                    [](const Series& series) { return series.filled; });
    double least = shaded ? infinity : 22;
    for (const Series& series : figure.series) {
        if (series.background || series.name.isEmpty())
            continue;
        // A lone marker wins over a line that runs through it.
        const double head = series.stroke == Stroke::None ? 6 : 0;
        const auto consider = [&](QPointF point) {
            const QPointF at = mapping.of(series).pixel(point);
            const double distance = QLineF(at, pointer).length() - head;
            if (distance < least - 1e-3 && mapping.shows(at)) {
                least = distance;
                nearest = &series;
                value = point;
            }
        };
        if (series.strategy && series.strategy->types().contains(type))
            consider({type, series.strategy->at(type)});
        if (series.marker == Marker::None)
            consider({type, heightAlong(series.points, type)});
        if (!series.filled)
            for (const QPointF& point : series.points)
                consider(point);
        for (const Spread& spread : series.spreads)
            for (const ActionShare& chance : spread.chances)
                consider({spread.x, chance.actions.hi});
    }
    const Tick* column = figure.x.tickAt(value.x());
    const QString across = column && column->standIn
                               ? QString()
                               : coordinateText(figure.x, mapping.x, value.x()) + ", ";
    Reading reading{nearest ? mapping.of(*nearest).pixel(value) : pointer,
                    across + coordinateText(figure.y, mapping.y, value.y())};
    if (nearest) {
        reading.text.prepend(printable(nearest->name) + '\n');
        reading.colour = theme.colour(*nearest);
        reading.text += remarksOn(*nearest, value);
        return reading;
    }
    const bool named =
        !figure.x.numbers.contains(value.x()) || !figure.y.numbers.contains(value.y());
    if (shaded || figure.x.integers || figure.y.logarithmic || (named && !figure.heatMap))
        return std::nullopt;
    // Without a name these numbers could be taken for a result.
    reading.text =
        QCoreApplication::translate("Plot", "Pointer") + (named ? QString() : '\n' + reading.text);
    if (figure.heatMap && figure.key) {
        if (const auto heat = heatAt(*figure.heatMap, value))
            reading.text += '\n' + printable(figure.key->label) + " ≈ " + plotNumber(*heat, 2);
    }
    return reading;
}

void paintReading(QPainter& painter, const Reading& reading, const QRectF& bounds,
                  const Theme& theme) {
    constexpr double away = 14;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(theme.font);
    if (reading.colour)
        paintMarker(painter, reading.pixel, Marker::Diamond, 8, *reading.colour, theme);
    QRectF box = painter.boundingRect(bounds, Qt::AlignLeft, reading.text).adjusted(0, 0, 12, 8);
    box.moveBottomLeft(reading.pixel + QPointF(away, -away));
    if (box.right() > bounds.right())
        box.moveLeft(std::max(bounds.left(), reading.pixel.x() - away - box.width()));
    if (box.top() < bounds.top())
        box.moveTop(reading.pixel.y() + away);
    painter.setPen(theme.shade(0.35));
    painter.setBrush(theme.shade(0.04));
    painter.drawRoundedRect(box, 4, 4);
    painter.setPen(theme.text);
    painter.drawText(box.adjusted(6, 4, 0, 0), Qt::AlignLeft, reading.text);
}

QString plotNumber(double value, int digits) {
    const QString size = std::isinf(value) ? "∞" : QString::number(std::abs(value), 'g', digits);
    return value < 0 ? "−" + size : size;
}

} // namespace riposte::app
