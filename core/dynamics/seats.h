#pragma once

#include <riposte/response/profile.h>

namespace riposte::detail {

/// What each strategy's seat faces.
std::vector<ExpectedPayoff> payoffsAgainst(const Game& game, const Strategies& strategies);

/// The larger of the two seats' distances.
double distanceBetween(const Game& game, const Strategies& first, const Strategies& second);

std::size_t piecesIn(const Strategies& strategies);

/// The smaller of the two seats' action scales.
double actionScaleOf(const Game& game);

} // namespace riposte::detail
