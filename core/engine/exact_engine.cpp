#include "engine/exact_engine.h"

#include <stdexcept>

namespace riposte::detail {
namespace {

std::vector<Role> rolesOf(const Game& game) {
    if (game.players.empty() || game.players.size() > 2)
        throw std::invalid_argument("the exact method takes one role, or two");
    std::vector<Role> roles;
    for (const Player& player : game.players)
        roles.push_back({.name = player.name,
                         .count = game.symmetric() ? 2U : 1U,
                         .prior = player.prior,
                         .actions = player.actions,
                         .scale = scaleOf(game, roles.size())});
    return roles;
}

std::vector<std::string> namesOf(const std::vector<Measure>& measures) {
    std::vector<std::string> names;
    names.reserve(measures.size());
    for (const Measure& measure : measures)
        names.push_back(measure.name);
    return names;
}

} // namespace

ExactEngine::ExactEngine(Game game, std::vector<Measure> measures)
    : Implementation(Accuracy::Exact, rolesOf(game), namesOf(measures)), game_(std::move(game)),
      measures_(std::move(measures)) {}

ExpectedPayoff ExactEngine::facing(std::size_t seat,
                                   std::span<const Strategies* const> profiles) const {
    std::vector<WeightedStrategy> mixture;
    mixture.reserve(profiles.size());
    for (const Strategies* profile : profiles)
        mixture.push_back({&opponentOf(*profile, seat)});
    return {game_, seat, mixture};
}

std::vector<Bounded> ExactEngine::measures(const Strategies& strategies,
                                           const std::stop_token& stop) const {
    std::vector<Bounded> values;
    for (const double value : averages(game_, strategies, measures_, stop))
        values.push_back({value});
    return values;
}

} // namespace riposte::detail
