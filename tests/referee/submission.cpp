#include "referee/submission.h"

namespace riposte::referee {

Submission Submission::of(const ExactGame& game, std::size_t seat, const Units& units) {
    const Game rounded = toDoubles(game, units);
    Strategies strategies;
    for (const ExactPlayer& player : game)
        strategies.push_back(toDoubles(player.strategy, units));
    const Strategy alternative = toDoubles(game[(seat + 1) % game.size()].alternative, units);
    std::vector<WeightedStrategy> mixture{{&opponentOf(strategies, seat), 2}};
    if (!alternative.pieces.empty())
        mixture.push_back({&alternative, 1});
    const ExpectedPayoff payoff(rounded, seat, mixture);
    return {units,
            rounded,
            seat,
            strategies,
            mixture.size() > 1,
            payoff,
            payoff.respond(strategies[seat])};
}

} // namespace riposte::referee
