#pragma once

#include <riposte/model/interval.h>

#include <functional>
#include <span>
#include <vector>

// Roots and integrals of functions of one number, as the making of priors needs them.
namespace riposte::numerical {

using Univariate = std::function<double(double)>;

/// Sorts the points, and drops repeats and any that are not strictly inside `range`.
std::vector<double> pointsInside(std::vector<double> points, Interval range);

/// Rising points inside the range. They meet a function's features at any scale of distance from
/// a finite end or from zero.
std::vector<double> scanPoints(Interval range);

/// A root of `f`, whose signs at the two ends differ.
double rootIn(const Univariate& f, Interval bracket);

/// The roots of `f` that its signs at the rising `points` reveal.
std::vector<double> rootsAmong(const Univariate& f, std::span<const double> points);

/// Where the rising function `f` is zero, searching outwards from `start` within `range`.
double risingRoot(const Univariate& f, Interval range, Interval start);

/// Where `f` has a local minimum within the bracket.
double lowestPoint(const Univariate& f, Interval bracket);

/// The integral from the first cut to the last, to about 1e-11 of itself if `f` is smooth between.
double integralOver(const Univariate& f, std::span<const double> cuts);

} // namespace riposte::numerical
