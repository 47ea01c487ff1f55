#include "sweep/sweep_figures.h"

#include "plot/drawing/hover.h"
#include "plot/figures/conventions.h"
#include "session/scene.h"

#include <QCoreApplication>

namespace riposte::app {
namespace {

struct SweepFigureWords {
    Q_DECLARE_TR_FUNCTIONS(SweepFigures)
};

Interval sweptRange(const SweepResults& results) {
    const Interval range{results.values.front(), results.values.back()};
    return range.width() > 0 ? range : axisRange(range);
}

QString parameterLabel(const SweepResults& results) {
    return SweepFigureWords::tr("Parameter %1").arg(QString::fromStdString(results.parameter));
}

/// As they were typed, since they may follow the swept one.
QString otherParameters(const SweepResults& results) {
    QStringList settings;
    for (const ParameterSpec& parameter : results.spec->parameters)
        if (parameter.name != results.parameter)
            settings << QString::fromStdString(parameter.name + " = " + parameter.value);
    return fewSettings(settings);
}

void addFamilyMember(Figure& figure, const SweepResults& results, std::size_t index, bool chosen) {
    const std::shared_ptr<const SweepRow>& row = results.rows[index];
    const Interval swept = sweptRange(results);
    const bool twoSeats = results.seats() > 1;
    for (std::size_t seat = 0; seat < row->profile.strategies.size(); ++seat) {
        const QString who = twoSeats ? results.seatName(seat) : QString();
        QString legend = chosen       ? (seat == 0 ? results.setting(index) : QString())
                         : row->met() ? who
                                      : SweepFigureWords::tr("Missed its ε");
        for (const Series& other : figure.series)
            if (other.legend == legend)
                legend.clear();
        figure.series.push_back(
            {.name = results.setting(index) + (twoSeats ? ", " + who : QString()) +
                     (row->met() ? QString() : SweepFigureWords::tr(" (missed its ε)")),
             .legend = legend,
             .strategy = {row, &row->profile.strategies[seat]},
             .ink = chosen ? Ink::Text : Ink::Ramp,
             .ramp = (row->value - swept.lo) / swept.width(),
             .stroke = !row->met() ? Stroke::Dotted
                       : seat == 0 ? Stroke::Solid
                                   : Stroke::Dashed,
             .width = chosen ? 3 : 1.5,
             .ends = chosen});
    }
}

Series sweepMarks(const QString& name, Ink ink, Marker marker, double size) {
    return {.name = name,
            .legend = name,
            .ink = ink,
            .stroke = Stroke::None,
            .marker = marker,
            .markerSize = size};
}

} // namespace

Figure familyFigure(const SweepResults& results, std::optional<std::size_t> chosen) {
    const std::size_t mostIntervals = 20 / results.seats();
    Figure figure{.title = QString::fromStdString(results.spec->title),
                  .context = {otherParameters(results)},
                  .placeholder = SweepFigureWords::tr("No value has been solved")};
    const std::size_t last = results.rows.size() - 1;
    const std::size_t stride = std::max<std::size_t>(1, (last + mostIntervals - 1) / mostIntervals);
    for (std::size_t row = 0; row <= last; ++row)
        if ((row % stride == 0 || row == last) && results.solved(row))
            addFamilyMember(figure, results, row, false);
    if (chosen && results.solved(*chosen))
        addFamilyMember(figure, results, *chosen, true);
    if (figure.series.empty())
        return figure;
    Interval types = emptyRange;
    Interval actions = emptyRange;
    for (const Series& series : figure.series) {
        extend(types, series.strategy->types());
        extend(actions, series.strategy->actions());
    }

    figure.x = typeAxis(types);
    figure.y = actionAxis(actions);
    figure.key = {parameterLabel(results), sweptRange(results)};
    return figure;
}

Figure quantityFigure(const SweepResults& results, const Quantity& quantity, Goal goal,
                      std::optional<std::size_t> chosen) {
    Figure figure{.title = QString::fromStdString(results.spec->title),
                  .context = {otherParameters(results)},
                  .placeholder = SweepFigureWords::tr("No value has been solved")};
    Series line{.name = quantity.name, .marker = Marker::Dot, .markerSize = 6};
    Series missed =
        sweepMarks(SweepFigureWords::tr("Missed its ε"), Ink::Warning, Marker::Cross, 8);
    for (std::size_t index = 0; index < results.rows.size(); ++index) {
        const auto& row = results.rows[index];
        if (!row)
            continue;
        const QPointF point(row->value, quantity.of(*row));
        line.points.emplace_back(point.x(), row->met() ? point.y() : std::nan(""));
        if (!row->met() && results.solved(index))
            missed.points.push_back(point);
        if (!row->error.empty())
            figure.bands.push_back({{row->value, row->value}, Ink::Warning});
    }
    if (!figure.bands.empty())
        figure.bands.front().legend = SweepFigureWords::tr("Invalid game");
    figure.series.push_back(std::move(line));
    if (!missed.points.empty())
        figure.series.push_back(std::move(missed));
    const Interval height = heightOf(figure.series);
    if (height.lo > height.hi)
        return {.title = figure.title, .placeholder = figure.placeholder};

    if (chosen && results.solved(*chosen))
        figure.bands.push_back({{results.values[*chosen], results.values[*chosen]}, Ink::Muted});
    if (const auto best = results.best(quantity, goal)) {
        const QString name =
            (results.flawed() ? SweepFigureWords::tr("%1 of those solved: %2 at %3")
                              : SweepFigureWords::tr("%1: %2 at %3"))
                .arg(goal == Goal::Highest ? SweepFigureWords::tr("Highest")
                                           : SweepFigureWords::tr("Lowest"),
                     plotNumber(quantity.of(*results.rows[*best]), 4), results.setting(*best));
        figure.series.push_back(sweepMarks(name, Ink::Second, Marker::Star, 17));
        figure.series.back().points = {{results.values[*best], quantity.of(*results.rows[*best])}};
    }

    const Interval swept = sweptRange(results);
    const double margin = swept.width() / 25;

    figure.x = {.label = parameterLabel(results),
                .symbol = QString::fromStdString(results.parameter),
                .range = {swept.lo - margin, swept.hi + margin}};
    figure.y = {.label = quantity.name, .symbol = quantity.name, .range = axisRange(height)};
    return figure;
}

void markOutOfDate(Figure& figure) {
    figure.subtitle = SweepFigureWords::tr("Out of date: the game has changed");
    for (Series& series : figure.series)
        series.opacity *= 0.35;
}

} // namespace riposte::app
