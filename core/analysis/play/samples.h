#pragma once

#include "engine/pointwise.h"
#include "model/large_vector.h"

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

} // namespace riposte::analysis
