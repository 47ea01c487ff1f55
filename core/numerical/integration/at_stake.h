#pragma once

#include "numerical/model/model.h"

namespace riposte::numerical::integration {

/// The payoff without the terms that every case adds and that no action of one's own changes. It
/// has the same regrets and best actions, and none of those terms' rounding. Empty if there are
/// none.
std::optional<Rule> partAtStake(const Rule& payoff);

} // namespace riposte::numerical::integration
