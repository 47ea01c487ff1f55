#pragma once

#include "recognition/notation.h"
#include "recognition/relation.h"

namespace riposte::recognition {

/// A formula in a variable and a parameter, either of which it may do without.
struct Curve {
    Written written;
    std::function<double(double variable, double parameter)> at;
};

struct Sample {
    double variable = 0;
    double parameter = 0;
    double value = 0;
};

/// `parameter` is empty where there is none.
struct CurveNames {
    std::string variable;
    std::string parameter;
};

Curve constantCurve(Written written, double value);

/// A fraction or a root of a quadratic, within `reach` of the value, that is a coincidence with at
/// most this chance. The value is known no better than `error`.
std::optional<Curve> recogniseNumber(double value, double error, double reach, double chance);

/// The simplest formula through the samples, among quotients of polynomials, roots of quadratics in
/// polynomials, and quotients with one logarithm, exponential or power in them. The noise is in the
/// samples' own units. Throws Cancelled.
std::optional<Curve> recogniseCurve(std::span<const Sample> samples, const CurveNames& names,
                                    Noise noise, const std::stop_token& stop);

} // namespace riposte::recognition
