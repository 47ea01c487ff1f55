#include <riposte/dynamics/solve.h>

#include "dynamics/search/search.h"
#include "engine/implementation.h"

#include <cmath>
#include <stdexcept>

namespace riposte {
namespace {

/// A nearby game's strategies, made to cover this game's types and keep within its bounds.
Strategies stretchedTo(const Engine& engine, Strategies strategies) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Interval from = strategies[seat].types();
        const Interval to = engine.role(seat).prior.types();
        if (from != to) {
            std::vector<Knot> knots = knotsOf(strategies[seat]);
            for (Knot& knot : knots)
                knot.type = std::lerp(to.lo, to.hi, (knot.type - from.lo) / from.width());
            strategies[seat] = Strategy::through(knots);
        }
        strategies[seat] = engine.role(seat).nearestAllowed(strategies[seat]);
    }
    return strategies;
}

} // namespace

Solution solve(const Engine& engine, const Strategies& seeds, const SolveOptions& options,
               const std::function<void(const Candidate&)>& onImprovement,
               const std::stop_token& stop) {
    const auto usable = [&engine](const Strategies& strategies) {
        return engine.seats(strategies.size()) &&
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
            starts.push_back(stretchedTo(engine, start));

    const Strategies feasible = stretchedTo(engine, seeds);
    detail::Search search(engine, options, onImprovement, stop);
    search.offer(engine.evaluate(feasible), "the seed");
    try {
        engine.implementation().search(search, feasible, starts);
    } catch (const Cancelled&) {
        return search.finish(true);
    }
    return search.finish(false);
}

Solution solve(const Game& game, const Strategies& seeds, const SolveOptions& options,
               const std::function<void(const Candidate&)>& onImprovement,
               const std::stop_token& stop) {
    return solve(Engine(game), seeds, options, onImprovement, stop);
}

} // namespace riposte
