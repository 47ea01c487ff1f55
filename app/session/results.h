#pragma once

#include <riposte/io/compile.h>
#include <riposte/io/verdict.h>

#include <QString>

// What the background jobs hand to the window. Everything large is shared and never changes.
namespace riposte::app {

using SharedGame = std::shared_ptr<const CompiledGame>;
using SharedStep = std::shared_ptr<const Step>;

/// Why a spec is not a game.
struct Problem {
    Field field;
    QString cause;
};

/// What became of the formulas of a spec.
struct Check {
    /// The last valid form of this game, if it has had one.
    SharedGame compiled;
    /// These may be valid when the rest is not.
    std::vector<Parameter> parameters;
    std::optional<Problem> problem;
};

/// An iteration, as far as it has got.
struct Run {
    SharedGame compiled;
    std::vector<SharedStep> steps;
    /// The rest is set when it ends.
    std::optional<Verdict> verdict;
    Outcome outcome = Outcome::Limit;
    std::size_t cycleStart = 0;
    std::size_t period = 0;
    /// Those inside a cycle.
    std::vector<SharedStep> equilibria;
};

/// A search for equilibria, as far as it has got.
struct Findings {
    SharedGame compiled;
    /// Null until there is a first candidate.
    SharedStep best;
    QString method;
    /// The rest is set when it ends.
    std::optional<Verdict> verdict;
    std::vector<SharedStep> equilibria;
};

/// A profile with the best responses to it.
SharedStep withResponses(const Game& game, Profile profile);

} // namespace riposte::app
