#pragma once

#include "dynamics/search/central_path.h"
#include "dynamics/search/levels.h"

#include <memory>

namespace riposte::detail {

/// Predictor-corrector continuation with mesh refinement (Allgower and Georg, 1990). It follows the
/// central path of a discretised game down the schedule of levels, so that the barrier and the mesh
/// size go to zero together. At each level it
/// 1. splits cells until none holds much more probability than the mesh size, and lowers the
/// barrier
///    to the level's, in turns, since a solution that the mesh cannot resolve has false folds;
/// 2. splits the cells that still hold more regret than the allowance;
/// 3. reads off the strategies.
/// A subclass supplies the discretisation. After every change Newton's method returns to the path.
class Continuation {
public:
    Continuation(const Continuation&) = delete;
    Continuation& operator=(const Continuation&) = delete;
    virtual ~Continuation() = default;

    /// As refineByLevels, for which it supplies `solve`.
    std::optional<Profile> follow(Refinable method);

protected:
    /// The conditions on one mesh, and a point on their path or near it.
    struct Stage {
        std::shared_ptr<PathConditions> conditions;
        PathPoint point;
    };
    /// What becomes of the cells that step 2 splits. Where edges of the support still move from
    /// level to level, narrow cells in their way would make Newton's method cycle.
    enum class SharpCells { Kept, Dropped };

    Continuation(Search& search, SharpCells sharpCells)
        : search_(search), sharpCells_(sharpCells) {}

    /// The first mesh. If its point has no play, the path is begun where it is unique.
    virtual Stage first() = 0;
    /// The meshes of steps 1 and 2. Each is empty if no cell needs splitting.
    virtual std::optional<Stage> evened() { return {}; }
    virtual std::optional<Stage> sharpened(int round) = 0;
    virtual Strategies strategies() = 0;

    /// Newton's method at the point's barrier. On failure the point is left as it was.
    virtual bool correct(PathPoint& point);
    /// Goes down the path to `barrier`, or as far as it can. By default it tries full Newton steps,
    /// and
    /// then damped ones and arclength continuation.
    virtual bool lowerTo(double barrier);
    /// Makes the conditions easier where correct() has failed, unless it has done so too often. By
    /// default it raises the barrier, which smooths them.
    virtual bool ease(int times);

    /// Returns to the path after the conditions have changed, or throws Lost.
    void regain();
    /// Moves to another mesh. If the path cannot be found there, it stays and returns false.
    bool adopt(Stage stage);
    /// To be called before each factorisation. Throws Cancelled or Lost.
    void countStep();

    [[nodiscard]] Search& search() const { return search_; }
    [[nodiscard]] Level level() const { return level_; }
    [[nodiscard]] PathPoint& point() { return stage_.point; }
    [[nodiscard]] PathConditions& conditions() const { return *stage_.conditions; }

private:
    CentralPath path();
    bool tryToRegain();
    bool lowerTowards(double barrier);
    Strategies solveAt(Level level);

    Search& search_;
    SharpCells sharpCells_;
    Stage stage_;
    Level level_;
    int steps_ = 0;
};

} // namespace riposte::detail
