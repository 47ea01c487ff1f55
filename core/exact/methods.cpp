#include "exact/methods.h"

#include "exact/exact_engine.h"
#include "exact/few_pieces.h"
#include "exact/grid/grid_layout.h"
#include "exact/grid/grid_search.h"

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

} // namespace

void runExactMethods(Search& search, const Strategies& seeds,
                     const std::vector<Strategies>& starts) {
    const auto followPath = [&](const Strategies& from, const Strategies* guess) {
        const std::optional<Profile> found = searchGrid(search, from, guess);
        if (found && std::isfinite(found->epsilon))
            searchNear(search, found->strategies);
    };

    for (const Strategies& start : starts)
        search.attempt([&] { searchNear(search, start); });
    search.attempt([&] { searchByIterationAndFit(search, seeds, Dynamics::Simultaneous); });
    search.attempt([&] { searchLines(search, seeds); });
    // A profile that merely meets the target, such as a good seed, may be far off in its actions.
    const bool roughOnly = search.hasPreferred() && !search.hasAccurate();
    const Strategies guess = roughOnly        ? search.best().profile.strategies
                             : starts.empty() ? Strategies()
                                              : starts.front();
    if (!guess.empty())
        search.attemptForAccuracy([&] { followPath(seeds, &guess); });
    search.attemptForAccuracy([&] { followPath(seeds, nullptr); });
    for (const Dynamics dynamics : {Dynamics::Alternating, Dynamics::Damped})
        search.attempt([&] { searchByIterationAndFit(search, seeds, dynamics); });

    std::vector<Strategies> scattered;
    search.attempt([&] { scattered = scatteredStarts(gameOf(search), seeds); });
    for (const Strategies& start : scattered)
        search.attempt([&] { searchLines(search, start); });
    for (const Dynamics dynamics : {Dynamics::Simultaneous, Dynamics::Alternating})
        for (const Strategies& start : scattered)
            search.attempt([&] { searchByIterationAndFit(search, start, dynamics); });

    // On a grid, a tie within a cell must go to one player. A single strategy cannot give it to one
    // and deny it to the other, as some symmetric games need, but a strategy for each player can.
    if (seeds.size() == 1 && !search.hasPreferred())
        search.attempt([&] { followPath({seeds[0], seeds[0]}, nullptr); });
}

} // namespace riposte::detail
