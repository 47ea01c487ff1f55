#include <riposte/analysis/finite_game.h>

#include "analysis/spacing.h"
#include "model/tolerance.h"

#include <riposte/analysis/landscape.h>
#include <riposte/analysis/sweep.h>
#include <riposte/model/scale.h>

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte {
namespace {

Interval finiteActions(const Game& game, const Strategies& seeds, std::size_t seat) {
    const Interval bounds = game.player(seat).actions;
    if (std::isfinite(bounds.width()))
        return bounds;
    // Best responses often overshoot an equilibrium, so the seeds and two of them tend to bracket
    // it.
    Strategies next = seeds;
    for (std::size_t each = 0; each < next.size(); ++each)
        if (Response response = bestResponse(game, seeds, each); !response.unbounded)
            next[each] = std::move(response.strategy);
    const Interval first = playRange(game, seeds, seat);
    const Response second = bestResponse(game, next, seat);
    const Interval later = second.unbounded ? first : second.strategy.actions();
    const Interval range{std::min(first.lo, later.lo), std::max(first.hi, later.hi)};
    // Out to round numbers, but not for the sake of a bid "just above" one.
    const analysis::RoundStep step(range.width() / 10);
    const double slack = 1000 * tolerance::step * range.width();
    return {std::isfinite(bounds.lo) ? bounds.lo : step.times(step.below(range.lo + slack)),
            std::isfinite(bounds.hi) ? bounds.hi : step.times(step.above(range.hi - slack))};
}

std::vector<double> typeProbabilities(const Prior& prior, const std::vector<double>& types) {
    if (types.size() == 1)
        return {1};
    const Interval all = prior.types();
    const double step = types[1] - types[0];
    std::vector<double> weights;
    for (const double type : types) {
        const Interval near{all.clamp(type - step / 2), all.clamp(type + step / 2)};
        weights.push_back((prior.cdf(near.hi) - prior.cdf(near.lo)) / near.width());
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights)
        weight = prior.bins() == 1 ? 1 / static_cast<double>(types.size()) : weight / total;
    return weights;
}

} // namespace

FiniteGame::FiniteGame(Game game, const Strategies& seeds, std::size_t types, std::size_t actions)
    : game_(std::move(game)) {
    if (types < 1 || actions < 2)
        throw std::invalid_argument("a finite game needs at least one type and two actions");
    if (std::pow(static_cast<double>(types) * static_cast<double>(actions), 2) > maxPlays)
        throw std::invalid_argument(
            "a finite game's types times its actions must be at most 2,000");
    for (std::size_t index = 0; index < seats_.size(); ++index) {
        const Prior& prior = game_.player(index).prior;
        const Interval all = prior.types();
        // Both seats of a symmetric game get the same actions.
        const Interval range = finiteActions(game_, seeds, index % game_.players.size());
        FiniteSeat& seat = seats_.at(index);
        seat.types = evenlySpaced(types > 1 ? all.lo : all.middle(), all.hi, types);
        seat.probabilities = typeProbabilities(prior, seat.types);
        seat.actions = evenlySpaced(range.lo, range.hi, actions);
        rounding_.at(index) = scaleOf(game_, index).actionRounding;
    }
}

std::array<double, 2> FiniteGame::payoffs(std::array<std::size_t, 2> types,
                                          std::array<std::size_t, 2> actions) const {
    const auto payoffOf = [&](std::size_t own, std::size_t other) {
        const Play play{seat(own).types.at(types.at(own)), seat(own).actions.at(actions.at(own)),
                        seat(other).types.at(types.at(other)),
                        seat(other).actions.at(actions.at(other))};
        return game_.player(own).payoff.at(play, rounding_.at(own));
    };
    return {payoffOf(0, 1), payoffOf(1, 0)};
}

} // namespace riposte
