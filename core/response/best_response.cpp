#include <riposte/response/best_response.h>

#include "response/payoff_source.h"
#include "response/regret.h"
#include "response/tie_rule.h"

#include <array>
#include <stdexcept>

namespace riposte {
namespace {

double meanBaselineOf(const detail::PayoffCurve& curve, const Prior& prior) {
    double sum = 0;
    for (std::size_t bin = 0; bin < prior.bins(); ++bin) {
        const double lo = prior.edges()[bin], hi = prior.edges()[bin + 1];
        sum += prior.masses()[bin] * (curve.baseline.g * (lo + hi) / 2 +
                                      curve.baselineSquare * (lo * lo + lo * hi + hi * hi) / 3);
    }
    return sum + curve.baseline.h;
}

void requirePieces(const Strategy& strategy) {
    if (strategy.pieces.empty())
        throw std::invalid_argument("a strategy needs at least one piece");
}

class ClosedForm final : public ExpectedPayoff::Source {
public:
    ClosedForm(const Game& game, std::size_t seat, std::span<const WeightedStrategy> mixture)
        : prior_(game.player(seat).prior), curve_(detail::curveOf(game, seat, mixture)),
          envelope_(detail::envelopeOf(curve_)) {
        for (const Side direction : {Side::Below, Side::Above})
            if (const auto types = detail::unboundedTypes(curve_, direction, prior_.support()))
                unbounded_ = Unbounded{*types, direction};
    }

    [[nodiscard]] Accuracy accuracy() const override { return Accuracy::Exact; }

    [[nodiscard]] double at(double type, double action) const override {
        return curve_.lineAt(curve_.actions.clamp(action)).at(type) + curve_.baselineAt(type);
    }

    [[nodiscard]] double best(double type) const override {
        for (const Side direction : {Side::Below, Side::Above})
            if (detail::unboundedTypes(curve_, direction, {type, type}))
                return infinity;
        return detail::segmentAt(envelope_, type)->value.at(type) + curve_.baselineAt(type);
    }

    [[nodiscard]] std::vector<double> breakpoints() const override {
        std::vector<double> actions;
        actions.reserve(curve_.breakpoints.size());
        for (const detail::Breakpoint& point : curve_.breakpoints)
            actions.push_back(point.action);
        return actions;
    }

    [[nodiscard]] Response respond(const Strategy& current,
                                   const std::stop_token& /*stop*/) const override {
        if (unbounded_)
            return {.unbounded = unbounded_};
        if (detail::isBest(curve_, envelope_, prior_, current))
            return {current};
        if (Strategy truthful = Strategy::linear(curve_.types, 1, 0);
            detail::isBest(curve_, envelope_, prior_, truthful))
            return {std::move(truthful)};
        return detail::chooseActions(curve_, envelope_, current);
    }

    [[nodiscard]] Regret regret(const Strategy& strategy,
                                const std::stop_token& stop) const override {
        if (!curve_.allows(strategy))
            return infeasibleRegret(strategy, stop);
        Regret regret = detail::regretOf(curve_, envelope_, prior_, strategy, stop);
        regret.payoff += meanBaselineOf(curve_, prior_);
        if (curve_.regretRounding > tolerance::coarse * curve_.scale.payoffs)
            regret.worst = std::max(regret.worst, 2 * curve_.regretRounding);
        if (unbounded_)
            return {infinity, unbounded_->types.middle(), infinity, regret.payoff};
        if (!std::isfinite(regret.payoff + regret.worst))
            throw std::range_error("the game's numbers are too large to compute with");
        return regret;
    }

private:
    /// Its worst type is the one furthest out of bounds. The payoff is that of the nearest actions.
    [[nodiscard]] Regret infeasibleRegret(const Strategy& strategy,
                                          const std::stop_token& stop) const {
        const std::vector<Knot> knots = knotsOf(strategy);
        const auto excess = [this](const Knot& knot) {
            return std::abs(knot.action - curve_.actions.clamp(knot.action));
        };
        const auto worst =
            std::max_element(knots.begin(), knots.end(),
                             [&](const Knot& x, const Knot& y) { return excess(x) < excess(y); });
        const double payoff =
            detail::regretOf(curve_, envelope_, prior_, clamped(strategy, curve_.actions), stop)
                .payoff;
        return {infinity, worst->type, infinity, payoff + meanBaselineOf(curve_, prior_)};
    }

    Prior prior_;
    detail::PayoffCurve curve_;
    detail::Envelope envelope_;
    std::optional<Unbounded> unbounded_;
};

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
    if (game.players.size() > 2)
        throw std::invalid_argument("a Game has one role or two: use prepare() for more");
    source_ = std::make_shared<const ClosedForm>(game, seat, mixture);
}

Accuracy ExpectedPayoff::accuracy() const {
    return source_->accuracy();
}

double ExpectedPayoff::at(double type, double action) const {
    return source_->at(type, action);
}

double ExpectedPayoff::best(double type) const {
    return source_->best(type);
}

std::vector<double> ExpectedPayoff::breakpoints() const {
    return source_->breakpoints();
}

Response ExpectedPayoff::respond(const Strategy& current) const {
    return respond(current, {});
}

Response ExpectedPayoff::respond(const Strategy& current, const std::stop_token& stop) const {
    requirePieces(current);
    return source_->respond(current, stop);
}

Regret ExpectedPayoff::regret(const Strategy& strategy, const std::stop_token& stop) const {
    requirePieces(strategy);
    return source_->regret(strategy, stop);
}

Response bestResponse(const Game& game, const Strategies& strategies, std::size_t seat) {
    return ExpectedPayoff(game, seat, opponentOf(strategies, seat))
        .respond(strategyOf(strategies, seat));
}

} // namespace riposte
