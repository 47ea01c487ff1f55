#pragma once

#include <riposte/response/profile.h>

namespace riposte::detail {

/// The profile whose seats have these regrets.
Profile profileOf(Strategies strategies, std::span<const Regret> regrets, Accuracy accuracy);

} // namespace riposte::detail
