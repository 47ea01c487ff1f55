#include "plot/drawing/captions.h"

#include "plot/drawing/marks.h"

#include <QCoreApplication>
#include <QPainter>
#include <QTextLayout>

#include <cmath>

namespace riposte::app {
namespace {

constexpr double captionMargin = 6;
constexpr double legendSampleWidth = 28;
constexpr double legendSampleGap = 6;
constexpr double legendEntryGap = 18;

} // namespace

Captions::Captions(const Figure& figure, const Theme& theme, QSize size, bool brief)
    : theme_(theme), width_(size.width() - 2 * captionMargin),
      rowHeight_(std::ceil(theme.font.pixelSize() * 1.45)) {
    if (theme.print)
        wrap(printable(figure.title), true);
    QStringList parts(figure.subtitle);
    if (theme.print)
        parts << figure.context;
    parts.removeAll(QString());
    wrap(printable(parts.join("; ")), false);
    headerHeight_ = static_cast<int>(rowHeight_ * lines_.size() + (lines_.empty() ? 0 : 2));

    const auto addSeries = [&](bool background) {
        for (const Series& series : figure.series)
            if (series.background == background)
                addEntry(series.legend, &series, nullptr);
    };
    addSeries(false);
    for (const Band& band : figure.bands)
        addEntry(band.legend, nullptr, &band);
    addSeries(true);
    const auto mostRows = static_cast<std::size_t>(std::max(1.0, 0.4 * size.height() / rowHeight_));
    shortenLegend(brief ? std::min<std::size_t>(mostRows, 2) : mostRows);
    legendHeight_ = static_cast<int>(rowHeight_ * rows_.size());
}

QFont Captions::fontOf(bool title) const {
    QFont font = theme_.font;
    if (title) {
        font.setBold(true);
        font.setPixelSize(font.pixelSize() + 2);
    }
    return font;
}

void Captions::wrap(const QString& text, bool title) {
    constexpr int mostLines = 3;
    if (text.trimmed().isEmpty())
        return;
    const QFontMetricsF metrics(fontOf(title));
    QTextLayout layout(text, fontOf(title));
    layout.beginLayout();
    for (int count = 1; count <= mostLines; ++count) {
        QTextLine line = layout.createLine();
        if (!line.isValid())
            break;
        line.setLineWidth(width_);
        const QString part = text.mid(line.textStart(), count < mostLines ? line.textLength() : -1);
        lines_.push_back({metrics.elidedText(part.trimmed(), Qt::ElideRight, width_ + 1), title});
    }
    layout.endLayout();
}

void Captions::addEntry(const QString& text, const Series* series, const Band* band) {
    if (text.isEmpty())
        return;
    const QFontMetricsF metrics(theme_.font);
    const double lead = legendSampleWidth + legendSampleGap;
    Entry entry{metrics.elidedText(printable(text), Qt::ElideRight, width_ - lead), 0, series,
                band};
    entry.width = lead + metrics.horizontalAdvance(entry.text);
    if (rows_.empty() || widthOf(rows_.back()) + legendEntryGap + entry.width > width_)
        rows_.emplace_back();
    rows_.back().push_back(std::move(entry));
}

void Captions::shortenLegend(std::size_t rows) {
    std::size_t hidden = 0;
    for (; rows_.size() > rows; rows_.pop_back())
        hidden += rows_.back().size();
    if (hidden == 0)
        return;
    std::vector<Entry>& last = rows_.back();
    for (;; last.pop_back(), ++hidden) {
        Entry more{QCoreApplication::translate("Plot", "%1 more…").arg(hidden)};
        more.width = QFontMetricsF(theme_.font).horizontalAdvance(more.text);
        if (last.empty() || widthOf(last) + legendEntryGap + more.width <= width_) {
            last.push_back(std::move(more));
            return;
        }
    }
}

double Captions::widthOf(const std::vector<Entry>& row) {
    double width = -legendEntryGap;
    for (const Entry& entry : row)
        width += entry.width + legendEntryGap;
    return width;
}

double Captions::centred(double width, const QRectF& area) const {
    return std::max(captionMargin,
                    std::min(area.center().x() - width / 2, captionMargin + width_ - width));
}

void Captions::paintHeader(QPainter& painter, const QRectF& area) const {
    double baseline = area.top() - headerHeight_ + 0.6 * rowHeight_;
    for (const Line& line : lines_) {
        const QFont font = fontOf(line.title);
        painter.setFont(font);
        painter.setPen(line.title ? theme_.text : theme_.shade(0.8));
        const double width = QFontMetricsF(font).horizontalAdvance(line.text);
        painter.drawText(QPointF(centred(width, area), baseline), line.text);
        baseline += rowHeight_;
    }
}

void Captions::paintLegend(QPainter& painter, const QRectF& area, double top) const {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(theme_.font);
    double middle = top + rowHeight_ / 2;
    for (const std::vector<Entry>& row : rows_) {
        double left = centred(widthOf(row), area);
        for (const Entry& entry : row) {
            const bool sampled = entry.series || entry.band;
            if (sampled)
                paintSample(painter, entry, {left + legendSampleWidth / 2, middle});
            painter.setPen(sampled || theme_.print ? theme_.text : theme_.colour(Ink::First));
            painter.drawText(QPointF(left + (sampled ? legendSampleWidth + legendSampleGap : 0),
                                     middle + 0.35 * theme_.font.pixelSize()),
                             entry.text);
            left += entry.width + legendEntryGap;
        }
        middle += rowHeight_;
    }
}

void Captions::paintSample(QPainter& painter, const Entry& entry, QPointF centre) const {
    const QPointF half(legendSampleWidth / 2, 0);
    if (entry.band && entry.band->x.width() == 0) {
        painter.setPen(QPen(theme_.colour(entry.band->ink), 1.5));
        painter.drawLine(centre - QPointF(0, 7), centre + QPointF(0, 7));
        return;
    }
    if (entry.band) {
        painter.fillRect(QRectF(centre - half - QPointF(0, 6), centre + half + QPointF(0, 6)),
                         fillOf(*entry.band, theme_));
        return;
    }
    const Series& series = *entry.series;
    const QColor colour =
        series.sharedLegend ? theme_.colour(Ink::Text, series.opacity) : theme_.colour(series);
    if (!series.spreads.empty()) {
        constexpr double sampleSize = 11;
        const auto ranges = [](const Spread& spread) {
            return spread.chances.back().actions.width() > 0;
        };
        if (series.stroke == Stroke::Solid &&
            std::all_of(series.spreads.begin(), series.spreads.end(), ranges)) {
            painter.setPen(QPen(colour, 1.5));
            painter.setBrush(
                QColor(colour.red(), colour.green(), colour.blue(), colour.alpha() * 3 / 10));
            painter.drawRect(QRectF(centre - QPointF(7, 6), centre + QPointF(7, 6)));
            return;
        }
        paintMarker(painter, centre, series.stroke == Stroke::Solid ? Marker::Dot : Marker::Ring,
                    std::min(series.markerSize, sampleSize), colour, theme_);
        return;
    }
    QPen pen = penOf(series, theme_);
    pen.setColor(colour);
    painter.setPen(pen);
    if (series.stroke != Stroke::None)
        painter.drawLine(centre - half, centre + half);
    if (!series.bars.empty())
        paintBar(painter, centre.x(), {centre.y() - 7, centre.y() + 7}, colour);
    if (series.marker == Marker::Up || series.marker == Marker::Down)
        centre.ry() += (series.marker == Marker::Up ? 0.7 : -0.7) * series.markerSize;
    paintMarker(painter, centre, series.marker, series.markerSize, colour, theme_);
}

} // namespace riposte::app
