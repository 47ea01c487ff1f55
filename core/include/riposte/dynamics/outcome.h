#pragma once

#include <string_view>

namespace riposte {

/// Why a computation stopped.
enum class Outcome { Converged, Cycle, Stalled, Limit, Unbounded, Cancelled };

/// "converged", "cycle", "stalled", "limit", "unbounded" or "cancelled".
std::string_view nameOf(Outcome outcome);

/// Which limit ended a computation whose outcome is Outcome::Limit.
enum class LimitKind {
    None,
    Iterations,
    Pieces,
    Time,
    /// The search tried all that it knows.
    Methods,
    /// The numbers, or the breakpoints of the expected payoff, grew past what can be held.
    Range
};

} // namespace riposte
