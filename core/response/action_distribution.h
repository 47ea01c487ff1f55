#pragma once

#include "model/large_vector.h"

#include <riposte/response/best_response.h>

namespace riposte::detail {

/// The probability of an event, and the integrals of t′ and a′ over it.
struct Moments {
    double mass = 0;
    double type = 0;
    double action = 0;
};

/// How the moments grow with a′ = x + d: mass by `mass`·dd and type by (`type` + `typeSlope`·d)·dd.
struct Density {
    double mass = 0;
    double type = 0;
    double typeSlope = 0;
};

/// An action of the opponent at which its distribution has an atom or changes density.
struct Level {
    double action = 0;
    /// Over a′ < action, and over a′ ≤ action.
    Moments below;
    Moments upTo;
    /// From here to the next level.
    Density density;

    /// The moments over a′ < action + offset, for an offset that stays short of the next level.
    [[nodiscard]] Moments beyond(double offset) const {
        const double mass = density.mass * offset;
        return {upTo.mass + mass,
                upTo.type + (density.type + density.typeSlope * offset / 2) * offset,
                upTo.action + mass * (action + offset / 2)};
    }
};

/// The joint distribution of the opponent's type and action, cumulated over its action.
struct ActionDistribution {
    /// In order, and further apart than rounding. Never empty.
    LargeVector<Level> levels;
    /// E[t′²], E[t′a′] and E[a′²].
    double typeType = 0;
    double typeAction = 0;
    double actionAction = 0;

    [[nodiscard]] const Moments& total() const { return levels.back().upTo; }
};

/// Actions within `rounding` become one level, so a piece that rises by less is an atom.
ActionDistribution distributionOf(const Prior& prior, std::span<const WeightedStrategy> mixture,
                                  double rounding);

} // namespace riposte::detail
