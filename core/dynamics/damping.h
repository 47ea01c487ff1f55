#pragma once

#include <riposte/engine/role.h>

namespace riposte::detail {

/// The strategy that lies `share` of the way from `current` to `response`. Nothing lies between
/// listed actions, so there that share of each range of positions on which the two differ changes
/// over: a cutoff moves part of its way, and a listed type shifts part of its probability.
Strategy damped(const Role& role, const Strategy& current, const Strategy& response, double share);

} // namespace riposte::detail
