#include "dynamics/seats.h"

#include <riposte/model/scale.h>

namespace riposte::detail {

std::vector<ExpectedPayoff> payoffsAgainst(const Game& game, const Strategies& strategies) {
    std::vector<ExpectedPayoff> payoffs;
    payoffs.reserve(strategies.size());
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        payoffs.emplace_back(game, seat, opponentOf(strategies, seat));
    return payoffs;
}

double distanceBetween(const Game& game, const Strategies& first, const Strategies& second) {
    double largest = 0;
    for (std::size_t seat = 0; seat < std::max(first.size(), second.size()); ++seat)
        largest = std::max(largest,
                           distance(game, seat, strategyOf(first, seat), strategyOf(second, seat)));
    return largest;
}

std::size_t piecesIn(const Strategies& strategies) {
    std::size_t count = 0;
    for (const Strategy& strategy : strategies)
        count += strategy.pieces.size();
    return count;
}

double actionScaleOf(const Game& game) {
    return std::min(scaleOf(game, 0).actions, scaleOf(game, 1).actions);
}

} // namespace riposte::detail
