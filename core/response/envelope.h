#pragma once

#include "response/payoff_curve.h"

#include <cstdint>

namespace riposte::detail {

/// A candidate's expected payoff as a function of the type: line(t) + curvature·(t − pivot)². It is
/// a line for a fixed action, and a parabola for the stationary action of a concave stretch.
struct ValueCurve {
    PayoffLine line;
    double curvature = 0;
    double pivot = 0;

    [[nodiscard]] double at(double type) const {
        return line.at(type) + curvature * (type - pivot) * (type - pivot);
    }
    [[nodiscard]] double slopeAt(double type) const {
        return line.g + 2 * curvature * (type - pivot);
    }
};

/// A segment of the upper envelope: the types, from the end of the last one up to `to`, for which
/// one candidate is best.
struct Segment {
    static constexpr std::uint32_t fixedAction = UINT32_MAX;

    double to = 0;
    ValueCurve value;
    /// The stretch whose stationary action is best. Otherwise the best actions are all those whose
    /// payoff line is `value.line`.
    std::uint32_t stretch = fixedAction;
};

using Envelope = LargeVector<Segment>;

/// V(t) = sup EU(t, ·) over the player's types, leaving aside any unbounded direction. Runs of
/// actions along which G is monotone are scanned with a stack, and their envelopes are merged in
/// pairs: O(n log r) for n breakpoints in r runs. No segment is as narrow as rounding.
Envelope envelopeOf(const PayoffCurve& curve);

/// The segment that holds `type`, or the nearest one.
inline Envelope::const_iterator segmentAt(const Envelope& envelope, double type) {
    return std::partition_point(envelope.begin(), envelope.end() - 1,
                                [type](const Segment& segment) { return segment.to < type; });
}

/// The best action strictly inside a concave stretch, if it is the same for all types.
std::optional<double> peakOf(const PayoffCurve& curve, const Stretch& stretch);

/// The types, among `types`, whose payoff is unbounded in that direction.
std::optional<Interval> unboundedTypes(const PayoffCurve& curve, Side direction, Interval types);

} // namespace riposte::detail
