#pragma once

#include "numerical/model/expression.h"

// A rule about the lowest few players is turned upside down, which keeps the counts that it needs
// small. A *height* is an action, or minus an action if the rule is upside down.
namespace riposte::numerical::integration {

struct Plan;

/// One order statistic.
struct Axis {
    std::size_t variable = 0;
    /// It is the k-th highest in height.
    std::size_t k = 1;
};

/// Ranks that the rule treats alike: up to `last`, counted from the top in height.
struct RankClass {
    std::size_t last = 1;
    double rank = 1;
};

/// The ranks and order statistics of a rule.
struct OrderShape {
    /// Minus 1 if it is upside down.
    double sign = 1;
    std::vector<Axis> axes;
    /// Empty if the rank is not used.
    std::vector<RankClass> classes;
    /// For each case, the slope of its value in its statistic.
    std::vector<Expression> slopes;
};

/// Throws std::domain_error if the counts would be too many.
OrderShape orderShapeOf(const Plan& plan, std::size_t others);

} // namespace riposte::numerical::integration
