#pragma once

#include "numerical/integration/own_play.h"

namespace riposte::numerical::integration {

/// The regret of a strategy, by an adaptive search over types. `worst` is the most that was found
/// plus an allowance for what may have been missed, and `worstError` covers the truth on both
/// sides. A listed type that mixes is judged by its mixture's mean payoff. Throws Cancelled.
Regret regretOf(const Setting& setting, const Strategy& strategy, const std::stop_token& stop);

/// The ranges of a strategy's positions that have positive chance, cut at its jumps.
std::vector<Interval> stretchesOf(const Setting& setting, const OwnPlay& play, Interval covered);

/// A stretch without its very ends, where a single type may be unlike its neighbours.
Interval clearOfEnds(const Setting& setting, const OwnPlay& play, Interval stretch);

} // namespace riposte::numerical::integration
