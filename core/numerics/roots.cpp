#include "numerics/roots.h"

#include "model/tolerance.h"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <cmath>

namespace riposte::numerics {
namespace {

constexpr int notReal = 2;

int signClass(double value, double zero) {
    return std::isnan(value) ? notReal : signWithin(value, zero);
}

/// The last point from `inside` towards `outside` at which `f` still has the class of the first.
double edgeOfClass(const Univariate& f, double inside, double outside, double zero) {
    const int kind = signClass(f(inside), zero);
    // A zero is usually isolated, which one evaluation beside it shows.
    constexpr double nudge = 1e-9;
    if (kind == 0 && signClass(f(inside + nudge * (outside - inside)), zero) != 0)
        return inside;
    return lastGood(
        inside, outside, [&](double x) { return signClass(f(x), zero) == kind; }, 0x1p-53);
}

double crossingOf(const Univariate& f, double lo, double hi, double atLo, double atHi) {
    if (!std::isfinite(atLo - atHi))
        return edgeOfClass(f, lo, hi, 0);
    // Most callers' functions are linear, and one secant step finds their root.
    const double secant = lo + (hi - lo) * (atLo / (atLo - atHi));
    const double atSecant = f(secant);
    if (std::abs(atSecant) <= tolerance::arithmetic * std::min(std::abs(atLo), std::abs(atHi)) ||
        secant <= lo || secant >= hi || !std::isfinite(atSecant))
        return std::isfinite(atSecant) ? secant : edgeOfClass(f, lo, hi, 0);
    const double enough = tolerance::arithmetic * (std::abs(secant) + tolerance::step * (hi - lo));
    return (atSecant > 0) == (atLo > 0) ? narrowedRoot(f, {secant, hi}, atSecant, atHi, enough)
                                        : narrowedRoot(f, {lo, secant}, atLo, atSecant, enough);
}

/// Looks for two roots between three values of one sign, of which the middle one is nearest to
/// zero. A convex |f| lies at most `fall` below that value, and twice as much is allowed for.
void appendDip(const Univariate& f, std::span<const double, 3> x, std::span<const double, 3> y,
               Points& roots) {
    const double sign = y[1] > 0 ? 1 : -1;
    const double left = x[1] - x[0], right = x[2] - x[1];
    const double fall = std::max(sign * (y[0] - y[1]) * right / left, //
                                 sign * (y[2] - y[1]) * left / right);
    if (sign * y[1] > 2 * fall)
        return;
    const double turn = lowestPoint([&](double u) { return sign * f(u); }, {x[0], x[2]});
    if (const double atTurn = f(turn); sign * atTurn < 0)
        roots.insert(roots.end(), {crossingOf(f, x[0], turn, y[0], atTurn),
                                   crossingOf(f, turn, x[2], atTurn, y[2])});
}

} // namespace

std::vector<double> pointsInside(std::vector<double> points, Interval range) {
    std::erase_if(points, [range](double x) { return !(range.lo < x && x < range.hi); });
    sortApart(points);
    return points;
}

std::vector<double> scanPoints(Interval range) {
    constexpr int evenPoints = 256;
    constexpr int octaves = 60;
    constexpr int pointsInOctave = 6;
    const bool finite = std::isfinite(range.width());
    const double reach = finite ? range.width() : std::ldexp(1, octaves);
    const double ratio = std::exp2(-1.0 / (finite ? 1 : pointsInOctave));
    std::vector<double> points{0};
    double distance = reach;
    for (int i = 0; i < (finite ? octaves : 2 * octaves * pointsInOctave); ++i) {
        distance *= ratio;
        points.insert(points.end(), {range.lo + distance, range.hi - distance});
        if (range.lo < 0 && range.hi > 0)
            points.insert(points.end(), {-distance, distance});
    }
    for (int i = 1; finite && i < evenPoints; ++i)
        points.push_back(std::lerp(range.lo, range.hi, double(i) / evenPoints));
    return pointsInside(std::move(points), range);
}

double narrowedRoot(const Univariate& f, Interval bracket, double atLo, double atHi,
                    double enough) {
    const auto bounded = [atHi](double y) {
        return std::clamp(std::isnan(y) ? atHi : y, -1e150, 1e150);
    };
    boost::math::tools::eps_tolerance<double> adjacent;
    std::uintmax_t steps = 200;
    const auto [lo, hi] = boost::math::tools::toms748_solve(
        [&](double x) { return bounded(f(x)); }, bracket.lo, bracket.hi, bounded(atLo),
        bounded(atHi), [&](double x, double y) { return y - x <= enough || adjacent(x, y); },
        steps);
    return Interval{lo, hi}.middle();
}

double rootIn(const Univariate& f, Interval bracket) {
    const double atLo = f(bracket.lo);
    const double atHi = f(bracket.hi);
    if (!(bracket.lo < bracket.hi) || !((atLo < 0 && atHi > 0) || (atLo > 0 && atHi < 0)))
        return std::abs(atHi) < std::abs(atLo) ? bracket.hi : bracket.lo;
    return narrowedRoot(f, bracket, atLo, atHi, 0);
}

std::vector<double> rootsAmong(const Univariate& f, std::span<const double> points) {
    // Only a zero that follows a signed value counts, since cancellation leaves whole runs of them.
    Points kept, values, roots;
    for (const double x : points)
        if (const double value = f(x);
            !std::isnan(value) && (value != 0 || (!kept.empty() && values.back() != 0))) {
            kept.push_back(x);
            values.push_back(value);
        }
    appendSignChanges(f, spanOf(kept), spanOf(values), 0, roots);
    return {roots.begin(), roots.end()};
}

double risingRoot(const Univariate& f, Interval range, Interval start) {
    const double first = start.width() > 0 ? start.width() : 1;
    Interval bracket{range.clamp(start.lo), range.clamp(start.hi)};
    for (double step = first; bracket.lo > range.lo && f(bracket.lo) > 0; step *= 4)
        bracket = {range.clamp(bracket.lo - step), bracket.lo};
    for (double step = first; bracket.hi < range.hi && f(bracket.hi) < 0; step *= 4)
        bracket = {bracket.hi, range.clamp(bracket.hi + step)};
    if (!std::isfinite(bracket.width()))
        return std::isfinite(bracket.lo) ? bracket.hi : bracket.lo;
    return rootIn(f, bracket);
}

double lowestPoint(const Univariate& f, Interval bracket) {
    const auto onUnit = [&](double u) { return f(std::lerp(bracket.lo, bracket.hi, u)); };
    std::uintmax_t steps = 100;
    const double best = boost::math::tools::brent_find_minima(
                            onUnit, 0.0, 1.0, std::numeric_limits<double>::digits, steps)
                            .first;
    return std::lerp(bracket.lo, bracket.hi, best);
}

void appendSignChanges(const Univariate& f, std::span<const double> points,
                       std::span<const double> values, double zero, Points& roots) {
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
        const double lo = points[i], hi = points[i + 1];
        const int before = signClass(values[i], zero), after = signClass(values[i + 1], zero);
        if (before == after) {
            if (i > 0 && std::abs(before) == 1 && lo < hi && points[i - 1] < lo &&
                before * values[i] < before * values[i - 1] &&
                before * values[i] <= before * values[i + 1])
                appendDip(f, points.subspan(i - 1).first<3>(), values.subspan(i - 1).first<3>(),
                          roots);
        } else if (lo >= hi) {
            roots.push_back(lo);
        } else if (before * after == -1) {
            roots.push_back(crossingOf(f, lo, hi, values[i], values[i + 1]));
        } else {
            // It may pass through the opposite sign on its way to zero, or to not being real.
            const bool fromLo = std::abs(before) == 1 || after == notReal;
            const double start = fromLo ? lo : hi, end = fromLo ? hi : lo;
            const double far = edgeOfClass(f, end, start, zero);
            roots.push_back(far);
            constexpr double clear = 1e-6;
            const double near = far + clear * (start - far);
            const double atStart = values[fromLo ? i : i + 1], atNear = f(near);
            if (signClass(atStart, zero) * signClass(atNear, zero) == -1)
                roots.push_back(fromLo ? crossingOf(f, start, near, atStart, atNear)
                                       : crossingOf(f, near, start, atNear, atStart));
        }
    }
}

void appendSignChanges(const Univariate& f, std::span<const double> points, double zero,
                       Points& roots) {
    Few<double, 80> values;
    for (const double x : points)
        values.push_back(f(x));
    appendSignChanges(f, points, spanOf(values), zero, roots);
}

} // namespace riposte::numerics
