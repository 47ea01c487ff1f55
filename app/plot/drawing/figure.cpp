#include "plot/drawing/figure.h"

#include <cmath>

namespace riposte::app {
namespace {

/// Past this many pieces a strategy changes at once, since blending it would cost a frame.
constexpr std::size_t mostBlendedPieces = 30'000;
constexpr double faintestOpacity = 0.02;

const Series* counterpart(const Figure& figure, const Series& series) {
    const auto same = [&](const Series& other) { return other.id == series.id; };
    const auto found = std::find_if(figure.series.begin(), figure.series.end(), same);
    const bool fades = series.id.isEmpty() || !series.glides || !series.spreads.empty();
    return fades || found == figure.series.end() ? nullptr : &*found;
}

bool blendable(const Series& from, const Series& to) {
    return from.strategy && to.strategy && from.strategy != to.strategy &&
           from.strategy->types() == to.strategy->types() &&
           from.strategy->pieces.size() + to.strategy->pieces.size() <= mostBlendedPieces;
}

Interval glide(Interval from, Interval to, double share) {
    return {std::lerp(from.lo, to.lo, share), std::lerp(from.hi, to.hi, share)};
}

} // namespace

const Tick* Axis::tickAt(double place) const {
    const double rounding = 1e-12 * std::abs(place);
    const auto found = std::partition_point(
        ticks.begin(), ticks.end(), [&](const Tick& tick) { return tick.at < place - rounding; });
    return found != ticks.end() && found->at <= place + rounding ? &*found : nullptr;
}

void extend(Interval& range, double value) {
    if (std::isfinite(value))
        range = {std::min(range.lo, value), std::max(range.hi, value)};
}

void extend(Interval& range, Interval values) {
    extend(range, values.lo);
    extend(range, values.hi);
}

Interval axisRange(Interval data) {
    constexpr double farthest = 1e200;
    if (!(data.lo <= data.hi))
        data = {0, 1};
    data = {std::clamp(data.lo, -farthest, farthest), std::clamp(data.hi, -farthest, farthest)};
    const double size = std::max(std::abs(data.lo), std::abs(data.hi));
    if (data.width() <= std::max(1e-8 * size, 1 / farthest)) {
        const double half = size > 1 / farthest ? size / 10 : 1;
        data = {data.lo - half, data.hi + half};
    }
    const double decade = std::pow(10.0, std::floor(std::log10(data.width() / 1.5)));
    const double step = decade / (data.width() < 6 * decade ? 5 : 2);
    constexpr double slack = 0.01;
    const Interval round{std::floor(data.lo / step + slack) * step,
                         std::ceil(data.hi / step - slack) * step};
    const double margin = 0.04 * round.width();
    return {round.lo - margin, round.hi + margin};
}

Interval heightOf(const std::vector<Series>& series) {
    Interval range = emptyRange;
    for (const Series& one : series) {
        for (const QPointF& point : one.points)
            extend(range, point.y());
        for (const Bar& bar : one.bars)
            extend(range, bar.y);
        for (const Spread& spread : one.spreads)
            for (const ActionShare& chance : spread.chances)
                extend(range, chance.actions);
    }
    return range;
}

Figure between(const Figure& from, const Figure& to, double share) {
    Figure figure = to;
    figure.x.range = glide(from.x.range, to.x.range, share);
    figure.y.range = glide(from.y.range, to.y.range, share);
    for (Series& series : figure.series) {
        const Series* old = counterpart(from, series);
        series.opacity = std::lerp(old ? old->opacity : 0, series.opacity, share);
        if (old && blendable(*old, series))
            series.strategy =
                std::make_shared<Strategy>(blend(*old->strategy, *series.strategy, share));
    }
    std::vector<Series> leaving;
    for (const Series& old : from.series)
        if (!counterpart(to, old) && old.opacity * (1 - share) > faintestOpacity) {
            leaving.push_back(old);
            leaving.back().opacity *= 1 - share;
            leaving.back().legend.clear();
            leaving.back().background = true;
        }
    figure.series.insert(figure.series.begin(), leaving.begin(), leaving.end());
    return figure;
}

} // namespace riposte::app
