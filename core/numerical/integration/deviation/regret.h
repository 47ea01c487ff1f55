#pragma once

#include "numerical/integration/own_play.h"

namespace riposte::numerical::integration {

/// The regret of one type.
struct Probe {
    double position = 0;
    /// The index of its stretch, a range of types on which regret is continuous.
    std::size_t stretch = 0;
    /// How many halvings led to it.
    int depth = 0;
    double regret = 0;
    double error = 0;
    std::size_t work = 0;
};

/// Sets the probe's regret, given the type's own payoff and an action near the one that it takes.
void judge(const Setting& setting, const Viewpoint& view, const Estimate& own, double near,
           Probe& probe);

/// ε = max (regret + error) + allowance. Its error reaches down to max (regret − error).
Regret summaryOf(const std::vector<Probe>& probes, double allowance);

/// The largest |change of slope|·(piece width) at a knot, over the action scale. It measures how
/// far the pieces are from a smooth curve.
double rippleOf(const Conduct& conduct);

/// The ranges of a strategy's positions that have positive chance, cut at its jumps.
std::vector<Interval> stretchesOf(const Setting& setting, const OwnPlay& play, Interval covered);

/// A stretch without its very ends, where a single type may be unlike its neighbours.
Interval clearOfEnds(const Setting& setting, const OwnPlay& play, Interval stretch);

/// ε = sup over t of (sup over a of EU(t, a)) − EU(t, s(t)), by an adaptive search over types.
/// `worst` is the most that was found plus an allowance for what may have been missed, and
/// `worstError` covers the truth on both sides. A listed type that mixes is judged by its mixture's
/// mean payoff. Throws Cancelled.
Regret regretOf(const Setting& setting, const Strategy& strategy, const std::stop_token& stop);

/// The same for the continuous types in `covered`, without the payoff.
Regret continuousRegret(const Setting& setting, const OwnPlay& play, Interval covered,
                        const std::stop_token& stop);

/// The best response, with knots added until it follows the best actions. Where several are best it
/// is `current` if that is best for every type, then a = t if that is, and otherwise the line
/// through the neighbouring types, the current action, or the nearest to it. Throws Cancelled.
Response responseTo(const Setting& setting, const Strategy& current, const std::stop_token& stop);

} // namespace riposte::numerical::integration
