#pragma once

#include "model/families.h"
#include "numerical/model/expression.h"
#include "numerical/model/type_distribution.h"

#include <riposte/analysis/distribution.h>

// The priors that a game can have. Their arguments are expressions, which may use the State. All
// faults are std::invalid_argument, with a cause that a user can act on.
namespace riposte::numerical {

class ConditionalDistribution : public TypeDistribution {
public:
    [[nodiscard]] bool dependsOnState() const final { return true; }
};

struct RangeExpressions {
    Expression lo{-infinity};
    Expression hi{infinity};

    [[nodiscard]] bool usesState() const { return lo.uses(State) || hi.uses(State); }
    [[nodiscard]] Interval at(double state) const;
};

SharedDistribution histogramDistribution(const Prior& prior);

/// Bins of which some edge or weight depends on the state.
SharedDistribution conditionalHistogram(std::vector<Expression> edges,
                                        std::vector<Expression> weights);

/// A beta distribution is stretched over the range, and the others are truncated to it.
SharedDistribution namedDistribution(const detail::FamilyFormulas& family,
                                     std::vector<Expression> arguments,
                                     const RangeExpressions& range);

/// From a distribution function in Type, or from a density up to a factor.
SharedDistribution curveDistribution(const Expression& formula, bool isDensity,
                                     const RangeExpressions& range);

/// A close histogram of a distribution that does not depend on the state. It leaves out all but
/// tolerance::uncoveredTail of a tail that is unbounded, or longer than all the rest.
Prior closeHistogram(const TypeDistribution& distribution);

/// A distribution of finite support, in bins of equal width.
BinnedPrior evenBins(const TypeDistribution& distribution, std::size_t bins);

/// A value for every variable, all zero but these.
inline Values valuesWith(double state, double type = 0) {
    Values values{};
    values[Type] = type;
    values[State] = state;
    return values;
}

} // namespace riposte::numerical
