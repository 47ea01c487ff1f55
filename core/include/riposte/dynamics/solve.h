#pragma once

#include <riposte/dynamics/outcome.h>
#include <riposte/response/profile.h>

#include <functional>
#include <string>

namespace riposte {

struct SolveOptions {
    /// The worst-type ε to reach. By default 1e-6 of the game's payoff scale.
    std::optional<double> epsilon;
    /// In seconds.
    double timeLimit = 20;
    /// Go on after the first equilibrium, and list every distinct one that turns up.
    bool all = false;
    /// Further profiles to start from before the seeds, such as the answer to a nearby game. They
    /// are stretched to this game's types and clamped to its action bounds.
    std::vector<Strategies> starts;
};

struct Candidate {
    Profile profile;
    /// How it was found, in a few words.
    std::string method;
    /// The engine's measures, in order. These three are set in a Solution, and not while searching.
    std::vector<double> measures;
    /// How far each measure and each expected payoff may be from its value in the true equilibrium
    /// nearby. Infinite for a profile that missed its target.
    std::vector<double> measureErrors;
    std::vector<double> payoffErrors;
};

struct Solution {
    /// Converged if `best` reaches the target. Otherwise Limit, Cancelled, or Unbounded when every
    /// profile tried had an unbounded response.
    Outcome outcome = Outcome::Limit;
    LimitKind limit = LimitKind::None;
    /// The ε that was asked for.
    double target = 0;
    /// The preferred equilibrium, or else the profile of least ε. At worst the seeds.
    Candidate best;
    /// The distinct profiles found that reach the target, `best` first. There may be others.
    std::vector<Candidate> equilibria;
};

/// Searches for a pure equilibrium. Every ε is the exact one of the strategies returned. It prefers
/// an equilibrium in which something happens, then a symmetric one, then few pieces. It runs on the
/// calling thread, and its result repeats unless the time limit or `stop` cuts it short.
/// `onImprovement` is called whenever the best candidate changes.
Solution solve(const Game& game, const Strategies& seeds, const SolveOptions& options = {},
               const std::function<void(const Candidate&)>& onImprovement = {},
               const std::stop_token& stop = {});

} // namespace riposte
