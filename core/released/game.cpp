// The functions of a Game. Each calls its namesake on the exact engine.

#include "io/report/tables.h"

#include <riposte/analysis/monte_carlo.h>
#include <riposte/io/format.h>
#include <riposte/io/verdict.h>

namespace riposte {

Iteration iterate(const Game& game, const Strategies& seeds, const IterationOptions& options,
                  const std::function<void(const Step&)>& onStep, const std::stop_token& stop) {
    return iterate(Engine(game), seeds, options, onStep, stop);
}

Solution solve(const Game& game, const Strategies& seeds, const SolveOptions& options,
               const std::function<void(const Candidate&)>& onImprovement,
               const std::stop_token& stop) {
    return solve(Engine(game), seeds, options, onImprovement, stop);
}

double distance(const Game& game, std::size_t seat, const Strategy& first, const Strategy& second) {
    return distance(Engine(game), seat, first, second);
}

Interval playRange(const Game& game, const Strategies& strategies, std::size_t seat) {
    return playRange(Engine(game), strategies, seat);
}

Landscape::Landscape(const Game& game, const Strategies& strategies, std::size_t seat)
    : Landscape(Engine(game), strategies, seat) {}

FiniteGame::FiniteGame(Game game, const Strategies& seeds, std::size_t types, std::size_t actions)
    : FiniteGame(Engine(std::move(game)), seeds, types, actions) {}

std::vector<Estimate> simulate(const Game& game, std::size_t seat, const Strategy& opponent,
                               const MonteCarloOptions& options,
                               const std::function<void(double)>& onProgress,
                               const std::stop_token& stop) {
    return simulate(Engine(game), seat, {opponent, opponent}, options, onProgress, stop);
}

std::vector<SweepRow> sweep(const SweepSource& source, std::span<const double> values,
                            const SweepOptions& options,
                            const std::function<void(std::size_t, const SweepRow&)>& onRow,
                            const std::stop_token& stop) {
    const auto prepared = [&source](double value) {
        SweepPoint point = source(value);
        return PreparedPoint{Engine(std::move(point.game), std::move(point.measures)),
                             std::move(point.seeds)};
    };
    return sweep(prepared, values, options, onRow, stop);
}

std::string seatName(const Game& game, std::size_t seat, std::size_t count) {
    return seatName(Engine(game), seat, count);
}

std::string strategiesCsv(const Game& game, const Strategies& strategies) {
    return strategiesCsv(Engine(game), strategies);
}

std::string sweepCsv(const std::string& parameter, const Game& game,
                     std::span<const Measure> measures, std::span<const SweepRow> rows) {
    return io::sweepLines(parameter, Engine(game, {measures.begin(), measures.end()}), rows, false);
}

void writeEfg(std::ostream& out, const FiniteGame& finite, const Game& game,
              const std::string& title) {
    io::writeNamed(out, finite, Engine(game), title);
}

std::string epsilonText(const Game& game, double epsilon) {
    return epsilonText(Engine(game), epsilon);
}

std::string profileSummary(const Game& game, const Strategies& strategies) {
    return profileSummary(Engine(game), strategies);
}

std::string explainResponse(const Game& game, std::size_t seat, const Response& response) {
    return explainResponse(Engine(game), seat, response);
}

Verdict verdictOf(const Game& game, const Iteration& iteration) {
    return verdictOf(Engine(game), iteration);
}

Verdict verdictOf(const Game& game, const Solution& solution) {
    return verdictOf(Engine(game), solution);
}

} // namespace riposte
