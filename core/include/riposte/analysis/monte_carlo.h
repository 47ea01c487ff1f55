#pragma once

#include <riposte/engine/engine.h>
#include <riposte/engine/monte_carlo_options.h>

#include <functional>

namespace riposte {

struct Estimate {
    double type = 0;
    /// The action with the best mean payoff.
    double action = 0;
    /// The range of the actions not shown worse than the best, widened by one grid step unless
    /// actions are listed.
    double low = 0;
    double high = 0;
    bool operator==(const Estimate&) const = default;
};

/// The best response of `seat` to `strategies`, estimated by drawing the others' types and playing
/// the game out. It shares nothing with ExpectedPayoff, and so checks it. Every action is scored on
/// the same samples, first on an even grid and then on finer ones around the contenders.
/// `onProgress` gets the share done, on the calling thread.
/// Throws std::invalid_argument for an option out of range, and Cancelled.
std::vector<Estimate> simulate(const Engine& engine, std::size_t seat, const Strategies& strategies,
                               const MonteCarloOptions& options = {},
                               const std::function<void(double)>& onProgress = {},
                               const std::stop_token& stop = {});
std::vector<Estimate> simulate(const Game& game, std::size_t seat, const Strategy& opponent,
                               const MonteCarloOptions& options = {},
                               const std::function<void(double)>& onProgress = {},
                               const std::stop_token& stop = {});

} // namespace riposte
