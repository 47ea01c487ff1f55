#include "referee/yardstick.h"

#include <cmath>

namespace riposte::referee {
namespace {

/// Of the scale, and of a number's own size.
constexpr double promisedRounding = 1e-12;
constexpr double arithmetic = 0x1p-48;
/// Of the types' width: how well crossings are placed where payoffs are much larger than the
/// stakes.
constexpr double blurredCrossing = 1e-9;

Interval supportOf(const ExactPlayer& player) {
    Interval support{infinity, -infinity};
    for (std::size_t bin = 0; bin < player.masses.size(); ++bin)
        if (player.masses[bin] > 0)
            support = {std::min(support.lo, player.edges[bin].get_d()),
                       player.edges[bin + 1].get_d()};
    return support;
}

Interval boundsOf(const ExactPlayer& player) {
    return {player.lowest ? player.lowest->get_d() : -infinity,
            player.highest ? player.highest->get_d() : infinity};
}

/// The lowest and highest of `value` over the cases.
template <class Value>
Interval overCases(const ExactPlayer& player, Value value) {
    Interval range{infinity, -infinity};
    for (const ExactCase& each : player.cases)
        range = {std::min(range.lo, value(each.terms)), std::max(range.hi, value(each.terms))};
    return range;
}

/// The change of action that is worth as much as the whole range of types.
double actionUnitOf(const ExactPlayer& own, const ExactPlayer& other) {
    const Interval types = supportOf(own), otherTypes = supportOf(other);
    const auto spread = [&](Variable x) {
        return overCases(own, [x](const ExactTerms& terms) { return terms[x].get_d(); }).width();
    };
    const auto unlessRounding = [](double x) { return x > promisedRounding ? x : 0; };
    const double ta = own.products[T][A].get_d(), aa = own.products[A][A].get_d();
    const double au = own.products[A][U].get_d(), ab = own.products[A][B].get_d();

    // The slope in one's own action, and the gap between the cases, where actions are near zero or
    // near the types, whichever is flatter.
    double slope = infinity, gap = 0;
    for (const double share : {1.0, 0.0}) {
        const double t = types.middle(), u = otherTypes.middle();
        const double a = boundsOf(own).clamp(share * t), b = boundsOf(other).clamp(share * u);
        const Interval slopes = overCases(own, [&](const ExactTerms& terms) {
            return std::abs(terms[A].get_d() + ta * t + 2 * aa * a + au * u + ab * b);
        });
        if (unlessRounding(slopes.hi) >= slope)
            continue;
        slope = unlessRounding(slopes.hi);
        gap = unlessRounding(overCases(own, [&](const ExactTerms& terms) {
                                 return Rational(terms[T] * t + terms[A] * a + terms[U] * u +
                                                 terms[B] * b + terms[One])
                                     .get_d();
                             }).width());
    }
    const double stake = std::max(spread(T) * types.width(), spread(U) * otherTypes.width());
    const double swing = std::abs(ta) * types.width() + std::abs(au) * otherTypes.width();
    const double price = std::max({slope, spread(B), swing});
    const auto least = [](std::initializer_list<double> lengths) {
        double unit = infinity;
        for (const double length : lengths)
            unit = length > 0 ? std::min(unit, length) : unit;
        return unit;
    };
    double unit = least({stake / price, std::sqrt(stake / std::max(std::abs(aa), std::abs(ab))),
                         swing / std::abs(aa)});
    if (std::isinf(unit))
        unit = least({gap / price, price / std::abs(aa)});
    unit = least({unit, boundsOf(own).width()});
    return std::isinf(unit) ? types.width() : unit;
}

} // namespace

Yardstick yardstickOf(const ExactGame& game, std::size_t seat, const Units& units) {
    const ExactPlayer& own = game[seat % game.size()];
    const Interval types = supportOf(own);
    const double shift = units.shift.get_d();
    const double unit = actionUnitOf(own, game[(seat + 1) % game.size()]);
    const double typeSize = shift + std::max(std::abs(types.lo), std::abs(types.hi));
    const double actionSize =
        std::max(unit * typeSize / types.width(), shift + std::abs(boundsOf(own).clamp(0)));
    const bool smallStakes = shift != 0 || unit < blurredCrossing;
    return {unit, promisedRounding * unit + arithmetic * actionSize,
            (smallStakes ? blurredCrossing : promisedRounding) * types.width() +
                arithmetic * typeSize};
}

} // namespace riposte::referee
