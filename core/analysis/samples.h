#pragma once

#include "model/large_vector.h"

#include <riposte/analysis/monte_carlo.h>

namespace riposte::analysis {

/// One draw of the other player, with its type measured from a central one.
struct Sample {
    double action = 0;
    double type = 0;
};

/// Sums over samples of 1, u, b, u², ub and b², where u and b are the other's type and action,
/// measured from central ones.
struct SampleSums {
    double count = 0, u = 0, b = 0, uu = 0, ub = 0, bb = 0;
};

/// The payoffs of one action over all samples.
struct Score {
    /// Samples next to each other that meet the same case.
    struct Run {
        const LinearTerms* terms = nullptr;
        /// Over this run and all before it.
        SampleSums through;
    };

    double action = 0;
    std::vector<Run> runs;
    double slope = 0;
    double level = 0;

    /// The mean payoff, less terms that are the same for every action. One score serves all types.
    [[nodiscard]] double mean(double type) const { return slope * type + level; }
};

struct Advantage {
    double mean = 0;
    double standardError = 0;
};

/// Draws of the other player, in order of action. A comparison changes sign once along them, so an
/// action's cases hold on a few runs, and one pass of sums serves every action and every type. The
/// means and errors are those of a plain loop over the samples.
class Samples {
public:
    /// `onProgress` gets the share done. Keeps a reference to the game. Throws Cancelled.
    Samples(const Game& game, std::size_t seat, const Strategy& opponent,
            const MonteCarloOptions& options, const std::function<void(double)>& onProgress,
            const std::stop_token& stop);

    [[nodiscard]] Score score(double action) const;
    /// How much more `first` pays than `second`, sample by sample.
    [[nodiscard]] Advantage advantage(double type, const Score& first, const Score& second) const;
    /// The actions that the most samples share, at most `count` of them.
    [[nodiscard]] std::vector<double> atoms(std::size_t count) const;

private:
    [[nodiscard]] SampleSums sumsBefore(std::size_t end) const;

    const Payoff& payoff_;
    double rounding_;
    double centralType_;
    double centralAction_ = 0;
    detail::LargeVector<Sample> samples_;
    /// The sums before each block of samples.
    std::vector<SampleSums> blocks_;
};

/// Draw number `index` of the stream `seed`, uniform on (0, 1). This is SplitMix64, which needs no
/// state, so that any thread can make any draw.
inline double uniformDraw(std::uint64_t seed, std::uint64_t index) {
    const auto mix = [](std::uint64_t z) {
        z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
        z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
        return z ^ (z >> 31U);
    };
    const std::uint64_t bits = mix(mix(seed) + (index + 1) * 0x9e3779b97f4a7c15U);
    return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52;
}

} // namespace riposte::analysis
