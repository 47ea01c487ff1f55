#pragma once

#include <riposte/dynamics/outcome.h>
#include <riposte/engine/engine.h>
#include <riposte/recognition/recognition.h>
#include <riposte/response/profile.h>

#include <functional>
#include <string>

namespace riposte {

struct SolveOptions {
    /// The worst-type ε to reach. By default each role is held to 1e-6 of its own payoff scale.
    std::optional<double> epsilon;
    /// In seconds. It holds to within a second. Errors and formulas that would take longer are left
    /// out: the errors are then infinite.
    double timeLimit = 20;
    /// Go on after the first equilibrium, and list every distinct one that turns up.
    bool all = false;
    /// Warm starts, such as the answer to a nearby game. The search first looks for an equilibrium
    /// near each in turn, and goes on from the seeds if there is none. They are stretched to this
    /// game's types and clamped to its action bounds.
    std::vector<Strategies> starts;
    /// Whether to look for closed forms of the equilibria found.
    bool recognise = true;
    /// One of methodsFor(), to run alone. By default all are tried in turn.
    std::string method;
};

struct Candidate {
    Profile profile;
    /// How it was found, in a few words.
    std::string method;
    /// The engine's measures, in order. These and the rest are set in a Solution, and not while
    /// searching.
    std::vector<double> measures;
    /// How far each measure and each expected payoff may be from its value in the true equilibrium
    /// nearby. Infinite for a profile that missed its target.
    std::vector<double> measureErrors;
    std::vector<double> payoffErrors;
    /// Its closed form, if one was recognised.
    Recognition formulas;
    /// Whether the equilibrium rests on actions that were weakly dominated in every play tried.
    /// Profile::undominated says whether that is proved.
    bool restsOnDominated = false;
    /// Whether its actions have no effect on anything, as when nobody ever trades.
    bool nothingHappens = false;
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
    /// Why a profile that reached the target was set aside, if one was. Of several, the first.
    std::optional<Objection> objection;
};

/// The names of the methods of search that apply to a game, in the order of its engine's table.
std::vector<std::string> methodsFor(const Engine& engine, const Strategies& seeds);

/// Searches for a Bayes-Nash equilibrium. Every ε is the engine's, for the very strategies
/// returned, and a numerical equilibrium has also passed a play-out. It prefers an equilibrium
/// without weakly dominated actions, then one in which something happens, then a symmetric one,
/// then a pure one, and then one that is not worse for everyone. It keeps dominated actions that
/// come from a warm start, or from seeds other than the engine's default ones. Its result repeats
/// unless the time limit or `stop` cuts it short. `onImprovement` is called on the calling thread
/// whenever the best candidate changes. The numerical engine may also call it with a preview, whose
/// `epsilonError` is infinite and whose payoffs are not set.
Solution solve(const Engine& engine, const Strategies& seeds, const SolveOptions& options = {},
               const std::function<void(const Candidate&)>& onImprovement = {},
               const std::stop_token& stop = {});

/// The same for a game of the paper's class, with no measures.
Solution solve(const Game& game, const Strategies& seeds, const SolveOptions& options = {},
               const std::function<void(const Candidate&)>& onImprovement = {},
               const std::stop_token& stop = {});

/// Whether two equilibria count as one. Indifferent types can act in countless ways that change
/// nothing, so actions cannot tell equilibria apart. They are the same if they pay the same, and
/// either's strategies serve in the other. Throws Cancelled.
bool sameEquilibrium(const Engine& engine, const Profile& x, const Profile& y,
                     const std::stop_token& stop = {});

} // namespace riposte
