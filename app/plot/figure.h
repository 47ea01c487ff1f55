#pragma once

#include <riposte/model/strategy.h>

#include <QPointF>
#include <QString>

#include <memory>
#include <optional>
#include <vector>

namespace riposte::app {

/// A colour by its purpose. The theme says what it looks like on a light or a dark ground.
enum class Ink { First, Second, FirstAccent, SecondAccent, Highlight, Text, Muted, Warning, Ramp };
enum class Stroke { None, Solid, Dashed, Dotted, DashDot, DashDotDot, LongDashed };
enum class Marker { None, Dot, Ring, Square, Diamond, Up, Down, Cross, Star };

/// A vertical range of values at one place.
struct Bar {
    double x = 0;
    Interval y;
};

/// One thing drawn in one style.
struct Series {
    /// Its name on hover and in the exported data. Without one it is mere decoration.
    QString name;
    /// Its entry in the legend, if it has one.
    QString legend;

    /// Drawn with gaps at its jumps.
    std::shared_ptr<const Strategy> strategy;
    /// Joined in order. A point whose y is NaN makes a gap.
    std::vector<QPointF> points;
    std::vector<Bar> bars;

    Ink ink = Ink::First;
    /// With Ink::Ramp, the place from 0 to 1 on the colour scale.
    double ramp = 0;
    Stroke stroke = Stroke::Solid;
    double width = 2;
    double opacity = 1;
    /// Drawn at each of `points`, or along `strategy`.
    Marker marker = Marker::None;
    double markerSize = 7;
    /// Open and closed ends at the jumps of `strategy`.
    bool ends = false;
    /// Shades the area between `points` and zero.
    bool filled = false;
    /// Context only: hovering passes over it.
    bool background = false;
};

/// A stretch of the x axis marked over the whole height: a line if it has no width.
struct Band {
    Interval x;
    Ink ink = Ink::Muted;
};

/// Values on an even grid of cells, row by row from the lowest y.
struct HeatMap {
    Interval x;
    Interval y;
    int columns = 0;
    int rows = 0;
    std::vector<double> values;
};

/// The colour scale beside a figure: for its heat map, or else for Ink::Ramp.
struct ColourKey {
    QString label;
    Interval range;
};

struct Tick {
    double value = 0;
    QString label;
};

struct Axis {
    QString label;
    Interval range{0, 1};
    bool logarithmic = false;
    bool integers = false;
    /// If there are any, these replace the usual ticks.
    std::vector<Tick> ticks;
};

/// A chart as a plain value. The screen and every export format draw the same one.
struct Figure {
    QString title;
    QString subtitle;
    Axis x;
    Axis y;
    /// From back to front.
    std::vector<Series> series;
    std::vector<Band> bands;
    std::shared_ptr<const HeatMap> heatMap;
    std::optional<ColourKey> key;
    /// Shown in the middle when there are no series.
    QString placeholder;
};

} // namespace riposte::app
