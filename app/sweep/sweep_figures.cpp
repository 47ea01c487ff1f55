#include "sweep/sweep_figures.h"

#include "plot/drawing/hover.h"
#include "plot/figures/conventions.h"
#include "plot/figures/layout.h"

#include <riposte/io/format.h>

#include <QCoreApplication>

#include <array>

namespace riposte::app {
namespace {

struct SweepFigureWords {
    Q_DECLARE_TR_FUNCTIONS(SweepFigures)
};

Interval sweptRange(const SweepResults& results) {
    const Interval range{results.rows.front().value, results.rows.back().value};
    return range.width() > 0 ? range : axisRange(range);
}

QString shownParameter(const QString& name) {
    return QString::fromStdString(greekLetters(name.toStdString()));
}

Axis parameterAxis(const QString& name, Interval values, bool whole) {
    const double margin = values.width() / 25;
    return {.label = whole ? SweepFigureWords::tr("Number of players %1").arg(shownParameter(name))
                           : SweepFigureWords::tr("Parameter %1").arg(shownParameter(name)),
            .symbol = name,
            .range = {values.lo - margin, values.hi + margin},
            .integers = whole};
}

Figure emptySweepFigure(const SweepResults& results) {
    return {.title = QString::fromStdString(results.spec->title),
            .context = {results.otherSettings()},
            .placeholder = SweepFigureWords::tr("No value has been solved")};
}

QString recognised(const QString& formula) {
    return formula.isEmpty() ? QString()
                             : SweepFigureWords::tr("%1 (recognised, not proved)").arg(formula);
}

/// The strategies that a familyFigure draws, and where.
struct Family {
    struct Member {
        std::size_t row = 0;
        std::size_t seat = 0;
    };
    std::vector<Member> members;
    Layout layout;
};

Family familyOf(const SweepResults& results, std::optional<std::size_t> chosen) {
    std::vector<std::size_t> rows = results.sampled();
    if (chosen && !std::binary_search(rows.begin(), rows.end(), *chosen))
        rows.insert(std::lower_bound(rows.begin(), rows.end(), *chosen), *chosen);
    std::vector<Family::Member> members;
    std::vector<const Role*> roles;
    Interval actions = emptyRange;
    for (const std::size_t row : rows) {
        const Strategies& strategies = results.rows[row].profile.strategies;
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            const Role& role = results.roles[row][seat % results.roles[row].size()];
            members.push_back({row, seat});
            roles.push_back(&role);
            if (role.listedActions.names.empty())
                extend(actions, actionsOver(strategies[seat], framedTypes(role)));
        }
    }
    const std::size_t hosts = roles.size();
    return {std::move(members), Layout(std::move(roles), hosts, actions)};
}

Series familySeries(const SweepResults& results, Family::Member member, bool chosen) {
    constexpr std::array strokes{Stroke::Solid, Stroke::Dashed, Stroke::DashDot, Stroke::LongDashed,
                                 Stroke::DashDotDot};
    const SweepRow& row = results.rows[member.row];
    const Interval swept = sweptRange(results);
    const QString who = results.seats() > 1 ? results.seatName(member.seat) : QString();
    return {.name = results.setting(member.row) + (who.isEmpty() ? who : ", " + who) +
                    (row.met() ? QString() : SweepFigureWords::tr(" (missed its ε)")),
            .legend = chosen      ? results.setting(member.row)
                      : row.met() ? who
                                  : SweepFigureWords::tr("Missed its ε"),
            .ink = chosen ? Ink::Text : Ink::Ramp,
            .ramp = (row.value - swept.lo) / swept.width(),
            .stroke = row.met() ? strokes[member.seat % strokes.size()] : Stroke::Dotted,
            .width = chosen ? 3 : 1.5,
            .ends = chosen};
}

/// An axis on which differences within the error are under a pixel.
Interval levelRange(Bounded level, Interval height) {
    constexpr double flat = 500;
    const double half = std::max(std::abs(level.value) / 10, flat * height.width());
    return axisRange({level.value - half, level.value + half});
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
    Figure figure = emptySweepFigure(results);
    const auto [members, layout] = familyOf(results, chosen);
    if (members.empty())
        return figure;
    Interval heights = emptyRange;
    QStringList legends;
    for (std::size_t part = 0; part < members.size(); ++part) {
        const auto [row, seat] = members[part];
        Series series = layout.drawing(
            part, std::make_shared<const Strategy>(results.rows[row].profile.strategies[seat]),
            familySeries(results, members[part], row == chosen));
        if (legends.contains(series.legend))
            series.legend.clear();
        legends << series.legend;
        extend(heights, layout.heightOf(series));
        figure.series.push_back(std::move(series));
    }
    std::stable_partition(figure.series.begin(), figure.series.end(),
                          [](const Series& series) { return series.ink == Ink::Ramp; });
    const Axis swept =
        parameterAxis(QString::fromStdString(results.parameter.name), {}, results.parameter.whole);
    figure.subtitle = recognised(results.strategyFormulas());
    figure.x = layout.typeAxis();
    figure.bands = layout.columns();
    figure.y = layout.actionAxis(heights);
    figure.key = {swept.label, sweptRange(results), swept.integers};
    return figure;
}

std::optional<std::size_t> rowNear(const SweepResults& results, QPointF point) {
    if (!results.spec)
        return std::nullopt;
    const auto [members, layout] = familyOf(results, {});
    std::optional<std::size_t> nearest;
    std::pair least{infinity, infinity};
    for (std::size_t part = 0; part < members.size(); ++part) {
        const auto [row, seat] = members[part];
        const double position = layout.positionAt(part, point.x());
        const QPointF away =
            layout.drawnAt(part, position,
                           results.rows[row].profile.strategies[seat].at(position)) -
            point;
        if (const std::pair distance{std::abs(away.x()), std::abs(away.y())}; distance < least) {
            least = distance;
            nearest = row;
        }
    }
    return nearest;
}

Figure quantityFigure(const SweepResults& results, const Quantity& quantity, Goal goal,
                      std::optional<std::size_t> chosen) {
    Figure figure = emptySweepFigure(results);
    Series line{.name = quantity.name, .marker = Marker::Dot, .markerSize = 6};
    Series missed =
        sweepMarks(SweepFigureWords::tr("Missed its ε"), Ink::Warning, Marker::Cross, 8);
    for (std::size_t index = 0; index < results.rows.size(); ++index) {
        if (!results.finished(index))
            continue;
        const SweepRow& row = results.rows[index];
        const QPointF point(row.value, quantity.of(row).value);
        if (row.jump)
            line.points.emplace_back(row.jump->middle(), std::nan(""));
        line.points.emplace_back(point.x(), row.met() ? point.y() : std::nan(""));
        if (!row.met() && results.solved(index))
            missed.points.push_back(point);
        if (!row.error.empty())
            figure.bands.push_back({{row.value, row.value}, Ink::Warning});
    }
    if (!figure.bands.empty())
        figure.bands.front().legend = SweepFigureWords::tr("Invalid game");
    QString legend = SweepFigureWords::tr("The equilibrium jumps");
    for (const SweepRow& row : results.rows)
        if (row.jump)
            figure.bands.push_back(
                {{row.jump->middle(), row.jump->middle()}, Ink::Third, std::exchange(legend, {})});
    const Interval met = heightOf({line});
    figure.series.push_back(std::move(line));
    if (!missed.points.empty())
        figure.series.push_back(std::move(missed));
    Interval height = heightOf(figure.series);
    if (height.lo > height.hi)
        return emptySweepFigure(results);
    height = axisRange(height);

    if (chosen && results.solved(*chosen))
        figure.bands.push_back(
            {{results.rows[*chosen].value, results.rows[*chosen].value}, Ink::Muted});
    const auto text = [](Bounded number) {
        return QString::fromStdString(supportedNumber(number.value, number.error));
    };
    const Trend trend = results.trend(quantity);
    const QString among = results.flawed() ? SweepFigureWords::tr(" of those solved") : QString();
    if (trend.level) {
        figure.series.front().legend =
            SweepFigureWords::tr("Level within its error%1: %2")
                .arg(results.flawed() ? "," + among : among, text(*trend.level));
        extend(height, levelRange(*trend.level, met));
    } else if (const auto best = goal == Goal::Highest ? trend.highest : trend.lowest) {
        const Bounded value = quantity.of(results.rows[*best]);
        const QString name = (goal == Goal::Highest ? SweepFigureWords::tr("Highest%1: %2 at %3")
                                                    : SweepFigureWords::tr("Lowest%1: %2 at %3"))
                                 .arg(among, text(value), results.setting(*best));
        figure.series.push_back(sweepMarks(name, Ink::Second, Marker::Star, 17));
        figure.series.back().points = {{results.rows[*best].value, value.value}};
    }
    figure.subtitle = recognised(results.formulaOf(quantity));
    figure.x = parameterAxis(QString::fromStdString(results.parameter.name), sweptRange(results),
                             results.parameter.whole);
    figure.y = {.label = quantity.name, .symbol = quantity.name, .range = height};
    return figure;
}

KeptSweep keptSweep(const SweepResults& results, const Quantity& quantity) {
    KeptSweep kept{{QString::fromStdString(results.spec->title), {results.otherSettings()}},
                   QString::fromStdString(results.parameter.name),
                   quantity.name};
    // A level curve is kept level, since it may later be drawn on an axis of its own.
    const std::optional<Bounded> level = results.trend(quantity).level;
    for (std::size_t index = 0; index < results.rows.size(); ++index)
        if (const SweepRow& row = results.rows[index]; results.finished(index)) {
            if (row.jump)
                kept.points.emplace_back(row.jump->middle(), std::nan(""));
            kept.points.emplace_back(row.value, row.met() ? level.value_or(quantity.of(row)).value
                                                          : std::nan(""));
        }
    return kept;
}

void addKeptSweeps(Figure& figure, std::span<const KeptSweep> kept,
                   std::span<const Quantity> quantities) {
    for (std::size_t index = 0; index < kept.size(); ++index) {
        const KeptSweep& one = kept[index];
        const auto offered = [&](const Quantity& quantity) {
            return quantity.name == one.quantity;
        };
        if (figure.series.empty()) {
            figure.x = {.label = parameterAxis(one.parameter, {}, false).label,
                        .symbol = one.parameter,
                        .range = emptyRange};
            figure.y = {.label = one.quantity, .symbol = one.quantity, .range = emptyRange};
        } else if (one.quantity != figure.y.symbol &&
                   (figure.y.symbol == "ε" ||
                    std::any_of(quantities.begin(), quantities.end(), offered))) {
            continue;
        } else if (Series& own = figure.series.front(); own.legend.isEmpty()) {
            own.legend = figure.context.value(0).isEmpty() ? own.name : figure.context.front();
        }
        Provenance from = one.from;
        if (one.quantity != figure.y.symbol)
            from.details << one.quantity;
        if (one.parameter != figure.x.symbol)
            from.details << SweepFigureWords::tr("against %1").arg(shownParameter(one.parameter));
        Series series = referenceSeries(index);
        series.name = series.legend = from.nameBeside(figure.title);
        series.points = one.points;
        extend(figure.x.range,
               parameterAxis({}, {one.points.front().x(), one.points.back().x()}, false).range);
        figure.series.push_back(std::move(series));
        extend(figure.y.range, axisRange(heightOf(figure.series)));
    }
}

void markOutOfDate(Figure& figure) {
    figure.subtitle = SweepFigureWords::tr("Out of date: the game has changed");
    for (Series& series : figure.series)
        series.opacity *= 0.35;
}

} // namespace riposte::app
