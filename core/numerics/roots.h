#pragma once

#include "numerics/points.h"

#include <cmath>
#include <vector>

// Roots and minima of functions of one variable.
namespace riposte::numerics {

/// Sorts the points, and drops repeats and any that are not strictly inside `range`.
std::vector<double> pointsInside(std::vector<double> points, Interval range);

/// Rising points inside the range. They meet a function's features at any scale of distance from
/// a finite end or from zero.
std::vector<double> scanPoints(Interval range);

/// A root of `f`, whose signs at the two ends differ.
double rootIn(const Univariate& f, Interval bracket);

/// The same to within `enough`, given the values at the ends, by Alefeld, Potra and Shi's method.
double narrowedRoot(const Univariate& f, Interval bracket, double atLo, double atHi, double enough);

/// Bisection: the last point from `good` towards `bad` that is still good. It stops at neighbouring
/// doubles, or within `share` of the first distance, since next to zero those are a thousand
/// halvings away.
template <class Test>
double lastGood(double good, double bad, const Test& isGood, double share = 1e-20) {
    const double least = share * std::abs(good - bad);
    for (double middle = (good + bad) / 2;
         middle != good && middle != bad && std::abs(good - bad) > least; middle = (good + bad) / 2)
        (isGood(middle) ? good : bad) = middle;
    return good;
}

/// Appends the points where `f` passes between negative, zero, positive and NaN, given its `values`
/// at rising `points`. Values within `zero` of zero are zero. Around a local minimum of |f| it
/// looks for a pair of roots.
void appendSignChanges(const Univariate& f, std::span<const double> points,
                       std::span<const double> values, double zero, Points& roots);
/// The same, evaluating `f` at the points.
void appendSignChanges(const Univariate& f, std::span<const double> points, double zero,
                       Points& roots);

/// The roots of `f` that its signs at the rising `points` reveal.
std::vector<double> rootsAmong(const Univariate& f, std::span<const double> points);

/// Where the rising function `f` is zero, searching outwards from `start` within `range`.
double risingRoot(const Univariate& f, Interval range, Interval start);

/// How far the highest point on [0, 1] of the parabola rise·y + bend·y·(1 − y) is above that at
/// `x`.
inline double belowTopOfParabola(double rise, double bend, double x) {
    const auto height = [&](double y) { return rise * y + bend * y * (1 - y); };
    const double peak = bend > 0 ? std::clamp(0.5 + rise / (2 * bend), 0.0, 1.0) : 0;
    return std::max(height(peak), height(1)) - height(x);
}

/// Where `f` has a local minimum within the bracket.
double lowestPoint(const Univariate& f, Interval bracket);

} // namespace riposte::numerics
