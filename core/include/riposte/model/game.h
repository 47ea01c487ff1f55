#pragma once

#include <riposte/model/interval.h>
#include <riposte/model/payoff.h>
#include <riposte/model/prior.h>
#include <riposte/model/strategy.h>

#include <string>
#include <vector>

namespace riposte {

struct Player {
    std::string name;
    Prior prior;
    Interval actions;
    Payoff payoff;
    bool operator==(const Player&) const = default;
};

/// Two players sit in seats 0 and 1. A symmetric game lists one role, which both seats play.
struct Game {
    std::vector<Player> players;

    [[nodiscard]] bool symmetric() const { return players.size() == 1; }
    [[nodiscard]] const Player& player(std::size_t seat) const {
        return players[seat % players.size()];
    }
    [[nodiscard]] const Player& opponent(std::size_t seat) const { return player(seat + 1); }
    bool operator==(const Game&) const = default;
};

/// A strategy per seat. In a symmetric game a single strategy stands for both seats.
using Strategies = std::vector<Strategy>;

inline const Strategy& strategyOf(const Strategies& strategies, std::size_t seat) {
    return strategies[seat % strategies.size()];
}

inline const Strategy& opponentOf(const Strategies& strategies, std::size_t seat) {
    return strategyOf(strategies, seat + 1);
}

} // namespace riposte
