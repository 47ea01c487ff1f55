#pragma once

#include <riposte/io/verdict.h>

namespace riposte::io {

/// The most pieces that are spelt out on one line.
inline constexpr std::size_t piecesInLine = 3;

/// Who takes a tiny step to reach the other side of a jump in a payoff. Empty if nobody does.
std::string explainTinyStep(const Engine& engine, const Strategies& strategies);

} // namespace riposte::io
