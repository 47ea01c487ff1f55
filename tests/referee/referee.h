#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

/// Checks the solver on random games against brute force in GMP rationals.
/// docs/development/referees.md lists the checks and their allowances.
namespace riposte::referee {

enum class Difficulty {
    /// Simple fractions, judged as they are, and again in three other units.
    Plain,
    /// Slopes down to 1e-14 and breakpoints a few ulps apart, judged as the game they round to.
    Hard,
    /// Plain games whose strategies zigzag through dozens of breakpoints on every piece.
    Jagged,
    /// Plain games, judged on what the equilibrium search returns for them.
    Solved
};

struct Report {
    /// One line for each mismatch, which names its game.
    std::vector<std::string> mismatches;
    /// How many games had each feature, such as "unbounded" or "not attained".
    std::map<std::string, std::size_t> features;
};

/// Judges the games with seeds from `first` to first + count − 1, on all cores.
Report judgeGames(std::uint64_t first, std::uint64_t count, Difficulty difficulty);

/// The game with this seed and the solver's responses to it, as text.
std::string describeGame(std::uint64_t seed, Difficulty difficulty);

} // namespace riposte::referee
