#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace riposte::detail {

/// One seat's monotone strategy on a grid: the probability of each slot, and the regret of
/// playing in it. In equilibrium one of the two is zero.
struct SlotPlay {
    std::vector<double> mass;
    std::vector<double> regret;

    /// The probability before each slot, and 1 at the end.
    [[nodiscard]] std::vector<double> ranks() const;
};

using GridPlay = std::vector<SlotPlay>;

/// A solution of a grid's conditions at one barrier, or a guess at one.
struct PathPoint {
    GridPlay play;
    double barrier = 0;
};

/// The equilibrium conditions on a grid, as a nonlinear complementarity problem. For each seat the
/// unknowns are each slot's mass mⱼ ≥ 0 and regret λⱼ ≥ 0. Equations that depend on the game tie
/// the regrets to the payoffs, and besides
///
///     mⱼ·λⱼ = μ·wⱼ,   Σⱼ mⱼ = 1,
///
/// with a fixed weight wⱼ. The solutions as the barrier μ varies are the central path of an
/// interior point method. At a high μ the only one is m = w, and at μ = 0 they are equilibria.
class PathConditions {
public:
    virtual ~PathConditions() = default;

    [[nodiscard]] virtual std::size_t seats() const = 0;
    /// The barrier's weight on each slot.
    [[nodiscard]] virtual const std::vector<double>& weights(std::size_t seat) const = 0;

    /// Linearises the conditions F at a point, and factors their Jacobian J. False if it is
    /// singular. The next two are then asked about the same point's play.
    virtual bool factor(const PathPoint& point) = 0;
    /// Newton's step −J⁻¹·F, with each mass's and regret's change divided by its present value.
    [[nodiscard]] virtual GridPlay newtonChange(const GridPlay& play) const = 0;
    /// The same for −J⁻¹·∂F/∂(log barrier), which is the path's tangent.
    [[nodiscard]] virtual GridPlay changeByBarrier(const GridPlay& play) const = 0;
};

/// Takes the whole of Newton's step. A mass and its regret trade roles where either would pass
/// zero.
void stepFully(const PathConditions& conditions, const GridPlay& change, PathPoint& point);

/// Follows the solutions of a grid's conditions as the barrier falls, by Newton's method.
class CentralPath {
public:
    /// `beforeStep` is called before each factorisation, and may throw.
    CentralPath(PathConditions& conditions, std::function<void()> beforeStep);

    /// Finds the solution at a barrier so high that it is the only one: play is nearly uniform.
    bool start(PathPoint& point);
    /// Moves a rough point onto the path, at its own barrier. On failure it is left as it was.
    bool settle(PathPoint& point);
    /// The same by full steps. Many slots can then open or close at once, which is quick near the
    /// path and fails further off.
    bool leap(PathPoint& point);
    /// Moves a point on the path down to `barrier`, round any turns. On failure it is left at the
    /// lowest barrier reached.
    bool descend(PathPoint& point, double barrier);

private:
    /// Relative changes of the masses, the regrets and the barrier.
    struct Direction {
        GridPlay play;
        double barrier = 0;
    };

    bool trace(PathPoint& point, double barrier);
    bool factorAt(const PathPoint& point);
    /// Newton's method across `tangent`, or at a fixed barrier without one. Returns its steps.
    std::optional<int> correct(PathPoint& point, const Direction* tangent, int steps);

    PathConditions& conditions_;
    std::function<void()> beforeStep_;
};

} // namespace riposte::detail
