#pragma once

#include <cstddef>
#include <cstdint>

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

} // namespace riposte
