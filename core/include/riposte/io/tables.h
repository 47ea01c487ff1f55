#pragma once

#include <riposte/analysis/finite_game.h>
#include <riposte/analysis/sweep.h>

#include <iosfwd>

// Results in the formats of other programs.
namespace riposte {

/// A line for each row of a sweep over `parameter`: its value, outcome, ε, ex-ante ε, each seat's
/// expected payoff and each measure. `game` and `measures` give the columns their names.
std::string sweepCsv(const std::string& parameter, const Game& game,
                     std::span<const Measure> measures, std::span<const SweepRow> rows);

/// The same for any game, followed by the error of each payoff and measure.
std::string sweepCsv(const std::string& parameter, const Engine& engine,
                     std::span<const SweepRow> rows);

/// Writes the finite game in Gambit's extensive form (.efg). Chance draws every type, and then each
/// player acts knowing only its own. Equal payoffs share an outcome. A payoff that is not a real
/// number becomes a loss a million times the size of the others.
void writeEfg(std::ostream& out, const FiniteGame& finite, const std::string& title);
/// The same, with the players' names from `game`.
void writeEfg(std::ostream& out, const FiniteGame& finite, const Game& game,
              const std::string& title);

} // namespace riposte
