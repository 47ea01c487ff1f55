#pragma once

#include "io/description.h"

#include <riposte/analysis/landscape.h>
#include <riposte/analysis/response_check.h>
#include <riposte/io/answer_text.h>
#include <riposte/io/compile.h>

#include <QString>

// What the background jobs hand to the window. Everything large is shared and never changes.
namespace riposte::app {

/// One picture of the animation: a step of the iteration, or an answer of the search.
struct Frame {
    Profile profile;
    /// The best response of each seat. None for an answer that is coarse, or a numerical
    /// equilibrium.
    std::vector<Response> responses;
    /// As in Step.
    double distance = 0;

    /// Whether it met its target. The rest is set only then.
    bool equilibrium = false;
    /// The strategies on one line, for a list of equilibria.
    QString summary;
    /// As the headline gives them.
    AnswerText words;
    /// For each seat, where it is indifferent.
    std::vector<std::vector<Indifference>> indifference;
    /// From a search: the measures and payoffs of the true equilibrium nearby.
    std::vector<Bounded> measures;
    std::vector<Bounded> payoffs;
    /// Set only if they say more than the pieces do.
    Recognition formulas;

    /// Whether it is a search's first sketch, with no ε or payoffs to speak of.
    [[nodiscard]] bool preview() const { return profile.epsilonError == infinity; }
    /// That of the true equilibrium nearby if a search has given it, and else that of this profile.
    [[nodiscard]] Bounded payoff(std::size_t seat) const;
};

using SharedGame = std::shared_ptr<const PreparedGame>;
using SharedFrame = std::shared_ptr<const Frame>;

/// Why a spec is not a game.
struct Problem {
    Field field;
    QString cause;
};

/// What became of the formulas of a spec.
struct Check {
    /// The last valid form of this game, if it has had one.
    SharedGame game;
    /// These may be valid when the rest is not.
    std::vector<Parameter> parameters;
    std::optional<Problem> problem;
};

/// An iteration, as far as it has got.
struct Run {
    SharedGame game;
    std::vector<SharedFrame> steps;
    /// The rest is set when it ends.
    std::optional<Verdict> verdict;
    Outcome outcome = Outcome::Limit;
    std::size_t cycleStart = 0;
    std::size_t period = 0;
    /// Those inside a cycle.
    std::vector<SharedFrame> equilibria;
    /// How it ended if it did not converge, for the verdict of a search that follows.
    Verdict beforeSearch;

    /// The equilibrium that it converged to, or those inside its cycle.
    [[nodiscard]] std::vector<SharedFrame> reached() const;
    /// Whether it has ended, and a search should follow: to find the equilibrium that it did not,
    /// or to give the errors and the formula of one that is not exact and simple.
    [[nodiscard]] bool needsSearch() const;
    /// For that search: the equilibrium, if it converged.
    [[nodiscard]] std::vector<Strategies> starts() const;
};

/// A search for equilibria, as far as it has got.
struct Findings {
    SharedGame game;
    /// Null until there is a first candidate.
    SharedFrame best;
    QString method;
    /// Whether it goes on after the first equilibrium. Set while it runs.
    bool all = false;
    /// The rest is set when it ends.
    std::optional<Verdict> verdict;
    Outcome outcome = Outcome::Limit;
    std::vector<SharedFrame> equilibria;
    /// How many of those, at the end, the iteration reached and the search did not. Empty until
    /// the two have been compared.
    std::optional<std::size_t> onlyIterated;
};

SharedFrame frameOf(const Step& step);

/// A list for each seat.
using Estimates = std::vector<std::vector<CheckedEstimate>>;

/// The Monte Carlo check of a frame's best responses, which in an equilibrium are its strategies.
/// `onProgress` gets the share done. Throws Cancelled.
Estimates checkOf(const Engine& engine, const Frame& frame, const MonteCarloOptions& options,
                  const std::function<void(double)>& onProgress = {},
                  const std::stop_token& stop = {});

/// The options for a first picture, where playing the game out takes long. Empty where it does not.
std::optional<MonteCarloOptions> roughCheck(const Engine& engine, MonteCarloOptions options);

// These two cost a best response for each seat of each equilibrium.

/// `steps` may hold the frames of the first steps, which are then not made again.
Run runOf(const SharedGame& game, const Iteration& iteration, std::vector<SharedFrame> steps = {});
Findings findingsOf(const SharedGame& game, const Solution& solution);

/// Whether the note says that a prior was binned.
bool isOfBinning(const Note& note);

/// Whether the two differ in nothing but their words.
bool playAlike(Description first, Description second);

} // namespace riposte::app
