#include "numerical/integration/deviation/probe.h"

#include "numerical/integration/deviation/action_search.h"

namespace riposte::numerical::integration {
namespace {

/// Of the payoff scale: how closely each type's best payoff is found.
constexpr double regretResolution = 1e-11;

} // namespace

void judge(const Setting& setting, const Viewpoint& view, const Estimate& own, double near,
           Probe& probe) {
    const Best best =
        searchActions(setting, view, near, regretResolution * setting.role.scale.payoffs);
    probe.work = own.work + best.supremum.work;
    if (best.unbounded || !own.real()) {
        probe.regret = infinity;
    } else if (best.supremum.real()) {
        probe.regret = std::max(0.0, best.supremum.value - own.value);
        probe.error = best.supremum.error + own.error;
        // At the very end of the types, the belief is that of a type just inside.
        if (const Scale& scale = setting.role.scale;
            view.belief && view.belief->informed && setting.role.listedTypes.empty())
            probe.error +=
                2 * scale.payoffs * std::abs(view.belief->position - view.position) / scale.types;
    }
}

Regret summaryOf(const std::vector<Probe>& probes, double allowance) {
    Regret regret;
    double least = 0;
    for (const Probe& probe : probes) {
        if (probe.regret + probe.error > regret.worst || &probe == &probes.front()) {
            regret.worst = probe.regret + probe.error;
            regret.worstType = probe.position;
        }
        least = std::max(least, probe.regret - probe.error);
    }
    // With nothing to go by, nothing is claimed.
    if (probes.empty())
        return {infinity};
    regret.worst += allowance;
    regret.worstError = std::isfinite(regret.worst) ? regret.worst - least : 0;
    return regret;
}

double rippleOf(const Conduct& conduct) {
    // With fewer pieces, or a larger bend, a knot is a corner and is looked at for itself.
    constexpr std::size_t fewLines = 16;
    constexpr double mostRipple = 1e-4;
    const std::vector<Line>& lines = conduct.lines();
    double ripple = 0;
    for (std::size_t i = 1; i < lines.size() && lines.size() > fewLines; ++i)
        if (lines[i].first == lines[i - 1].last)
            ripple = std::max(ripple, std::abs(lines[i].slope - lines[i - 1].slope) *
                                          std::min(lines[i].to - lines[i].from,
                                                   lines[i - 1].to - lines[i - 1].from));
    return std::min(ripple / conduct.unit(), mostRipple);
}

std::vector<Interval> stretchesOf(const Setting& setting, const OwnPlay& play, Interval covered) {
    const Interval range = overlap(covered, play.types().support());
    std::vector<double> room;
    const std::span<const double> breaks = play.types().breaks(room);
    Points cuts = play.jumps();
    cuts.insert(cuts.end(), breaks.begin(), breaks.end());
    cuts.push_back(range.hi);
    sortApart(cuts);
    std::vector<Interval> stretches;
    double from = range.lo;
    for (const double cut : cuts) {
        if (cut <= from || cut > range.hi)
            continue;
        const Interval next{std::exchange(from, cut), cut};
        if (next.width() <= setting.role.scale.typeRounding ||
            play.types().mass(next.lo, next.hi) <= 0)
            continue;
        if (!stretches.empty() && stretches.back().hi == next.lo &&
            !std::binary_search(play.jumps().begin(), play.jumps().end(), next.lo))
            stretches.back().hi = next.hi;
        else
            stretches.push_back(next);
    }
    return stretches;
}

Interval clearOfEnds(const Setting& setting, const OwnPlay& play, Interval stretch) {
    const Scale& scale = setting.role.scale;
    const double least = std::min(8 * scale.typeRounding, stretch.width() / 4);
    // The action too must be clear of the end's, which may tie with an atom.
    const auto marginAt = [&](double position) {
        const Line& line = play.conduct().lines()[play.lineAt(position)];
        const double clear = line.flat() ? 0 : 4 * scale.actionRounding / std::abs(line.slope);
        const Interval actions{line.at(position) - scale.actionRounding,
                               line.at(position) + scale.actionRounding};
        const bool tied = ActionGrid::of(setting).jumpWithin(actions).has_value();
        return std::min(
            std::max(least, tied ? clear : std::min(clear, tolerance::step * scale.types)),
            stretch.width() / 4);
    };
    return {stretch.lo + marginAt(stretch.lo + least), stretch.hi - marginAt(stretch.hi - least)};
}

} // namespace riposte::numerical::integration
