#include "exact/grid/grid_search.h"

#include "dynamics/search/central_path.h"
#include "exact/exact_engine.h"
#include "exact/grid/grid_layout.h"
#include "exact/grid/grid_strategy.h"
#include "exact/grid/repair.h"

namespace riposte::detail {
namespace {

// The schedule of a descent. Regrets are in units of the payoff scale.
constexpr int firstCells = 16;
constexpr double firstAllowance = 1e-3;
constexpr double allowanceFall = 8;
constexpr double barrierPerAllowance = 1e-3;
constexpr double lowestBarrier = 1e-14;
constexpr double mostParts = 4;
/// Levels tried once the allowance is below the aim, each stricter than the last.
constexpr int spareLevels = 4;
/// A descent whose ε lags this far behind its allowance for two levels is on a false trail.
constexpr double hopelessLag = 2e3;
/// In unknowns solved for. Counting these, and not seconds, makes the result repeatable.
constexpr double effortAtDefaultAim = 5e6;
/// The share of it spent on a further equilibrium, once a good one is in hand.
constexpr double shareForFurther = 0.1;

/// The play on a finer grid that spreads each old slot's mass evenly over the slots cut from it.
GridPlay carriedOver(const GridPlay& play, const GridGame& coarse, const GridGame& fine) {
    GridPlay carried(play.size());
    for (std::size_t seat = 0; seat < play.size(); ++seat) {
        std::size_t old = 0;
        for (const Interval& slot : fine.slots(seat)) {
            const Interval parent = coarse.slots(seat)[old];
            const double share = slot.width() > 0 ? slot.width() / parent.width() : 1;
            carried[seat].mass.push_back(share * play[seat].mass[old]);
            carried[seat].regret.push_back(play[seat].regret[old]);
            old += slot.hi == parent.hi ? 1 : 0;
        }
    }
    return carried;
}

/// One descent, from one layout. At each level the barrier falls, and cells are split until none
/// has an error above the level's allowance.
class GridDescent {
public:
    GridDescent(Search& search, const std::vector<Interval>& windows,
                std::vector<Orientation> orientations)
        : search_(search), grid_(gameOf(search), windows, firstCells),
          orientations_(std::move(orientations)), aim_(search.relativeAim()),
          effort_(effortAtDefaultAim * (search.hasPreferred() ? shareForFurther : 1) *
                  std::clamp(std::sqrt(tolerance::aim * tolerance::search / aim_), 1.0, 30.0)) {}

    std::optional<Profile> run(const Strategies* guess) {
        try {
            build();
            if (guess != nullptr)
                point_ = pointNear(gameOf(search_), *game_, *guess);
            if (guess != nullptr ? path_->settle(point_) : path_->start(point_))
                descend();
        } catch (const Exhausted&) {
            search_.check();
        }
        return std::move(best_);
    }

private:
    struct Exhausted {};

    void descend() {
        const double lowest = std::max(aim_ / 2, tolerance::finestGrid);
        double allowance = firstAllowance;
        double barrier = infinity;
        for (int spare = 0, lagging = 0; spare < spareLevels && lagging < 2;) {
            const bool last = allowance <= lowest;
            // Where equilibria form a continuum, the one picked drifts as the barrier falls. That
            // is cheap to follow only on a coarse grid, so the barrier reaches its floor early.
            const double early = allowance * std::pow(allowance / firstAllowance, 2);
            barrier = std::min(barrier, barrierPerAllowance * std::max(early, lowest));
            const bool reached = path_->descend(point_, barrier);
            for (int pass = 0; pass < (last ? 6 : 3) && refine(allowance);)
                ++pass;
            const double epsilon = publish(allowance);
            if ((epsilon <= aim_ && allowance <= aim_) || (!reached && point_.barrier > allowance))
                return;
            const bool barrierToBlame = epsilon > 8 * allowance && spilt(allowance) > epsilon / 30;
            if ((barrierToBlame || spare > 0) && barrier > lowestBarrier) {
                barrier /= barrierToBlame ? 30 : 10;
                if (barrierToBlame)
                    continue;
            }
            lagging = epsilon > hopelessLag * allowance ? lagging + 1 : 0;
            spare += last ? 1 : 0;
            allowance = last ? allowance * 0.7 : std::max(allowance / allowanceFall, lowest);
        }
    }

    /// The mass that the barrier holds in slots which the strategies leave out.
    [[nodiscard]] double spilt(double allowance) const {
        double mass = 0;
        for (const SlotPlay& seat : point_.play)
            for (std::size_t j = 0; j < seat.mass.size(); ++j)
                mass += seat.regret[j] > allowance ? seat.mass[j] : 0;
        return mass;
    }

    void build() {
        game_ = std::make_unique<GridGame>(gameOf(search_), grid_, orientations_);
        path_ = std::make_unique<CentralPath>(*game_, [this] {
            search_.check();
            if ((effort_ -= game_->size()) < 0)
                throw Exhausted();
        });
    }

    /// Splits the cells in or near use whose error is above the allowance. False if there are none.
    bool splitCells(double allowance) {
        struct Request {
            int parts;
            std::size_t seat;
            Interval cell;
        };
        std::vector<Request> requests;
        for (std::size_t seat = 0; seat < game_->seats(); ++seat) {
            const SlotPlay& play = point_.play[seat];
            const std::vector<CellError> errors = game_->errors(point_.play, seat);
            for (std::size_t j = 0; j < errors.size(); ++j) {
                // A cell with next to no mass can be left out instead, unless it hides a gain.
                const double excess = std::max(std::min(errors[j].regret, play.mass[j]),
                                               (errors[j].hidden - play.regret[j]) / 2) /
                                      allowance;
                const double parts = errors[j].firstOrder ? excess : 1.05 * std::sqrt(excess);
                if (excess > 1 && play.regret[j] <= 3 * errors[j].regret)
                    requests.push_back({static_cast<int>(std::ceil(std::min(parts, mostParts))),
                                        seat, game_->slots(seat)[j]});
            }
        }
        // Splitting a cell splits the one that it faces, so the finer wish goes first.
        std::stable_sort(requests.begin(), requests.end(),
                         [](const Request& x, const Request& y) { return x.parts > y.parts; });
        bool split = false;
        for (const Request& request : requests)
            split = grid_.split(request.seat, request.cell, request.parts) || split;
        return split;
    }

    bool refine(double allowance) {
        if (!splitCells(allowance))
            return false;
        const std::unique_ptr<GridGame> coarse = std::move(game_);
        build();
        const double barrier = point_.barrier;
        point_.play = carriedOver(point_.play, *coarse, *game_);
        // A higher barrier smooths the conditions until Newton's method can find the path again.
        while (!path_->settle(point_)) {
            if (point_.barrier > 1)
                throw Exhausted();
            point_.barrier *= 100;
            for (SlotPlay& seat : point_.play)
                for (double& regret : seat.regret)
                    regret += point_.barrier;
        }
        path_->descend(point_, barrier);
        return true;
    }

    [[nodiscard]] double regretOf(const Profile& profile) const {
        return relativeRegret(search_.engine(), profile);
    }

    double publish(double allowance) {
        Profile profile =
            search_.certify(strategiesOf(gameOf(search_), *game_, point_.play, allowance));
        const double regret = 2 * allowance;
        for (const double few : {1.0, 30.0, 1000.0})
            if (regretOf(profile) > regret)
                if (Profile mended = search_.certify(
                        repaired(gameOf(search_), profile.strategies, regret, few * allowance));
                    regretOf(mended) < regretOf(profile))
                    profile = std::move(mended);
        // A symmetric game on two grids may well have given one strategy twice, nearly.
        if (const Strategies& pair = profile.strategies;
            pair.size() > gameOf(search_).players.size())
            if (Profile one = search_.certify({blend(pair[0], pair[1], 0.5)});
                one.epsilon <= 4 * profile.epsilon)
                profile = std::move(one);
        const double epsilon = regretOf(profile);
        if (!best_ || epsilon < regretOf(*best_)) {
            best_ = profile;
            search_.offer(std::move(profile), gridMethod);
        }
        return epsilon;
    }

    Search& search_;
    ActionGrid grid_;
    std::vector<Orientation> orientations_;
    double aim_;
    double effort_;
    std::unique_ptr<GridGame> game_;
    std::unique_ptr<CentralPath> path_;
    PathPoint point_;
    std::optional<Profile> best_;
};

} // namespace

std::optional<Profile> searchGrid(Search& search, const Strategies& seeds,
                                  const Strategies* guess) {
    const Game& game = gameOf(search);
    std::vector<Interval> windows = windowsFor(game, seeds);
    std::optional<Profile> best;
    for (const std::vector<Orientation>& orientations : orientationsFor(game, windows)) {
        constexpr int mostWindows = 6;
        for (int attempt = 0; attempt < mostWindows; ++attempt) {
            const std::optional<Profile> found =
                GridDescent(search, windows, orientations).run(guess);
            if (found && (!best || search.excess(*found) < search.excess(*best)))
                best = found;
            if (best && search.meetsTarget(*best))
                return best;
            if (!found || !widenFor(game, found->strategies, 1, windows))
                break;
        }
        if (guess != nullptr)
            break;
    }
    return best;
}

} // namespace riposte::detail
