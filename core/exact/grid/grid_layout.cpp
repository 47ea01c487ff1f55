#include "exact/grid/grid_layout.h"

namespace riposte::detail {
namespace {

Interval hullOf(Interval x, Interval y) {
    return {std::min(x.lo, y.lo), std::max(x.hi, y.hi)};
}

Interval padded(Interval range, double margin, Interval bounds) {
    return {bounds.clamp(range.lo - margin), bounds.clamp(range.hi + margin)};
}

/// The actions of all but the rarest types.
Interval usualActions(const Strategy& strategy, const Prior& prior) {
    constexpr int samples = 64;
    Interval range{infinity, -infinity};
    for (int k = 0; k <= samples; ++k) {
        const double action = strategy.at(
            prior.quantile(std::clamp(1.0 * k / samples, tolerance::tail, 1 - tolerance::tail)));
        range = hullOf(range, {action, action});
    }
    return range;
}

/// Play that is spread over each window about evenly in probability.
Strategies spreadOver(const Game& game, const std::vector<Interval>& windows) {
    Strategies strategies;
    for (std::size_t seat = 0; seat < windows.size(); ++seat) {
        const Prior& prior = game.player(seat).prior;
        const auto [lo, hi] = windows[seat];
        constexpr int pieces = 16;
        std::vector<Knot> knots{{prior.types().lo, lo}};
        for (int k = 0; k <= pieces; ++k)
            knots.push_back(
                {prior.quantile(1.0 * k / pieces), std::lerp(lo, hi, 1.0 * k / pieces)});
        knots.push_back({prior.types().hi, hi});
        strategies.push_back(Strategy::through(knots));
    }
    return strategies;
}

/// By single crossing, the best action moves with the type the way that G moves with the action.
Orientation likelyOrientation(const Game& game, std::size_t seat, const Strategies& spread) {
    const Player& player = game.player(seat);
    const ExpectedPayoff payoff(game, seat, opponentOf(spread, seat));
    const Interval types = player.prior.types();
    const Interval window = spread[seat].actions();
    constexpr int samples = 32;
    double trend = 0;
    double previous = 0;
    for (int k = 0; k <= samples; ++k) {
        const double action = window.lo + window.width() * k / samples;
        const double g = payoff.at(types.hi, action) - payoff.at(types.lo, action);
        trend += k > 0 ? std::cbrt(g - previous) : 0;
        previous = g;
    }
    // Where a higher action costs, it is taken in order to win, and the lower end loses the ties.
    const QuadraticTerms& shared = player.payoff.shared;
    double own = shared.ta * types.middle() + 2 * shared.aa * window.middle();
    double other = 0;
    for (const Case& each : player.payoff.cases) {
        own += each.terms.rho;
        other += each.terms.rhoOther;
    }
    const bool higherWins = (own != 0 ? own : other) <= 0;
    return {trend >= 0, higherWins, higherWins};
}

} // namespace

bool widenFor(const Game& game, const Strategies& strategies, double growth,
              std::vector<Interval>& windows) {
    bool widened = false;
    for (std::size_t seat = 0; seat < windows.size(); ++seat) {
        const ExpectedPayoff payoff(game, seat, opponentOf(strategies, seat));
        const Response response = payoff.respond(strategyOf(strategies, seat));
        if (response.unbounded)
            continue;
        Interval& window = windows[seat];
        const Interval bounds = game.player(seat).actions;
        // Indifferent types may be sent to a distant bound, which the window can do without.
        const double slack = defaultTolerance(game);
        Interval wanted = window;
        const Prior& prior = game.player(seat).prior;
        const Interval support = prior.support();
        std::vector<Knot> knots = knotsOf(response.strategy);
        for (const double type : {support.lo, support.hi})
            knots.push_back({type, response.strategy.at(type)});
        for (const Knot& knot : knots)
            if (support.contains(knot.type) &&
                payoff.best(knot.type) > payoff.at(knot.type, window.clamp(knot.action)) + slack)
                wanted = hullOf(wanted, {knot.action, knot.action});
        const double margin = wanted.width() * growth;
        const Interval before = window;
        if (wanted.lo < window.lo)
            window.lo = bounds.clamp(wanted.lo - margin);
        if (wanted.hi > window.hi)
            window.hi = bounds.clamp(wanted.hi + margin);
        widened = widened || window != before;
    }
    return widened;
}

std::vector<Interval> windowsFor(const Game& game, const Strategies& seeds) {
    std::vector<Interval> windows;
    for (std::size_t seat = 0; seat < seeds.size(); ++seat) {
        const Player& player = game.player(seat);
        const Scale scale = scaleOf(game, seat);
        Interval window = usualActions(strategyOf(seeds, seat), player.prior);
        window = padded(window, std::max(0.0, scale.actions - window.width()) / 2, player.actions);
        const Arrangement arrangement(player.payoff, player.actions, scale.actionRounding);
        const Interval nearby = padded(window, 2 * window.width(), player.actions);
        for (const double corner : arrangement.corners())
            if (nearby.contains(corner))
                window = hullOf(window, {corner, corner});
        windows.push_back(padded(window, window.width() / 16, player.actions));
    }
    for (int round = 0; round < 4 && widenFor(game, spreadOver(game, windows), 0.25, windows);)
        ++round;
    return windows;
}

std::vector<std::vector<Orientation>> orientationsFor(const Game& game,
                                                      const std::vector<Interval>& windows) {
    const Strategies spread = spreadOver(game, windows);
    std::vector<Orientation> likely;
    for (std::size_t seat = 0; seat < windows.size(); ++seat)
        likely.push_back(likelyOrientation(game, seat, spread));
    std::vector<std::vector<Orientation>> all;
    for (const unsigned flips : {0U, 2U, 1U, 3U}) {
        std::vector<Orientation> variant = likely;
        for (std::size_t seat = 0; seat < variant.size(); ++seat)
            variant[seat].lowEnd = variant[seat].lowEnd != ((flips >> seat & 1U) != 0);
        if (std::find(all.begin(), all.end(), variant) == all.end())
            all.push_back(std::move(variant));
    }
    // Two strategies do best if they agree on which of two facing cells is the higher.
    const Player& first = game.player(0);
    const Arrangement arrangement(first.payoff, first.actions, scaleOf(game, 0).actionRounding);
    double lean = 0;
    for (const Boundary& line : arrangement.boundaries())
        lean += line.slope;
    std::stable_partition(all.begin(), all.end(), [lean](const std::vector<Orientation>& variant) {
        return (variant.front().lowEnd != variant.back().lowEnd) == (lean > 0);
    });
    return all;
}

} // namespace riposte::detail
