#include "dynamics/seats.h"

namespace riposte::detail {

double distanceBetween(const Engine& engine, const Strategies& first, const Strategies& second) {
    double largest = 0;
    for (std::size_t seat = 0; seat < std::max(first.size(), second.size()); ++seat)
        largest = std::max(
            largest, distance(engine, seat, strategyOf(first, seat), strategyOf(second, seat)));
    return largest;
}

std::size_t piecesIn(const Strategies& strategies) {
    std::size_t count = 0;
    for (const Strategy& strategy : strategies)
        count += strategy.pieces.size();
    return count;
}

} // namespace riposte::detail
