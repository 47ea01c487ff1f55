#pragma once

#include <riposte/engine/engine.h>

#include <cstdint>
#include <functional>

namespace riposte {

struct MonteCarloOptions {
    static constexpr std::size_t maxSamples = 10'000'000;
    static constexpr std::size_t maxTypes = 1'000;
    static constexpr std::size_t maxActions = 10'000;

    /// Draws of the other players' types, and of any state. At least 2.
    std::size_t samples = 100'000;
    /// Own types to estimate, spread evenly over those of positive density. At least 1.
    /// Listed types are each estimated once, unless there are more of them than this.
    std::size_t types = 17;
    /// Points of the first grid of actions. At least 2. Listed actions are all tried.
    std::size_t actions = 128;
    std::uint64_t randomSeed = 1;
    /// Strictly between 0 and 1.
    double confidence = 0.95;
    /// Zero means one per core. The result does not depend on it.
    unsigned threads = 0;
};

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
