#pragma once

#include "response/envelope.h"

namespace riposte::detail {

/// A connected set of actions that are best throughout one segment.
struct ActionSet {
    std::uint32_t segment = 0;
    /// False if the supremum is only approached at `actions`, which is then a single breakpoint.
    bool attained = true;
    bool openBelow = false;
    bool openAbove = false;
    Interval actions;
    /// The lowest and highest action to play: an open end is moved a small step inwards, and a
    /// supremum that is not attained a small step to its side.
    Interval playable;
};

/// The best actions of every segment of a fixed action, in order of segment and then of action. A
/// segment's sets are either all attained or all not. One that has none is tied with the last that
/// has some, and shares them.
LargeVector<ActionSet> bestActionsOf(const PayoffCurve& curve, const Envelope& envelope);

} // namespace riposte::detail
