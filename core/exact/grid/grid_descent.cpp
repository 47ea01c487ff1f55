#include "exact/grid/grid_descent.h"

#include "dynamics/search/continuation.h"
#include "exact/exact_engine.h"
#include "exact/grid/grid_layout.h"
#include "exact/grid/grid_strategy.h"
#include "exact/grid/refinement.h"
#include "exact/grid/repair.h"

#include <array>

namespace riposte::detail {
namespace {

/// The first mesh is made by halving. If the path is lost on it, it is made of thirds or fifths,
/// for whether Newton's method can move the start of the bids past a node depends on where that
/// lies.
constexpr int halves = 2;
constexpr std::array otherParts{3, 5};
/// Splitting cells moves the solution, and so can show more cells to split. The last level gets
/// twice this many rounds of that, since no later one will catch what is left.
constexpr int splittingRounds = 3;
/// Sure losers too few to show by this allowance are too few to move the measures.
constexpr double latestTremble = 2e-6;
/// In targets: a path that was lost nearer than this had found the right shape.
constexpr double nearMiss = 50;
/// One strategy stands for two that are nearly the same, unless its ε is this many times theirs.
constexpr double symmetryPrice = 4;

class GridDescent final : public Continuation {
public:
    GridDescent(Search& owner, const std::vector<Interval>& windows,
                std::vector<Orientation> orientations, const Strategies* guess)
        : Continuation(owner, SharpCells::Kept), game_(gameOf(owner)), windows_(windows),
          orientations_(std::move(orientations)), guess_(guess) {}

    /// With `doubt`, nobody trembles.
    std::optional<Profile> run(int parts, const Strategies& doubt = {}) {
        parts_ = parts;
        mayTremble_ = doubt.empty();
        return follow(
            {.description = "path following on an adaptive grid",
             .certify = [this](Strategies play,
                               Level at) { return certify(std::move(play), at.allowance()); },
             .doubt = [&doubt] { return doubt; }});
    }

    [[nodiscard]] bool trembled() const { return facingTremble_.has_value(); }

private:
    [[nodiscard]] const GridGame& grid() const {
        return static_cast<const GridGame&>(conditions());
    }

    [[nodiscard]] std::shared_ptr<GridGame> gameOn(ActionGrid actions) const {
        return std::make_shared<GridGame>(game_, std::move(actions), orientations_, facingTremble_);
    }

    Stage first() override {
        const std::shared_ptr<GridGame> coarse = gameOn({game_, windows_, parts_});
        return {coarse, guess_ != nullptr ? pointNear(game_, *coarse, *guess_) : PathPoint()};
    }

    /// Where one seat alone has types that never win, their bids decide how low the other's start.
    void considerTremble() {
        if (!mayTremble_ || facingTremble_ || grid().seats() < 2 ||
            level().allowance() < latestTremble)
            return;
        // About the probability of a cell.
        const double few = std::sqrt(level().allowance());
        const bool firstHas = grid().hasSureLosers(point().play, 0, few);
        if (firstHas == grid().hasSureLosers(point().play, 1, few))
            return;
        facingTremble_ = firstHas ? 0 : 1;
        // Newton's method needs far fewer steps if the sure losers' cells are valued at their
        // winning end.
        if (const Orientation weak = orientations_[*facingTremble_]; weak.lowEnd == weak.higherWins)
            for (Orientation& each : orientations_)
                each.lowEnd = !each.lowEnd;
        if (!adopt({gameOn(grid().actions()), point()}))
            throw Lost();
    }

    std::optional<Stage> sharpened(int round) override {
        if (round == 0)
            considerTremble();
        ActionGrid actions = grid().actions();
        if (round == (level().final() ? 2 : 1) * splittingRounds ||
            !splitCells(grid(), point().play, level().allowance(), actions))
            return {};
        const std::shared_ptr<GridGame> fine = gameOn(std::move(actions));
        return Stage{fine, {carriedOver(point().play, grid(), *fine), point().barrier}};
    }

    Strategies strategies() override {
        return strategiesOf(game_, grid(), point().play, level().allowance());
    }

    [[nodiscard]] Profile certify(Strategies play, double allowance) const {
        Profile profile = repaired(search(), search().certify(std::move(play)), allowance);
        if (const Strategies& pair = profile.strategies; pair.size() > game_.players.size())
            if (Profile one = search().certify({blend(pair[0], pair[1], 0.5)});
                one.epsilon <= symmetryPrice * profile.epsilon)
                profile = std::move(one);
        return tidied(search(), std::move(profile), allowance);
    }

    const Game& game_;
    const std::vector<Interval>& windows_;
    std::vector<Orientation> orientations_;
    const Strategies* guess_;
    int parts_ = 0;
    bool mayTremble_ = true;
    std::optional<std::size_t> facingTremble_;
};

} // namespace

std::optional<Profile> searchGrid(Search& search, const Strategies& seeds,
                                  const Strategies* guess) {
    // A window that proves too narrow at least doubles, this many times at most.
    constexpr int mostWindows = 6;
    constexpr double growth = 1;
    const Game& game = gameOf(search);
    std::vector<Interval> windows = windowsFor(game, seeds);
    std::optional<Profile> best;
    const auto reaches = [&](const std::optional<Profile>& found) {
        if (found && (!best || search.excess(*found) < search.excess(*best)))
            best = found;
        return best && search.meetsTarget(*best);
    };
    for (const std::vector<Orientation>& orientations : orientationsFor(game, windows)) {
        for (int attempt = 0; attempt < mostWindows; ++attempt) {
            const auto fresh = [&] { return GridDescent(search, windows, orientations, guess); };
            GridDescent descent = fresh();
            const std::optional<Profile> found = descent.run(halves);
            if (reaches(found) || (found && search.excess(*found) < nearMiss &&
                                   std::ranges::any_of(otherParts, [&](int parts) {
                                       return reaches(fresh().run(parts));
                                   })))
                return best;
            // Without the tremble the path is easier, and ends at some equilibrium. Its measures
            // are then uncertain by as much as they differ from those of the one that was wanted.
            if (found && descent.trembled() && reaches(fresh().run(halves, found->strategies)))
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
