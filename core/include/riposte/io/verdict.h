#pragma once

#include <riposte/dynamics/iteration.h>
#include <riposte/dynamics/solve.h>

// Results in plain words, the same in the window and on the command line. All of it is plain text.
namespace riposte {

struct Verdict {
    /// One line, such as "Converged at step 1: a(t) = t/2, ε = 0".
    std::string headline;
    /// A few sentences on what that means and what to try. May be empty.
    std::string detail;
    /// Whether the result holds an equilibrium, verified by its ε.
    bool equilibrium = false;
};

Verdict verdictOf(const Game& game, const Iteration& iteration);
Verdict verdictOf(const Game& game, const Solution& solution);

/// Which types have no best action and bid "just above" or "just below", or which have an unbounded
/// payoff and what bound would cure it. Empty if the response is attained.
std::string explainResponse(const Game& game, std::size_t seat, const Response& response);

/// On one line: "a(t) = t/2", or "Seller: 2/3 t + 1/4; Buyer: 2/3 t + 1/12".
std::string profileSummary(const Game& game, const Strategies& strategies);

/// readableEpsilon(), but "0" for an ε that is only rounding in this game.
std::string epsilonText(const Game& game, double epsilon);

} // namespace riposte
