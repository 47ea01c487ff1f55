#pragma once

#include "numerical/integration/integrator.h"

namespace riposte::numerical::integration {

/// The integrator behind the library's interface, with best responses and regrets.
ExpectedPayoff expectedPayoffOf(Integrator integrator);

} // namespace riposte::numerical::integration
