#pragma once

#include <riposte/analysis/outline.h>

#include <QPointF>
#include <QStringList>

#include <memory>
#include <optional>
#include <vector>

namespace riposte::app {

/// A colour by its purpose. The theme says what it looks like on a light or a dark ground.
/// Those from First on tell the roles apart.
enum class Ink {
    Highlight,
    Text,
    Muted,
    Warning,
    Ramp,
    FirstAccent,
    SecondAccent,
    First,
    Second,
    Third,
    Fourth,
    Fifth,
    Sixth,
    Seventh,
    Eighth
};
enum class Stroke { None, Solid, Dashed, Dotted, DashDot, DashDotDot, LongDashed };
/// Up and Down stand on their point, and the others are centred on it.
enum class Marker { None, Dot, Ring, Square, Diamond, Up, Down, Cross, Star };

/// A vertical range of values at one place.
struct Bar {
    double x = 0;
    Interval y;
};

/// A distribution of values at one place, as histogramOf gives it.
struct Spread {
    double x = 0;
    std::vector<ActionShare> chances;
};

/// One thing drawn in one style.
struct Series {
    /// Its name on hover and in the exported data. Without one it is mere decoration.
    QString name;
    /// Its entry in the legend, if it has one.
    QString legend;
    /// In a transition it turns into the series of the same id.
    QString id;

    /// Drawn with gaps at its jumps.
    std::shared_ptr<const Strategy> strategy;
    /// Joined in order. A point whose y is NaN makes a gap.
    std::vector<QPointF> points;
    /// None, or one for each point.
    std::vector<Bar> bars;
    /// A single value is a marker whose area is its probability, and a histogram is a shape whose
    /// width is the density.
    std::vector<Spread> spreads;
    /// How wide a spread may be, and how far the series is drawn to the right of its place so that
    /// it stands beside others. Both are in units of x.
    double breadth = 0;
    double shift = 0;

    Ink ink = Ink::First;
    /// Whether its entry in the legend speaks for the like series of every colour.
    bool sharedLegend = false;
    /// With Ink::Ramp, the place from 0 to 1 on the colour scale.
    double ramp = 0;
    Stroke stroke = Stroke::Solid;
    double width = 2;
    double opacity = 1;
    /// Drawn at each of `points`, along `strategy`, or in `spreads`.
    Marker marker = Marker::None;
    double markerSize = 7;
    /// Open and closed ends at the jumps of `strategy`.
    bool ends = false;
    /// Whether a transition moves `strategy`, or else fades it.
    bool glides = true;
    /// Shades the area between `points` and zero.
    bool filled = false;
    /// Whether `bars` are bands of colour, and not lines with caps.
    bool broadBars = false;
    /// Context only: hovering passes over it.
    bool background = false;
};

/// A stretch of the x axis that is marked: by a line if it has no width.
struct Band {
    Interval x;
    Ink ink = Ink::Muted;
    QString legend;
    /// By default the whole height.
    Interval y;
    /// Written inside it, as far as there is room.
    QString label;
    double opacity = 0.16;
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
    bool integers = false;
};

/// A place on an axis that stands for one listed value.
struct Tick {
    double at = 0;
    QString name;
    /// Whether the name is a word, and the place therefore means nothing.
    bool word = false;
    /// Whether the name is no value of the axis, as that of a role without a type is none.
    bool standIn = false;
};

struct Axis {
    QString label;
    /// Its short name, on hover and in the exported data.
    QString symbol;
    Interval range{0, 1};
    bool integers = false;
    bool logarithmic = false;
    /// Where a logarithmic axis puts 0 and ∞, if it has places for them.
    std::optional<double> zeroAt;
    std::optional<double> infinityAt;
    /// Rising. Round numbers are marked as well, but only within `numbers`.
    std::vector<Tick> ticks;
    Interval numbers;

    /// Null unless there is one at this place.
    [[nodiscard]] const Tick* tickAt(double place) const;
};

/// A chart as a plain value. The screen and every export format draw the same one.
struct Figure {
    /// Only exports show the title.
    QString title;
    QString subtitle;
    /// What the window shows elsewhere, and exports add to the subtitle: the outcome and the
    /// parameters.
    QStringList context;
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

inline constexpr Interval emptyRange{infinity, -infinity};

/// Widens `range` to hold `value`, if that is finite.
void extend(Interval& range, double value);
void extend(Interval& range, Interval values);

/// An axis range that holds `data` with a margin. It moves in round steps as the data do, and is
/// never empty or so narrow that it shows only rounding.
Interval axisRange(Interval data);

/// The range of the points, bars and spreads of all the series, upwards.
Interval heightOf(const std::vector<Series>& series);

/// The figure that lies the given share of the way from one to the other: strategies of the same id
/// move, other series fade in or out, and the axes glide.
Figure between(const Figure& from, const Figure& to, double share);

} // namespace riposte::app
