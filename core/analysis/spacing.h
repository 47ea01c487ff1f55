#pragma once

#include <riposte/model/prior.h>

namespace riposte::analysis {

/// The ranges of types of positive density, in order, with neighbours joined.
std::vector<Interval> supportOf(const Prior& prior);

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
