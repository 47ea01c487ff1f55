#pragma once

#include "core/paper_games.h"

#include <string>

namespace riposte::test {

/// A game whose equilibrium is curved and known in closed form, for each role.
struct CurvedEquilibrium {
    std::string name;
    Game game;
    std::vector<std::function<double(double)>> bids;
    /// Lower types are indifferent, and have no single answer.
    double lowestType = -infinity;

    [[nodiscard]] double gapOf(const Strategies& strategies) const {
        double gap = 0;
        for (std::size_t seat = 0; seat < bids.size(); ++seat)
            gap = std::max(gap, paper::gapFrom(strategies.at(seat), bids[seat], {lowestType}));
        return gap;
    }
};

inline Strategies truthful(const Game& game) {
    Strategies seeds;
    seeds.reserve(game.players.size());
    for (const Player& player : game.players)
        seeds.push_back(Strategy::linear(player.prior.types(), 1, 0));
    return seeds;
}

inline std::vector<CurvedEquilibrium> curvedEquilibria() {
    return {{"all-pay", paper::allPay(), {[](double t) { return t * t / 2; }}},
            {"first-price-reserve",
             paper::firstPriceWithReserve(0.5),
             {[](double t) { return (t * t + 0.25) / (2 * t); }},
             0.5},
            {"first-price-two-step-prior",
             paper::firstPrice(Prior({0, 0.5, 1}, {3, 1}), {0, infinity}),
             {[](double t) { return t <= 0.5 ? t / 2 : (t * t + 0.5) / (2 * t + 2); }}},
            {"first-price-asymmetric",
             paper::weakAndStrong(),
             {[](double t) { return t / (1 + std::sqrt(1 - 0.75 * t * t)); },
              [](double t) { return t / (1 + std::sqrt(1 + 0.75 * t * t)); }}}};
}

} // namespace riposte::test
