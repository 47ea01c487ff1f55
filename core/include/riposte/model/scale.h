#pragma once

#include <riposte/model/game.h>

namespace riposte {

/// The natural units of one seat's side of a game. They follow a change of units and ignore a
/// shift of origin, and every tolerance is a multiple of one of them.
struct Scale {
    double types = 1;
    double actions = 1;
    double payoffs = 1;
    /// Differences this small are rounding. These also grow with the distance from the origin.
    double typeRounding = 0;
    double actionRounding = 0;
    double payoffRounding = 0;
};

Scale scaleOf(const Game& game, std::size_t seat);

/// The largest ε that counts as zero by default: 1e-9 of the game's payoff scale.
double defaultTolerance(const Game& game);

} // namespace riposte
