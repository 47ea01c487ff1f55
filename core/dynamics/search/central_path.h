#pragma once

#include "dynamics/search/grid_game.h"

#include <functional>

namespace riposte::detail {

/// Follows the solutions of a grid's conditions as the barrier falls, by Newton's method.
class CentralPath {
public:
    /// `spend` is told the size of each linear system before it is solved, and may throw.
    CentralPath(const GridGame& game, std::function<void(int)> spend);

    /// Finds the solution at a barrier so high that it is the only one: play is nearly uniform.
    bool start(PathPoint& point);
    /// Moves a rough point onto the path, at its own barrier. On failure it is left as it was.
    bool settle(PathPoint& point);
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
    [[nodiscard]] GridPlay changeFor(const PathPoint& point,
                                     const std::vector<double>& right) const;
    /// Newton's method across `tangent`, or at a fixed barrier without one. Returns its steps.
    std::optional<int> correct(PathPoint& point, const Direction* tangent, int steps);

    const GridGame& game_;
    std::function<void(int)> spend_;
    GridGame::Linearisation linear_;
    SparseSolver solver_;
};

} // namespace riposte::detail
