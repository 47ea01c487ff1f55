#include <riposte/response/best_response.h>

#include "response/regret.h"
#include "response/tie_rule.h"

#include <array>
#include <stdexcept>

namespace riposte {

struct ExpectedPayoff::Data {
    Prior prior;
    /// The coefficient of t², which the curve leaves out.
    double tt = 0;
    detail::PayoffCurve curve;
    detail::Envelope envelope;
    std::optional<Unbounded> unbounded;
};

namespace {

double meanSquareOf(const Prior& prior) {
    double sum = 0;
    for (std::size_t bin = 0; bin < prior.bins(); ++bin) {
        const double lo = prior.edges()[bin], hi = prior.edges()[bin + 1];
        sum += prior.masses()[bin] * (lo * lo + lo * hi + hi * hi) / 3;
    }
    return sum;
}

void requirePieces(const Strategy& strategy) {
    if (strategy.pieces.empty())
        throw std::invalid_argument("a strategy needs at least one piece");
}

} // namespace

ExpectedPayoff::ExpectedPayoff(const Game& game, std::size_t seat, const Strategy& opponent)
    : ExpectedPayoff(game, seat, std::array{WeightedStrategy{&opponent}}) {}

ExpectedPayoff::ExpectedPayoff(const Game& game, std::size_t seat,
                               std::span<const WeightedStrategy> mixture) {
    const auto playable = [](const Player& player) {
        return !player.payoff.cases.empty() && player.actions.width() >= 0;
    };
    if (game.players.empty() || !std::all_of(game.players.begin(), game.players.end(), playable))
        throw std::invalid_argument("a game needs players, each with a payoff and some action");
    const Player& player = game.player(seat);
    auto data = std::make_shared<Data>(
        Data{player.prior, player.payoff.shared.tt, detail::curveOf(game, seat, mixture)});
    data->envelope = detail::envelopeOf(data->curve);
    const Interval support = player.prior.support();
    for (const Side direction : {Side::Below, Side::Above})
        if (const auto types = detail::unboundedTypes(data->curve, direction, support))
            data->unbounded = Unbounded{*types, direction};
    data_ = std::move(data);
}

double ExpectedPayoff::at(double type, double action) const {
    return data_->curve.worth(data_->curve.actions.clamp(action)).at(type) +
           data_->tt * type * type;
}

double ExpectedPayoff::best(double type) const {
    for (const Side direction : {Side::Below, Side::Above})
        if (detail::unboundedTypes(data_->curve, direction, {type, type}))
            return infinity;
    return detail::reignAt(data_->envelope, type)->value.at(type) + data_->tt * type * type;
}

std::vector<double> ExpectedPayoff::breakpoints() const {
    std::vector<double> actions;
    actions.reserve(data_->curve.breakpoints.size());
    for (const detail::Breakpoint& point : data_->curve.breakpoints)
        actions.push_back(point.action);
    return actions;
}

Response ExpectedPayoff::respond(const Strategy& current) const {
    requirePieces(current);
    const auto& [prior, tt, curve, envelope, unbounded] = *data_;
    if (unbounded)
        return {.unbounded = unbounded};
    if (detail::isBest(curve, envelope, prior, current))
        return {current};
    if (Strategy truthful = Strategy::linear(curve.types, 1, 0);
        detail::isBest(curve, envelope, prior, truthful))
        return {std::move(truthful)};
    return detail::chooseActions(curve, envelope, current);
}

Regret ExpectedPayoff::regret(const Strategy& strategy, const std::stop_token& stop) const {
    requirePieces(strategy);
    const auto& [prior, tt, curve, envelope, unbounded] = *data_;
    const Interval used = strategy.actions();
    const bool feasible = curve.allows(used.lo) && curve.allows(used.hi);
    Regret regret =
        feasible ? detail::regretOf(curve, envelope, prior, strategy, stop)
                 : detail::regretOf(curve, envelope, prior, clamped(strategy, curve.actions), stop);
    if (tt != 0)
        regret.payoff += tt * meanSquareOf(prior);
    if (const double blur = curve.scale.payoffRounding;
        blur > tolerance::coarse * curve.scale.payoffs)
        regret.worst = std::max(regret.worst, 2 * blur);
    if (unbounded)
        return {infinity, unbounded->types.middle(), infinity, regret.payoff};
    if (!std::isfinite(regret.payoff + regret.worst))
        throw std::range_error("the game's numbers are too large to compute with");
    return regret;
}

Response bestResponse(const Game& game, const Strategies& strategies, std::size_t seat) {
    return ExpectedPayoff(game, seat, opponentOf(strategies, seat))
        .respond(strategyOf(strategies, seat));
}

} // namespace riposte
