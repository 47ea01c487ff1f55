#include "plot/figures/why_figure.h"

#include "plot/drawing/hover.h"
#include "plot/figures/conventions.h"

#include <riposte/analysis/landscape.h>
#include <riposte/io/verdict.h>
#include <riposte/model/scale.h>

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

Figure payoffByActionFigure(const Scene& scene) {
    const Pick pick = scene.pickOrMedian();
    const Landscape landscape(*scene.game, scene.onShow()->profile.strategies, pick.seat);
    const Interval actions = landscape.actionRange();
    const PayoffSlice slice = landscape.slice(pick.type, actions);
    const Ink ink = seatSeries(pick.seat).ink;

    Figure figure;
    figure.series.push_back({.name = WhyWords::tr("Expected payoff"),
                             .points = pointsOfCurve(slice.curve),
                             .ink = ink});
    addCurveEnds(figure, slice.curve, ink);
    figure.series.push_back(
        markedPoint(WhyWords::tr("Plays %1").arg(plotNumber(slice.current.x, 4)), slice.current,
                    Ink::Text, Marker::Square, 13));
    QString loss = WhyWords::tr("its payoff has no maximum");
    if (slice.best) {
        const QString best = !slice.approachedFrom ? WhyWords::tr("Best: %1")
                             : slice.approachedFrom == Side::Above
                                 ? WhyWords::tr("Best: just above %1")
                                 : WhyWords::tr("Best: just below %1");
        figure.series.push_back(markedPoint(best.arg(plotNumber(slice.best->x, 4)), *slice.best,
                                            Ink::Highlight, Marker::Star, 14));
        loss = WhyWords::tr("regret %1")
                   .arg(QString::fromStdString(
                       epsilonText(*scene.game, landscape.regretAt(pick.type))));
    }
    figure.subtitle =
        scene.label(pick.seat, WhyWords::tr("Type %1, %2").arg(plotNumber(pick.type, 7), loss));
    figure.x = actionAxis(actions);
    figure.y = {.label = "EU(t, a)", .symbol = "EU", .range = axisRange(heightOf(figure.series))};
    return figure;
}

Figure byTypeFigure(const Scene& scene, bool regret) {
    const Profile& profile = scene.onShow()->profile;
    const QString what = regret ? WhyWords::tr("Regret") : WhyWords::tr("Expected payoff");
    Figure figure;
    double rounding = 0;
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        const Landscape landscape(*scene.game, profile.strategies, seat);
        Series series{
            .name = scene.label(seat, what),
            .legend = scene.seatName(seat),
            .points = pointsOfCurve(regret ? landscape.regretByType() : landscape.payoffByType()),
            .ink = seatSeries(seat).ink,
            .stroke = seat == 0 ? Stroke::Solid : Stroke::Dashed,
            .filled = regret};
        if (!regret && seat < profile.expectedPayoffs.size()) {
            const QString mean = plotNumber(profile.expectedPayoffs[seat]);
            figure.subtitle +=
                (seat == 0 ? "" : "; ") + scene.label(seat, WhyWords::tr("Mean %1").arg(mean));
        }
        figure.series.push_back(std::move(series));
        rounding = std::max(rounding, scaleOf(*scene.game, seat).payoffRounding);
    }
    const auto text = [&](double epsilon) {
        return QString::fromStdString(epsilonText(*scene.game, epsilon));
    };
    if (regret)
        figure.subtitle = WhyWords::tr("Worst type: ε = %1; ex ante: %2")
                              .arg(text(profile.epsilon), text(profile.epsilonExAnte));
    Interval height = heightOf(figure.series);
    extend(height, 0);
    // Rounding error must look like the zero that it is.
    if (height.width() <= rounding)
        height = {0, scaleOf(*scene.game, 0).payoffs / 100};
    figure.x = typeAxis(*scene.game);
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
