#include "numerical/search/methods.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// Bins for each cell of a level. Their error too goes as the square of their width.
constexpr double binsPerCell = 4;
/// Of the search's aim.
constexpr double finestAim = 0.25;

/// Half of the edges are even in the type and half in probability, which suits tails and peaks.
Prior inBins(const TypeDistribution& types, Interval covered, int bins) {
    std::vector<double> edges{covered.lo, covered.hi};
    for (int k = 2; k < bins; k += 2)
        edges.insert(edges.end(), {std::lerp(covered.lo, covered.hi, 1.0 * k / bins),
                                   covered.clamp(types.quantile((k - 1.0) / bins, 0))});
    std::sort(edges.begin(), edges.end());
    const auto close = [&](double x, double y) {
        return y - x < covered.width() / (1.0 * bins * bins);
    };
    edges.erase(std::unique(edges.begin(), edges.end(), close), edges.end());
    edges.back() = covered.hi;
    std::vector<double> weights;
    double below = 0;
    for (auto edge = edges.begin() + 1; edge != edges.end(); ++edge) {
        weights.push_back(std::max(types.cdf(*edge, 0) - below, 0.0));
        below += weights.back();
    }
    return {std::move(edges), std::move(weights)};
}

} // namespace

void searchOnBins(detail::Search& search, const SharedModel& model, const Strategies& seeds,
                  std::vector<Strategies> starts) {
    Game game = model->butForPriors.value();
    SolveOptions options{.starts = std::move(starts), .recognise = false};
    const auto solveAt = [&](detail::Level level) {
        for (std::size_t role = 0; role < game.players.size(); ++role)
            game.players[role].prior =
                inBins(*model->parts[role].marginal, model->roles[role].prior.types(),
                       static_cast<int>(binsPerCell / level.size));
        // The exact search must get finer too, or the levels would not show its error.
        options.epsilon = std::min(search.aim(0), search.aim(1)) *
                          std::max(std::pow(level.coarseness(), 2), finestAim);
        options.timeLimit = search.secondsLeft();
        const Solution solution = solve(Engine(game), seeds, options, {}, search.stop());
        search.check();
        if (solution.outcome != Outcome::Converged)
            throw detail::Lost();
        options.starts = {solution.best.profile.strategies};
        return options.starts[0];
    };
    refineByLevels(search, {.description = "the exact method on fine bins",
                            .solve = solveAt,
                            .certify = mendingTails(search, model)});
}

} // namespace riposte::numerical
