#include "plot/drawing/data_painter.h"

#include "plot/drawing/marks.h"
#include "plot/drawing/spreads.h"
#include "plot/drawing/wash.h"

#include <QPaintEngine>
#include <QPainter>
#include <QPainterPath>

#include <array>

namespace riposte::app {
namespace {

class SeriesPainter {
public:
    SeriesPainter(QPainter& painter, const Mapping& mapping, const Theme& theme)
        : painter_(painter), whole_(mapping), theme_(theme), wash_(painter, mapping.area),
          raster_(painter.paintEngine()->type() == QPaintEngine::Raster) {}

    void paint(const std::vector<Series>& all) {
        for (const Series& series : all) {
            mapping_ = whole_.of(series);
            if (!series.spreads.empty()) {
                wash_.flush();
                paintSpreads(painter_, series, mapping_, theme_);
                continue;
            }
            if (series.filled)
                fill(series);
            if (series.stroke != Stroke::None && series.opacity > 0)
                stroke(series);
            bars(series);
            markers(series);
        }
        wash_.flush();
        mapping_ = whole_;
        // On top, so that no other line runs through an open end.
        for (const Marker marker : {Marker::Ring, Marker::Dot})
            for (const Series& series : all)
                if (series.ends && series.strategy)
                    ends(series, marker);
    }

private:
    void fill(const Series& series) {
        const QRectF& area = mapping_.area;
        const double base = std::clamp(mapping_.y.pixel(0), area.top(), area.bottom());
        QPolygonF outline;
        for (const QPointF& point : series.points) {
            const QPointF exact = mapping_.pixel(point);
            const bool gap = std::isnan(exact.y());
            if (gap && outline.isEmpty())
                continue;
            const QPointF at(std::clamp(exact.x(), area.left(), area.right()),
                             gap ? base : std::clamp(exact.y(), area.top(), area.bottom()));
            if (outline.isEmpty() || outline.last().y() == base)
                outline << QPointF(at.x(), base);
            // Within one column of pixels, only the highest point shows.
            const qsizetype count = outline.size();
            if (!gap && count > 3 && at.x() - outline[count - 3].x() < 1)
                outline.last() = {at.x(), std::min(outline.last().y(), at.y())};
            else
                outline << at;
        }
        if (outline.isEmpty())
            return;
        outline << QPointF(outline.last().x(), base);
        wash_.flush();
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(theme_.colour(series.ink, 0.22 * series.opacity));
        painter_.drawPolygon(outline);
    }

    void stroke(const Series& series) {
        const double width = mapping_.area.width();
        InkBudget budget =
            series.background ? InkBudget{300, 6 * width} : InkBudget{900, 25 * width};
        if (theme_.print)
            budget = {10 * budget.vertices, 10 * budget.length};
        const auto trace = traceOf(series, mapping_, theme_.print ? 0.04 : 0.15, budget);
        if (!trace) {
            cover(series);
            return;
        }
        wash_.flush();
        QPen pen = penOf(series, theme_);
        // Qt's quick way of drawing lines is for those of one device pixel.
        if (!theme_.print && series.width <= 1 && painter_.device()->devicePixelRatioF() > 1) {
            pen.setWidth(0);
            pen.setColor(theme_.colour(series.ink, std::min(1.0, 1.6 * series.opacity)));
        }
        painter_.setPen(pen);
        painter_.setBrush(Qt::NoBrush);
        // Filling the outline of a wide line that keeps doubling back takes Qt seconds.
        const bool separately = raster_ && trace->length > 5 * width;
        for (const QPolygonF& line : trace->lines) {
            if (!separately)
                painter_.drawPolyline(line);
            for (qsizetype i = 1; separately && i < line.size(); ++i)
                painter_.drawLine(line[i - 1], line[i]);
        }
    }

    /// Draws a line too jagged to stroke as the pixels that it covers. It stays translucent, so
    /// that it cannot hide all the others.
    void cover(const Series& series) {
        QColor colour = theme_.colour(series);
        const double ceiling = series.background                ? 0.25
                               : series.stroke == Stroke::Solid ? 0.9
                                                                : 0.5;
        if (raster_ && (!theme_.print || series.background || painter_.transform().m11() < 2)) {
            wash_.add(spansOf(series, mapping_, 1), colour, ceiling);
            return;
        }
        const int grain = series.background ? 1 : 3;
        colour.setAlphaF(static_cast<float>(series.background ? series.opacity / 12 : ceiling));
        QPainterPath path;
        path.setFillRule(Qt::WindingFill);
        for (const ColumnSpan& span : mergedSpans(spansOf(series, mapping_, grain)))
            path.addRect(mapping_.area.left() + static_cast<double>(span.column) / grain, span.top,
                         1.0 / grain, span.bottom - span.top);
        painter_.save();
        painter_.setRenderHint(QPainter::Antialiasing, false);
        painter_.fillPath(path, colour);
        painter_.restore();
    }

    void bars(const Series& series) {
        const Interval height{mapping_.area.top(), mapping_.area.bottom()};
        for (const Bar& bar : series.bars) {
            const double x = mapping_.x.pixel(bar.x);
            const Interval y{mapping_.y.pixel(bar.y.hi), mapping_.y.pixel(bar.y.lo)};
            if (!mapping_.shows({x, height.lo}) || y.hi < height.lo || y.lo > height.hi)
                continue;
            wash_.flush();
            paintBar(painter_, series, x, {height.clamp(y.lo), height.clamp(y.hi)},
                     theme_.colour(series), height.contains(y.lo), height.contains(y.hi));
        }
    }

    void markers(const Series& series) {
        if (series.marker == Marker::None)
            return;
        wash_.flush();
        QPointF last(infinity, infinity);
        const auto mark = [&](QPointF at) {
            if (!mapping_.shows(at) || (at - last).manhattanLength() < series.markerSize / 2)
                return;
            paintMarker(painter_, at, series.marker, series.markerSize, theme_.colour(series),
                        theme_);
            last = at;
        };
        for (const QPointF& point : series.points)
            mark(mapping_.pixel(point));
        constexpr int along = 9;
        for (int i = 0; series.strategy && i < along; ++i) {
            const double type =
                mapping_.x.value(mapping_.area.left() + mapping_.area.width() * (i + 0.6) / along);
            if (series.strategy->types().contains(type))
                mark(mapping_.pixel(type, series.strategy->at(type)));
        }
    }

    /// A piece owns its upper end, so at a jump the left one is closed and the right one open.
    void ends(const Series& series, Marker marker) {
        constexpr std::size_t mostJumps = 40;
        constexpr double leastJump = 4;
        constexpr double sliverShare = 1e-6;
        const std::span<const Piece> pieces = visiblePieces(*series.strategy, mapping_);
        std::vector<QPointF> points;
        for (std::size_t i = 1; i < pieces.size(); ++i) {
            const double type = pieces[i].from;
            const QPointF closed = mapping_.pixel(type, pieces[i - 1].at(type));
            const QPointF open = mapping_.pixel(type, pieces[i].at(type));
            // Outbidding leaves a sliver of types at an end, whose jump no line leads to.
            const Interval all = series.strategy->types();
            const bool sliver = std::min(type - all.lo, all.hi - type) < sliverShare * all.width();
            if (std::abs(open.y() - closed.y()) >= leastJump && !sliver)
                points.push_back(marker == Marker::Ring ? open : closed);
            if (points.size() > mostJumps)
                return;
        }
        for (const QPointF& point : points)
            if (mapping_.shows(point))
                paintMarker(painter_, point, marker, 2.5 + 2 * series.width, theme_.colour(series),
                            theme_);
    }

    QPainter& painter_;
    const Mapping& whole_;
    /// That of the series being drawn.
    Mapping mapping_;
    const Theme& theme_;
    Wash wash_;
    bool raster_;
};

void paintHeatMap(QPainter& painter, const HeatMap& map, Interval range, const Mapping& mapping,
                  const Theme& theme) {
    const QRectF whole(mapping.pixel(map.x.lo, map.y.hi), mapping.pixel(map.x.hi, map.y.lo));
    const QRectF target = whole & mapping.area;
    if (target.isEmpty() || map.values.empty())
        return;
    // The levels are even in the square root, as the colours are.
    std::array<QRgb, 128> levels{};
    const double top = levels.size() - 1;
    for (std::size_t level = 0; level < levels.size(); ++level)
        levels[level] = theme.heat(std::pow(level / top, 2)).rgb();
    QImage image(map.columns, map.rows, QImage::Format_RGB32);
    const QRgb ground = theme.ground.rgb();
    auto value = map.values.begin();
    for (int row = map.rows - 1; row >= 0; --row) {
        auto* pixels = reinterpret_cast<QRgb*>(image.scanLine(row));
        for (int column = 0; column < map.columns; ++column, ++value) {
            const double place = std::min((*value - range.lo) / range.width(), 1.0);
            pixels[column] = place > 0 ? levels[qRound(std::sqrt(place) * top)] : ground;
        }
    }
    const double across = map.columns / whole.width();
    const double down = map.rows / whole.height();
    const QRectF source((target.left() - whole.left()) * across,
                        (target.top() - whole.top()) * down, target.width() * across,
                        target.height() * down);
    // Vector formats take whole images only, so the part in view is cut out first.
    QImage part(target.size().toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    part.fill(ground);
    QPainter cutter(&part);
    cutter.setRenderHint(QPainter::SmoothPixmapTransform);
    cutter.drawImage(QRectF(part.rect()), image, source);
    cutter.end();
    painter.drawImage(target, part);
}

QRectF rectangleOf(const Band& band, const Mapping& mapping) {
    const Interval across{mapping.area.left(), mapping.area.right()};
    const Interval down{mapping.area.top(), mapping.area.bottom()};
    return {
        QPointF(across.clamp(mapping.x.pixel(band.x.lo)), down.clamp(mapping.y.pixel(band.y.hi))),
        QPointF(across.clamp(mapping.x.pixel(band.x.hi)), down.clamp(mapping.y.pixel(band.y.lo)))};
}

/// How many pixels of the strategies' lines fall in `box`, and how many markers and shapes reach
/// it.
int crossings(const QRectF& box, const Figure& figure, const Mapping& mapping) {
    int count = 0;
    for (const Series& series : figure.series) {
        if (series.background)
            continue;
        for (int i = 0; series.strategy && i < box.width(); ++i) {
            const double type = mapping.x.value(box.left() + i);
            if (series.strategy->types().contains(type) &&
                box.contains(mapping.pixel(type, series.strategy->at(type))))
                ++count;
        }
        const Mapping own = mapping.of(series);
        const double radius = series.markerSize / 2;
        const auto reaches = [&](double x, Interval y, double half) {
            return box.intersects(QRectF(own.pixel(x, y.hi), own.pixel(x, y.lo))
                                      .adjusted(-half, -radius, half, radius));
        };
        for (const QPointF& point : series.points)
            count += !std::isnan(point.y()) && reaches(point.x(), {point.y(), point.y()}, radius)
                         ? 1
                         : 0;
        for (const Spread& spread : series.spreads)
            for (const ActionShare& share : spread.chances) {
                const double half =
                    share.actions.width() > 0 ? own.x.length(series.breadth) / 2 : radius;
                count += reaches(spread.x, share.actions, half) ? 1 : 0;
            }
    }
    return count;
}

/// Inside the band or else just outside it, wherever it lies on the fewest lines. It keeps clear
/// of the labels already `written`, which it joins, and is left out if it cannot.
void paintBandLabel(QPainter& painter, const Band& band, const Figure& figure,
                    const Mapping& mapping, const Theme& theme, std::vector<QRectF>& written) {
    constexpr double padding = 4;
    const QRectF shaded = rectangleOf(band, mapping);
    QFont font = theme.font;
    font.setPixelSize(font.pixelSize() - 1);
    const QFontMetricsF metrics(font);
    const QString text = printable(band.label);
    const int flags = static_cast<int>(Qt::AlignCenter) | Qt::TextWordWrap;
    const double width = std::max(shaded.width() - 2 * padding, 7 * metrics.averageCharWidth());
    QRectF box = metrics.boundingRect({0, 0, width, 0}, flags, text).adjusted(0, 0, 2, 0);
    if (shaded.width() < box.width() / 3)
        return;
    const double middle =
        Interval{mapping.area.left() + 2, mapping.area.right() - box.width()}.clamp(
            shaded.center().x() - box.width() / 2);
    const double top = shaded.top() + padding;
    const double bottom = shaded.bottom() - padding - box.height();
    const double right = shaded.right() + padding;
    const double left = shaded.left() - padding - box.width();
    std::optional<QRectF> best;
    int fewest = std::numeric_limits<int>::max();
    for (const QPointF corner : {QPointF(middle, top),
                                 {middle, bottom},
                                 {middle, top + 2 * padding},
                                 {middle, (top + bottom) / 2},
                                 {middle, top - 2 * padding - box.height()},
                                 {middle, shaded.bottom() + padding},
                                 {middle, top - 4 * padding - box.height()},
                                 {middle, shaded.bottom() + 3 * padding},
                                 {right, bottom},
                                 {left, top}}) {
        box.moveTopLeft(corner);
        if ((box.intersects(shaded) && box.height() + padding > shaded.height()) ||
            !mapping.area.contains(box) ||
            std::ranges::any_of(written,
                                [&box](const QRectF& other) { return other.intersects(box); }))
            continue;
        if (const int count =
                crossings(box.adjusted(-padding, -padding, padding, padding), figure, mapping);
            count < fewest) {
            fewest = count;
            best = box;
        }
    }
    if (!best)
        return;
    // Its own ground keeps faint lines from running through the words.
    if (fewest == 0) {
        QColor ground = theme.ground;
        ground.setAlphaF(0.8F);
        painter.setPen(Qt::NoPen);
        painter.setBrush(ground);
        painter.drawRoundedRect(best->adjusted(-2, 0, 2, 0), 3, 3);
    }
    painter.setFont(font);
    painter.setPen(band.ink == Ink::Muted
                       ? theme.shade(0.8)
                       : theme.colour(band.ink).darker(theme.dark() ? 100 : 130));
    painter.drawText(*best, flags, text);
    written.push_back(*best);
}

} // namespace

void paintBackdrop(QPainter& painter, const Figure& figure, const Mapping& mapping,
                   const Theme& theme) {
    if (figure.heatMap && figure.key)
        paintHeatMap(painter, *figure.heatMap, figure.key->range, mapping, theme);
    const QRectF& area = mapping.area;
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Band& band : figure.bands) {
        const double left = std::max(mapping.x.pixel(band.x.lo), area.left());
        const double right = std::min(mapping.x.pixel(band.x.hi), area.right());
        if (left > right)
            continue;
        if (band.x.width() > 0) {
            painter.fillRect(rectangleOf(band, mapping), fillOf(band, theme));
        } else {
            painter.setPen(QPen(theme.colour(band.ink), 1.5, Qt::SolidLine, Qt::FlatCap));
            painter.drawLine(QPointF(left, area.top()), QPointF(left, area.bottom()));
        }
    }
}

void paintSeries(QPainter& painter, const Figure& figure, const Mapping& mapping,
                 const Theme& theme) {
    painter.setRenderHint(QPainter::Antialiasing);
    SeriesPainter(painter, mapping, theme).paint(figure.series);
    std::vector<QRectF> written;
    for (const Band& band : figure.bands)
        if (!band.label.isEmpty())
            paintBandLabel(painter, band, figure, mapping, theme, written);
}

void paintKeyBar(QPainter& painter, const Figure& figure, const QRectF& bar, const Theme& theme) {
    constexpr int stops = 20;
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int i = 0; i <= stops; ++i) {
        const double place = std::pow(static_cast<double>(i) / stops, figure.heatMap ? 2 : 1);
        gradient.setColorAt(place, figure.heatMap ? theme.heat(place) : theme.ramp(place));
    }
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(QPen(theme.shade(0.6), 1));
    painter.setBrush(gradient);
    painter.drawRect(bar);
}

} // namespace riposte::app
