#pragma once

#include "numerical/integration/own_play.h"

namespace riposte::numerical::integration {

/// The regret of a strategy, by an adaptive search over types. `worst` is the most that was found
/// plus an allowance for what may have been missed, and `worstError` covers the truth on both
/// sides. A listed type that mixes is judged by its mixture's mean payoff. Throws Cancelled.
Regret regretOf(const Setting& setting, const Strategy& strategy, const std::stop_token& stop);

/// The same for the continuous types in `covered`, without the payoff.
Regret continuousRegret(const Setting& setting, const OwnPlay& play, Interval covered,
                        const std::stop_token& stop);

} // namespace riposte::numerical::integration
