#include <riposte/model/scale.h>

#include "model/split_payoff.h"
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

/// The slopes that bear on the choice of action at `centre`. For one's own action that is the
/// steepest over the cases, or zero if it cancels to rounding. For the other variables it is how
/// much the slope differs between cases, since no action changes what all cases share.
LinearTerms slopesAt(const Payoff& payoff, const Play& centre) {
    const QuadraticTerms& q = payoff.shared;
    double shared = 0;
    double noise = 0;
    for (const double term : {q.ta * centre.type, 2 * q.aa * centre.action, q.au * centre.otherType,
                              q.ab * centre.otherAction}) {
        shared += term;
        noise += tolerance::rounding * std::abs(term);
    }
    LinearTerms slopes;
    for (const Case& each : payoff.cases)
        if (const double size = std::abs(each.terms.rho + shared); size > noise)
            slopes.rho = std::max(slopes.rho, size);
    for (const auto term : {&LinearTerms::theta, &LinearTerms::thetaOther, &LinearTerms::rhoOther})
        slopes.*term = detail::rangeOf(payoff.cases, term).width();
    return slopes;
}

double sizeOf(Interval range) {
    return std::max(std::abs(range.lo), std::abs(range.hi));
}

/// What sets a player's units. Types that never occur and penalties that nobody pays do not.
struct Role {
    Interval actions;
    Interval support;
    /// The support, less any long and thin tail.
    Interval types;
    /// The strategic part, less any penalties.
    Payoff payoff;
    /// The size of the terms that were split off from cases which differ.
    LinearTerms absorbing;
    /// The largest constant that can cancel within one expected payoff, and so leave its rounding.
    double constant = 0;
};

Role roleOf(const Player& player) {
    const Prior& prior = player.prior;
    detail::SplitPayoff split = detail::splitPayoff(player.payoff);
    Role role{player.actions, prior.support(), {}, std::move(split.strategic), split.absorbing};
    const Interval bulk{prior.quantile(tolerance::tail), prior.quantile(1 - tolerance::tail)};
    const bool longTail = role.support.width() > tolerance::longTail * bulk.width();
    role.types = longTail && bulk.width() > 0 ? bulk : role.support;

    std::vector<Case>& cases = role.payoff.cases;
    const auto mixed = cases.begin() + static_cast<std::ptrdiff_t>(detail::ownActionCases(cases));
    const auto stakeOf = [&](const Case& each) {
        return std::max(std::abs(each.terms.theta) * sizeOf(role.types), std::abs(each.terms.phi));
    };
    double stake = 0;
    for (auto each = mixed; each != cases.end(); ++each) {
        role.constant = std::max(role.constant, std::abs(each->terms.phi));
        stake = std::max(stake, stakeOf(*each));
    }
    const auto penalty = [&](const Case& each) {
        return stake > 0 && stakeOf(each) > tolerance::penalty * stake &&
               each.terms.theta * role.types.middle() + each.terms.phi < 0;
    };
    cases.erase(std::remove_if(cases.begin(), mixed, penalty), mixed);
    return role;
}

/// A typical play. With products in the payoff its slope depends on where it is taken. Actions are
/// usually either near zero or near the types, and players choose them where the payoff is level,
/// so of those two guesses the one with the smaller slope is taken.
Play centreOfPlay(const Role& own, const Role& other) {
    const double t = own.types.middle();
    const double u = other.types.middle();
    const auto with = [&](double a, double b) {
        return Play{t, own.actions.clamp(a), u, other.actions.clamp(b)};
    };
    const auto slope = [&](const Play& centre) { return slopesAt(own.payoff, centre).rho; };
    return slope(with(0, 0)) < slope(with(t, u)) ? with(0, 0) : with(t, u);
}

/// How much it matters at `centre` which case applies, for types of this width.
double gapBetweenCases(const Payoff& payoff, const Play& centre, double types) {
    Interval values{infinity, -infinity};
    for (const Case& each : payoff.cases) {
        const double value = valueOf(each.terms, {}, centre);
        values = {std::min(values.lo, value), std::max(values.hi, value)};
    }
    const Play size{std::abs(centre.type) + types, std::abs(centre.action) + types,
                    std::abs(centre.otherType) + types, std::abs(centre.otherAction) + types};
    const double noise = tolerance::rounding * valueOf(largestTerms(payoff), {}, size);
    return values.width() > noise ? values.width() : 0;
}

/// The change of action that is worth as much as the whole range of types. Wide action bounds say
/// nothing about it, so they only ever lower it.
double actionUnit(const Role& own, const Role& other) {
    const Play centre = centreOfPlay(own, other);
    const LinearTerms most = slopesAt(own.payoff, centre);
    const QuadraticTerms& q = own.payoff.shared;
    const double types = own.types.width();
    const double otherTypes = other.types.width();
    const double stake = std::max(most.theta * types, most.thetaOther * otherTypes);
    const double swing = std::abs(q.ta) * types + std::abs(q.au) * otherTypes;
    const double price = std::max({most.rho, most.rhoOther, swing});

    double unit = infinity;
    const auto consider = [&unit](double candidate) {
        if (candidate > 0)
            unit = std::min(unit, candidate);
    };
    consider(stake / price);
    consider(std::sqrt(stake / std::max(std::abs(q.aa), std::abs(q.ab))));
    consider(swing / std::abs(q.aa));
    if (std::isinf(unit)) {
        consider(gapBetweenCases(own.payoff, centre, types) / price);
        consider(price / std::abs(q.aa));
    }
    consider(own.actions.width());
    return std::isinf(unit) ? types : unit;
}

/// The size of a strategic payoff's largest term, for types and actions of the given sizes.
double largestTerm(const LinearTerms& l, const QuadraticTerms& q, const Play& size) {
    const auto [t, a, u, b] = size;
    return std::max({l.theta * t, l.rho * a, l.thetaOther * u, l.rhoOther * b,
                     std::abs(q.ta) * t * a, std::abs(q.aa) * a * a, std::abs(q.au) * a * u,
                     std::abs(q.ab) * a * b});
}

/// How far from the origin actions can be expected, judging by the types and the bounds.
double actionSize(const Role& role, double unit) {
    return std::max(unit * sizeOf(role.support) / role.types.width(),
                    std::abs(role.actions.clamp(0)));
}

/// The scale of the strategic part, and the rounding that the rest leaves in its coefficients.
std::pair<Scale, double> scaleAndAbsorbed(const Game& game, std::size_t seat) {
    const Role own = roleOf(game.player(seat));
    const Role other = roleOf(game.opponent(seat));
    const Interval types = own.types;
    const Interval otherTypes = other.types;
    const double otherUnit = actionUnit(other, own);
    const LinearTerms written = largestTerms(own.payoff);
    const double prize = written.phi;

    Scale scale;
    scale.types = types.width();
    scale.actions = actionUnit(own, other);
    scale.payoffs = largestTerm(slopesAt(own.payoff, centreOfPlay(own, other)), own.payoff.shared,
                                {scale.types, scale.actions, otherTypes.width(), otherUnit});
    if (scale.payoffs == 0)
        scale.payoffs = prize > 0 ? prize : 1;

    const Play size{sizeOf(own.support), actionSize(own, scale.actions), sizeOf(other.support),
                    actionSize(other, otherUnit)};
    scale.typeRounding = tolerance::rounding * scale.types + tolerance::arithmetic * size.type;
    scale.actionRounding =
        tolerance::rounding * scale.actions + tolerance::arithmetic * size.action;
    scale.payoffRounding =
        tolerance::tie * scale.payoffs +
        tolerance::arithmetic *
            std::max(largestTerm(written, own.payoff.shared, size), own.constant);
    const double absorbing = std::max(largestTerm(own.absorbing, {}, size), own.absorbing.phi);
    // The type at which two actions' payoffs cross is known no better than those payoffs are.
    const double blur = scale.payoffRounding + tolerance::arithmetic * absorbing;
    scale.typeRounding += scale.types * std::min(blur / scale.payoffs, tolerance::blurredTypes);
    return {scale, std::numeric_limits<double>::epsilon() * absorbing};
}

} // namespace

Scale detail::strategicScaleOf(const Game& game, std::size_t seat) {
    return scaleAndAbsorbed(game, seat).first;
}

Scale scaleOf(const Game& game, std::size_t seat) {
    auto [scale, absorbed] = scaleAndAbsorbed(game, seat);
    scale.payoffRounding += absorbed;
    return scale;
}

double defaultTolerance(const Game& game) {
    const Scale first = scaleOf(game, 0);
    const Scale second = scaleOf(game, 1);
    return std::max({tolerance::convergence * std::min(first.payoffs, second.payoffs),
                     first.payoffRounding, second.payoffRounding});
}

} // namespace riposte
