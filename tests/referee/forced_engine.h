#pragma once

#include "referee/referee.h"

namespace riposte::referee {

/// Forces the numerical engine onto the referee's games, and compares it with the exact one. Each
/// ε, payoff and expected payoff must lie within its stated error, no ε may be too low, and each
/// response must be nearly best by the exact method.
Report judgeNumericalEngine(std::uint64_t first, std::uint64_t count, Difficulty difficulty);

} // namespace riposte::referee
