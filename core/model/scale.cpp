#include <riposte/model/scale.h>

#include "model/tolerance.h"

#include <cmath>

namespace riposte {
namespace {

/// The largest size of each linear term over the cases.
LinearTerms largestTerms(const Payoff& payoff) {
    LinearTerms most;
    for (const Case& each : payoff.cases)
        for (const auto term : {&LinearTerms::theta, &LinearTerms::rho, &LinearTerms::thetaOther,
                                &LinearTerms::rhoOther, &LinearTerms::phi})
            most.*term = std::max(most.*term, std::abs(each.terms.*term));
    return most;
}

double sizeOf(Interval range) {
    return std::max(std::abs(range.lo), std::abs(range.hi));
}

/// The change of action that is worth as much as the whole range of types. Wide action bounds say
/// nothing about it, so they only ever lower it.
double actionUnit(const Player& own, const Player& other) {
    const LinearTerms most = largestTerms(own.payoff);
    const QuadraticTerms& q = own.payoff.shared;
    const double types = own.prior.types().width();
    const double otherTypes = other.prior.types().width();
    const double stake = std::max(most.theta * types, most.thetaOther * otherTypes);
    const double price = std::max(most.rho, most.rhoOther);
    double unit = infinity;
    const auto consider = [&unit](double candidate) {
        if (candidate > 0)
            unit = std::min(unit, candidate);
    };
    consider(stake / price);
    consider(std::sqrt(stake / std::abs(q.aa)));
    consider((std::abs(q.ta) * types + std::abs(q.au) * otherTypes) / std::abs(q.aa));
    if (std::isinf(unit))
        consider(std::max(stake, most.phi) / (price + std::abs(q.ta) * sizeOf(own.prior.types())));
    consider(own.actions.width());
    return std::isinf(unit) ? types : unit;
}

/// The size of the payoff's largest term, for types and actions of the given sizes.
double largestTerm(const Payoff& payoff, const Play& size) {
    const LinearTerms l = largestTerms(payoff);
    const QuadraticTerms& q = payoff.shared;
    const auto [t, a, u, b] = size;
    return std::max({l.theta * t, l.rho * a, l.thetaOther * u, l.rhoOther * b,
                     std::abs(q.tt) * t * t, std::abs(q.ta) * t * a, std::abs(q.tu) * t * u,
                     std::abs(q.tb) * t * b, std::abs(q.aa) * a * a, std::abs(q.au) * a * u,
                     std::abs(q.ab) * a * b, std::abs(q.uu) * u * u, std::abs(q.ub) * u * b,
                     std::abs(q.bb) * b * b});
}

/// How far from the origin actions can be expected, judging by the types and the bounds.
double actionSize(const Player& player, double unit) {
    const Interval types = player.prior.types();
    return std::max(unit * sizeOf(types) / types.width(), std::abs(player.actions.clamp(0)));
}

} // namespace

Scale scaleOf(const Game& game, std::size_t seat) {
    const Player& own = game.player(seat);
    const Player& other = game.opponent(seat);
    const Interval types = own.prior.types();
    const Interval otherTypes = other.prior.types();
    const double otherUnit = actionUnit(other, own);
    const double prize = largestTerms(own.payoff).phi;

    Scale scale;
    scale.types = types.width();
    scale.actions = actionUnit(own, other);
    scale.payoffs =
        largestTerm(own.payoff, {scale.types, scale.actions, otherTypes.width(), otherUnit});
    if (scale.payoffs == 0)
        scale.payoffs = prize > 0 ? prize : 1;

    const Play size{sizeOf(types), actionSize(own, scale.actions), sizeOf(otherTypes),
                    actionSize(other, otherUnit)};
    scale.typeRounding = tolerance::rounding * scale.types + tolerance::arithmetic * size.type;
    scale.actionRounding =
        tolerance::rounding * scale.actions + tolerance::arithmetic * size.action;
    scale.payoffRounding = tolerance::tie * scale.payoffs +
                           tolerance::arithmetic * std::max(largestTerm(own.payoff, size), prize);
    return scale;
}

double defaultTolerance(const Game& game) {
    const Scale first = scaleOf(game, 0);
    const Scale second = scaleOf(game, 1);
    return std::max({tolerance::convergence * std::min(first.payoffs, second.payoffs),
                     first.payoffRounding, second.payoffRounding});
}

} // namespace riposte
