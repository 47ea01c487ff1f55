#include "exact/grid/grid_search.h"

#include "exact/exact_engine.h"
#include "exact/grid/grid_descent.h"
#include "exact/grid/grid_layout.h"

namespace riposte::detail {

std::optional<Profile> searchGrid(Search& search, const Strategies& seeds,
                                  const Strategies* guess) {
    // A window that a descent finds too narrow at least doubles, this many times at most.
    constexpr int mostWindows = 6;
    constexpr double growth = 1;
    const Game& game = gameOf(search);
    std::vector<Interval> windows = windowsFor(game, seeds);
    std::optional<Profile> best;
    for (const std::vector<Orientation>& orientations : orientationsFor(game, windows)) {
        for (int attempt = 0; attempt < mostWindows; ++attempt) {
            const std::optional<Profile> found =
                descendGrid(search, {windows, orientations}, guess);
            if (found && (!best || search.excess(*found) < search.excess(*best)))
                best = found;
            if (best && search.meetsTarget(*best))
                return best;
            if (!found || !widenFor(game, found->strategies, growth, windows))
                break;
        }
        if (guess != nullptr)
            break;
    }
    return best;
}

} // namespace riposte::detail
