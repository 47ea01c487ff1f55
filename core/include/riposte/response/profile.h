#pragma once

#include <riposte/response/best_response.h>

namespace riposte {

/// Strategies with their exact distance from equilibrium.
struct Profile {
    Strategies strategies;
    /// The most that any type of either player gains by deviating. Infinite if that is unbounded.
    double epsilon = infinity;
    /// The mean gain over types, for the player who gains more.
    double epsilonExAnte = infinity;
    /// One per strategy.
    std::vector<double> expectedPayoffs;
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
