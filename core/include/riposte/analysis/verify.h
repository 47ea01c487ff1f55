#pragma once

#include <riposte/engine/engine.h>

#include <functional>

namespace riposte {

struct VerifyOptions {
    /// The largest ε that counts as zero. By default 1e-9 of the game's scale.
    std::optional<double> tolerance;
    /// For strategies sampled from curves: the same with `times` as many samples.
    std::function<Strategies(std::size_t times)> finer;
};

struct Verification {
    Profile profile;
    /// One per strategy.
    std::vector<Regret> regrets;
    double tolerance = 0;
    bool equilibrium = false;

    struct Finer {
        std::size_t times = 1;
        double epsilon = 0;
    };
    /// The finest sampling that was tried, if the first did not settle the question.
    std::optional<Finer> finer;
};

/// Whether the strategies are an equilibrium: whether their ε, less its own error, is within the
/// tolerance. Sampling leaves an ε even in a true equilibrium, so a curve that fails is sampled
/// ever more finely. It passes if its ε falls within the tolerance or, where none was given, at
/// least halves at every step. That of a wrong formula levels off. Throws Cancelled.
Verification verify(const Engine& engine, const Strategies& strategies,
                    const VerifyOptions& options = {}, const std::stop_token& stop = {});

} // namespace riposte
