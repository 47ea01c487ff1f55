#pragma once

#include <riposte/model/scale.h>

namespace riposte::detail {

/// A payoff as the sum of two with the same conditions. Regrets and scales come from the strategic
/// part alone, so that a large term which no own action changes cannot hide them in its rounding.
struct SplitPayoff {
    Payoff strategic;
    /// It is the same whatever one's own action.
    Payoff baseline;
    /// The largest size of each term that was taken out of several cases. What is left of those
    /// cases is known only to the last digit of this.
    LinearTerms absorbing;
};

SplitPayoff splitPayoff(const Payoff& payoff);

/// scaleOf(), as if the payoff had been typed without its baseline.
Scale strategicScaleOf(const Game& game, std::size_t seat);

/// The lowest and the highest value of one term over the cases.
Interval rangeOf(std::span<const Case> cases, double LinearTerms::*term);

/// How many of the first cases test one's own action alone. Such a case is the whole payoff of the
/// actions that meet it, so its terms are never summed with another case's.
std::size_t ownActionCases(std::span<const Case> cases);

} // namespace riposte::detail
