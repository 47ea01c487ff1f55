#pragma once

#include <riposte/response/best_response.h>

namespace riposte {

/// What playing a numerical result out on quasi-random draws found against it.
struct Objection {
    enum class Kind {
        /// The type at `type` gains `found` by taking `action`.
        Gain,
        /// That type takes `action`, whose payoff is not a real number.
        Closed,
        /// An expected payoff, or a measure, has the mean `found`.
        Payoff,
        Measure
    };
    Kind kind = Kind::Gain;
    /// The seat, or the measure.
    std::size_t index = 0;
    /// What the play-out gave, and what integration had given.
    double found = 0;
    double claimed = 0;
    double type = 0;
    double action = 0;
};

/// Strategies with their distance from equilibrium.
struct Profile {
    Strategies strategies;
    /// The most that any type of any player gains by deviating. Infinite if that is unbounded.
    double epsilon = infinity;
    /// The mean gain over types, for the player who gains most.
    double epsilonExAnte = infinity;
    /// One per strategy.
    std::vector<double> expectedPayoffs;
    Accuracy accuracy = Accuracy::Exact;
    /// How far `epsilon` may be off. Zero if it is exact.
    double epsilonError = 0;
    /// One per strategy: its own part of `epsilon`, and the error of integrating its payoff.
    std::vector<double> regrets;
    std::vector<double> integrationErrors;
    /// One per strategy, as in Regret. Empty if it is exact. Read them through scaleAt().
    std::vector<Scale> scales;
    /// If this is set, the profile is no equilibrium, however small its ε.
    std::optional<Objection> objection;
    /// Whether no type plays a weakly dominated action or mixture. solve() sets it for an
    /// equilibrium where it can prove one or the other.
    std::optional<bool> undominated;
};

/// Throws Cancelled.
Profile evaluate(const Game& game, Strategies strategies, const std::stop_token& stop = {});

/// The same, given what each seat already faces against these strategies.
Profile evaluate(std::span<const ExpectedPayoff> payoffs, Strategies strategies,
                 const std::stop_token& stop = {});

/// The largest gap between two strategies' actions over the types of positive density.
/// A jump that has only moved counts as the distance that it moved, in units of action, if that is
/// less than its height.
double distance(const Game& game, std::size_t seat, const Strategy& first, const Strategy& second);

} // namespace riposte
