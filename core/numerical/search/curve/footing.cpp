#include "numerical/search/curve/footing.h"

#include "model/tolerance.h"
#include "numerics/roots.h"

namespace riposte::numerical {
namespace {

/// In nudges of the axis.
constexpr double justAbove = 16;

bool suits(const TieGame& game, std::size_t seat) {
    const Role& role = game.role(seat);
    const Axis::Seat& own = game.axis().seats[seat];
    return role.listedTypes.empty() && role.listedActions.empty() &&
           game.ranking(seat).leaps().empty() && game.climbs(seat) && game.payoff(seat).priced() &&
           !game.payoff(seat).usesRivalType() && !game.model()->parts[own.role].seesState &&
           own.bounds.lo == game.axis().seats[0].bounds.lo;
}

Value highTypeAt(const TieGame& game, std::size_t seat, double place) {
    return game.valueAmid(seat, game.ranking(seat).positionAt(0.99), place, place);
}

/// How many seats have a prize to win there.
std::size_t competingAt(const TieGame& game, double place) {
    std::size_t seats = 0;
    for (std::size_t seat = 0; seat < game.seats(); ++seat)
        seats += highTypeAt(game, seat, place).stake != 0 ? 1 : 0;
    return seats;
}

/// For each player, the most first: what its first type would pay to beat the others' first.
std::vector<double> leastWorthPaying(const TieGame& game, Interval range) {
    // At a rank of zero there would be no chance of a prize to condition on.
    constexpr double firstRank = 1e-12;
    std::vector<Cut> cuts;
    cuts.reserve(game.seats());
    for (std::size_t seat = 0; seat < game.seats(); ++seat)
        cuts.push_back({firstRank, game.ranking(seat).positionAt(firstRank)});
    std::vector<double> places;
    for (std::size_t seat = 0; seat < game.seats(); ++seat)
        places.insert(
            places.end(), game.axis().seats[seat].count,
            mostWorthPaying(game.payoff(seat), game.ranking(seat).first(), cuts, range, range.lo));
    std::ranges::sort(places, std::greater());
    return places;
}

} // namespace

double mostWorthPaying(const TiePayoff& payoff, double position, std::span<const Cut> cuts,
                       Interval range, double floor) {
    const auto prize = [&](double place) {
        return static_cast<double>(
            payoff.value(position, cuts, {place, 0, floor}, {place}).prize());
    };
    return !(prize(range.lo) > 0)   ? range.lo
           : !(prize(range.hi) < 0) ? range.hi
                                    : numerics::rootIn(prize, range);
}

std::optional<Footing> footingOf(const TieGame& game) {
    for (std::size_t seat = 0; seat < game.seats(); ++seat)
        if (!suits(game, seat))
            return {};
    const Axis& axis = game.axis();
    const double step = justAbove * axis.nudge;
    const double bound = axis.seats[0].bounds.lo;
    Footing footing;
    footing.out = footing.start = std::isfinite(bound) ? bound : axis.window.lo;
    auto corner = std::ranges::upper_bound(axis.corners, footing.start);
    while (competingAt(game, footing.start + step) == 0 && corner != axis.corners.end())
        footing.start = *corner++;
    if (competingAt(game, footing.start + step) < game.seats())
        return {};
    if (corner != axis.corners.end())
        footing.ceiling = *corner;
    if (footing.start == footing.out || competingAt(game, footing.start) < game.seats())
        footing.start += step;

    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Scale& scale = game.role(seat).scale;
        footing.sunk.push_back(
            std::abs(highTypeAt(game, seat, footing.start).base -
                     highTypeAt(game, seat, footing.start + scale.actions).base) /
            scale.payoffs);
    }
    const auto paysToEnter = [&](const Axis::Seat& seat) {
        const auto index = static_cast<std::size_t>(&seat - axis.seats.data());
        return highTypeAt(game, index, footing.start).base !=
               highTypeAt(game, index, footing.out).base;
    };
    if (footing.losersPay() || std::ranges::any_of(axis.seats, paysToEnter))
        return footing;
    const double width = axis.window.width();
    const std::vector<double> least = leastWorthPaying(
        game, {footing.start, std::min(footing.ceiling - step, axis.window.hi + width)});
    const double contested = least.at(game.payoff(0).prizes());
    footing.sureLosers = least.front() - contested > tolerance::alike * width;
    footing.raised = contested > footing.start;
    footing.freeEntry = footing.raised || footing.start <= footing.out + step;
    footing.start = footing.raised ? contested + step : footing.start;
    return footing;
}

} // namespace riposte::numerical
