#pragma once

#include <cstdint>
#include <optional>

// A simple number close to a computed one is evidence only if that is unlikely by chance. Fractions
// with denominators up to q lie about 1/q² apart, and decimals of d places 1/10^d apart, so the
// chance of a coincidence is about the distance over that spacing.
namespace riposte::recognition {

/// In lowest terms, with a positive denominator.
struct Ratio {
    std::int64_t numerator = 0;
    std::int64_t denominator = 1;

    static Ratio of(std::int64_t numerator, std::int64_t denominator);
    [[nodiscard]] double value() const {
        return static_cast<double>(numerator) / static_cast<double>(denominator);
    }
    /// How many numbers as simple as this one lie in a range of width 1.
    [[nodiscard]] double density() const;
};

/// The simplest fraction or short decimal within `error` of the value, if any is simple at all.
std::optional<Ratio> simplestWithin(double value, double error);

/// The fraction or short decimal whose closeness to the value is least likely to be a coincidence.
struct NearRatio {
    Ratio ratio;
    double chance = 1;
};
/// No distance counts as less than `error`, and none may be more than `reach`.
std::optional<NearRatio> likeliestRatio(double value, double error, double reach);

/// a·x² + b·x + c in small whole numbers, with irrational roots.
struct Quadratic {
    std::int64_t a = 0, b = 0, c = 0;
    double chance = 1;
};
/// The same for a root of such a quadratic.
std::optional<Quadratic> likeliestQuadratic(double value, double error, double reach);

/// The power of ten in which numbers of this size are best read: 1 for sizes from 0.1 to 10.
double unitFor(double size);

} // namespace riposte::recognition
