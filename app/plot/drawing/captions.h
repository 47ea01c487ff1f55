#pragma once

#include "plot/drawing/theme.h"

#include <QRectF>

class QPainter;

namespace riposte::app {

/// The words around a plot: the titles above it and the legend below, where they cover no data.
/// It refers to the figure and the theme, which must outlive it.
class Captions {
public:
    /// Lays them out for a picture of this size. A `brief` legend has two rows at most. Where
    /// entries are left out, the last one says how many. In a narrow file they are set tight, so
    /// that the plot keeps most of it.
    Captions(const Figure& figure, const Theme& theme, QSize size, bool brief);

    [[nodiscard]] int headerHeight() const { return headerHeight_; }
    [[nodiscard]] int legendHeight() const { return legendHeight_; }

    /// Both are centred on `area` as far as they fit.
    void paintHeader(QPainter& painter, const QRectF& area) const;
    void paintLegend(QPainter& painter, const QRectF& area, double top) const;

private:
    /// All in pixels.
    struct Style {
        int letters = 0;
        int titleLetters = 0;
        double row = 0;
        /// The width of a series' sample in the legend, and the gaps after it and after its words.
        double sample = 0;
        double sampleGap = 0;
        double entryGap = 0;
    };
    struct Line {
        QString text;
        bool title = false;
    };
    struct Entry {
        QString text;
        double width = 0;
        const Series* series = nullptr;
        const Band* band = nullptr;
    };

    void layOut(const Figure& figure, const Style& style);
    void wrap(const QString& text, bool title);
    void addEntry(const QString& text, const Series* series, const Band* band);
    void shortenLegend(std::size_t rows);
    void paintSample(QPainter& painter, const Entry& entry, QPointF centre) const;
    [[nodiscard]] QFont fontOf(bool title) const;
    [[nodiscard]] double centred(double width, const QRectF& area) const;
    [[nodiscard]] double widthOf(const std::vector<Entry>& row) const;

    const Theme& theme_;
    double width_;
    Style style_;
    std::vector<Line> lines_;
    std::vector<std::vector<Entry>> rows_;
    int headerHeight_ = 0;
    int legendHeight_ = 0;
};

} // namespace riposte::app
