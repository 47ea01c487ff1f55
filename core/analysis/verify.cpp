#include <riposte/analysis/verify.h>

#include "response/profile_of.h"

#include <cmath>

namespace riposte {
namespace {

/// Each sampling has this many times the pieces of the last. The ε that chords leave in a smooth
/// curve then falls 16-fold, and where the curve is as steep as a square root, 2- to 4-fold.
constexpr std::size_t refinement = 4;
constexpr double slowestFall = 0.55;
constexpr std::size_t finestSampling = 64;

bool within(const Profile& profile, double tolerance) {
    return std::isfinite(profile.epsilon) && profile.epsilon - profile.epsilonError <= tolerance;
}

} // namespace

Verification verify(const Engine& engine, const Strategies& strategies,
                    const VerifyOptions& options, const std::stop_token& stop) {
    const std::vector<ExpectedPayoff> payoffs = engine.facing(strategies);
    Verification result{.tolerance = options.tolerance.value_or(engine.defaultTolerance())};
    for (std::size_t seat = 0; seat < payoffs.size(); ++seat)
        result.regrets.push_back(payoffs[seat].regret(strategies[seat], stop));
    result.profile = detail::profileOf(strategies, result.regrets, engine.accuracy());
    result.equilibrium = within(result.profile, result.tolerance);
    double last = result.profile.epsilon;
    if (result.equilibrium || !options.finer || !std::isfinite(last))
        return result;
    for (std::size_t times = refinement; times <= finestSampling; times *= refinement) {
        const Profile finer = engine.evaluate(options.finer(times), stop);
        result.finer = {times, finer.epsilon};
        result.equilibrium = within(finer, result.tolerance);
        if (result.equilibrium || !(finer.epsilon <= slowestFall * last))
            return result;
        last = finer.epsilon;
    }
    result.equilibrium = !options.tolerance;
    return result;
}

} // namespace riposte
