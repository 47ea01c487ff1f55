#include "numerical/search/binned_search.h"

#include "numerical/search/levels.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// Doubling the bins divides their error by four. These are the first, the usual last and the most.
constexpr int firstBins = 256;
constexpr int usualBins = 1024;
constexpr int mostPriorBins = 8192;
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

void searchOnBins(detail::Search& search, const std::shared_ptr<const Model>& model,
                  const Strategies& seeds) {
    if (!model->butForPriors)
        return;
    Game game = *model->butForPriors;
    Levels levels(search, model, "the exact method on fine bins");
    SolveOptions options;
    options.recognise = false;
    for (int bins = firstBins; bins <= mostPriorBins; bins *= 2) {
        for (std::size_t role = 0; role < game.players.size(); ++role)
            game.players[role].prior =
                inBins(*model->parts[role].marginal, model->roles[role].prior.types(), bins);
        // The exact search must get finer too, or the levels would not show its error.
        options.epsilon = std::min(search.aim(0), search.aim(1)) *
                          std::max(std::pow(1.0 * usualBins / bins, 2), finestAim);
        options.timeLimit = search.secondsLeft();
        Solution solution = solve(game, seeds, options, {}, search.stop());
        search.check();
        if (solution.outcome != Outcome::Converged)
            return levels.offerLastPassed();
        Strategies& strategies = solution.best.profile.strategies;
        options.starts = {strategies};
        if (bins < usualBins)
            levels.pass(std::move(strategies), 1.0 / (bins * bins));
        else if (!levels.offer(std::move(strategies)))
            return;
    }
}

} // namespace riposte::numerical
