#include "exact/exact_engine.h"

#include "dynamics/search/search.h"

#include <cmath>
#include <stdexcept>

namespace riposte::detail {
namespace {

/// A stake this many times a seat's own payoff scale takes its place.
constexpr double dwarfingStake = 4;

// A seat's own scale follows the spread of its types. A bidder whose value is all but known has
// next to none, and yet its bids may have to range as widely as its rival's. Its stake is then what
// it gains by winning at a bid like the rival's least or greatest type, up to the cost of that
// range.
Scale scaleAgainstRival(const Game& game, std::size_t seat) {
    Scale scale = scaleOf(game, seat);
    const Player& own = game.player(seat);
    const Interval rival = game.opponent(seat).prior.support();
    double prize = 0;
    for (const Case& each : own.payoff.cases)
        for (const double bid : {own.actions.clamp(rival.lo), own.actions.clamp(rival.hi)})
            if (const LinearTerms& l = each.terms; l.theta != 0 && l.theta == -(l.rho + l.rhoOther))
                prize = std::max(prize, l.theta * (own.prior.quantile(0.5) - bid));
    const double stake =
        std::min(prize, scale.payoffs * scaleOf(game, seat + 1).actions / scale.actions);
    if (stake > dwarfingStake * scale.payoffs)
        scale.payoffs = stake;
    return scale;
}

std::vector<Role> rolesOf(const Game& game, const ExactEngine::Labels& labels) {
    if (game.players.empty() || game.players.size() > 2)
        throw std::invalid_argument("the exact method takes one role, or two");
    std::vector<Role> roles;
    for (const Player& player : game.players)
        roles.push_back({.name = player.name,
                         .count = game.symmetric() ? 2U : 1U,
                         .prior = player.prior,
                         .actions = player.actions,
                         .scale = scaleAgainstRival(game, roles.size())});
    for (std::size_t i = 0; i < labels.size(); ++i)
        std::tie(roles.at(i).typeLabel, roles.at(i).actionLabel) = labels[i];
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

ExactEngine::ExactEngine(Game game, std::vector<Measure> measures, const Labels& labels)
    : Implementation(Accuracy::Exact, rolesOf(game, labels), namesOf(measures)),
      game_(std::move(game)), measures_(std::move(measures)) {}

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

std::vector<Bounded> ExactEngine::payoffs(const Strategies& strategies) const {
    std::vector<Bounded> values;
    values.reserve(strategies.size());
    for (const double payoff : evaluate(game_, strategies).expectedPayoffs)
        values.push_back({payoff});
    return values;
}

// In next to every play, the same case applies to each player and no action enters its payoff.
bool ExactEngine::nothingHappens(const Strategies& strategies) const {
    constexpr int samples = 256;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Payoff& payoff = game_.player(seat).payoff;
        const double rounding = roles[seat % roles.size()].scale.actionRounding;
        const auto actionsOf = [&](std::size_t whose) {
            std::vector<double> actions(samples);
            double rank = -0.5;
            for (double& action : actions)
                action = strategyOf(strategies, whose)
                             .at(game_.player(whose).prior.quantile(++rank / samples));
            return actions;
        };
        const std::vector<double> own = actionsOf(seat), other = actionsOf(seat + 1);
        const LinearTerms& usual = payoff.match(own[0], other[0], rounding).terms;
        const bool priced = usual.rho != 0 || payoff.shared.ta != 0 || payoff.shared.aa != 0;
        if (usual.rhoOther != 0)
            return false;
        for (const double action : own) {
            if (priced && std::abs(action) > rounding)
                return false;
            for (const double otherAction : other)
                if (payoff.match(action, otherAction, rounding).terms != usual)
                    return false;
        }
    }
    return true;
}

const Game& gameOf(const Search& search) {
    return dynamic_cast<const ExactEngine&>(search.engine().implementation()).game();
}

} // namespace riposte::detail

namespace riposte {

Engine::Engine(Game game, std::vector<Measure> measures)
    : Engine(std::make_shared<const detail::ExactEngine>(std::move(game), std::move(measures))) {}

} // namespace riposte
