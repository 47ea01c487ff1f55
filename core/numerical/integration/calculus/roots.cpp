#include "numerical/integration/calculus/roots.h"

#include "model/tolerance.h"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>

namespace riposte::numerical::integration {
namespace {

constexpr int notReal = 2;
constexpr std::uintmax_t mostRootSteps = 100;

int signClass(double value, double zero) {
    return std::isnan(value) ? notReal : int{value > zero} - int{value < -zero};
}

/// The last point from `inside` towards `outside` at which `f` still has the class of the first.
double edgeOfClass(const Function& f, double inside, double outside, double zero) {
    const int kind = signClass(f(inside), zero);
    // Most often the class belongs to that point alone.
    constexpr double nudge = 1e-9;
    if (kind == 0 && signClass(f(inside + nudge * (outside - inside)), zero) != 0)
        return inside;
    for (int step = 0; step < std::numeric_limits<double>::digits; ++step) {
        const double middle = inside + (outside - inside) / 2;
        (signClass(f(middle), zero) == kind ? inside : outside) = middle;
    }
    return inside;
}

double crossingOf(const Function& f, double lo, double hi, double atLo, double atHi) {
    if (!std::isfinite(atLo - atHi))
        return edgeOfClass(f, lo, hi, 0);
    // Most formulas here are straight, and one secant finds their root.
    const double secant = lo + (hi - lo) * (atLo / (atLo - atHi));
    const double atSecant = f(secant);
    if (std::abs(atSecant) <= tolerance::arithmetic * std::min(std::abs(atLo), std::abs(atHi)) ||
        secant <= lo || secant >= hi || !std::isfinite(atSecant))
        return std::isfinite(atSecant) ? secant : edgeOfClass(f, lo, hi, 0);
    const double enough = tolerance::arithmetic * (std::abs(secant) + tolerance::step * (hi - lo));
    const bool sameAsLo = (atSecant > 0) == (atLo > 0);
    (sameAsLo ? lo : hi) = secant;
    (sameAsLo ? atLo : atHi) = atSecant;
    std::uintmax_t steps = mostRootSteps;
    const auto [below, above] = boost::math::tools::toms748_solve(
        [&](double x) {
            const double value = f(x);
            return std::isfinite(value) ? value : atHi;
        },
        lo, hi, atLo, atHi, [enough](double x, double y) { return y - x <= enough; }, steps);
    return below + (above - below) / 2;
}

/// The three values have one sign, and the middle one is the nearest to zero.
void appendDip(const Function& f, std::span<const double, 3> x, std::span<const double, 3> y,
               Points& roots) {
    const double sign = y[1] > 0 ? 1 : -1;
    const double left = x[1] - x[0], right = x[2] - x[1];
    const double fall = std::max(sign * (y[0] - y[1]) * right / left, //
                                 sign * (y[2] - y[1]) * left / right);
    if (sign * y[1] > 2 * fall)
        return;
    std::uintmax_t steps = mostRootSteps;
    const auto along = [&](double share) { return x[0] + share * (x[2] - x[0]); };
    const auto [share, least] =
        boost::math::tools::brent_find_minima([&](double u) { return sign * f(along(u)); }, 0.0,
                                              1.0, std::numeric_limits<double>::digits / 2, steps);
    if (least < 0) {
        roots.push_back(crossingOf(f, x[0], along(share), y[0], sign * least));
        roots.push_back(crossingOf(f, along(share), x[2], sign * least, y[2]));
    }
}

} // namespace

void appendSignChanges(const Function& f, std::span<const double> points,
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

void sortApart(Points& points, double rounding) {
    std::sort(points.begin(), points.end());
    points.erase(
        std::unique(points.begin(), points.end(),
                    [rounding](double x, double y) { return x == y || y - x <= rounding; }),
        points.end());
}

} // namespace riposte::numerical::integration
