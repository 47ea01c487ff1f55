#pragma once

#include <riposte/io/verdict.h>

namespace riposte::io {

/// The most pieces that are spelt out on one line.
inline constexpr std::size_t piecesInLine = 3;

/// The strategies with their numbers rounded to simple fractions, unless that would cross a jump in
/// a payoff.
Strategies headlineStrategies(const Engine& engine, const Strategies& strategies);

/// "a(t) = t/2", or with "≈" where `near`, which is the strategy so rounded, reads otherwise.
std::string strategyPhrase(const Engine& engine, std::size_t seat, const Strategy& strategy,
                           const Strategy& near);

/// Who takes a tiny step to reach the other side of a jump in a payoff. Empty if nobody does.
std::string explainTinyStep(const Engine& engine, const Strategies& strategies);

} // namespace riposte::io
