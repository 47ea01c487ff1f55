#include "numerical/search/ties/tie_search.h"

#include "numerical/search/levels.h"
#include "numerical/search/listed/cutoffs.h"
#include "numerical/search/ties/march.h"
#include "numerical/search/ties/refinement.h"

namespace riposte::numerical {
namespace {

/// Of the action scale: the tolerance of the march that is usually the last, and the finest tried.
constexpr double usualTolerance = 1e-7;
constexpr double finestTolerance = 1e-11;
/// A step under a state costs a hundred times as much, so less of a margin is left.
constexpr double usualToleranceInState = 4e-7;

/// The mesh size of the first level.
constexpr double firstSize = 1.0 / 8;
/// Each chain splits the cells of all, so past this many a coarser level is usually enough.
constexpr std::size_t manyChains = 6;
/// Times h⁴: the barrier, which then rounds off edges on about the scale that the cells can show.
constexpr double barrierPerSize = 0.1;
/// So the barrier falls by this from one level to the next.
constexpr double barrierFall = 16;
/// Above this barrier, play is too even to show where cells are needed.
constexpr double barrierToRefine = 2e-2;
/// Where the path is lost the barrier rises by this, and at most so often.
constexpr double barrierRise = 64;
constexpr int mostRises = 3;
/// Times the barrier: a slot with less regret is in use, however little mass it has.
constexpr double usedRegret = 256;
/// A barrier within this factor of the one wanted serves as well.
constexpr double nearBarrier = 1.5;
/// Rounds of splitting at the edges, each of which makes their cells four times as narrow.
constexpr int mostSharpenings = 14;
/// Newton's steps at one level. Counting these, and not seconds, makes results repeatable.
constexpr int mostStepsAtLevel = 450;

/// As TieGrid and firstSlots() take them.
struct Variant {
    double crowding = 0;
    bool fineCorners = false;
};
/// In the order tried. A path that is lost under one often is not under another.
constexpr std::array<Variant, 4> variants{{{0.4, false}, {1.5, true}, {0.1, false}, {6, false}}};

constexpr std::string_view pathMethod = "path following";

class TieDescent {
public:
    TieDescent(detail::Search& search, TieGame& game, Variant variant)
        : search_(search), game_(game), groups_(groupsOf(game)), variant_(variant) {}

    void run() {
        Levels levels(search_, game_.model(), pathMethod);
        // The bids of sure losers settle slowly, and only levels two apart show the error in them.
        const bool slow = std::ranges::any_of(
            groups_, [this](const Group& group) { return game_.hasSureLosers(group.seat); });
        try {
            game_.soften(firstSize * game_.axis().window.width());
            build(firstSlots(game_, groups_, variant_.fineCorners));
            if (!path_->start(point_))
                return;
            for (double size = firstSize; size >= finestSize; size /= 2) {
                Strategies strategies = solveAt(size);
                if (slow && size == 2 * usual_)
                    continue;
                if (size > usual_)
                    levels.pass(std::move(strategies), size * size);
                else if (!game_.role(0).listedActions.empty())
                    return offerSettled(search_, game_.model(), std::move(strategies), pathMethod);
                else if (!levels.offer(std::move(strategies)))
                    return;
            }
        } catch (const Lost&) {
            levels.offerLastPassed();
        }
    }

private:
    struct Lost {};

    void build(std::vector<AxisSlot> slots) {
        grid_ = std::make_unique<TieGrid>(game_, groups_, std::move(slots), variant_.crowding);
        path_ = std::make_unique<detail::CentralPath>(*grid_, [this] {
            search_.check();
            if (++stepsAtLevel_ > mostStepsAtLevel)
                throw Lost();
        });
    }

    /// Finds the path again after the conditions have changed. A higher barrier smooths them until
    /// Newton's method can.
    bool regain() {
        const double barrier = point_.barrier;
        for (int rises = 0; !path_->leap(point_) && !path_->settle(point_); ++rises) {
            if (rises == mostRises)
                return false;
            point_.barrier *= barrierRise;
            // A slot in use keeps its mass, and any other its regret.
            for (auto& [masses, regrets] : point_.play)
                for (std::size_t j = 0; j < masses.size(); ++j) {
                    const bool used = masses[j] > barrierRise * regrets[j] ||
                                      regrets[j] < usedRegret * point_.barrier;
                    (used ? regrets[j] : masses[j]) *= barrierRise;
                }
        }
        while (point_.barrier > nearBarrier * barrier && lower(barrier))
            continue;
        return true;
    }

    /// One step down the path, and no lower than `barrier`.
    bool lower(double barrier) {
        detail::PathPoint moved{point_.play, std::max(barrier, point_.barrier / barrierFall)};
        if (!path_->leap(moved))
            return path_->descend(point_, moved.barrier);
        point_ = std::move(moved);
        return true;
    }

    void restore(Mesh mesh, double barrier) {
        build(std::move(mesh.slots));
        point_ = {std::move(mesh.play), barrier};
    }

    /// Moves to the mesh. If the path cannot be found there, it stays and returns false.
    bool adopt(Mesh mesh) {
        Mesh old{grid_->slots(), point_.play};
        const double barrier = point_.barrier;
        restore(std::move(mesh), barrier);
        if (regain())
            return true;
        restore(std::move(old), barrier);
        return false;
    }

    Strategies solveAt(double size) {
        stepsAtLevel_ = 0;
        game_.soften(size * size * game_.axis().window.width());
        // The grid keeps up with the path, since a solution that it cannot resolve has false turns.
        const double barrier = barrierPerSize * std::pow(size, 4);
        for (int failures = 0; point_.barrier > nearBarrier * barrier && failures < 2;) {
            if (point_.barrier < barrierToRefine && !adopt(evenedOut(game_, *grid_, point_, size)))
                throw Lost();
            failures += lower(barrier) ? 0 : 1;
        }
        // The next level starts from the even mesh, since the edges will move out of narrow cells.
        Mesh even{grid_->slots(), point_.play};
        const double reached = point_.barrier;
        for (int round = 0; round < mostSharpenings && size <= 4 * usual_; ++round)
            if (std::optional<Mesh> finer = sharpened(game_, *grid_, point_, size);
                !finer || !adopt(std::move(*finer)))
                break;
        // The path is followed loosely, and a further step doubles the digits.
        const auto solve = [&] {
            if (!regain())
                throw Lost();
            return grid_->strategiesOf(point_, regretAllowed(size));
        };
        Strategies strategies = game_.corrected(solve, 10 * regretAllowed(size), size / usual_);
        restore(std::move(even), reached);
        return strategies;
    }

    detail::Search& search_;
    TieGame& game_;
    std::vector<Group> groups_;
    double usual_ = groups_.size() > manyChains ? 2 * usualSize : usualSize;
    Variant variant_;
    int stepsAtLevel_ = 0;
    std::unique_ptr<TieGrid> grid_;
    std::unique_ptr<detail::CentralPath> path_;
    detail::PathPoint point_;
};

} // namespace

void searchByMarching(detail::Search& search, TieGame& game) {
    Levels levels(search, game.model(), "marching from the lowest type");
    game.soften(0);
    const double usual = game.model()->state ? usualToleranceInState : usualTolerance;
    for (double tolerance = 16 * usual; tolerance > finestTolerance; tolerance /= 4) {
        search.check();
        Strategies strategies =
            game.corrected([&] { return Strategies{march(game, tolerance, search.stop())}; },
                           tolerance, std::sqrt(tolerance / usual));
        if (tolerance > usual)
            levels.pass(std::move(strategies), tolerance);
        else if (!levels.offer(std::move(strategies)))
            return;
    }
}

void searchByPath(detail::Search& search, TieGame& game) {
    for (const Variant& variant : variants) {
        TieDescent(search, game, variant).run();
        if (search.hasPreferred() || !game.role(0).listedActions.empty())
            return;
    }
}

} // namespace riposte::numerical
