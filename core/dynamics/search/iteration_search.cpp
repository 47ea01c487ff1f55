#include "dynamics/search/iteration_search.h"

#include "dynamics/seats.h"

namespace riposte::detail {
namespace {

/// In closed form, a run whose pieces multiply is heading for a curve, which other methods find
/// sooner. Its history may hold this many pieces, and this many more for each of the start's
/// pieces and the priors' bins.
constexpr std::size_t historyPieces = 4000;
constexpr std::size_t historyPiecesEach = 8;

std::string nameOfRun(const IterationMethod& method) {
    if (!method.name.empty())
        return method.name;
    return method.dynamics == Dynamics::Simultaneous
               ? "iteration"
               : std::string(nameOf(method.dynamics)) + " iteration";
}

} // namespace

Profile searchByIteration(Search& search, const Strategies& start, const IterationMethod& method) {
    const Engine& engine = search.engine();
    IterationOptions options{.dynamics = method.dynamics, .maxIterations = method.steps};
    if (engine.accuracy() == Accuracy::Exact) {
        const std::size_t bins = engine.role(0).prior.bins() + engine.role(1).prior.bins();
        options.maxHistoryPieces = historyPieces + historyPiecesEach * (piecesIn(start) + bins);
    }
    Iteration run = iterate(
        engine, start, options, [&search](const Step&) { search.check(); }, search.stop());
    search.check();
    if (run.history.empty())
        throw Cancelled();
    const auto nearest =
        std::min_element(run.history.rbegin(), run.history.rend(),
                         [](auto& x, auto& y) { return x.profile.epsilon < y.profile.epsilon; });
    const std::string name = nameOfRun(method);
    for (const Profile& equilibrium : run.equilibria)
        search.offer(method.polish ? method.polish(equilibrium) : equilibrium, name);
    if (run.outcome != Outcome::Converged || !search.meetsTarget(run.equilibria.front()))
        search.offer(nearest->profile, name);
    return std::move(nearest->profile);
}

} // namespace riposte::detail
