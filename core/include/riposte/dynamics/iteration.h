#pragma once

#include <riposte/dynamics/outcome.h>
#include <riposte/response/profile.h>

#include <functional>

namespace riposte {

enum class Dynamics {
    /// Every role replaces its strategy by its best response, at once.
    Simultaneous,
    /// Within a step the first seat responds, then the second responds to that. A symmetric game
    /// gets a strategy per seat.
    Alternating,
    /// Every type moves the share `damping` of the way to its best action.
    Damped,
    /// Every role responds to the even mixture of all the other's past strategies.
    Fictitious
};

/// "simultaneous", "alternating", "damped" or "fictitious".
std::string_view nameOf(Dynamics dynamics);

struct IterationOptions {
    Dynamics dynamics = Dynamics::Simultaneous;
    std::size_t maxIterations = 100;
    /// The largest ε and step that count as zero. By default 1e-9 of the game's scale.
    std::optional<double> tolerance;
    double damping = 0.5;
    /// After its first step, the run ends with Outcome::Limit before its history holds more pieces
    /// than this in all.
    std::size_t maxHistoryPieces = 2'000'000;
};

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
Iteration iterate(const Game& game, const Strategies& seeds, const IterationOptions& options = {},
                  const std::function<void(const Step&)>& onStep = {},
                  const std::stop_token& stop = {});

} // namespace riposte
