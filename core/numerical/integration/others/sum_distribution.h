#pragma once

#include "numerical/integration/others/others.h"

namespace riposte::numerical::integration {

using Masses = std::vector<WeightedPoint>;

/// A sum as its atoms and the distribution function of its continuous part.
struct FittedSummand {
    Masses atoms;
    numerics::Cumulative below;
    /// Where its density jumps or kinks, while there are few such places.
    std::vector<double> corners;
    double error = 0;
};

/// Rising points with their chances, as columns for Expression::evaluate.
struct PointMasses {
    std::vector<double> points;
    std::vector<double> weights;
};

/// The distribution of the sum S of the others' actions in one state, by convolution with repeated
/// doubling. Atoms are convolved exactly. The continuous part is a discrete measure that is
/// compressed to Gauss rules after each convolution, which keeps its low moments and suits a smooth
/// formula of S. Where a formula jumps or kinks, fitted() is used.
class SumDistribution {
public:
    SumDistribution(std::shared_ptr<const std::vector<Conduct>> terms, double statePosition);

    /// By convolution of distribution functions, which takes milliseconds.
    [[nodiscard]] const FittedSummand& fitted() const;
    /// About how much memory it holds, with room for a fit.
    [[nodiscard]] std::size_t bytes() const {
        return 2 * sizeof(double) * (atoms.points.size() + 4 * fineRule.points.size());
    }

    std::shared_ptr<const std::vector<Conduct>> rivals;
    PointMasses atoms;
    /// Of the continuous part. It is empty if there is none.
    Interval range;
    /// Two Gauss rules for the continuous part, whose difference estimates the error of the first.
    /// They are graded towards zero, where a/(a + S) or √S is singular.
    PointMasses fineRule;
    PointMasses coarseRule;
    /// The mean absolute error in the sum that the rules represent.
    double blur = 0;
    /// Whether there were too many atoms to keep apart. The lightest are then in the rules.
    bool crowded = false;

private:
    double statePosition_;
    Lazy<FittedSummand> fitted_;
};

} // namespace riposte::numerical::integration
