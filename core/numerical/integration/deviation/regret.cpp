#include "numerical/integration/deviation/regret.h"

#include "numerical/integration/deviation/action_search.h"

namespace riposte::numerical::integration {
namespace {

/// Of the payoff scale: how closely each type's best payoff is found. It is 1% of
/// tolerance::convergence, the ε that counts as zero.
constexpr double regretResolution = 1e-11;

/// Whether a range of actions that a type mixes over is closed at an end, where no node lies.
bool endsClosed(const Setting& setting, const OwnPlay& play, const Viewpoint& view,
                Interval draws) {
    bool closed = false;
    forEachPart(draws, play.jumps(), [&](Interval part) {
        const Interval clear = clearOfEnds(setting, play, part);
        const double first = play.actionAt(clear.lo), last = play.actionAt(clear.hi);
        closed = closed || (first != last &&
                            !(play.meanAt(view, first).real() && play.meanAt(view, last).real()));
    });
    return closed;
}

Regret listedRegret(const Setting& setting, const OwnPlay& play, const std::stop_token& stop) {
    std::vector<Probe> probes;
    for (std::size_t i = 0; i < setting.role.listedTypes.size(); ++i)
        if (const auto start = static_cast<double>(i); play.types().mass(start, start + 1) > 0)
            probes.push_back({start + 0.5});
    std::vector<Estimate> payoffs(probes.size());
    const auto massOf = [&](const Probe& probe) {
        return play.types().mass(probe.position - 0.5, probe.position + 0.5);
    };
    const auto judgeType = [&](std::size_t i) {
        Probe& probe = probes[i];
        const Interval draws{probe.position - 0.5, probe.position + 0.5};
        const Viewpoint view = setting.viewpoint(probe.position);
        payoffs[i] = play.integral(draws, stop);
        Estimate own;
        own.add(payoffs[i], 1 / massOf(probe));
        if (endsClosed(setting, play, view, draws))
            own.value = -infinity;
        judge(setting, view, own, play.actionAt(probe.position), probe);
    };
    judgeType(0);
    forEachType(probes.size() - 1, probes[0].work, stop, [&](std::size_t i) { judgeType(i + 1); });

    double ripple = 0, found = 0;
    for (const Conduct& rival : setting.others->rivals())
        ripple += setting.role.listedActions.empty() ? rippleOf(rival) : 0;
    Estimate payoff;
    double mean = 0;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        payoff.add(payoffs[i]);
        mean += massOf(probes[i]) * probes[i].regret;
        found = std::max(found, probes[i].regret);
    }
    // The share of the regret found that is allowed for a higher ripple elsewhere. It is larger
    // under a state, where only some of the knots are tried, and the arch over an untried piece
    // grows as the square of its width.
    const double missedShare = setting.states ? 2 : 0.3;
    Regret regret =
        summaryOf(probes, std::min(missedShare * found, ripple * setting.role.scale.payoffs));
    regret.exAnte = mean;
    regret.payoff = boundedOf(payoff).value;
    regret.payoffError = boundedOf(payoff).error;
    return regret;
}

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
        // At an end of the types the posterior is that of a type just inside, and the shift counts
        // as error.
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
    // With no probe, no bound is known.
    if (probes.empty())
        return {infinity};
    regret.worst += allowance;
    regret.worstError = std::isfinite(regret.worst) ? regret.worst - least : 0;
    return regret;
}

double rippleOf(const Conduct& conduct) {
    // With fewer pieces, or a larger bend, a knot is a true corner and gets trials of its own.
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
    const std::vector<double> breaks = play.types().breaks();
    Points cuts = play.jumps();
    cuts.insert(cuts.end(), breaks.begin(), breaks.end());
    sortApart(cuts);
    std::vector<Interval> stretches;
    forEachPart(overlap(covered, play.types().support()), cuts, [&](Interval next) {
        if (next.width() <= setting.role.scale.typeRounding ||
            play.types().mass(next.lo, next.hi) <= 0)
            return;
        if (!stretches.empty() && stretches.back().hi == next.lo &&
            !std::ranges::binary_search(play.jumps(), next.lo))
            stretches.back().hi = next.hi;
        else
            stretches.push_back(next);
    });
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

Regret regretOf(const Setting& setting, const Strategy& strategy, const std::stop_token& stop) {
    const Role& role = setting.role;
    const bool allowed = role.allows(strategy);
    const OwnPlay play(setting, allowed ? strategy : role.nearestAllowed(strategy));
    Regret regret;
    if (role.listedTypes.empty()) {
        regret = continuousRegret(setting, play, strategy.types(), stop);
        const Bounded payoff = boundedOf(play.integral({}, stop));
        regret.payoff = payoff.value;
        regret.payoffError = payoff.error;
    } else {
        regret = listedRegret(setting, play, stop);
    }
    if (!allowed || !(regret.worst < infinity))
        return {infinity, regret.worstType, infinity, regret.payoff, 0, regret.payoffError};
    return regret;
}

} // namespace riposte::numerical::integration
