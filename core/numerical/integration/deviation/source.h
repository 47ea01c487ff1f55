#pragma once

#include "numerical/integration/integrator.h"

namespace riposte::numerical::integration {

/// The integrator behind the library's interface, with best responses and regrets. Those come from
/// `atStake`, which is `whole` or differs from it only by terms that no own action changes.
/// `stakesKnown` says whether the role's scales are those of scaleInPlay(), and not just a guess.
ExpectedPayoff expectedPayoffOf(Integrator whole, Integrator atStake, bool stakesKnown);

} // namespace riposte::numerical::integration
