#include "design/reserve_search.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>

namespace riposte::design {
namespace {

/// The solved points just below and above a reserve. Where there is none, the point itself.
std::pair<const FormatPoint*, const FormatPoint*> neighboursOf(const FormatResult& format,
                                                               const FormatPoint& point) {
    const FormatPoint* below = &point;
    const FormatPoint* above = &point;
    for (const FormatPoint& each : format.points) {
        if (each.solved() && each.reserve < point.reserve)
            below = &each;
        if (each.solved() && each.reserve > point.reserve && above == &point)
            above = &each;
    }
    return {below, above};
}

/// The most by which a concave curve through the three points can exceed the middle one.
double roomAbove(const FormatPoint& below, const FormatPoint& point, const FormatPoint& above) {
    const double left = point.reserve - below.reserve;
    const double right = above.reserve - point.reserve;
    if (left == 0 || right == 0)
        return 0;
    return std::max({0.0, (point.revenue.value - below.revenue.value) * right / left,
                     (point.revenue.value - above.revenue.value) * left / right});
}

} // namespace

double roundedTo(double number, double slack) {
    const double digits =
        std::floor(std::log10(std::abs(number))) - std::floor(std::log10(slack)) + 1;
    return compileNumber(decimalNumber(number, static_cast<int>(std::clamp(digits, 1.0, 17.0))));
}

const FormatPoint* highestOf(const FormatResult& format) {
    const FormatPoint* best = nullptr;
    for (const FormatPoint& point : format.points)
        if (point.solved() && (best == nullptr || point.revenue.value > best->revenue.value))
            best = &point;
    const std::optional<FormatPoint>& none = format.unreserved;
    if (best == nullptr || !none || !none->solved())
        return best;
    const double doubt = best->revenue.error + none->revenue.error;
    return std::isfinite(doubt) && best->revenue.value - none->revenue.value <= doubt ? &*none
                                                                                      : best;
}

std::vector<double> reservesNearBest(const FormatResult& format) {
    constexpr double enough = 1e-5;
    constexpr double shrinking = 12;
    const FormatPoint* best = highestOf(format);
    if (best == nullptr)
        return {};
    const auto [below, above] = neighboursOf(format, *best);
    const Interval bracket{below->reserve, above->reserve};
    const bool atEnd = below == best || above == best;
    double top = bracket.middle();
    if (!atEnd) {
        if (roomAbove(*below, *best, *above) <=
            std::max(best->revenue.error, enough * best->revenue.value))
            return {};
        const double rise =
            (best->revenue.value - below->revenue.value) / (best->reserve - bracket.lo);
        const double fall =
            (best->revenue.value - above->revenue.value) / (bracket.hi - best->reserve);
        top = (bracket.lo + best->reserve + bracket.width() * rise / (rise + fall)) / 2;
    }
    const double step = bracket.width() / (atEnd ? 4 : shrinking);
    std::vector<double> reserves;
    for (const double exact : {top - step, top, top + step}) {
        if (!(exact > bracket.lo && exact < bracket.hi))
            continue;
        const double reserve = roundedTo(exact, step / 10);
        if (reserve > bracket.lo && reserve < bracket.hi &&
            std::abs(reserve - best->reserve) > step / 4)
            reserves.push_back(reserve);
    }
    return reserves;
}

void adoptBest(FormatResult& format, const FormatPoint& highest, Interval reserves) {
    const auto [below, above] = neighboursOf(format, highest);
    format.best = highest;
    format.best->revenue.error += roomAbove(*below, highest, *above);
    for (const FormatPoint& point : format.points) {
        const double lead = highest.revenue.value - point.revenue.value;
        if (!point.solved() || lead <= highest.revenue.error + point.revenue.error)
            continue;
        if (point.reserve < highest.reserve)
            reserves.lo = point.reserve;
        else
            reserves.hi = std::min(reserves.hi, point.reserve);
    }
    format.reserveError = std::max(highest.reserve - reserves.lo, reserves.hi - highest.reserve);
}

} // namespace riposte::design
