#pragma once

#include "session/results.h"

#include <QStringList>

namespace riposte::app {

/// What the window has to say of the game as it stands, in plain text.
struct Status {
    enum class Kind { Working, Equilibrium, NoEquilibrium, Cancelled, Invalid };

    Kind kind = Kind::Working;
    QString headline;
    /// Paragraphs, the most important first.
    QStringList details;
    /// What to say under the headline while the details are not asked for.
    QString brief;
    /// The share of the work that is done, if that is known.
    std::optional<double> progress;
    /// Whether a search might find what the iteration did not.
    bool suggestsSearch = false;
    /// Whether the brief starts by saying that the game is probably not the one meant.
    bool warns = false;
};

Status statusOf(const Problem& problem);
/// Of the search if there is one, and otherwise of the iteration, whose limit is `mostSteps`.
/// `chosen` is the index of the equilibrium on show.
Status statusOf(const Run& run, std::size_t mostSteps, const Findings& findings,
                std::size_t chosen);

/// "ε = 0", or "ε ≈ 2e-7" for an estimate.
QString epsilonOf(const Engine& engine, const Profile& profile);

/// A seat's expected payoff, with only the digits that its error supports.
QString payoffText(const Engine& engine, const Frame& frame, std::size_t seat);

/// One line for a list of equilibria: the strategies, the payoffs and ε.
QString describeEquilibrium(const Engine& engine, const Frame& frame);

} // namespace riposte::app
