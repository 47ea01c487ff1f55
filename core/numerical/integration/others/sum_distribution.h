#pragma once

#include "numerical/integration/conduct.h"

namespace riposte::numerical::integration {

using numerics::Cumulative, numerics::FitLimits;

/// Rising points with their chances, as columns for Expression::evaluate.
struct PointMasses {
    std::vector<double> points;
    std::vector<double> weights;
};

/// The distribution of the sum of the others' actions in one state: atoms, which are exact, and a
/// continuous part. That has a quick form for smooth formulas, and a slow one for all.
class SumDistribution {
public:
    SumDistribution(std::shared_ptr<const std::vector<Conduct>> rivals, double statePosition);

    [[nodiscard]] const PointMasses& atoms() const { return atoms_; }
    /// Of the continuous part. It is empty if there is none.
    [[nodiscard]] Interval range() const { return range_; }
    /// Two Gauss rules for the continuous part, whose difference bounds the error of the first.
    /// They are finer towards zero, where a share or a root is singular.
    [[nodiscard]] const PointMasses& fineRule() const { return fine_; }
    [[nodiscard]] const PointMasses& coarseRule() const { return coarse_; }
    /// The mean distance between the sum and what the rules stand for.
    [[nodiscard]] double blur() const { return blur_; }
    /// Whether there were too many atoms to keep apart. The lightest are then in the rules.
    [[nodiscard]] bool crowded() const { return crowded_; }

    [[nodiscard]] const std::vector<Conduct>& rivals() const { return *rivals_; }
    /// About how much memory it holds, with room for a fit.
    [[nodiscard]] std::size_t bytes() const {
        return 2 * sizeof(double) * (atoms_.points.size() + 4 * fine_.points.size());
    }

    struct Fitted {
        Cumulative below;
        double error = 0;
    };
    /// The continuous part's distribution function, by convolution. It takes milliseconds.
    [[nodiscard]] const Fitted& fitted() const;

private:
    std::shared_ptr<const std::vector<Conduct>> rivals_;
    double statePosition_;
    PointMasses atoms_;
    PointMasses fine_;
    PointMasses coarse_;
    Interval range_;
    double blur_ = 0;
    bool crowded_ = false;
    Lazy<Fitted> fitted_;
};

} // namespace riposte::numerical::integration
