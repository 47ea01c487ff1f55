#include <riposte/response/profile.h>

#include "response/profile_of.h"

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
    std::vector<Regret> regrets;
    regrets.reserve(payoffs.size());
    for (std::size_t seat = 0; seat < payoffs.size(); ++seat)
        regrets.push_back(payoffs[seat].regret(strategyOf(strategies, seat), stop));
    return detail::profileOf(std::move(strategies), regrets,
                             payoffs.empty() ? Accuracy::Exact : payoffs.front().accuracy());
}

Profile detail::profileOf(Strategies strategies, std::span<const Regret> regrets,
                          Accuracy accuracy) {
    Profile profile{std::move(strategies), 0, 0, {}, accuracy};
    for (const Regret& regret : regrets) {
        profile.epsilon = std::max(profile.epsilon, regret.worst);
        profile.epsilonExAnte = std::max(profile.epsilonExAnte, regret.exAnte);
        profile.expectedPayoffs.push_back(regret.payoff);
        profile.epsilonError = std::max(profile.epsilonError, regret.worstError);
        profile.regrets.push_back(regret.worst);
        profile.integrationErrors.push_back(regret.payoffError);
        if (regret.scale)
            profile.scales.push_back(*regret.scale);
    }
    return profile;
}

} // namespace riposte
