#pragma once

#include "numerical/model/model.h"

#include <cmath>

namespace riposte::numerical {

/// A role's types lined up from the first that a monotone strategy serves to the last. A type's
/// rank is the probability of those before it. Keeps a reference to the model.
class Ranking {
public:
    Ranking(const Model& model, std::size_t role, bool rising);

    [[nodiscard]] bool rising() const { return rising_; }
    /// The positions that a strategy covers, those that are ever drawn, and their first and last.
    [[nodiscard]] Interval covered() const { return role_->prior.types(); }
    [[nodiscard]] Interval drawn() const { return drawn_; }
    [[nodiscard]] double first() const { return rising_ ? drawn_.lo : drawn_.hi; }
    [[nodiscard]] double last() const { return rising_ ? drawn_.hi : drawn_.lo; }

    [[nodiscard]] double positionAt(double rank) const;

    [[nodiscard]] double rankAt(double position) const;
    [[nodiscard]] double densityAt(double position) const {
        return marginal_->density(position, 0);
    }
    /// The chance of a position before this one, under one of the role's distributions.
    [[nodiscard]] double before(const TypeDistribution& types, double position,
                                double state) const {
        return rising_ ? types.cdf(position, state) : types.survival(position, state);
    }

    /// Where the type leaps, from one listed type to the next or over a gap in the prior.
    struct Leap {
        double rank = 0;
        double from = 0;
        double to = 0;
    };
    [[nodiscard]] const std::vector<Leap>& leaps() const { return leaps_; }

    struct Mean {
        double value = 0;
        double byRank = 0;
        double byBlur = 0;
    };

    /// f(position, share) for the type at a rank. Within `blur` of a leap it is the mean over the
    /// ranks that near, which makes it continuous. `share` is the weight of a call in that mean,
    /// and zero in calls that only find a slope.
    template <class Function>
    Mean mean(double rank, double blur, const Function& f) const;

    /// The knots, in order of rank, of spreading the types between each two `ranks` over one of
    /// `slots`. A rank within `reach` of a leap is moved onto it, or else a sliver of types would
    /// get the action meant for those across it.
    [[nodiscard]] std::vector<Knot> knotsOver(const std::vector<Interval>& slots,
                                              std::vector<double> ranks, double reach) const;
    /// Joins knots given in order of rank, and extends them level over all that is covered.
    [[nodiscard]] Strategy strategyThrough(std::vector<Knot> knots) const;

private:
    /// A step in position that is small beside the distance to the ends. Zero for listed types.
    [[nodiscard]] double smallStep(double position) const;

    const Role* role_;
    const TypeDistribution* marginal_;
    bool rising_;
    Interval drawn_;
    std::vector<Leap> leaps_;
};

template <class Function>
Ranking::Mean Ranking::mean(double rank, double blur, const Function& f) const {
    const auto at = [&](double where, double share) {
        const double position = positionAt(where);
        const double value = f(position, share);
        const double step = smallStep(position);
        const double density = step == 0 ? 0 : densityAt(position);
        const double slope = density > 0 ? (f(position + step, 0.0) - value) / (step * density) : 0;
        return Mean{value, rising_ ? slope : -slope};
    };
    const double from = std::max(rank - blur, 0.0);
    const double to = std::min(rank + blur, 1.0);
    auto leap = std::partition_point(leaps_.begin(), leaps_.end(),
                                     [from](const Leap& each) { return each.rank <= from; });
    if (leap == leaps_.end() || leap->rank >= to)
        return at(rank, 1);

    // The midpoint rule between leaps, and its derivatives by the two ends.
    const double length = to - from;
    double value = 0, byFrom = 0, byTo = 0;
    for (double start = from;; start = (leap++)->rank) {
        const bool final = leap == leaps_.end() || leap->rank >= to;
        const double end = final ? to : leap->rank;
        const double width = end - start;
        const Mean part = at((start + end) / 2, width / length);
        value += part.value * width / length;
        if (start == from)
            byFrom = width * part.byRank / 2 - part.value;
        if (final) {
            byTo = width * part.byRank / 2 + part.value;
            break;
        }
    }
    byFrom = from > 0 ? (byFrom + value) / length : 0;
    byTo = to < 1 ? (byTo - value) / length : 0;
    return {value, byFrom + byTo, byTo - byFrom};
}

} // namespace riposte::numerical
