#pragma once

#include <riposte/response/best_response.h>

namespace riposte {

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
