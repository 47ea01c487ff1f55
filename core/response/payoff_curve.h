#pragma once

#include <riposte/model/scale.h>
#include <riposte/response/best_response.h>

#include "model/large_vector.h"
#include "model/tolerance.h"

#include <cmath>

namespace riposte::detail {

/// The expected payoff of one action as a function of the type: t·g + h.
struct PayoffLine {
    double g = 0;
    double h = 0;

    [[nodiscard]] double at(double type) const { return type * g + h; }
};

/// An action where the expected payoff may jump or kink, with its limits from either side.
struct Breakpoint {
    double action = 0;
    PayoffLine below;
    PayoffLine on;
    PayoffLine above;
};

/// The coefficients of G = g + g1·d and H = h + h1·d + h2·d², at the distance d from a breakpoint.
struct Expansion {
    double g1 = 0;
    double h1 = 0;
    double h2 = 0;
};

/// The open range of actions between two breakpoints.
struct Stretch {
    Interval actions;
    /// The end from which d is measured, and the limit there.
    double anchor = 0;
    PayoffLine base;
    Expansion expansion;

    [[nodiscard]] PayoffLine lineAt(double action) const {
        const double d = action - anchor;
        return {base.g + expansion.g1 * d, base.h + (expansion.h1 + expansion.h2 * d) * d};
    }
    /// ∂EU/∂a.
    [[nodiscard]] double gradient(double type, double action) const {
        return type * expansion.g1 + expansion.h1 + 2 * expansion.h2 * (action - anchor);
    }
};

/// Where an action lies: on breakpoint `index`, or in the stretch just below it.
struct Place {
    std::size_t index = 0;
    bool onBreakpoint = false;
    bool operator==(const Place&) const = default;
};

/// The plane curve (G(a), H(a)) with EU(t, a) = t·G(a) + H(a), over the feasible actions. The
/// terms of the payoff that no own action changes are left out: see SplitPayoff.
struct PayoffCurve {
    Scale scale;
    Interval types;
    Interval actions;
    /// Never empty. A finite bound is one of them.
    LargeVector<Breakpoint> breakpoints;
    /// One more than the breakpoints: stretch i lies below breakpoint i.
    LargeVector<Expansion> expansions;
    /// The breakpoint nearest to zero. Each stretch is anchored at its end nearer to this one, so
    /// that a distant bound costs no accuracy.
    std::size_t origin = 0;
    /// The expectation of the terms that are left out is baseline(t) + baselineSquare·t².
    PayoffLine baseline;
    double baselineSquare = 0;
    /// How far rounding in the game's own coefficients may move a regret.
    double regretRounding = 0;

    [[nodiscard]] double baselineAt(double type) const {
        return baseline.at(type) + baselineSquare * type * type;
    }

    /// False for an outer stretch that lies beyond a bound.
    [[nodiscard]] bool feasible(std::size_t stretch) const {
        return (stretch > 0 || std::isinf(actions.lo)) &&
               (stretch < breakpoints.size() || std::isinf(actions.hi));
    }
    [[nodiscard]] Stretch stretch(std::size_t i) const {
        Interval range;
        if (i > 0)
            range.lo = breakpoints[i - 1].action;
        if (i < breakpoints.size())
            range.hi = breakpoints[i].action;
        return i <= origin ? Stretch{range, range.hi, breakpoints[i].below, expansions[i]}
                           : Stretch{range, range.lo, breakpoints[i - 1].above, expansions[i]};
    }
    [[nodiscard]] double roundingAt(double action) const {
        return scale.actionRounding + tolerance::arithmetic * std::abs(action);
    }
    /// Whether all of a strategy's actions are within the bounds, to rounding.
    [[nodiscard]] bool allows(const Strategy& strategy) const;
    /// The largest difference from the payoff `value` that is a tie.
    [[nodiscard]] double tieAt(double value) const {
        return scale.payoffRounding + tolerance::arithmetic * std::abs(value);
    }
    /// Whether every type is indifferent between the two, to this share of a tie.
    [[nodiscard]] bool tied(const PayoffLine& x, const PayoffLine& y, double share = 1) const {
        const double low = x.at(types.lo), high = x.at(types.hi);
        return std::abs(low - y.at(types.lo)) <= share * tieAt(low) &&
               std::abs(high - y.at(types.hi)) <= share * tieAt(high);
    }
    /// Whether every type is indifferent between all actions of a feasible stretch.
    [[nodiscard]] bool flat(std::size_t stretch) const;
    /// The first breakpoint at or above `action`, which is also the stretch that holds it.
    [[nodiscard]] std::size_t firstFrom(double action) const;
    /// The place of a feasible action, to rounding.
    [[nodiscard]] Place locate(double action) const;
    [[nodiscard]] PayoffLine lineAt(double action) const;
};

/// Throws std::range_error if a payoff overflows, or the breakpoints would not fit in memory.
PayoffCurve curveOf(const Game& game, std::size_t seat, std::span<const WeightedStrategy> mixture);

} // namespace riposte::detail
