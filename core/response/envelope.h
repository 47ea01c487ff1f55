#pragma once

#include "response/payoff_curve.h"

#include <cstdint>

namespace riposte::detail {

/// The value of a candidate as a function of the type: worth(t) + curvature·(t − pivot)². It is a
/// line for a fixed action, and a parabola for the stationary action of a concave stretch.
struct Value {
    Worth worth;
    double curvature = 0;
    double pivot = 0;

    [[nodiscard]] double at(double type) const {
        return worth.at(type) + curvature * (type - pivot) * (type - pivot);
    }
    [[nodiscard]] double slopeAt(double type) const {
        return worth.g + 2 * curvature * (type - pivot);
    }
};

/// The types, from where the last reign ended up to `to`, for which one candidate is best.
struct Reign {
    static constexpr std::uint32_t fixedAction = UINT32_MAX;

    double to = 0;
    Value value;
    /// The stretch whose stationary action is best. Otherwise the best actions are all those of
    /// this worth.
    std::uint32_t stretch = fixedAction;
};

using Envelope = LargeVector<Reign>;

/// V(t) = sup EU(t, ·) over the player's types, leaving aside any unbounded direction. Runs of
/// actions along which G is monotone are scanned with a stack, and their envelopes are merged in
/// pairs: O(n log r) for n breakpoints in r runs. No reign is as narrow as rounding.
Envelope envelopeOf(const PayoffCurve& curve);

/// The reign that holds `type`, or the nearest one.
inline Envelope::const_iterator reignAt(const Envelope& envelope, double type) {
    return std::partition_point(envelope.begin(), envelope.end() - 1,
                                [type](const Reign& reign) { return reign.to < type; });
}

/// The best action strictly inside a concave stretch, if it is the same for all types.
std::optional<double> peakOf(const PayoffCurve& curve, const Stretch& stretch);

/// The types, among `types`, whose payoff is unbounded in that direction.
std::optional<Interval> unboundedTypes(const PayoffCurve& curve, Side direction, Interval types);

} // namespace riposte::detail
