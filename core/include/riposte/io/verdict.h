#pragma once

#include <riposte/analysis/landscape.h>
#include <riposte/analysis/sweep.h>
#include <riposte/analysis/verify.h>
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

Verdict verdictOf(const Engine& engine, const Iteration& iteration);
Verdict verdictOf(const Engine& engine, const Solution& solution);
Verdict verdictOf(const Engine& engine, const Verification& verification);

/// An iteration that did not converge, told as what came before a search. The headline is a clause,
/// such as "best responses stalled at step 12", and the detail says why.
Verdict verdictBeforeSearch(const Engine& engine, const Iteration& iteration);

/// Whether the candidate's recognised formulas say more than its pieces do. A few straight pieces
/// whose exact ε is zero need no guess.
bool leadsWithFormula(const Engine& engine, const Candidate& candidate);

/// Which types have no best action and bid "just above" or "just below", or which have an unbounded
/// payoff and what bound would cure it. Empty if the response is attained.
std::string explainResponse(const Engine& engine, std::size_t seat, const Response& response);

/// On one line: "a(t) = t/2", or "Seller: 2/3 t + 1/4; Buyer: 2/3 t + 1/12". It rounds to simple
/// fractions, and says "≈", unless that would cross a jump in the payoff.
std::string profileSummary(const Engine& engine, const Strategies& strategies);

/// The same for a search's answer: its formulas if they lead, and else a curve by its shape, as in
/// "a(t) rises from 0 to 0.6374".
std::string candidateSummary(const Engine& engine, const Candidate& candidate);

/// Recognised formulas on one line, as profileSummary() gives strategies. Empty if there are none.
std::string formulaSummary(const Engine& engine, const Recognition& formulas);

/// That they were recognised and checked, not proved, and with what ε.
std::string formulaCaveat(const Engine& engine, const Recognition& formulas);

/// readableEpsilon(), but "0" for an ε that is only rounding in this game.
std::string epsilonText(const Engine& engine, double epsilon);
/// The same for one of a profile's own regrets, by what is rounding in that play.
std::string epsilonText(const Engine& engine, const Profile& profile, double epsilon);
/// One sentence on what the play-out found, in a profile of `seats` strategies.
std::string objectionText(const Engine& engine, const Objection& objection, std::size_t seats);

/// "ε = 0.25" where it is exact, and otherwise "ε ≈ 2.1e-8" or "ε ≈ 3e-10 ± 2e-10".
std::string epsilonPhrase(const Engine& engine, const Profile& profile);

/// "any bid under 0.3", in the role's own word for an action.
std::string indifferenceText(const Role& role, const Indifference& range);

/// "types from 0 to 0.3", "type weak", or "the player" if it has no type.
std::string indifferentTypesText(const Role& role, const Indifference& range);

/// Lines on how `name` varies along a sweep over `parameter`: "Highest revenue: 0.41667 at r = 0.5"
/// and the lowest, or that it is level. None if no row met its target.
std::vector<std::string> measureTrendText(const std::string& parameter, const std::string& name,
                                          std::span<const SweepRow> rows, std::size_t measure);

// The same for a game of the paper's class.
Verdict verdictOf(const Game& game, const Iteration& iteration);
Verdict verdictOf(const Game& game, const Solution& solution);
std::string explainResponse(const Game& game, std::size_t seat, const Response& response);
std::string profileSummary(const Game& game, const Strategies& strategies);
std::string epsilonText(const Game& game, double epsilon);

/// A line for each jump in a sweep: "The equilibrium jumps at about b = 1.31".
std::vector<std::string> jumpText(const std::string& parameter, std::span<const SweepRow> rows);

} // namespace riposte
