#include "numerical/integration/scale_in_play.h"

#include "model/tolerance.h"
#include "numerical/integration/calculus/roots.h"

namespace riposte::numerical::integration {
namespace {

/// A guess stands if it is within this factor of what is measured, since that is rough too.
constexpr double leeway = 16;
/// The tails that are left out, lest a rare type with vast stakes excuse all the others. A thinner
/// one is left out only if nothing is at stake without it.
constexpr std::array tails{0.05, 1e-3, 1e-6, tolerance::uncoveredTail};

using Quantiles = std::array<double, 7>;

/// A seat's types at these quantiles, each with its action.
auto playAt(const Quantiles& quantiles, const Model& model, const Strategies& strategies,
            std::size_t seat) {
    const Role& role = model.roleOf(seat);
    std::array<Knot, Quantiles().size()> play;
    for (std::size_t i = 0; i < play.size(); ++i) {
        const double position = role.prior.quantile(quantiles[i]);
        play[i] = {role.typeAt(position),
                   role.actions.clamp(strategyOf(strategies, seat).at(position))};
    }
    return play;
}

/// Those that the role can take of half and twice an action, and of the actions in play.
Points alternativesTo(const Role& role, double action, Points others) {
    others.insert(others.end(), {action / 2, 2 * action});
    const Listed& listed = role.listedActions;
    if (!listed.empty()) {
        const std::size_t place = listed.nearest(action);
        others.insert(others.end(), {listed.values[place - std::min<std::size_t>(place, 1)],
                                     listed.values[std::min(place + 1, listed.size() - 1)]});
    }
    for (double& other : others)
        other = listed.empty() ? role.actions.clamp(other) : listed.values[listed.nearest(other)];
    sortApart(others);
    return others;
}

std::optional<Scale> scaleAmong(const Quantiles& quantiles, const Model& model,
                                const Strategies& strategies, std::size_t seat) {
    const Role& role = model.roleOf(seat);
    const Rule& rule = model.parts[seat % model.parts.size()].payoff;
    const auto own = playAt(quantiles, model, strategies, seat),
               theirs = playAt(quantiles, model, strategies, seat + 1);
    Points inPlay;
    for (const auto* play : {&own, &theirs})
        inPlay.insert(inPlay.end(),
                      {play->front().action, (*play)[own.size() / 2].action, play->back().action});

    double stakes = 0, size = 0, actions = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
        // All the others are alike here, and the state runs through its own quantiles with them.
        const auto payoff = [&](double action, std::size_t k) {
            Values values{own[i].type,
                          action,
                          0,
                          action >= theirs[k].action ? 1 : static_cast<double>(model.players()),
                          theirs[k].type,
                          theirs[k].action};
            if (model.state)
                values[State] =
                    model.state->valueAt(model.state->distribution->quantile(quantiles[k], 0));
            fillStatistics(rule, model.players() - 1, values);
            return rule.at(values);
        };
        Quantiles played{};
        for (std::size_t k = 0; k < played.size(); ++k) {
            played[k] = payoff(own[i].action, k);
            size = std::isfinite(played[k]) ? std::max(size, std::abs(played[k])) : size;
        }
        for (const double action : alternativesTo(role, own[i].action, inPlay)) {
            double change = 0;
            for (std::size_t k = 0; k < played.size(); ++k)
                if (const double gap = std::abs(payoff(action, k) - played[k]); std::isfinite(gap))
                    change += gap / static_cast<double>(played.size());
            stakes = std::max(stakes, change);
        }
        actions = std::max(
            {actions, std::abs(own[i].action), std::abs(role.actions.clamp(theirs[i].action))});
    }
    if (stakes == 0)
        return {};
    Scale scale = withStakes(role.scale, leeway * stakes, size);
    // An action is the sum of two terms, and has the rounding of the larger.
    for (const Piece& piece : strategyOf(strategies, seat).pieces)
        if (piece.to - piece.from > tolerance::alike * scale.types)
            actions = std::max(actions, std::abs(piece.intercept));
    if (actions > 0)
        scale.actionRounding =
            std::min(scale.actionRounding, leeway * tolerance::rounding * actions);
    return scale;
}

} // namespace

Scale withStakes(Scale scale, double stakes, double size) {
    scale.payoffs = std::min(scale.payoffs, stakes);
    scale.payoffRounding = std::min(
        scale.payoffRounding, tolerance::tie * stakes + leeway * tolerance::arithmetic * size);
    return scale;
}

std::optional<Scale> scaleInPlay(const Model& model, const Strategies& strategies,
                                 std::size_t seat) {
    for (const double tail : tails)
        if (const std::optional<Scale> scale =
                scaleAmong({tail, 0.2, 0.35, 0.5, 0.65, 0.8, 1 - tail}, model, strategies, seat))
            return scale;
    return {};
}

} // namespace riposte::numerical::integration
