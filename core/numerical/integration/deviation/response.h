#pragma once

#include "numerical/integration/setting.h"

namespace riposte::numerical::integration {

/// The best response, with knots added until it follows the best actions. Where several are best it
/// is `current` if that is best for every type, then a = t if that is, and otherwise the line
/// through the neighbouring types, the current action, or the nearest to it. Throws Cancelled.
Response responseTo(const Setting& setting, const Strategy& current, const std::stop_token& stop);

} // namespace riposte::numerical::integration
