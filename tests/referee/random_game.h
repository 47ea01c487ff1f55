#pragma once

#include "referee/exact_game.h"
#include "referee/referee.h"

namespace riposte::referee {

struct RandomGame {
    ExactGame game;
    /// The size of each nudge that was drawn, whether or not it was made.
    std::vector<double> nudges;
};

/// A small game whose numbers are simple fractions, so that ties and coincidences are common. A
/// hard one is then nudged off them: atoms are tilted or moved, by anything from 1e-14 to 1e-3, and
/// other numbers by a few ulps. Nudges up to `ignored` are left out, and nothing else changes.
RandomGame randomGame(std::uint64_t seed, Difficulty difficulty, double ignored = 0);

} // namespace riposte::referee
