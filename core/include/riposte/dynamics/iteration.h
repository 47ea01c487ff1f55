#pragma once

#include <riposte/dynamics/outcome.h>
#include <riposte/engine/engine.h>

#include <functional>

namespace riposte {

enum class Dynamics {
    /// Every role replaces its strategy by its best response, at once.
    Simultaneous,
    /// Within a step the seats respond in turn, each to the latest strategies. A symmetric game of
    /// two players gets a strategy per seat.
    Alternating,
    /// Every type moves the share `damping` of the way to its best action. Where actions are
    /// listed, that share of the types or draws that would change their action do so.
    Damped,
    /// Every role responds to the even mixture of all the others' past strategies.
    Fictitious
};

/// "simultaneous", "alternating", "damped" or "fictitious".
std::string_view nameOf(Dynamics dynamics);

struct IterationOptions {
    Dynamics dynamics = Dynamics::Simultaneous;
    std::size_t maxIterations = 100;
    /// The largest ε and step that count as zero. By default 1e-9 of the game's scale, or
    /// with numerical best responses 1e-6 of its payoffs and 1e-4 of its actions.
    std::optional<double> tolerance;
    double damping = 0.5;
    /// After its first step, the run ends with Outcome::Limit before its history holds more pieces
    /// than this in all.
    std::size_t maxHistoryPieces = 2'000'000;
    /// In seconds. The seeds' step is always finished.
    std::optional<double> timeLimit;
};

/// The default options, with fewer steps and a time limit where each needs numerical integration.
IterationOptions defaultIterationOptions(const Engine& engine);

struct Step {
    Profile profile;
    /// The best response to this step's profile, one per strategy.
    std::vector<Response> responses;
    /// How far the strategies moved from the step before. Zero for the seeds.
    double distance = 0;
};

struct Iteration {
    Outcome outcome = Outcome::Limit;
    LimitKind limit = LimitKind::None;
    /// The seeds first. A converged run ends on the equilibrium. A cycle ends on the first repeat,
    /// so its members are the steps cycleStart, ..., cycleStart + period − 1. An unbounded run ends
    /// on the step whose response is unbounded. Empty only if cancelled at once.
    std::vector<Step> history;
    /// 1 when converged, the cycle's length in a cycle, and otherwise 0.
    std::size_t period = 0;
    std::size_t cycleStart = 0;
    /// The fixed point, or the equilibria inside a cycle of period two. Each has ε within
    /// tolerance.
    std::vector<Profile> equilibria;

    [[nodiscard]] std::size_t iterations() const {
        return history.empty() ? 0 : history.size() - 1;
    }
};

/// Best-response dynamics from `seeds`. Converged means that ε and the distance to the best
/// response are both within tolerance; stalled, that the strategies no longer move but ε is not.
/// `onStep` is called with each step as it is finished.
Iteration iterate(const Engine& engine, const Strategies& seeds,
                  const IterationOptions& options = {},
                  const std::function<void(const Step&)>& onStep = {},
                  const std::stop_token& stop = {});
Iteration iterate(const Game& game, const Strategies& seeds, const IterationOptions& options = {},
                  const std::function<void(const Step&)>& onStep = {},
                  const std::stop_token& stop = {});

} // namespace riposte
