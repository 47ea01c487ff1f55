#include "numerical/integration/deviation/regret.h"

#include "numerical/integration/deviation/action_search.h"
#include "numerical/integration/deviation/probe.h"

namespace riposte::numerical::integration {
namespace {

/// Whether a range of actions that a type mixes over is closed at an end, where no node lies.
bool endsClosed(const Setting& setting, const OwnPlay& play, const Viewpoint& view,
                Interval draws) {
    const Points& jumps = play.jumps();
    auto jump = std::upper_bound(jumps.begin(), jumps.end(), draws.lo);
    for (double from = draws.lo; from < draws.hi;) {
        const double to = jump != jumps.end() ? std::min(*jump++, draws.hi) : draws.hi;
        const Interval clear = clearOfEnds(setting, play, {std::exchange(from, to), to});
        const double first = play.actionAt(clear.lo), last = play.actionAt(clear.hi);
        if (first != last && !(play.meanAt(view, first).real() && play.meanAt(view, last).real()))
            return true;
    }
    return false;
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
    // Under a state, only some of the knots have been tried.
    const double missedShare = setting.states ? 0.5 : 0.3;
    Regret regret =
        summaryOf(probes, std::min(missedShare * found, ripple * setting.role.scale.payoffs));
    regret.exAnte = mean;
    regret.payoff = boundedOf(payoff).value;
    regret.payoffError = boundedOf(payoff).error;
    return regret;
}

} // namespace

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
