#include "numerical/search/methods.h"

#include "dynamics/search/continuation.h"
#include "numerical/search/curve/dragged_newton.h"
#include "numerical/search/curve/mesh.h"

namespace riposte::numerical {
namespace {

/// In the order tried.
constexpr std::array<Beginning, 3> beginnings{{{0.2, 32}, {0.02, 45}, {0.5, 20}}};
/// The first mesh is finer than this size, and so is not yet searched for regrets or corners.
constexpr double roughSize = 1.0 / 16;
/// Where the path is lost, it goes on with the next of these viscosities.
constexpr std::array viscosities{0.0, 0.3, 2.0};
/// Times the barrier: a slot with less regret is in use, however coarse the level.
constexpr double regretInUse = 30;
/// Of the allowance: what cells that will not settle may leave.
constexpr double unsettledShare = 0.1;
constexpr int mostCurveSharpenings = 8;
/// No chance counts as less than this power of the barrier times the best. Sure losers need the
/// tremble to outweigh that.
constexpr double shareExponent = 0.45;
constexpr double shareExponentWithLosers = 0.9;
/// The types from this quantile up get their own chances, to this share of them.
constexpr double lowRank = 2e-3;
constexpr double chanceAccuracy = 1e-4;
/// The barrier to this power is under the chance of that quantile among 2,000 bidders.
constexpr double deepest = 512;

class CurveDescent final : public detail::Continuation {
public:
    CurveDescent(detail::Search& owner, TieGame& game, const Footing& footing, Beginning beginning)
        : Continuation(owner, SharpCells::Kept), game_(game), footing_(footing),
          beginning_(beginning) {}

private:
    [[nodiscard]] Curve& curve() const { return static_cast<Curve&>(conditions()); }

    [[nodiscard]] double allowed() {
        return std::max(level().allowance(), regretInUse * point().barrier);
    }

    [[nodiscard]] Curve::Easing easingAt(double barrier) const {
        return {Wide::exp(depth_ * std::log(barrier)),
                std::pow(barrier,
                         depth_ * (footing_.sureLosers ? shareExponentWithLosers : shareExponent)),
                viscosities.at(thickness_)};
    }

    [[nodiscard]] Stage stageOn(CurveMesh mesh, double barrier) const {
        return {std::make_shared<Curve>(game_, footing_, mesh.shares, mesh.places),
                {std::move(mesh.play), barrier}};
    }

    Stage first() override { return stageOn(firstMesh(game_, footing_, beginning_, 1), 1); }

    bool correct(detail::PathPoint& rough) override {
        game_.soften(std::max(std::pow(std::min(level().size, roughSize), 2),
                              std::min(std::sqrt(rough.barrier), roughSize)) *
                     game_.axis().window.width());
        curve().weigh(rough, easingAt(rough.barrier));
        return settle(curve(), rough, unsettledShare * level().allowance(),
                      [this] { countStep(); });
    }

    // The path has no tangent, so where one step fails it is followed in short ones.
    bool lowerTo(double barrier) override {
        constexpr double shortFall = 3;
        const auto stepTo = [this](double next) {
            detail::PathPoint lower{point().play, next};
            const bool settled = correct(lower);
            if (settled)
                point() = std::move(lower);
            return settled;
        };
        for (double goal = 0; point().barrier > (goal = std::max(barrier, leastBarrier()));)
            if (!stepTo(goal) && !stepTo(std::max(goal, point().barrier / shortFall)) && !ease(0))
                return false;
        return point().barrier <= barrier;
    }

    /// With viscosity the error is of the first order, and a lower barrier would only lose the
    /// path.
    [[nodiscard]] double leastBarrier() const {
        return thickness_ > 0 ? 1e-10 * std::pow(std::min(level().coarseness(), 1.0), 3) : 0;
    }

    // The floor on the chances is put back first, and only then is viscosity added.
    bool ease(int /*times*/) override {
        if (thickness_ + 1 == viscosities.size())
            return false;
        if (std::exchange(depth_, 1) == 1)
            ++thickness_;
        return true;
    }

    std::optional<Stage> evened() override {
        const std::vector<CurveNode> nodes = curve().nodesOf(point());
        const std::vector<double> regrets = level().size < roughSize
                                                ? regretsInCells(game_, footing_, nodes, allowed())
                                                : std::vector<double>(nodes.size());
        return stageOn(
            cutInto(evenParts(nodes, point().play, regrets, level().size), curve(), nodes, point()),
            point().barrier);
    }

    std::optional<Stage> sharpened(int round) override {
        if (!level().final() || round == mostCurveSharpenings)
            return {};
        const std::vector<CurveNode> nodes = curve().nodesOf(point());
        const std::vector<double> regrets = regretsInCells(game_, footing_, nodes, allowed());
        if (*std::ranges::max_element(regrets) < 2)
            return {};
        return stageOn(cutInto(sharpParts(regrets), curve(), nodes, point()), point().barrier);
    }

    /// Among many players, low types have less chance than the floor on chances. This lowers the
    /// floor as far as the path allows. Nothing else depends on those types' actions.
    void deepen() {
        const std::vector<CurveNode> nodes = curve().nodesOf(point());
        const auto low =
            std::find_if(nodes.begin() + 1, nodes.end() - 1, [](const CurveNode& node) {
                return std::ranges::any_of(node.cuts,
                                           [](const Cut& cut) { return cut.rank > lowRank; });
            });
        const auto slot = static_cast<std::size_t>(low - nodes.begin());
        const double lastBarrier = detail::Level{level().lastSize}.barrier();
        while (depth_ < deepest && !curve().spares(easingAt(lastBarrier), slot, chanceAccuracy)) {
            depth_ *= 2;
            if (!correct(point())) {
                depth_ /= 2;
                return;
            }
        }
    }

    Strategies strategies() override {
        // Most of the deepening is done on a mesh that is still cheap.
        if (level().coarseness() == 4 || level().final())
            deepen();
        // The path is followed loosely, and a further step of Newton's method doubles the digits.
        const auto solve = [&] {
            regain();
            // However high the floor has stayed, the places can follow from the true chances.
            Curve::Easing easing = easingAt(point().barrier);
            easing.leastChance = level().final() ? 0 : easing.leastChance;
            curve().weigh(point(), easing);
            const std::vector<CurveNode> last = curve().nodesOf(point());
            if (level().size < roughSize && last.back().place > footing_.ceiling)
                throw std::range_error("the actions pass a corner");
            return strategiesThrough(game_, footing_, last, allowed());
        };
        return game_.corrected(solve, 10 * level().allowance(), level().coarseness());
    }

    TieGame& game_;
    const Footing& footing_;
    Beginning beginning_;
    /// The floors on the chances are raised to this power.
    double depth_ = 1;
    std::size_t thickness_ = 0;
};

} // namespace

void searchAlongCurve(detail::Search& search, TieGame& game, const Footing& footing) {
    for (const Beginning beginning : beginnings) {
        CurveDescent(search, game, footing, beginning)
            .follow({.description = "path following on a moving mesh",
                     .certify = mendingTails(search, game.model())});
        if (search.hasPreferred())
            return;
    }
}

} // namespace riposte::numerical
