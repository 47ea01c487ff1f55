#include "numerical/search/smooth/peaks.h"

#include "model/tolerance.h"
#include "numerics/parallel.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// In units: the longest step of one type, for a parabola says little about payoffs further off.
constexpr double longestMove = 0.5;

/// In units: under this effort, the spacing of the differences shrinks with the effort.
constexpr double smallEffort = 0.1;

/// Newton's step towards the nearest peak of a type's payoff. From a bound it may lead outside.
double peakNear(const Integrator& integrator, double position, double action, double unit,
                double share) {
    const Interval bounds = integrator.role().actions;
    const double spacing = std::min(share * unit, bounds.width() / 4);
    const double here = bounds.clamp(action);
    // The payoff may jump at a bound, so the probes stay off it.
    const double margin = spacing * (1 + share);
    const double centre = Interval{bounds.lo + margin, bounds.hi - margin}.clamp(here);
    const double below = integrator.at(position, centre - spacing).value;
    const double middle = integrator.at(position, centre).value;
    const double above = integrator.at(position, centre + spacing).value;
    if (std::isinf(middle))
        return bestAction(integrator, position, here).action;
    if (std::isinf(below) || std::isinf(above))
        return std::isinf(below) == std::isinf(above)
                   ? here
                   : centre + (std::isinf(below) ? spacing : -spacing);
    const double rise = (above - below) / 2;
    const double bend = 2 * middle - above - below;
    const double noise = tolerance::arithmetic * std::abs(middle);
    if (std::abs(rise) <= noise && bend <= noise)
        return here;
    if (here != centre && (here == bounds.lo || here == bounds.hi) &&
        integrator.at(position, here).value >
            std::max(below, above) + std::abs(rise) + std::abs(bend) + noise)
        return here;
    const double most = longestMove * std::max(unit, std::abs(here));
    return centre + std::clamp(spacing * rise / std::max(bend, noise / 16 + 1e-300), -most, most);
}

/// The peak where the lower bound is steep, by Newton's method in z = log(effort), whose step is
/// Δz = −U′/(effort·U″). It goes on until the step is short, since a tiny effort that is far too
/// small would otherwise seem to have settled.
double peakOfEffort(const Integrator& integrator, double position, double action, double unit,
                    double share) {
    // Twelve steps of e³ cross the whole range from the least effort to the unit.
    constexpr int mostSteps = 12;
    constexpr double longestStep = 3, shortStep = 0.3;
    const Role& role = integrator.role();
    const double lo = role.actions.lo, least = leastEffort(role);
    const auto payoffAt = [&](double effort) { return integrator.at(position, lo + effort).value; };
    double effort = std::max(action - lo, least);
    for (int step = 0; step < mostSteps; ++step) {
        if (effort > smallEffort * std::min(unit, role.actions.width()))
            return lo + std::max(peakNear(integrator, position, lo + effort, unit, share) - lo,
                                 effort / 4);
        // The payoff's rounding grows beside its differences as the effort shrinks.
        const double relative =
            std::min(share / smallEffort * std::cbrt(smallEffort * unit / effort), 0.5);
        const double below = payoffAt(effort * (1 - relative)), middle = payoffAt(effort),
                     above = payoffAt(effort * (1 + relative));
        const double rise = (above - below) / 2, bend = 2 * middle - above - below;
        const double move =
            std::clamp(relative * rise / std::max(bend, 1e-300), -longestStep, longestStep);
        if (!(effort * std::exp(move) > least))
            return payoffAt(least) > payoffAt(0) ? lo + least : lo;
        effort *= std::exp(move);
        if (std::abs(move) < shortStep)
            break;
    }
    return lo + effort;
}

/// Puts the first peak past a bound on the line through the two before it, and the rest level.
/// Their own values say little, and that line finds where the strategy meets the bound.
void extendPastBounds(const Branches::Branch& branch, Interval bounds, std::vector<double>& peaks) {
    const auto inside = [&](std::size_t k) {
        return k < peaks.size() && peaks[k] > bounds.lo && peaks[k] < bounds.hi;
    };
    for (std::size_t first = 0, end = 0; first < peaks.size(); first = end + 1) {
        for (end = first; end < peaks.size() && !inside(end);)
            ++end;
        for (std::size_t k = first; k < end; ++k) {
            const bool later = first == 0 || (end < peaks.size() && end - k <= k - first);
            const std::size_t near = later ? end : first - 1;
            const std::size_t far = later ? end + 1 : first - 2;
            const bool low = peaks[k] <= bounds.lo;
            peaks[k] = bounds.clamp(peaks[k]);
            if (!inside(near) || !inside(far))
                continue;
            const double line =
                std::lerp(peaks[near], peaks[far],
                          (branch.shares[later ? end - 1 : first] - branch.shares[near]) /
                              (branch.shares[far] - branch.shares[near]));
            peaks[k] = low ? std::min(line, bounds.lo) : std::max(line, bounds.hi);
        }
    }
}

/// Newton's step towards the type that is indifferent between two actions.
double cutoffStep(const Integrator& integrator, double position, double before, double after) {
    const Role& role = integrator.role();
    const auto gain = [&](double at) {
        return integrator.at(at, role.actions.clamp(after)).value -
               integrator.at(at, role.actions.clamp(before)).value;
    };
    const Interval all = role.prior.support();
    const double spacing = 1e-2 * role.scale.types;
    const Interval around{all.clamp(position - spacing), all.clamp(position + spacing)};
    const double step =
        -gain(position) * around.width() / std::abs(gain(around.hi) - gain(around.lo));
    const double most = longestMove * role.scale.types / 4;
    return std::isnan(step) ? 0 : all.clamp(position + std::clamp(step, -most, most)) - position;
}

} // namespace

Branches steppedTowards(Target target, const Integrator& integrator, Branches branches,
                        double spacing) {
    const Role& role = integrator.role();
    const bool global =
        target == Target::Best && (branches.all.size() == 1 || !branches.cutoffsMove());
    // The very ends of the types may be degenerate, as where the density is zero.
    const Interval drawn{role.prior.quantile(1e-12), role.prior.quantile(1 - 1e-12)};
    std::vector<double> cutoffs;
    for (auto branch = branches.all.begin();
         branches.cutoffsMove() && branch + 1 != branches.all.end(); ++branch)
        cutoffs.push_back(branch->positions.hi + cutoffStep(integrator, branch->positions.hi,
                                                            branch->actions.back(),
                                                            branch[1].actions.front()));
    for (Branches::Branch& branch : branches.all) {
        std::vector<double>& actions = branch.actions;
        if (!role.listedActions.empty())
            break;
        numerics::inParallel(actions.size(), 0, [&](std::size_t knot) {
            const double position = drawn.clamp(branch.positionOf(knot));
            actions[knot] = global
                                ? bestAction(integrator, position, actions[knot]).action
                                : (branches.steep() ? peakOfEffort : peakNear)(
                                      integrator, position, actions[knot], branches.unit, spacing);
        });

        extendPastBounds(branch, {branches.steep() ? -infinity : role.actions.lo, role.actions.hi},
                         actions);
    }
    for (std::size_t i = 0; i < cutoffs.size(); ++i)
        branches.all[i].positions.hi = cutoffs[i];
    return branches;
}

} // namespace riposte::numerical
