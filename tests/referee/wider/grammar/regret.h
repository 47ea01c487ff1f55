#pragma once

#include "referee/wider/grammar/rivals.h"

namespace riposte::referee::grammar {

/// One type's change of action.
struct Regret {
    /// Less an allowance for rounding. Infinite if `played` is closed.
    double gain = 0;
    std::size_t role = 0;
    double position = 0;
    double played = 0;
    double better = 0;
};

/// What a search over one role's types and actions finds.
struct Findings {
    /// The change that gains most.
    Regret worst;
    /// The most that a middling type's payoff moves with another action in play, with half or twice
    /// its own, or with a step of 1.
    double stakes = 0;
};

Findings search(const Play& play, const std::vector<Rivals>& rivals,
                const std::vector<Lines>& strategies, std::size_t role);

/// The gain of the same change, by this play's rule of integration.
double gainOf(const Play& play, const std::vector<Rivals>& rivals, const Lines& lines,
              const Regret& regret);

} // namespace riposte::referee::grammar
