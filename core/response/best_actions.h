#pragma once

#include "response/envelope.h"

namespace riposte::detail {

/// A connected set of actions that are best throughout one reign.
struct Option {
    std::uint32_t reign = 0;
    /// False if the supremum is only approached at `actions`, which is then a single breakpoint.
    bool attained = true;
    bool openBelow = false;
    bool openAbove = false;
    Interval actions;
    /// The lowest and highest action to play: an open end is moved a small step inwards, and a
    /// supremum that is not attained a small step to its side.
    Interval playable;
};

/// The best actions of every reign of a fixed action, in order of reign and then of action. Each
/// such reign has at least one, and they are either all attained or all not.
LargeVector<Option> bestActionsOf(const PayoffCurve& curve, const Envelope& envelope);

} // namespace riposte::detail
