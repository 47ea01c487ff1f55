#include <riposte/dynamics/solve.h>

#include <riposte/dynamics/iteration.h>
#include <riposte/model/scale.h>

#include "model/tolerance.h"

namespace riposte {

Solution solve(const Game& game, const Strategies& seeds, const SolveOptions& options,
               const std::function<void(const Candidate&)>& onImprovement,
               const std::stop_token& stop) {
    Solution solution{.limit = LimitKind::Methods};
    solution.target = options.epsilon.value_or(tolerance::search * scaleOf(game, 0).payoffs);
    solution.best = {evaluate(game, seeds), "seed"};
    const auto consider = [&](const Step& step) {
        if (step.profile.epsilon >= solution.best.profile.epsilon)
            return;
        solution.best = {step.profile, "iteration"};
        if (onImprovement)
            onImprovement(solution.best);
    };
    const Iteration run = iterate(game, seeds, {.maxHistoryPieces = 100'000}, consider, stop);
    for (const Profile& profile : run.equilibria)
        consider({profile});
    if (solution.best.profile.epsilon <= solution.target)
        return {
            Outcome::Converged, LimitKind::None, solution.target, solution.best, {solution.best}};
    if (run.outcome == Outcome::Cancelled)
        solution.outcome = Outcome::Cancelled;
    return solution;
}

} // namespace riposte
