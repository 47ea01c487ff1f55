#include <riposte/analysis/verify.h>

#include "engine/implementation.h"
#include "model/tolerance.h"
#include "response/profile_of.h"

#include <cmath>

namespace riposte {
namespace {

/// Each sampling has this many times the pieces of the last. The ε that chords leave in a smooth
/// curve then falls 16-fold, and where the curve is as steep as a square root, 2- to 4-fold.
constexpr std::size_t refinement = 4;
constexpr double slowestFall = 0.55;
constexpr std::size_t finestSampling = 64;

/// An estimate of ε that is rougher than a search would accept can excuse nothing.
bool sharp(const Engine& engine, const Profile& profile, double allowed) {
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
        allowed = std::max(allowed, tolerance::search * scaleAt(engine, profile, seat).payoffs);
    return profile.epsilonError <= allowed;
}

bool within(const Engine& engine, const Profile& profile, double allowed) {
    return sharp(engine, profile, allowed) && profile.epsilon - profile.epsilonError <= allowed;
}

Verification byEpsilon(const Engine& engine, const Strategies& strategies,
                       const VerifyOptions& options, const std::stop_token& stop) {
    const std::vector<ExpectedPayoff> payoffs = engine.facing(strategies);
    Verification result;
    for (std::size_t seat = 0; seat < payoffs.size(); ++seat)
        result.regrets.push_back(payoffs[seat].regret(strategies[seat], stop));
    result.profile = detail::profileOf(strategies, result.regrets, engine.accuracy());
    result.tolerance = options.tolerance.value_or(defaultTolerance(engine, result.profile));
    result.equilibrium = within(engine, result.profile, result.tolerance);
    double last = result.profile.epsilon;
    if (result.equilibrium || !options.finer || !std::isfinite(last))
        return result;
    for (std::size_t times = refinement; times <= finestSampling; times *= refinement) {
        const Profile finer = engine.evaluate(options.finer(times), stop);
        result.finer = {times, finer.epsilon};
        result.equilibrium = within(engine, finer, result.tolerance);
        if (result.equilibrium || !(finer.epsilon <= slowestFall * last) ||
            !sharp(engine, finer, result.tolerance))
            return result;
        last = finer.epsilon;
    }
    result.equilibrium = !options.tolerance;
    return result;
}

} // namespace

Verification verify(const Engine& engine, const Strategies& strategies,
                    const VerifyOptions& options, const std::stop_token& stop) {
    const Engine stoppable = detail::stoppable(engine, stop);
    Verification result = byEpsilon(stoppable, strategies, options, stop);
    if (result.equilibrium)
        detail::confirm(stoppable, result.profile, options.tolerance, stop);
    result.equilibrium = result.equilibrium && !result.profile.objection;
    return result;
}

} // namespace riposte
