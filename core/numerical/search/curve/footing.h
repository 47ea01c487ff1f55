#pragma once

#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// Where the competition on an axis starts.
struct Footing {
    /// The place of those who stay out, and the first at which anybody competes.
    double out = 0;
    double start = 0;
    /// The next corner, which the competition must not pass.
    double ceiling = infinity;
    /// Whether `start` is no corner, but what more players would always pay than there are prizes.
    bool raised = false;
    /// Whether some types would pay more than `start`, and still may never win.
    bool sureLosers = false;
    /// Whether losers pay nothing, and no reserve keeps out a type that could win.
    bool freeEntry = false;
    /// For each seat, in its payoff scale: about what it costs to climb and still come last.
    std::vector<double> sunk;

    [[nodiscard]] bool losersPay() const { return *std::ranges::max_element(sunk) > 0; }
};

/// Nothing unless all seats have continuous types and actions, and pay to climb from one place.
std::optional<Footing> footingOf(const TieGame& game);

/// The place within `range` at which a prize is worth nothing to a type that wins it over the types
/// behind the cuts. The payoff is that of the case at `range.lo` or at `floor`, whichever is
/// further.
double mostWorthPaying(const TiePayoff& payoff, double position, std::span<const Cut> cuts,
                       Interval range, double floor);

} // namespace riposte::numerical
