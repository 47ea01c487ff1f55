#include "exact/grid/grid_layout.h"
#include "numerics/points.h"

namespace riposte::detail {
namespace {

/// A corner of the payoff this many widths from a window is taken into it, as a reserve would be.
constexpr double cornerReach = 2;
/// A window's margin, so that its ends are not where the seeds have atoms: one first cell.
constexpr double windowMargin = 1.0 / 16;
/// Best responses to spread play are only a guess at the equilibrium's range, so the first windows
/// follow them for a few rounds, and with a small margin.
constexpr int wideningRounds = 4;
constexpr double wideningMargin = 0.25;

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
        range = numerics::hull(range, {action, action});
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

/// By single crossing, the best action rises with the type if higher types gain more from a rise.
/// The cube root keeps one large jump in that gain from outvoting its slope everywhere else.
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
    // Nobody would pay for a higher action except in order to win.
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
                wanted = numerics::hull(wanted, {knot.action, knot.action});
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
        const Interval nearby = padded(window, cornerReach * window.width(), player.actions);
        for (const double corner : arrangement.corners())
            if (nearby.contains(corner))
                window = numerics::hull(window, {corner, corner});
        windows.push_back(padded(window, windowMargin * window.width(), player.actions));
    }
    for (int round = 0; round < wideningRounds &&
                        widenFor(game, spreadOver(game, windows), wideningMargin, windows);)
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
    // Bit k values the cells of seat k at their other end.
    for (const unsigned flips : {0b00U, 0b10U, 0b01U, 0b11U}) {
        std::vector<Orientation> variant = likely;
        for (std::size_t seat = 0; seat < variant.size(); ++seat)
            variant[seat].lowEnd = variant[seat].lowEnd != ((flips >> seat & 1U) != 0);
        if (std::find(all.begin(), all.end(), variant) == all.end())
            all.push_back(std::move(variant));
    }
    // When both seats play in cells that tie, one should count itself the winner and the other the
    // loser. If tying actions rise together, that takes opposite ends, and otherwise the same end.
    const Player& first = game.player(0);
    const Arrangement arrangement(first.payoff, first.actions, scaleOf(game, 0).actionRounding);
    double tieSlope = 0;
    for (const Boundary& line : arrangement.boundaries())
        tieSlope += line.slope;
    std::stable_partition(
        all.begin(), all.end(), [tieSlope](const std::vector<Orientation>& variant) {
            return (variant.front().lowEnd != variant.back().lowEnd) == (tieSlope > 0);
        });
    return all;
}

} // namespace riposte::detail
