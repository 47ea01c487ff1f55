#include "numerics/roots.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <cmath>

namespace riposte::numerics {
namespace {

struct IntegralPart {
    Interval range;
    double value = 0;
    double error = 0;
};

IntegralPart kronrodPart(const Univariate& f, Interval range) {
    const auto onUnit = [&](double u) { return f(range.middle() + u * range.width() / 2); };
    double gap = 0;
    double size = 0;
    const double value = boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
        onUnit, -1.0, 1.0, 0, 0, &gap, &size);
    // QUADPACK's estimate: the Kronrod rule is far better than the Gauss rule it is compared with.
    const double share = size > 0 ? std::min(200 * gap / size, 1.0) : 0;
    return {range, value * range.width() / 2, size * share * std::sqrt(share) * range.width() / 2};
}

} // namespace

std::vector<double> pointsInside(std::vector<double> points, Interval range) {
    std::erase_if(points, [range](double x) { return !(range.lo < x && x < range.hi); });
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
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

double rootIn(const Univariate& f, Interval bracket) {
    const double atLo = f(bracket.lo);
    const double atHi = f(bracket.hi);
    if (!(bracket.lo < bracket.hi) || !((atLo < 0 && atHi > 0) || (atLo > 0 && atHi < 0)))
        return std::abs(atHi) < std::abs(atLo) ? bracket.hi : bracket.lo;
    // The solver's interpolation needs finite values.
    const auto bounded = [](double y) { return std::isnan(y) ? 0 : std::clamp(y, -1e150, 1e150); };
    std::uintmax_t steps = 200;
    const auto [lo, hi] = boost::math::tools::toms748_solve(
        [&](double x) { return bounded(f(x)); }, bracket.lo, bracket.hi, bounded(atLo),
        bounded(atHi), boost::math::tools::eps_tolerance<double>(), steps);
    return Interval{lo, hi}.middle();
}

std::vector<double> rootsAmong(const Univariate& f, std::span<const double> points) {
    std::vector<double> roots;
    double before = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double value = f(points[i]);
        if ((before < 0 && value >= 0) || (before > 0 && value <= 0))
            roots.push_back(rootIn(f, {points[i - 1], points[i]}));
        before = value;
    }
    return roots;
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

double integralOver(const Univariate& f, std::span<const double> cuts) {
    constexpr double accuracy = 1e-11;
    constexpr int mostSplits = 120;
    std::vector<IntegralPart> parts;
    for (std::size_t i = 1; i < cuts.size(); ++i)
        if (cuts[i] > cuts[i - 1])
            parts.push_back(kronrodPart(f, {cuts[i - 1], cuts[i]}));
    for (int splits = 0;; ++splits) {
        double value = 0;
        double error = 0;
        for (const IntegralPart& part : parts) {
            value += part.value;
            error += part.error;
        }
        if (!(error > accuracy * std::abs(value)) || splits == mostSplits)
            return value;
        IntegralPart& worst = *std::ranges::max_element(parts, {}, &IntegralPart::error);
        const Interval whole = worst.range;
        worst = kronrodPart(f, {whole.lo, whole.middle()});
        parts.push_back(kronrodPart(f, {whole.middle(), whole.hi}));
    }
}

} // namespace riposte::numerics
