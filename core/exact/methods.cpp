// The exact engine's table of methods.
#include "dynamics/search/method.h"

#include "dynamics/seats.h"
#include "exact/exact_engine.h"
#include "exact/few_pieces.h"
#include "exact/grid/grid_descent.h"
#include "exact/grid/grid_layout.h"

#include <cmath>

namespace riposte::detail {
namespace {

/// Lines across each role's window of actions: rising, level and falling, high and low. Each is
/// given by the shares of the window at which it starts and ends.
std::vector<Strategies> scatteredStarts(const Game& game, const Strategies& seeds) {
    const std::vector<Interval> windows = windowsFor(game, seeds);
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

Method::Run iterating(Dynamics dynamics) {
    return [dynamics](Search& search, const Strategies& start) {
        searchByIterationAndFit(search, start, dynamics);
    };
}

/// The grid's answer gives way to an exact one of a few pieces nearby.
void followGrid(Search& search, const Strategies& seeds, const Strategies* guess) {
    const std::optional<Profile> found = searchGrid(search, seeds, guess);
    if (found && std::isfinite(found->epsilon))
        searchNear(search, found->strategies);
}

/// A curve is left to the grid, since the best responses to it are far from it.
void resumeFewPieces(Search& search, const Strategies& start) {
    // The coarsest grid has as many, so a strategy with more may be a sampled curve.
    constexpr std::size_t fewPieces = 16;
    if (piecesIn(start) <= fewPieces * start.size())
        searchNear(search, start);
}

void runGrid(Search& search, const Strategies& seeds) {
    // A profile that merely meets the target, such as a good seed, may be far off in its actions.
    if (search.hasPreferred() && !search.hasAccurate()) {
        const Strategies rough = search.best().profile.strategies;
        search.attempt([&] { followGrid(search, seeds, &rough); });
    }
    if (search.all() || !search.hasAccurate())
        followGrid(search, seeds, nullptr);
}

void runScattered(Search& search, const Strategies& seeds) {
    const std::vector<Strategies> starts = scatteredStarts(gameOf(search), seeds);
    for (const Method::Run& run : {Method::Run(searchLines), iterating(Dynamics::Simultaneous),
                                   iterating(Dynamics::Alternating)})
        for (const Strategies& start : starts)
            if (!search.satisfied())
                search.attempt([&] { run(search, start); });
}

// On a grid, a tie within a cell must go to one player. A single strategy cannot give it to one and
// deny it to the other, as some symmetric games need, but a strategy for each player can.
void runAsymmetric(Search& search, const Strategies& seeds) {
    followGrid(search, {seeds[0], seeds[0]}, nullptr);
}

} // namespace

std::vector<Method> ExactEngine::methods(const Strategies& seeds) const {
    using enum Method::Fit;
    using enum Method::Until;
    const auto resumeGrid = [seeds](Search& search, const Strategies& start) {
        followGrid(search, seeds, &start);
    };
    return {{"iteration", Suits, Satisfied, iterating(Dynamics::Simultaneous)},
            {"least-squares", Suits, Satisfied, searchLines, resumeFewPieces},
            {"grid", Suits, Accurate, runGrid, resumeGrid},
            {"alternating", Suits, Satisfied, iterating(Dynamics::Alternating)},
            {"damped", Suits, Satisfied, iterating(Dynamics::Damped)},
            {"scattered", Suits, Satisfied, runScattered},
            {"asymmetric", seeds.size() == 1 ? Applies : None, Found, runAsymmetric}};
}

} // namespace riposte::detail
