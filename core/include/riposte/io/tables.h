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

/// Writes the finite game in Gambit's extensive form (.efg). Chance draws both types, and then each
/// player acts knowing only its own. `game` gives the players' names.
void writeEfg(std::ostream& out, const FiniteGame& finite, const Game& game,
              const std::string& title);

} // namespace riposte
