#include <riposte/response/profile.h>

#include <stdexcept>

namespace riposte {

Profile evaluate(const Game& game, Strategies strategies, const std::stop_token& stop) {
    if (strategies.empty() || strategies.size() > 2)
        throw std::invalid_argument("a Game has two seats, and takes one strategy or two");
    std::vector<ExpectedPayoff> payoffs;
    payoffs.reserve(strategies.size());
    for (std::size_t seat = 0; seat < std::max(strategies.size(), game.players.size()); ++seat)
        payoffs.emplace_back(game, seat, opponentOf(strategies, seat));
    return evaluate(payoffs, std::move(strategies), stop);
}

Profile evaluate(std::span<const ExpectedPayoff> payoffs, Strategies strategies,
                 const std::stop_token& stop) {
    Profile profile{std::move(strategies), 0, 0, {}};
    for (std::size_t seat = 0; seat < payoffs.size(); ++seat) {
        const Regret regret = payoffs[seat].regret(strategyOf(profile.strategies, seat), stop);
        profile.epsilon = std::max(profile.epsilon, regret.worst);
        profile.epsilonExAnte = std::max(profile.epsilonExAnte, regret.exAnte);
        profile.expectedPayoffs.push_back(regret.payoff);
        profile.accuracy = payoffs[seat].accuracy();
        profile.epsilonError = std::max(profile.epsilonError, regret.worstError);
        profile.regrets.push_back(regret.worst);
        profile.integrationErrors.push_back(regret.payoffError);
    }
    return profile;
}

} // namespace riposte
