#pragma once

#include "response/envelope.h"

namespace riposte::detail {

/// Turns the envelope into a strategy, choosing range by range among actions that tie: the third
/// part of the tie rule of ExpectedPayoff::respond.
Response chooseActions(const PayoffCurve& curve, const Envelope& envelope, const Strategy& current);

} // namespace riposte::detail
