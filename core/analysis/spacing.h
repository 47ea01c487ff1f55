#pragma once

#include <riposte/analysis/distribution.h>
#include <riposte/engine/engine.h>

namespace riposte::analysis {

/// The ranges of types of positive density, in order, with neighbours joined.
std::vector<Interval> supportOf(const Prior& prior);

/// The range that an even grid of the seat's types spans. The thin tails of a smooth prior would
/// take most of it, so they are cut off at round numbers.
Interval gridTypes(const Engine& engine, std::size_t seat);

/// playRange(), given the response, which has no pieces if it is unbounded.
Interval rangeOfPlay(const Role& role, const Strategy& current, const Strategy& response);

/// The middle position of each listed type that can occur, or of `most` spread evenly among them.
std::vector<double> listedPositions(const Role& role, std::size_t most);

/// The chance of a range of types, up to a common factor.
using BinMass = std::function<double(Interval)>;

/// That distribution in bins of equal width. Throws std::invalid_argument.
BinnedPrior evenBins(const BinMass& massOf, Interval range, std::size_t bins);

/// A step of 1, 2 or 5 times a power of ten.
class RoundStep {
public:
    /// The round step nearest to `size`, which must be positive.
    explicit RoundStep(double size);

    /// `count` steps, as the double nearest to that decimal.
    [[nodiscard]] double times(double count) const;
    /// The number of the last whole step at or below `x`, and of the first at or above it.
    [[nodiscard]] double below(double x) const;
    [[nodiscard]] double above(double x) const { return -below(-x); }

private:
    double digit_ = 1;
    double exponent_ = 0;
};

} // namespace riposte::analysis
