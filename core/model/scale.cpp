#include <riposte/model/scale.h>

#include "model/tolerance.h"

#include <cmath>

namespace riposte {
namespace {

/// The slope of the products in each variable at `centre`, with `each` applied to every term.
template <class Each>
LinearTerms slopesAt(const QuadraticTerms& q, const Play& centre, Each each) {
    const auto sum = [&](double t, double a, double u, double b) {
        return each(t * centre.type) + each(a * centre.action) + each(u * centre.otherType) +
               each(b * centre.otherAction);
    };
    return {sum(2 * q.tt, q.ta, q.tu, q.tb), sum(q.ta, 2 * q.aa, q.au, q.ab),
            sum(q.tu, q.au, 2 * q.uu, q.ub), sum(q.tb, q.ab, q.ub, 2 * q.bb)};
}

/// The largest size of each linear term over the cases, when types and actions are measured from
/// `centre`. A term that cancels to rounding is zero, and the constant is left as it is.
LinearTerms largestTerms(const Payoff& payoff, const Play& centre = {}) {
    const LinearTerms shared = slopesAt(payoff.shared, centre, [](double x) { return x; });
    const LinearTerms noise =
        slopesAt(payoff.shared, centre, [](double x) { return tolerance::rounding * std::abs(x); });
    LinearTerms most;
    for (const Case& each : payoff.cases)
        for (const auto term : {&LinearTerms::theta, &LinearTerms::rho, &LinearTerms::thetaOther,
                                &LinearTerms::rhoOther, &LinearTerms::phi})
            if (const double size = std::abs(each.terms.*term + shared.*term); size > noise.*term)
                most.*term = std::max(most.*term, size);
    return most;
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
    Payoff payoff;
    /// The largest constant that can cancel within one expected payoff, and so leave its rounding.
    double constant = 0;
};

Role roleOf(const Player& player) {
    const Prior& prior = player.prior;
    Role role{player.actions, prior.support(), {}, player.payoff};
    const Interval bulk{prior.quantile(tolerance::tail), prior.quantile(1 - tolerance::tail)};
    role.types = role.support.width() > 4 * bulk.width() && bulk.width() > 0 ? bulk : role.support;

    // A leading case that tests a alone is the whole payoff of its actions, and mixes with no
    // other.
    std::vector<Case>& cases = role.payoff.cases;
    const auto mixed = std::find_if(cases.begin(), cases.end(), [](const Case& each) {
        return each.when.empty() || std::any_of(each.when.begin(), each.when.end(),
                                                [](const Comparison& c) { return c.other != 0; });
    });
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

/// Products make the linear terms depend on the origin, so they are taken where play is. Actions
/// are either near zero or like types, and the payoff is the flatter where they are.
Play centreOfPlay(const Role& own, const Role& other) {
    const double t = own.types.middle();
    const double u = other.types.middle();
    const auto with = [&](double a, double b) {
        return Play{t, own.actions.clamp(a), u, other.actions.clamp(b)};
    };
    const auto slope = [&](const Play& centre) {
        const LinearTerms l = largestTerms(own.payoff, centre);
        return l.theta + l.rho + l.thetaOther + l.rhoOther;
    };
    return slope(with(0, 0)) < slope(with(t, u)) ? with(0, 0) : with(t, u);
}

/// How much it matters at `centre` which case applies.
double gapBetweenCases(const Payoff& payoff, const Play& centre) {
    Interval values{infinity, -infinity};
    for (const Case& each : payoff.cases) {
        const double value = valueOf(each.terms, {}, centre);
        values = {std::min(values.lo, value), std::max(values.hi, value)};
    }
    const double noise =
        tolerance::rounding * valueOf(largestTerms(payoff), {},
                                      {std::abs(centre.type), std::abs(centre.action),
                                       std::abs(centre.otherType), std::abs(centre.otherAction)});
    return values.width() > noise ? values.width() : 0;
}

/// The change of action that is worth as much as the whole range of types. Wide action bounds say
/// nothing about it, so they only ever lower it.
double actionUnit(const Role& own, const Role& other) {
    const Play centre = centreOfPlay(own, other);
    const LinearTerms most = largestTerms(own.payoff, centre);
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
        consider(gapBetweenCases(own.payoff, centre) / price);
        consider(price / std::abs(q.aa));
    }
    consider(own.actions.width());
    return std::isinf(unit) ? types : unit;
}

/// The size of the payoff's largest term, for types and actions of the given sizes.
double largestTerm(const LinearTerms& l, const QuadraticTerms& q, const Play& size) {
    const auto [t, a, u, b] = size;
    return std::max({l.theta * t, l.rho * a, l.thetaOther * u, l.rhoOther * b,
                     std::abs(q.tt) * t * t, std::abs(q.ta) * t * a, std::abs(q.tu) * t * u,
                     std::abs(q.tb) * t * b, std::abs(q.aa) * a * a, std::abs(q.au) * a * u,
                     std::abs(q.ab) * a * b, std::abs(q.uu) * u * u, std::abs(q.ub) * u * b,
                     std::abs(q.bb) * b * b});
}

/// How far from the origin actions can be expected, judging by the types and the bounds.
double actionSize(const Role& role, double unit) {
    return std::max(unit * sizeOf(role.support) / role.types.width(),
                    std::abs(role.actions.clamp(0)));
}

} // namespace

Scale scaleOf(const Game& game, std::size_t seat) {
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
    scale.payoffs =
        largestTerm(largestTerms(own.payoff, centreOfPlay(own, other)), own.payoff.shared,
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
    // Where two actions' payoffs cross is known no better than the payoffs are.
    scale.typeRounding +=
        scale.types * std::min(scale.payoffRounding / scale.payoffs, tolerance::blurredTypes);
    return scale;
}

double defaultTolerance(const Game& game) {
    const Scale first = scaleOf(game, 0);
    const Scale second = scaleOf(game, 1);
    return std::max({tolerance::convergence * std::min(first.payoffs, second.payoffs),
                     first.payoffRounding, second.payoffRounding});
}

} // namespace riposte
