#pragma once

#include "numerical/search/ranking.h"

namespace riposte::numerical {

/// A seat's types laid along [0, 1] in order of rank: evenly in the bulk, and by their logarithms
/// in long tails.
class TypeLine {
public:
    explicit TypeLine(const Ranking& ranking) : drawn_(ranking.drawn()), first_(ranking.first()) {
        const double median = ranking.positionAt(0.5);
        unit_ = ranking.positionAt(0.75) - ranking.positionAt(0.25);
        if (unit_ == 0)
            unit_ = ranking.last() - first_;
        start_ = std::asinh((first_ - median) / unit_);
        span_ = std::asinh((ranking.last() - median) / unit_) - start_;
    }

    [[nodiscard]] double positionAt(double share) const {
        const double half = share * span_ / 2;
        return drawn_.clamp(first_ + 2 * unit_ * std::cosh(start_ + half) * std::sinh(half));
    }
    /// The derivative of that.
    [[nodiscard]] double paceAt(double share) const {
        return unit_ * span_ * std::cosh(start_ + share * span_);
    }

private:
    Interval drawn_;
    double first_;
    double unit_;
    /// The argument of sinh at the first type, and its rise to the last.
    double start_;
    double span_;
};

} // namespace riposte::numerical
