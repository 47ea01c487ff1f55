#pragma once

#include "session/results.h"

namespace riposte::app {

/// What the window has to say of the game as it stands, in plain text.
struct Status {
    enum class Kind { Working, Equilibrium, NoEquilibrium, Cancelled, Invalid };

    Kind kind = Kind::Working;
    QString headline;
    QString detail;
    /// The share of the work that is done, if that is known.
    std::optional<double> progress;
    /// Whether it speaks of a search, and not of the iteration.
    bool ofSearch = false;
    /// Whether a search might find what the iteration did not.
    bool suggestsSearch = false;
};

Status statusOf(const Problem& problem);
Status statusOf(const Run& run, const IterationOptions& options);
/// `chosen` is the index of the equilibrium on show.
Status statusOf(const Findings& findings, std::size_t chosen);

/// A seat's expected payoff for people, with "0" for one that is only rounding.
QString payoffText(const Game& game, const Profile& profile, std::size_t seat, int digits);

/// One line for a list of equilibria: the strategies, the payoffs and ε.
QString describeEquilibrium(const Game& game, const Profile& profile);

} // namespace riposte::app
