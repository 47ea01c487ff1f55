#pragma once

#include "response/envelope.h"

namespace riposte::detail {

/// The exact regret and payoff of a strategy whose actions are feasible, leaving out the curve's
/// baseline. The cost is linear in the pieces, bins, segments and breakpoints, with a factor of
/// log n for a jagged strategy that passes each breakpoint many times. Throws Cancelled.
Regret regretOf(const PayoffCurve& curve, const Envelope& envelope, const Prior& prior,
                const Strategy& strategy, const std::stop_token& stop);

/// Whether every type of positive density takes one of its best actions. Regret alone cannot tell:
/// an action 1e-7 from a smooth peak loses nothing that a double can hold.
bool isBest(const PayoffCurve& curve, const Envelope& envelope, const Prior& prior,
            const Strategy& strategy);

} // namespace riposte::detail
