#pragma once

#include <riposte/model/strategy.h>

namespace riposte::bench {

enum class Ranges {
    /// Try every candidate in every range of types between crossings.
    TryAll,
    /// Try them only after a crossing that involves the best one so far.
    SkipIdle
};

/// The best response in a first-price auction with uniform types on [0, 1], by comparing all pairs
/// of candidates. It sums the expected payoff between each two breakpoints over the opponent's
/// pieces, finds the types at which each two candidates cross, sorts them, and picks the best
/// candidate in each range. It is spared cases, ties and atoms, which can only make it faster.
Strategy allPairsResponse(const Strategy& opponent, Ranges ranges);

} // namespace riposte::bench
