#include "plot/figures/why_figure.h"

#include "plot/drawing/hover.h"
#include "plot/figures/conventions.h"
#include "plot/figures/layout.h"
#include "session/status.h"

#include <riposte/analysis/by_type.h>
#include <riposte/io/format.h>

#include <QCoreApplication>

namespace riposte::app {
namespace {

struct WhyWords {
    Q_DECLARE_TR_FUNCTIONS(WhyFigure)
};

std::vector<QPointF> pointsOfCurve(const Curve& curve) {
    std::vector<QPointF> points;
    for (const std::vector<CurvePoint>& run : curve.runs) {
        if (!points.empty())
            points.emplace_back(points.back().x(), std::nan(""));
        for (const CurvePoint& point : run)
            points.emplace_back(point.x, point.y);
    }
    return points;
}

/// Rings at the limits on each side of a jump, under dots at the function's own values.
void addCurveEnds(Figure& figure, const Curve& curve, Ink ink) {
    constexpr std::size_t mostJumps = 24;
    if (curve.runs.size() > mostJumps)
        return;
    Series open{.ink = ink, .stroke = Stroke::None, .marker = Marker::Ring, .markerSize = 6};
    for (std::size_t i = 1; i < curve.runs.size(); ++i)
        if (!curve.runs[i - 1].empty() && !curve.runs[i].empty())
            for (const CurvePoint& end : {curve.runs[i - 1].back(), curve.runs[i].front()})
                open.points.emplace_back(end.x, end.y);
    Series closed{.ink = ink, .stroke = Stroke::None, .marker = Marker::Dot, .markerSize = 6.5};
    for (const CurvePoint& point : curve.closed)
        closed.points.emplace_back(point.x, point.y);
    figure.series.push_back(std::move(open));
    figure.series.push_back(std::move(closed));
}

Series markedPoint(const QString& label, CurvePoint point, Ink ink, Marker marker, double size) {
    return {.name = label,
            .legend = label,
            .points = {{point.x, point.y}},
            .ink = ink,
            .stroke = Stroke::None,
            .marker = marker,
            .markerSize = size};
}

/// Fewer points where each costs an integral.
std::size_t resolutionFor(const Engine& engine) {
    return engine.accuracy() == Accuracy::Exact ? 400 : 100;
}

/// The actions that a listed type mixes over. None if it does not mix.
std::vector<Band> mixingBands(const Role& role, const Strategy& strategy, double position,
                              Ink ink) {
    if (role.listedTypes.empty())
        return {};
    const Mixture mixture =
        role.mixtures(strategy)[role.listedTypes.nearest(role.typeAt(position))];
    std::vector<Band> bands;
    for (const ActionShare& share : histogramOf(mixture, role.scale.actionRounding, 1))
        if (mixture.mixed())
            bands.push_back({share.actions, ink});
    if (!bands.empty())
        bands.back().legend = WhyWords::tr("Mixes these");
    return bands;
}

Figure payoffByActionFigure(const Scene& scene) {
    const Engine& engine = scene.game->engine;
    const Pick pick = scene.pickOrMedian();
    const Role& role = scene.role(pick.seat);
    const Landscape landscape(engine, scene.onShow()->profile.strategies, pick.seat);
    const bool listed = !role.listedActions.empty();
    const Interval actions = listed ? role.actions : landscape.actionRange();
    const PayoffSlice slice = landscape.slice(pick.type, actions, resolutionFor(engine));
    const Layout layout({&role}, 1, role.listedActions.names.empty() ? actions : emptyRange);

    const auto action = [&](double value) {
        return listed ? QString::fromStdString(actionText(role, value)) : plotNumber(value, 4);
    };

    Figure figure{.x = layout.actionAxis(actions)};
    Series payoff{.name = WhyWords::tr("Expected payoff"),
                  .points = pointsOfCurve(slice.curve),
                  .ink = seatSeries(pick.seat).ink};
    if (listed) {
        payoff.stroke = Stroke::None;
        payoff.marker = Marker::Dot;
        for (const CurvePoint& point : slice.curve.closed)
            payoff.points.emplace_back(point.x, point.y);
    }
    figure.series.push_back(payoff);
    if (!listed)
        addCurveEnds(figure, slice.curve, payoff.ink);
    figure.bands =
        mixingBands(role, scene.onShow()->profile.strategies[pick.seat], pick.type, payoff.ink);
    if (figure.bands.empty())
        figure.series.push_back(markedPoint(WhyWords::tr("Plays %1").arg(action(slice.current.x)),
                                            slice.current, Ink::Text, Marker::Square, 13));
    QString loss = WhyWords::tr("its payoff has no maximum");
    if (slice.best) {
        const QString place = !slice.approachedFrom                 ? QString("%1")
                              : slice.approachedFrom == Side::Above ? WhyWords::tr("just above %1")
                                                                    : WhyWords::tr("just below %1");
        const QString best =
            slice.severalBest ? WhyWords::tr("One of several best: %1") : WhyWords::tr("Best: %1");
        figure.series.push_back(markedPoint(best.arg(place.arg(action(slice.best->x))), *slice.best,
                                            Ink::Highlight, Marker::Star, 14));
        loss = (engine.accuracy() == Accuracy::Exact ? WhyWords::tr("regret %1")
                                                     : WhyWords::tr("regret ≈ %1"))
                   .arg(QString::fromStdString(epsilonText(engine, scene.onShow()->profile,
                                                           landscape.regretAt(pick.type))));
    }
    const QString type =
        hasNoType(role)
            ? WhyWords::tr("No type")
            : WhyWords::tr("Type %1").arg(role.listedTypes.empty()
                                              ? plotNumber(pick.type)
                                              : QString::fromStdString(typeText(role, pick.type)));
    figure.subtitle = scene.label(pick.seat, type + ", " + loss);
    figure.y = {.label = "EU(t, a)", .symbol = "EU", .range = axisRange(heightOf(figure.series))};
    return figure;
}

/// One seat's regret or payoff: a line over its types, or a dot for each that is listed.
Series byTypeSeries(const Scene& scene, const Layout& layout, std::size_t seat, bool regret) {
    const Engine& engine = scene.game->engine;
    const Role& role = scene.role(seat);
    const Strategies& strategies = scene.onShow()->profile.strategies;
    const std::size_t resolution = resolutionFor(engine);
    Series series =
        layout.beside(seat, {.legend = scene.seatName(seat), .ink = seatSeries(seat).ink});
    if (role.listedTypes.empty()) {
        const Landscape landscape = Landscape(engine, strategies, seat).over(framedTypes(role));
        series.points = pointsOfCurve(regret ? landscape.regretByType(resolution)
                                             : landscape.payoffByType(resolution));
        series.stroke = seat % 2 == 0 ? Stroke::Solid : Stroke::Dashed;
        series.filled = regret;
        return series;
    }
    for (const TypePayoff& one : payoffsByType(engine, strategies, seat, resolution))
        series.points.emplace_back(layout.x(seat, one.type), regret ? one.regret : one.payoff);
    series.stroke = Stroke::None;
    series.marker = seat % 2 == 0 ? Marker::Dot : Marker::Diamond;
    return series;
}

Figure byTypeFigure(const Scene& scene, bool regret) {
    const Engine& engine = scene.game->engine;
    const SharedFrame frame = scene.onShow();
    const Profile& profile = frame->profile;
    const QString what = regret ? WhyWords::tr("Regret") : WhyWords::tr("Expected payoff");
    const Layout layout(scene.bare());
    Figure figure{.x = layout.typeAxis()};
    double rounding = 0;
    for (std::size_t seat = 0; seat < scene.seats(); ++seat) {
        figure.series.push_back(byTypeSeries(scene, layout, seat, regret));
        figure.series.back().name = scene.label(seat, what);
        if (!regret && scene.seats() <= 2 && !frame->preview())
            figure.subtitle +=
                (seat == 0 ? "" : "; ") +
                scene.label(seat, WhyWords::tr("Mean %1").arg(payoffText(engine, *frame, seat)));
        rounding = std::max(
            rounding, scaleAt(scene.game->engine, scene.onShow()->profile, seat).payoffRounding);
    }
    if (regret && !frame->preview())
        figure.subtitle =
            WhyWords::tr("Worst type: %1; ex ante: %2")
                .arg(epsilonOf(engine, profile),
                     QString::fromStdString(epsilonText(engine, profile, profile.epsilonExAnte)));
    Interval height = heightOf(figure.series);
    extend(height, 0);
    // Rounding error must look like the zero that it is.
    if (height.width() <= rounding)
        height = {0, scene.role(0).scale.payoffs / 100};
    figure.y = {.label = what,
                .symbol = regret ? WhyWords::tr("regret") : "EU",
                .range = axisRange(height)};
    return figure;
}

} // namespace

Figure whyFigure(Why why, const Scene& scene) {
    Figure figure{.placeholder = WhyWords::tr("Nothing to show yet")};
    try {
        if (scene.onShow())
            figure = why == Why::PayoffByAction ? payoffByActionFigure(scene)
                                                : byTypeFigure(scene, why == Why::RegretByType);
    } catch (const std::exception& error) {
        figure.placeholder = WhyWords::tr("This cannot be computed: %1").arg(error.what());
    }
    figure.title = scene.title;
    figure.context = scene.context();
    return figure;
}

} // namespace riposte::app
