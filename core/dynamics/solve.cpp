#include <riposte/dynamics/solve.h>

#include "dynamics/search/few_pieces.h"
#include "dynamics/search/grid_layout.h"
#include "dynamics/search/grid_search.h"

#include <riposte/model/scale.h>

#include <cmath>
#include <stdexcept>

namespace riposte {
namespace {

/// A nearby game's strategies, made to cover this game's types and keep within its bounds.
Strategies stretchedTo(const Game& game, Strategies strategies) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Interval from = strategies[seat].types();
        const Interval to = game.player(seat).prior.types();
        if (from != to) {
            std::vector<Knot> knots = knotsOf(strategies[seat]);
            for (Knot& knot : knots)
                knot.type = std::lerp(to.lo, to.hi, (knot.type - from.lo) / from.width());
            strategies[seat] = Strategy::through(knots);
        }
        strategies[seat] = clamped(strategies[seat], game.player(seat).actions);
    }
    return strategies;
}

void divide(Payoff& payoff, double factor) {
    for (Case& each : payoff.cases) {
        LinearTerms& l = each.terms;
        for (double* term : {&l.theta, &l.rho, &l.thetaOther, &l.rhoOther, &l.phi})
            *term /= factor;
    }
    QuadraticTerms& q = payoff.shared;
    for (double* term : {&q.tt, &q.ta, &q.tu, &q.tb, &q.aa, &q.au, &q.ab, &q.uu, &q.ub, &q.bb})
        *term /= factor;
}

/// Lines across each role's window of actions: rising, level and falling, high and low.
std::vector<Strategies> scatteredStarts(const Game& game, const Strategies& seeds) {
    const std::vector<Interval> windows = detail::windowsFor(game, seeds);
    const std::vector<Interval> shares{{0.1, 0.9},   {0.4, 0.6}, {0.05, 0.5}, {0.5, 0.95},
                                       {0.9, 0.1},   {0.4, 0.4}, {0.6, 0.6},  {0.15, 0.15},
                                       {0.85, 0.85}, {0.5, 0.5}};
    std::vector<Strategies> starts;
    for (const Interval& share : shares) {
        Strategies& start = starts.emplace_back();
        for (std::size_t seat = 0; seat < windows.size(); ++seat) {
            const Interval types = game.player(seat).prior.types();
            const auto [lo, hi] = windows[seat];
            const std::vector<Knot> knots{{types.lo, std::lerp(lo, hi, share.lo)},
                                          {types.hi, std::lerp(lo, hi, share.hi)}};
            start.push_back(Strategy::through(knots));
        }
    }
    return starts;
}

void runPortfolio(detail::Search& search, const Strategies& seeds,
                  const std::vector<Strategies>& starts) {
    // A method that overflows has failed, and the next may not.
    const auto attempt = [&search](const std::function<void()>& method) {
        try {
            if (!search.satisfied())
                method();
        } catch (const std::range_error&) {
            search.check();
        }
    };
    const auto followPath = [&](const Strategies& from, const Strategies* guess) {
        const std::optional<Profile> found = detail::searchGrid(search, from, guess);
        if (!found || std::isinf(found->epsilon))
            return;
        detail::offerTidied(search, *found, detail::gridMethod);
        detail::searchNear(search, found->strategies);
    };

    for (const Strategies& start : starts)
        attempt([&] { detail::searchNear(search, start); });
    attempt([&] { detail::searchByIteration(search, seeds, Dynamics::Simultaneous); });
    attempt([&] { detail::searchLines(search, seeds); });
    if (!starts.empty())
        attempt([&] { followPath(seeds, &starts.front()); });
    attempt([&] { followPath(seeds, nullptr); });
    for (const Dynamics dynamics : {Dynamics::Alternating, Dynamics::Damped})
        attempt([&] { detail::searchByIteration(search, seeds, dynamics); });

    std::vector<Strategies> scattered;
    attempt([&] { scattered = scatteredStarts(search.game(), seeds); });
    for (const Strategies& start : scattered)
        attempt([&] { detail::searchLines(search, start); });
    for (const Dynamics dynamics : {Dynamics::Simultaneous, Dynamics::Alternating})
        for (const Strategies& start : scattered)
            attempt([&] { detail::searchByIteration(search, start, dynamics); });

    // One strategy needs the same side to lose every tie. Two can do without.
    if (seeds.size() == 1 && !search.hasPreferred())
        attempt([&] { followPath({seeds[0], seeds[0]}, nullptr); });
}

} // namespace

Solution solve(const Game& game, const Strategies& seeds, const SolveOptions& options,
               const std::function<void(const Candidate&)>& onImprovement,
               const std::stop_token& stop) {
    const auto usable = [&game](const Strategies& strategies) {
        return !strategies.empty() && strategies.size() >= game.players.size() &&
               strategies.size() <= 2 &&
               std::none_of(strategies.begin(), strategies.end(),
                            [](const Strategy& strategy) { return strategy.pieces.empty(); });
    };
    if (!usable(seeds))
        throw std::invalid_argument("the search needs a seed for each role");
    if (!(options.epsilon.value_or(0) >= 0))
        throw std::invalid_argument("the ε to reach cannot be negative");
    std::vector<Strategies> starts;
    for (const Strategies& start : options.starts)
        if (usable(start))
            starts.push_back(stretchedTo(game, start));

    const Strategies feasible = stretchedTo(game, seeds);
    const auto searchIn = [&](const Game& searched, const SolveOptions& asked,
                              const std::function<void(const Candidate&)>& report) {
        detail::Search search(searched, asked, report, stop);
        search.offer(evaluate(searched, feasible), "the seed");
        try {
            runPortfolio(search, feasible, starts);
        } catch (const Cancelled&) {
            return search.finish(true);
        }
        return search.finish(false);
    };

    // A role's best responses do not depend on the units of its payoff, so roles whose payoffs
    // differ greatly in size are searched in like units. Powers of two change no digit.
    const double ratio = scaleOf(game, 1).payoffs / scaleOf(game, 0).payoffs;
    const double factor = std::exp2(std::floor(std::abs(std::log2(ratio))));
    if (factor < 4)
        return searchIn(game, options, onImprovement);
    Game balanced = game;
    divide(balanced.players[ratio > 1 ? 1 : 0].payoff, factor);
    SolveOptions asked = options;
    if (asked.epsilon)
        *asked.epsilon /= factor;
    const auto restored = [&game](const Candidate& found) {
        return Candidate{evaluate(game, found.profile.strategies), found.method};
    };
    Solution solution = searchIn(balanced, asked, [&](const Candidate& found) {
        if (onImprovement)
            onImprovement(restored(found));
    });
    solution.target *= factor;
    solution.best = restored(solution.best);
    std::transform(solution.equilibria.begin(), solution.equilibria.end(),
                   solution.equilibria.begin(), restored);
    if (solution.outcome == Outcome::Limit && solution.best.profile.epsilon <= solution.target) {
        // The larger role's target would excuse the smaller role's regret, so name the stricter
        // one.
        if (!options.epsilon)
            solution.target /= factor;
        else
            solution = {Outcome::Converged,
                        LimitKind::None,
                        solution.target,
                        solution.best,
                        {solution.best}};
    }
    return solution;
}

} // namespace riposte
