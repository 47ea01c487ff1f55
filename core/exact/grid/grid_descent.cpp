#include "exact/grid/grid_descent.h"

#include "exact/exact_engine.h"
#include "exact/grid/grid_strategy.h"
#include "exact/grid/refinement.h"
#include "exact/grid/repair.h"
#include "model/tolerance.h"

// Regrets and allowances are shares of each seat's payoff scale.
namespace riposte::detail {
namespace {

constexpr std::string_view gridMethod = "path following on an adaptive grid";

/// Few enough that the path costs next to nothing while it finds the equilibrium's shape.
constexpr int firstCells = 16;
/// About the regret that so few cells leave.
constexpr double firstAllowance = 1e-3;
/// The most by which the allowance falls in a level. Regret goes as the square of a cell's width,
/// so cells become about three times finer, and the last solution is still a good start.
constexpr double steepestFall = 8;
/// Levels this far apart are compared for the errors, as Search::offer asks.
constexpr double comparableFall = 4;
/// The barrier leaves play in unused slots, which must be too little to matter at the allowance.
constexpr double barrierPerAllowance = 1e-3;
/// The most mass that it may leave there in the end, in allowances.
constexpr double heldPerAllowance = 3;
/// Any lower barrier is lost in the rounding of the masses.
constexpr double lowestBarrier = 1e-14;

/// Splitting cells moves the solution, and so can show more cells to split. The last allowance gets
/// more rounds of that, since no later level will catch what is left.
constexpr int splittingRounds = 3;
constexpr int splittingRoundsAtLast = 6;

/// If ε misses the aim at the last allowance, this many levels are tried in all, each with a
/// slightly lower allowance and a much lower barrier than the one before.
constexpr int spareLevels = 4;
constexpr double spareAllowanceShare = 0.7;
constexpr double spareBarrierFall = 10;

/// The barrier is to blame where ε is this many allowances, and is at most so many times the mass
/// that the barrier holds. It then falls by that same factor, and the level is tried again.
constexpr double suspectLag = 8;
constexpr double blamedBarrierFall = 30;

/// A descent whose ε is this many allowances for so many levels in a row is on a false trail.
constexpr double hopelessLag = 2e3;
constexpr int hopelessLevels = 2;

/// Where ε is reached and the measures are not yet accurate, up to this many levels are added.
constexpr int levelsForAccuracy = 2;
/// Each may cost this many times all the effort before it.
constexpr double effortForAccuracy = 4;

/// Sure losers too few to show by this allowance are too few to move the measures.
constexpr double latestTremble = 2e-6;

/// Where Newton's method loses the path on a new grid, the barrier rises by this factor at a time.
constexpr double barrierRise = 100;

/// In unknowns solved for. Counting these, and not seconds, makes the result repeatable.
constexpr double effortAtDefaultAim = 5e6;
/// A lower aim gets more, in step with the number of cells, up to this many times as much.
constexpr double mostEffortFactor = 30;
/// The share of the effort spent on a further equilibrium, once a good one is in hand.
constexpr double shareForFurther = 0.1;

/// One strategy stands for two that are nearly the same, unless its ε is this many times theirs.
constexpr double symmetryPrice = 4;

class GridDescent {
public:
    /// `mayTremble` is whether a seat may be given a trembling rival.
    GridDescent(Search& search, const GridLayout& layout, bool mayTremble)
        : search_(search), grid_(gameOf(search), layout.windows, firstCells),
          orientations_(layout.orientations), mayTremble_(mayTremble), aim_(search.relativeAim()),
          effort_(effortAtDefaultAim * (search.hasAccurate() ? shareForFurther : 1) *
                  std::clamp(std::sqrt(tolerance::aim * tolerance::search / aim_), 1.0,
                             mostEffortFactor)) {}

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

    [[nodiscard]] bool trembled() const { return facingTremble_.has_value(); }
    /// Has the errors also cover the distance to these strategies.
    void doubt(Strategies other) { doubt_ = std::move(other); }

private:
    struct Exhausted {};
    struct Level {
        double allowance;
        Strategies strategies;
    };

    void descend() {
        double lowest = std::max(aim_ / 2, tolerance::finestGrid);
        // Equal falls that end on the lowest allowance.
        const double levels = std::ceil(std::log(firstAllowance / lowest) / std::log(steepestFall));
        const double fall =
            levels > 0 ? std::pow(firstAllowance / lowest, 1 / levels) : steepestFall;
        double allowance = firstAllowance;
        double barrier = infinity;
        for (int spare = 0, lagging = 0, added = 0;
             spare < spareLevels && lagging < hopelessLevels;) {
            const bool last = allowance < lowest * std::sqrt(fall);
            barrier = std::min(barrier, barrierPerAllowance * std::max(allowance, lowest));
            const bool reached = path_->descend(point_, barrier);
            considerTremble(allowance);
            for (int round = 0;
                 round < (last ? splittingRoundsAtLast : splittingRounds) && refine(allowance);)
                ++round;
            if (last && reached)
                barrier = drainBarrier(allowance, barrier);
            const Profile profile = offerLevel(allowance);
            const double epsilon = regretOf(profile);
            if (!reached && point_.barrier > allowance)
                return;
            if (epsilon <= aim_ && last) {
                // More levels are worth their cost only if they can make up the shortfall.
                const double shortfall = search_.shortfall(profile, rougherThan(allowance));
                if (shortfall <= 1 || shortfall > std::pow(fall, levelsForAccuracy - added++))
                    return;
                allowance = lowest = allowance / fall;
                effort_ = std::min(effort_, (1 + effortForAccuracy) * spent_);
                continue;
            }
            const bool barrierToBlame = epsilon > suspectLag * allowance &&
                                        massHeldByBarrier(allowance) > epsilon / blamedBarrierFall;
            if ((barrierToBlame || spare > 0) && barrier > lowestBarrier) {
                barrier /= barrierToBlame ? blamedBarrierFall : spareBarrierFall;
                if (barrierToBlame)
                    continue;
            }
            lagging = epsilon > hopelessLag * allowance ? lagging + 1 : 0;
            spare += last ? 1 : 0;
            allowance = last ? allowance * spareAllowanceShare : allowance / fall;
        }
    }

    /// The mass in slots that the strategies leave out.
    [[nodiscard]] double massHeldByBarrier(double allowance) const {
        double mass = 0;
        for (const SlotPlay& seat : point_.play)
            for (std::size_t j = 0; j < seat.mass.size(); ++j)
                mass += seat.regret[j] > allowance ? seat.mass[j] : 0;
        return mass;
    }

    /// Leaving that mass out shifts every type's rank by as much. ε hardly feels it, but measures
    /// do. Returns the barrier at which it is small enough.
    double drainBarrier(double allowance, double barrier) {
        const double excess = massHeldByBarrier(allowance) / (heldPerAllowance * allowance);
        if (excess > 1) {
            barrier = std::min(barrier, std::max(lowestBarrier, barrier / excess));
            path_->descend(point_, barrier);
        }
        return barrier;
    }

    void build() {
        game_ = std::make_unique<GridGame>(gameOf(search_), grid_, orientations_, facingTremble_);
        path_ = std::make_unique<CentralPath>(*game_, [this] {
            search_.check();
            if ((spent_ += game_->size()) > effort_)
                throw Exhausted();
        });
    }

    /// A higher barrier smooths the conditions until Newton's method can find the path again.
    void regainPath() {
        const double barrier = point_.barrier;
        while (!path_->settle(point_)) {
            if (point_.barrier > 1)
                throw Exhausted();
            point_.barrier *= barrierRise;
            for (SlotPlay& seat : point_.play)
                for (double& regret : seat.regret)
                    regret += point_.barrier;
        }
        path_->descend(point_, barrier);
    }

    /// Where one seat alone has types that never win, their bids decide how low the other's start.
    void considerTremble(double allowance) {
        if (!mayTremble_ || facingTremble_ || game_->seats() < 2 || allowance < latestTremble)
            return;
        // About the probability of a cell.
        const double few = std::sqrt(allowance);
        const bool first = game_->hasSureLosers(point_.play, 0, few);
        if (first == game_->hasSureLosers(point_.play, 1, few))
            return;
        facingTremble_ = first ? 0 : 1;
        // The path is much easier if the sure losers' cells are valued at their winning end.
        if (const Orientation weak = orientations_[*facingTremble_]; weak.lowEnd == weak.higherWins)
            for (Orientation& each : orientations_)
                each.lowEnd = !each.lowEnd;
        build();
        regainPath();
    }

    bool refine(double allowance) {
        if (!splitCells(*game_, point_.play, allowance, grid_))
            return false;
        const std::unique_ptr<GridGame> coarse = std::move(game_);
        build();
        point_.play = carriedOver(point_.play, *coarse, *game_);
        regainPath();
        return true;
    }

    [[nodiscard]] double regretOf(const Profile& profile) const {
        return relativeRegret(search_.engine(), profile);
    }

    [[nodiscard]] std::vector<Strategies> rougherThan(double allowance) const {
        std::vector<Strategies> rougher;
        for (auto level = levels_.rbegin(); level != levels_.rend() && rougher.size() < 2; ++level)
            if (level->allowance >= comparableFall * allowance) {
                rougher.insert(rougher.begin(), level->strategies);
                allowance = level->allowance;
            }
        if (doubt_)
            rougher.push_back(*doubt_);
        return rougher;
    }

    Profile offerLevel(double allowance) {
        Profile profile = repaired(
            search_, search_.certify(strategiesOf(gameOf(search_), *game_, point_.play, allowance)),
            allowance);
        if (const Strategies& pair = profile.strategies;
            pair.size() > search_.engine().roles().size())
            if (Profile one = search_.certify({blend(pair[0], pair[1], 0.5)});
                one.epsilon <= symmetryPrice * profile.epsilon)
                profile = std::move(one);
        profile = tidied(search_, std::move(profile), allowance);
        if (!best_ || regretOf(profile) < regretOf(*best_)) {
            best_ = profile;
            search_.offer(profile, gridMethod, rougherThan(allowance));
        }
        levels_.push_back({allowance, profile.strategies});
        return profile;
    }

    Search& search_;
    ActionGrid grid_;
    std::vector<Orientation> orientations_;
    bool mayTremble_;
    double aim_;
    double effort_;
    double spent_ = 0;
    std::optional<std::size_t> facingTremble_;
    std::optional<Strategies> doubt_;
    std::unique_ptr<GridGame> game_;
    std::unique_ptr<CentralPath> path_;
    PathPoint point_;
    std::vector<Level> levels_;
    std::optional<Profile> best_;
};

} // namespace

std::optional<Profile> descendGrid(Search& search, const GridLayout& layout,
                                   const Strategies* guess) {
    GridDescent descent(search, layout, true);
    std::optional<Profile> found = descent.run(guess);
    if (!descent.trembled() || !found || search.meetsTarget(*found))
        return found;
    // Without the tremble the path is easier, and ends at some equilibrium. Its measures are then
    // uncertain by as much as they differ from those of the one that was wanted.
    GridDescent plain(search, layout, false);
    plain.doubt(found->strategies);
    std::optional<Profile> other = plain.run(guess);
    return other && search.excess(*other) < search.excess(*found) ? other : found;
}

} // namespace riposte::detail
