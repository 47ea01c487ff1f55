#include "exact/grid/repair.h"

#include "dynamics/seats.h"
#include "exact/exact_engine.h"
#include "model/tolerance.h"

#include <array>
#include <cmath>

namespace riposte::detail {
namespace {

/// A type needs repair if it loses this many allowances.
constexpr double tolerableLoss = 2;
/// The probability that may be moved at a time, in allowances. The least is tried first.
constexpr std::array<double, 3> movableMasses{1, 30, 1000};
/// A range of types is tested this share of the way in from each end, since an end may be a jump.
constexpr double endInset = 1e-3;
/// Pieces are joined within this share of the allowance, which no measure can feel.
constexpr double joinedWithin = 0.05;
/// Tidying may raise ε by this factor, which is next to nothing.
constexpr double tidyingPrice = 1.05;
/// The probability of the types at an end that count as rare, and the quantile up to which the
/// curve is read in order to continue it over them.
constexpr double rareEnd = 1e-3;
constexpr double continuedFrom = 2e-2;
/// Of the action scale: an end this far from that line has strayed.
constexpr double strayEnd = 5e-3;

/// `regret` is a share of the payoff scale, and `mass` a probability.
Strategy repairedSeat(const Game& game, const Strategies& strategies, std::size_t seat,
                      double regret, double mass) {
    const Strategy& own = strategies[seat];
    const ExpectedPayoff payoff(game, seat, opponentOf(strategies, seat));
    const Response response = payoff.respond(own);
    if (response.unbounded)
        return own;
    const Prior& prior = game.player(seat).prior;
    const Scale scale = scaleOf(game, seat);
    Strategy result;
    auto piece = own.pieces.begin();
    auto best = response.strategy.pieces.begin();
    double from = prior.types().lo;
    for (std::size_t bin = 0; bin < prior.bins();) {
        const double to = std::min({piece->to, best->to, prior.edges()[bin + 1]});
        const auto loses = [&](double share) {
            const double type = from + share * (to - from);
            return payoff.best(type) - payoff.at(type, piece->at(type)) > regret * scale.payoffs;
        };
        const bool mend = prior.masses()[bin] > 0 && prior.density(bin) * (to - from) <= mass &&
                          to - from > scale.typeRounding &&
                          (loses(endInset) || loses(1 - endInset));
        const Piece& line = mend ? *best : *piece;
        result.pieces.push_back({from, to, line.slope, line.intercept});
        from = to;
        piece += piece->to <= to ? 1 : 0;
        best += best->to <= to ? 1 : 0;
        bin += prior.edges()[bin + 1] <= to ? 1 : 0;
    }
    return simplified(result, scale.actionRounding / 2);
}

/// Sends the types at either end to an action bound, for as long as that serves them as well.
Strategy withIndifferentTypesAtBounds(const Game& game, const Strategies& strategies,
                                      std::size_t seat) {
    const ExpectedPayoff payoff(game, seat, opponentOf(strategies, seat));
    const double tie = scaleOf(game, seat).payoffRounding;
    Strategy strategy = strategies[seat];
    const auto sendToBound = [&](auto piece, auto end, double bound) {
        const auto serves = [&](double type) {
            return payoff.at(type, bound) >= payoff.best(type) - tie;
        };
        const double inset = scaleOf(game, seat).types * tolerance::difference;
        for (; piece != end && serves(piece->from + inset) && serves(piece->to - inset); ++piece)
            *piece = {piece->from, piece->to, 0, bound};
    };
    for (const double bound : {game.player(seat).actions.lo, game.player(seat).actions.hi})
        if (std::isfinite(bound)) {
            sendToBound(strategy.pieces.begin(), strategy.pieces.end(), bound);
            sendToBound(strategy.pieces.rbegin(), strategy.pieces.rend(), bound);
        }
    return simplified(strategy, 0);
}

/// The strategy with the rare types at one end put on the line through those next to them, if they
/// stray from it. They all but never matter, so the grid leaves them wherever its window ends.
std::optional<Strategy> withEndContinued(const Role& role, const Strategy& strategy, bool upper) {
    const auto knotAt = [&](double rank) {
        const double type = role.prior.quantile(upper ? 1 - rank : rank);
        return Knot{type, strategy.at(type)};
    };
    const Knot inner = knotAt(rareEnd), next = knotAt(continuedFrom);
    const double last = upper ? role.prior.support().hi : role.prior.support().lo;
    // The line is no surer than this power of ten, so its end is rounded to it.
    const double unit = std::pow(10, std::round(std::log10(rareEnd * role.scale.actions)));
    const double line =
        std::lerp(inner.action, next.action, (last - inner.type) / (next.type - inner.type));
    const double action = role.actions.clamp(unit * std::round(line / unit) + 0.0);
    const double outermost = upper ? strategy.types().hi : strategy.types().lo;
    if (!(std::abs(strategy.at(outermost) - action) > strayEnd * role.scale.actions) ||
        last == inner.type)
        return {};
    std::vector<Knot> knots = knotsOf(strategy);
    if (upper)
        std::ranges::reverse(knots);
    std::erase_if(knots, [&](const Knot& knot) {
        return upper ? knot.type >= inner.type : knot.type <= inner.type;
    });
    knots.insert(knots.begin(), {{last, action}, inner});
    if (outermost != last)
        knots.insert(knots.begin(), {outermost, action});
    if (upper)
        std::ranges::reverse(knots);
    return Strategy::through(knots);
}

} // namespace

Profile repaired(const Search& search, Profile profile, double allowance) {
    const auto regretOf = [&](const Profile& each) {
        return relativeRegret(search.engine(), each);
    };
    const double regret = tolerableLoss * allowance;
    for (const double mass : movableMasses) {
        if (regretOf(profile) <= regret)
            break;
        Strategies strategies;
        strategies.reserve(profile.strategies.size());
        for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
            strategies.push_back(
                repairedSeat(gameOf(search), profile.strategies, seat, regret, mass * allowance));
        if (Profile mended = search.certify(std::move(strategies));
            regretOf(mended) < regretOf(profile))
            profile = std::move(mended);
    }
    return profile;
}

Profile tidied(const Search& search, Profile profile, double allowance) {
    const double allowed = tidyingPrice * search.excess(profile);
    const auto consider = [&](Strategies strategies) {
        if (piecesIn(strategies) < piecesIn(profile.strategies))
            if (Profile tidier = search.certify(std::move(strategies));
                search.excess(tidier) <= allowed)
                profile = std::move(tidier);
    };
    if (std::isinf(allowed))
        return profile;
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        Strategies strategies = profile.strategies;
        strategies[seat] = withIndifferentTypesAtBounds(gameOf(search), strategies, seat);
        consider(std::move(strategies));
        for (const bool upper : {false, true})
            if (std::optional<Strategy> continued =
                    withEndContinued(search.engine().role(seat), profile.strategies[seat], upper)) {
                strategies = profile.strategies;
                strategies[seat] = std::move(*continued);
                consider(std::move(strategies));
            }
    }
    Strategies joined = profile.strategies;
    for (std::size_t seat = 0; seat < joined.size(); ++seat)
        joined[seat] = simplified(joined[seat], joinedWithin * allowance *
                                                    search.engine().role(seat).scale.actions);
    consider(std::move(joined));
    return profile;
}

} // namespace riposte::detail
