#include "numerical/search/curve/curve_search.h"

#include "numerical/search/curve/dragged_newton.h"
#include "numerical/search/curve/mesh.h"
#include "numerical/search/levels.h"
#include "numerical/search/ties/refinement.h"

namespace riposte::numerical {
namespace {

// As on a grid, a level is named by its mesh size.
constexpr double roughestSize = 1.0 / 16;
/// In the order tried.
constexpr std::array<Beginning, 3> beginnings{{{0.2, 32}, {0.02, 45}, {0.5, 20}}};
/// The barrier at which play first shows where cells are needed.
constexpr double barrierToMesh = 4e-3;
/// The barrier at the usual last level, and the power of the mesh size that it follows.
constexpr double usualBarrier = 1e-12;
constexpr double barrierExponent = 6.5;
constexpr double leastBarrier = 1e-13;
/// The factors by which it falls, in the order tried.
constexpr std::array barrierFalls{16.0, 3.0};
/// Where the path is lost, it goes on with the next of these viscosities. With any, the barrier at
/// the usual last level is no lower than this.
constexpr std::array viscosities{0.0, 0.3, 2.0};
constexpr double viscousBarrier = 1e-10;
/// Times the barrier: a slot with less regret is in use, however coarse the level.
constexpr double regretInUse = 30;
/// Of the regret allowed: what cells that will not settle may leave.
constexpr double unsettledShare = 0.1;
constexpr int mostSharpenings = 8;
/// Newton's steps at one level. Counting these, and not seconds, makes results repeatable.
constexpr int mostCurveSteps = 600;
/// No chance counts as less than this power of the barrier times the best. Sure losers need the
/// rare rival to outweigh that.
constexpr double shareExponent = 0.45;
constexpr double shareExponentWithLosers = 0.9;
/// From this level on, the types from this rank up get their own chances, to this share of them.
constexpr double deepSize = 1.0 / 64;
constexpr long double lowRank = 2e-3L;
constexpr double chanceAccuracy = 1e-4;
/// A depth at which the least chance is under the least number.
constexpr double deepest = 512;

class CurveDescent {
public:
    CurveDescent(detail::Search& search, TieGame& game, const Footing& footing)
        : search_(search), game_(game), footing_(footing) {}

    void run(Beginning beginning) {
        Levels levels(search_, game_.model(), "path following on a moving mesh");
        try {
            adopt(firstMesh(game_, footing_, beginning, point_.barrier));
            descendTo(barrierToMesh);
            for (; size_ >= finestSize; size_ /= 2) {
                Strategies strategies = solveLevel();
                if (size_ > usualSize)
                    levels.pass(std::move(strategies), size_ * size_);
                else if (!levels.offer(std::move(strategies)))
                    return;
            }
        } catch (const Lost&) {
            levels.offerLastPassed();
        }
    }

private:
    struct Lost {};

    [[nodiscard]] double allowed() const {
        return std::max(regretAllowed(size_), regretInUse * point_.barrier);
    }

    [[nodiscard]] double levelBarrier() const {
        return std::max(usualBarrier * std::pow(size_ / usualSize, barrierExponent), leastBarrier);
    }

    [[nodiscard]] Curve::Easing easingAt(double barrier) const {
        return {std::pow(static_cast<long double>(barrier), depth_),
                std::pow(barrier,
                         depth_ * (footing_.sureLosers ? shareExponentWithLosers : shareExponent)),
                viscosities.at(thickness_)};
    }

    bool settleOn(detail::PathPoint& point) {
        game_.soften(std::max(size_ * size_, std::min(std::sqrt(point.barrier), roughestSize)) *
                     game_.axis().window.width());
        curve_->weigh(point, easingAt(point.barrier));
        return settle(*curve_, point, unsettledShare * regretAllowed(size_), [this] {
            search_.check();
            if (++steps_ > mostCurveSteps)
                throw Lost();
        });
    }

    void thicken() {
        if (thickness_ + 1 == viscosities.size())
            throw Lost();
        if (std::exchange(depth_, 1) == 1)
            ++thickness_;
    }

    void regain() {
        while (!settleOn(point_))
            thicken();
    }

    void adopt(CurveMesh mesh) {
        curve_ = std::make_unique<Curve>(game_, footing_, mesh.shares, mesh.places);
        point_.play = std::move(mesh.play);
        regain();
    }

    void descendTo(double barrier) {
        const auto fallBy = [&](double fall) {
            detail::PathPoint lower{point_.play, std::max(barrier, point_.barrier / fall)};
            const bool settled = settleOn(lower);
            if (settled)
                point_ = std::move(lower);
            return settled;
        };
        while (point_.barrier >
               1.5 * std::max(barrier,
                              thickness_ > 0
                                  ? viscousBarrier * std::pow(std::min(size_ / usualSize, 1.0), 3)
                                  : 0))
            if (std::ranges::none_of(barrierFalls, fallBy))
                thicken();
    }

    void sharpen() {
        for (int round = 0; round < mostSharpenings; ++round) {
            const std::vector<CurveNode> nodes = curve_->nodesOf(point_);
            const std::vector<double> regrets = regretsInCells(game_, footing_, nodes, allowed());
            if (*std::ranges::max_element(regrets) < 2)
                return;
            adopt(cutInto(sharpParts(regrets), *curve_, nodes, point_));
        }
    }

    /// Among many players, low types have less chance than the least that is counted. This lowers
    /// that as far as the path allows. Nothing else depends on their actions.
    void deepen() {
        const std::vector<CurveNode> nodes = curve_->nodesOf(point_);
        const auto low =
            std::find_if(nodes.begin() + 1, nodes.end() - 1, [](const CurveNode& node) {
                return std::ranges::any_of(node.cuts,
                                           [](const Cut& cut) { return cut.rank > lowRank; });
            });
        const auto slot = static_cast<std::size_t>(low - nodes.begin());
        while (depth_ < deepest && !curve_->spares(easingAt(usualBarrier), slot, chanceAccuracy)) {
            depth_ *= 2;
            if (!settleOn(point_)) {
                depth_ /= 2;
                return;
            }
        }
    }

    Strategies solveLevel() {
        steps_ = 0;
        // The fine meshes are dear, and they differ little from those before them.
        if (size_ <= 2 * usualSize)
            descendTo(levelBarrier());
        const std::vector<CurveNode> nodes = curve_->nodesOf(point_);
        const std::vector<double> regrets = size_ < roughestSize
                                                ? regretsInCells(game_, footing_, nodes, allowed())
                                                : std::vector<double>(nodes.size());
        adopt(cutInto(evenParts(nodes, point_.play, regrets, size_), *curve_, nodes, point_));
        descendTo(levelBarrier());
        if (size_ <= usualSize)
            sharpen();
        if (size_ == deepSize || size_ <= usualSize)
            deepen();
        // The path is followed loosely, and a further step doubles the digits.
        const auto solve = [&] {
            regain();
            // However shallow the path has stayed, the places can follow from the true chances.
            Curve::Easing easing = easingAt(point_.barrier);
            easing.leastChance = size_ <= usualSize ? 0 : easing.leastChance;
            curve_->weigh(point_, easing);
            const std::vector<CurveNode> last = curve_->nodesOf(point_);
            if (size_ < roughestSize && last.back().place > footing_.ceiling)
                throw std::range_error("the actions pass a corner");
            return strategiesThrough(game_, footing_, last, allowed());
        };
        return game_.corrected(solve, 10 * regretAllowed(size_), size_ / usualSize);
    }

    detail::Search& search_;
    TieGame& game_;
    const Footing& footing_;
    double size_ = roughestSize;
    /// The least chances that are counted are raised to this power.
    double depth_ = 1;
    std::size_t thickness_ = 0;
    int steps_ = 0;
    std::unique_ptr<Curve> curve_;
    detail::PathPoint point_{{}, 1};
};

} // namespace

bool searchAlongCurve(detail::Search& search, TieGame& game) {
    const std::optional<Footing> footing = footingOf(game);
    if (!footing)
        return false;
    return std::ranges::any_of(beginnings, [&](Beginning beginning) {
        CurveDescent(search, game, *footing).run(beginning);
        return search.hasPreferred();
    });
}

} // namespace riposte::numerical
