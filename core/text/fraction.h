#pragma once

#include <optional>

namespace riposte {

/// Whole numbers in lowest terms. The denominator is positive.
struct Fraction {
    double numerator = 0;
    double denominator = 1;

    [[nodiscard]] double value() const { return numerator / denominator; }
};

/// The first convergent of `value` that lies within `error` of it, if its denominator is allowed.
std::optional<Fraction> fractionNear(double value, double error, double maxDenominator);

} // namespace riposte
