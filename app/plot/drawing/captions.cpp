#include "plot/drawing/captions.h"

#include "plot/drawing/marks.h"

#include <QCoreApplication>
#include <QPainter>
#include <QTextLayout>

#include <cmath>

namespace riposte::app {
namespace {

constexpr double captionMargin = 6;
/// A file narrower than this, such as a journal's column, has its captions set tight.
constexpr int narrowFile = 480;
/// Of its height: captions that take more than this even so get smaller letters again.
constexpr double captionShare = 0.19;

} // namespace

Captions::Captions(const Figure& figure, const Theme& theme, QSize size, bool brief)
    : theme_(theme), width_(size.width() - 2 * captionMargin) {
    const int letters = theme.font.pixelSize();
    const auto tight = [](int smaller) {
        return Style{smaller, smaller, std::ceil(smaller * 1.2), 18, 4, 10};
    };
    const bool narrow = theme.print && size.width() < narrowFile;
    layOut(figure, narrow ? tight(letters - 1)
                          : Style{letters, letters + 2, std::ceil(letters * 1.45), 28, 6, 18});
    if (narrow && headerHeight_ + style_.row * static_cast<double>(rows_.size()) >
                      captionShare * size.height())
        layOut(figure, tight(letters - 2));
    const auto mostRows = static_cast<std::size_t>(std::max(1.0, 0.4 * size.height() / style_.row));
    shortenLegend(brief ? std::min<std::size_t>(mostRows, 2) : mostRows);
    legendHeight_ = static_cast<int>(style_.row * rows_.size());
}

void Captions::layOut(const Figure& figure, const Style& style) {
    style_ = style;
    lines_.clear();
    rows_.clear();
    if (theme_.print)
        wrap(printable(figure.title), true);
    QStringList parts(figure.subtitle);
    if (theme_.print)
        parts << figure.context;
    parts.removeAll(QString());
    wrap(printable(parts.join("; ")), false);
    headerHeight_ = static_cast<int>(style_.row * lines_.size() + (lines_.empty() ? 0 : 2));

    const auto addSeries = [&](bool background) {
        for (const Series& series : figure.series)
            if (series.background == background)
                addEntry(series.legend, &series, nullptr);
    };
    addSeries(false);
    for (const Band& band : figure.bands)
        addEntry(band.legend, nullptr, &band);
    addSeries(true);
}

QFont Captions::fontOf(bool title) const {
    QFont font = theme_.font;
    font.setBold(title);
    font.setPixelSize(title ? style_.titleLetters : style_.letters);
    return font;
}

void Captions::wrap(const QString& text, bool title) {
    constexpr int mostLines = 3;
    if (text.trimmed().isEmpty())
        return;
    const QFontMetricsF metrics(fontOf(title));
    // No line ends inside "v = 3/2".
    QTextLayout layout(
        QString(text).replace(" = ", "\u00a0=\u00a0").replace(" ≈ ", "\u00a0≈\u00a0"),
        fontOf(title));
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
    const QFontMetricsF metrics(fontOf(false));
    const double lead = style_.sample + style_.sampleGap;
    Entry entry{metrics.elidedText(printable(text), Qt::ElideRight, width_ - lead), 0, series,
                band};
    entry.width = lead + metrics.horizontalAdvance(entry.text);
    if (rows_.empty() || widthOf(rows_.back()) + style_.entryGap + entry.width > width_)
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
        more.width = QFontMetricsF(fontOf(false)).horizontalAdvance(more.text);
        if (last.empty() || widthOf(last) + style_.entryGap + more.width <= width_) {
            last.push_back(std::move(more));
            return;
        }
    }
}

double Captions::widthOf(const std::vector<Entry>& row) const {
    double width = -style_.entryGap;
    for (const Entry& entry : row)
        width += entry.width + style_.entryGap;
    return width;
}

double Captions::centred(double width, const QRectF& area) const {
    return std::max(captionMargin,
                    std::min(area.center().x() - width / 2, captionMargin + width_ - width));
}

void Captions::paintHeader(QPainter& painter, const QRectF& area) const {
    double baseline = area.top() - headerHeight_ + 0.6 * style_.row;
    for (const Line& line : lines_) {
        const QFont font = fontOf(line.title);
        painter.setFont(font);
        painter.setPen(line.title ? theme_.text : theme_.shade(0.8));
        const double width = QFontMetricsF(font).horizontalAdvance(line.text);
        painter.drawText(QPointF(centred(width, area), baseline), line.text);
        baseline += style_.row;
    }
}

void Captions::paintLegend(QPainter& painter, const QRectF& area, double top) const {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(fontOf(false));
    double middle = top + style_.row / 2;
    for (const std::vector<Entry>& row : rows_) {
        double left = centred(widthOf(row), area);
        for (const Entry& entry : row) {
            const bool sampled = entry.series || entry.band;
            if (sampled)
                paintSample(painter, entry, {left + style_.sample / 2, middle});
            painter.setPen(sampled || theme_.print ? theme_.text : theme_.colour(Ink::First));
            painter.drawText(QPointF(left + (sampled ? style_.sample + style_.sampleGap : 0),
                                     middle + 0.35 * style_.letters),
                             entry.text);
            left += entry.width + style_.entryGap;
        }
        middle += style_.row;
    }
}

void Captions::paintSample(QPainter& painter, const Entry& entry, QPointF centre) const {
    const QPointF half(style_.sample / 2, 0);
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
        paintBar(painter, series, centre.x(), {centre.y() - 7, centre.y() + 7}, colour);
    if (series.marker == Marker::Up || series.marker == Marker::Down)
        centre.ry() += (series.marker == Marker::Up ? 0.7 : -0.7) * series.markerSize;
    paintMarker(painter, centre, series.marker, series.markerSize, colour, theme_);
}

} // namespace riposte::app
