#include "plot/drawing/spreads.h"

#include "plot/drawing/marks.h"

#include <QPainter>
#include <QPainterPath>

namespace riposte::app {
namespace {

class SpreadPainter {
public:
    SpreadPainter(QPainter& painter, const Series& series, const Mapping& mapping,
                  const Theme& theme)
        : painter_(painter), series_(series), mapping_(mapping), theme_(theme),
          room_(mapping.x.length(series.breadth)), solid_(series.stroke == Stroke::Solid),
          font_(theme.font) {
        font_.setPixelSize(font_.pixelSize() - 2);
    }

    void paint(const Spread& spread) {
        const double x = mapping_.x.pixel(spread.x);
        if (!mapping_.shows({x, mapping_.area.top()}))
            return;
        const std::vector<ActionShare>& all = spread.chances;
        const auto bins = std::find_if(
            all.begin(), all.end(), [](const ActionShare& one) { return one.actions.width() > 0; });
        shapes_.clear();
        histogram(x, {bins, all.end()});
        labelled_ = infinity;
        for (const ActionShare& chance : std::span(all.begin(), bins))
            single(x, chance);
    }

private:
    /// In pixels.
    static constexpr double widestShape = 150;
    static constexpr double smallestMarker = 3;
    /// A chance that would be written as 0% is not drawn.
    static constexpr double leastChance = 5e-4;

    void histogram(double x, std::span<const ActionShare> bins) {
        double densest = 0;
        double total = 0;
        for (const ActionShare& bin : bins) {
            densest = std::max(densest, bin.probability / bin.actions.width());
            total += bin.probability;
        }
        if (total < leastChance)
            return;
        const double unit = std::sqrt(total) * std::min(room_, widestShape) / 2 / densest;
        const Interval height{mapping_.area.top(), mapping_.area.bottom()};
        QPolygonF side;
        const auto add = [&](double half, double value) {
            side << QPointF(half, height.clamp(mapping_.y.pixel(value)));
        };
        for (std::size_t i = 0; i < bins.size(); ++i) {
            const Interval span = bins[i].actions;
            const double half = unit * bins[i].probability / span.width();
            if (i == 0 || bins[i - 1].actions.hi < span.lo)
                add(half, span.lo);
            add(half, span.middle());
            if (i + 1 == bins.size() || bins[i + 1].actions.lo > span.hi) {
                add(half, span.hi);
                shape(x, std::exchange(side, {}));
            }
        }
    }

    /// `side` has half widths for its x, and is mirrored about the upright line at `x`.
    void shape(double x, const QPolygonF& side) {
        if (side.front().y() == side.back().y())
            return;
        const Interval width{mapping_.area.left(), mapping_.area.right()};
        QPolygonF outline;
        for (const QPointF& point : side) {
            outline.append({width.clamp(x + point.x()), point.y()});
            outline.prepend({width.clamp(x - point.x()), point.y()});
        }
        QPen pen = penOf(series_, theme_);
        pen.setWidthF(std::min(series_.width, 1.6));
        QColor fill = theme_.colour(series_);
        fill.setAlphaF(solid_ ? 0.3F * fill.alphaF() : 0);
        painter_.setPen(pen);
        painter_.setBrush(fill);
        painter_.drawPolygon(outline);
        shapes_.addPolygon(outline);
        shapes_.closeSubpath();
    }

    void single(double x, const ActionShare& chance) {
        const QPointF at(x, mapping_.y.pixel(chance.actions.lo));
        if (!mapping_.shows(at) || chance.probability < leastChance)
            return;
        const double whole = std::min(series_.markerSize, std::max(room_, smallestMarker));
        const double size = std::max(whole * std::sqrt(chance.probability), smallestMarker);
        const QColor colour = theme_.colour(series_);
        if (solid_) {
            paintMarker(painter_, at, Marker::Dot, size, colour, theme_);
        } else {
            painter_.setPen(QPen(colour, 1.5));
            painter_.setBrush(Qt::NoBrush);
            painter_.drawEllipse(at, size / 2, size / 2);
        }
        if (!solid_ || series_.background || chance.probability > 1 - leastChance)
            return;
        const QString text = percentText(chance.probability);
        const QFontMetricsF metrics(font_);
        if (metrics.horizontalAdvance(text) > room_ ||
            std::abs(labelled_ - at.y()) < 2 * metrics.height())
            return;
        labelled_ = at.y();
        painter_.setFont(font_);
        painter_.setPen(theme_.colour(Ink::Text, series_.opacity));
        const QSizeF extent(metrics.horizontalAdvance(text), metrics.capHeight());
        painter_.drawText(labelBox(at, size / 2, extent).bottomLeft(), text);
    }

    /// Where there is room it keeps off the upright line through the marker, along which bars run,
    /// and off the edges of the shapes.
    [[nodiscard]] QRectF labelBox(QPointF marker, double radius, QSizeF extent) const {
        constexpr double gap = 5;
        const double rise = std::max(radius + 1, gap);
        QRectF above({0, 0}, extent);
        above.moveBottomRight(marker - QPointF(gap, rise));
        if (shapes_.isEmpty() && extent.width() + gap > room_ / 2)
            return above.translated(gap + extent.width() / 2, -2);
        const QRectF below = above.translated(0, 2 * rise + extent.height());
        for (const QRectF& box : {above, below}) {
            const QRectF padded = box.adjusted(-2, -2, 2, 2);
            if (shapes_.contains(padded) || !shapes_.intersects(padded))
                if (box == above || mapping_.area.contains(box))
                    return box;
        }
        while (shapes_.intersects(above.adjusted(-2, -2, 2, 2)))
            above.translate(-2, 0);
        return above;
    }

    QPainter& painter_;
    const Series& series_;
    const Mapping& mapping_;
    const Theme& theme_;
    /// The width in pixels that each spread has to itself.
    double room_;
    bool solid_;
    QFont font_;
    /// The height of the last marker that got a label.
    double labelled_ = infinity;
    /// Those of the spread being drawn.
    QPainterPath shapes_;
};

} // namespace

void paintSpreads(QPainter& painter, const Series& series, const Mapping& mapping,
                  const Theme& theme) {
    SpreadPainter spreads(painter, series, mapping, theme);
    for (const Spread& spread : series.spreads)
        spreads.paint(spread);
}

QString percentText(double probability) {
    const double nearestEnd = std::min(probability, 1 - probability);
    return QString::number(100 * probability, 'f', nearestEnd > 0 && nearestEnd < 0.01 ? 1 : 0) +
           '%';
}

} // namespace riposte::app
