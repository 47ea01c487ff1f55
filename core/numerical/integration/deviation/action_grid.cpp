#include "numerical/integration/deviation/action_grid.h"

namespace riposte::numerical::integration {
namespace {

using Kind = Trial::Kind;

/// Of the action scale. Two trials closer than this would be ordered by noise, and hide a peak.
constexpr double leastSpacing = 1e-5;

void appendBreakpoints(const Breakpoints& points, const Role& role, std::vector<Trial>& trials) {
    const Points& jumps = points.jumps;
    const double rounding = role.scale.actionRounding;
    for (std::size_t i = 0; i < jumps.size(); ++i) {
        trials.push_back({jumps[i], Kind::Jump});
        const double below = jumps[i] - (i > 0 ? (jumps[i - 1] + jumps[i]) / 2 : role.actions.lo);
        const double above =
            (i + 1 < jumps.size() ? (jumps[i + 1] + jumps[i]) / 2 : role.actions.hi) - jumps[i];
        const double step = std::max(stepOf(role), 4 * tolerance::arithmetic * std::abs(jumps[i]));
        if (below > rounding)
            trials.push_back({jumps[i] - std::min(below, step), Kind::JustBelow, jumps[i]});
        if (above > rounding)
            trials.push_back({jumps[i] + std::min(above, step), Kind::JustAbove, jumps[i]});
    }
    for (const double action : points.corners)
        trials.push_back({action, Kind::Corner});
    for (const double action : points.spread)
        trials.push_back({action});
}

/// Drops sorted trials that add nothing, and puts a plain one between each two that are not.
std::vector<Trial> tidied(const std::vector<Trial>& trials, const Role& role) {
    const double spacing = leastSpacing * role.scale.actions;
    std::vector<Trial> kept;
    kept.reserve(trials.size() + trials.size() / 4);
    for (const Trial& trial : trials) {
        const bool plain = trial.kind == Kind::Plain;
        if (!kept.empty() && trial.action - kept.back().action < spacing) {
            if (plain)
                continue;
            if (kept.back().kind == Kind::Plain)
                kept.pop_back();
        }
        if (!kept.empty() && !plain && kept.back().kind != Kind::Plain) {
            const double gap = trial.action - kept.back().action;
            if (gap <= role.scale.actionRounding / 2) {
                kept.back() = trial.kind > kept.back().kind ? trial : kept.back();
                continue;
            }
            // The gap between a jump and its one-sided trial needs no midpoint. Any other may hold
            // a peak, however narrow, as where a rival mixes over a short range.
            const bool beside = trial.besideJump() || kept.back().besideJump();
            if (gap > (beside ? 4 * stepOf(role)
                              : tolerance::stepOverRounding * role.scale.actionRounding))
                kept.push_back({trial.action - gap / 2});
        }
        kept.push_back(trial);
    }
    return kept;
}

bool isStraightInType(const Setting& setting) {
    const Plan& plan = setting.plan;
    const auto usesType = [](const Switch& each) { return each.uses(bitOf(Type)); };
    return !plan.joint && !setting.learnsOfState() &&
           std::ranges::none_of(plan.switches, usesType) &&
           std::ranges::none_of(plan.rule->statistics,
                                [](const Statistic& each) { return each.term.uses(Type); }) &&
           std::ranges::all_of(plan.rule->cases,
                               [](const Rule::Case& each) { return each.value.affineIn({Type}); });
}

} // namespace

double stepOf(const Role& role) {
    return std::max(tolerance::step * role.scale.actions,
                    tolerance::stepOverRounding * role.scale.actionRounding);
}

const ActionGrid& ActionGrid::of(const Setting& setting) {
    return *setting.grid.get([&] { return std::make_shared<const ActionGrid>(setting); });
}

ActionGrid::ActionGrid(const Setting& setting) : setting_(setting) {
    const Role& role = setting.role;
    if (role.listedActions.empty()) {
        survey_ = setting.others->survey(setting.states ? 16 : 400);
        fixed_ = fixedBreakpoints(setting, survey_);
        appendBreakpoints(fixed_, role, trials_);
        addSpread();
        std::ranges::sort(trials_, {}, &Trial::action);
        trials_ = tidied(trials_, role);
    } else {
        core_ = role.actions;
        for (const double action : role.listedActions.values)
            trials_.push_back({action, Kind::Jump});
    }
    if (role.listedTypes.size() != 1 && isStraightInType(setting))
        tabulate();
}

std::optional<double> ActionGrid::jumpWithin(Interval actions) const {
    const double rounding = setting_.role.scale.actionRounding;
    const auto jump = std::ranges::lower_bound(fixed_.jumps, actions.lo - rounding);
    return jump != fixed_.jumps.end() && *jump <= actions.hi + rounding ? std::optional(*jump)
                                                                        : std::nullopt;
}

void ActionGrid::addSpread() {
    const Role& role = setting_.role;
    const Interval bounds = role.actions;
    const double unit = role.scale.actions;
    core_ = {infinity, -infinity};
    for (const Trial& trial : trials_)
        core_ = hull(core_, {trial.action, trial.action});
    if (trials_.empty()) {
        core_ = {bounds.clamp(0), bounds.clamp(0)};
        for (const Conduct& rival : setting_.others->rivals())
            if (rival.roleIndex() == setting_.roleIndex)
                core_ = {bounds.clamp(rival.finiteActions().lo),
                         bounds.clamp(rival.finiteActions().hi)};
    }
    core_ = overlap(bounds, {core_.lo - unit / 2, core_.hi + unit / 2});
    // Where one evaluation is an integral over the state too, there is time for fewer.
    const int steps = setting_.states ? 12 : 32;
    std::ranges::sort(trials_, {}, &Trial::action);
    const auto taken = static_cast<std::ptrdiff_t>(trials_.size());
    for (int i = 0; i <= steps; ++i) {
        const double step = core_.width() / steps,
                     action = i == steps ? core_.hi : core_.lo + i * step;
        const auto next = std::ranges::lower_bound(trials_.begin(), trials_.begin() + taken,
                                                   action - step / 3, {}, &Trial::action);
        if (next == trials_.begin() + taken || next->action > action + step / 3)
            trials_.push_back({action});
    }
    for (const double bound : {bounds.lo, bounds.hi})
        if (std::isfinite(bound))
            trials_.push_back({bound, Kind::Corner});
    // The last distances have equal ratios, so that growth() can compare successive increments.
    const Points distances = setting_.states
                                 ? Points{0.4, 1.5, 6, 40, 1e3, 1e5, 1e7, 1e9}
                                 : Points{0.25, 0.6, 1.2, 2.5, 5, 12, 40, 200, 1e3, 1e5, 1e7, 1e9};
    for (const double distance : distances)
        for (const double action : {core_.lo - distance * std::max(unit, core_.width() / 2),
                                    core_.hi + distance * std::max(unit, core_.width() / 2)})
            if (bounds.contains(action))
                trials_.push_back({action});

    // A type that mixes is indifferent up to the ripple, so its best action may be at any knot. If
    // there are too many, the widest gap of each group is tried, where the ripple is highest.
    constexpr std::size_t mostGaps = 20'000, mostGapsInState = 48;
    if (role.listedTypes.empty() || fixed_.knots.empty())
        return;
    // A piece that ends a range of actions has a corner for its upper knot.
    Points knots = fixed_.knots;
    knots.insert(knots.end(), fixed_.corners.begin(), fixed_.corners.end());
    sortApart(knots);
    const std::size_t gaps = knots.size() - 1;
    const std::size_t groups =
        std::min(gaps, setting_.states ? mostGapsInState : mostGaps / role.listedTypes.size());
    forWidest(
        gaps, groups, [&](std::size_t i) { return knots[i + 1] - knots[i]; },
        [&](std::size_t i) {
            trials_.push_back({knots[i + 1]});
            trials_.push_back({(knots[i] + knots[i + 1]) / 2});
        });
}

void ActionGrid::tabulate() {
    const Role& role = setting_.role;
    const Viewpoint low = setting_.viewpoint(role.prior.quantile(tolerance::tail));
    Viewpoint high = setting_.viewpoint(role.prior.quantile(1 - tolerance::tail));
    if (high.type <= low.type)
        high.type = low.type + setting_.plan.units[Type];
    tabulated_ = {low.type, high.type};
    upper_.reserve(trials_.size());
    for (Trial& trial : trials_) {
        trial.payoff = setting_.mean(low, trial.action);
        upper_.push_back(setting_.mean(high, trial.action));
        trial.known = trial.payoff.real() && upper_.back().real();
    }
}

std::vector<Trial> ActionGrid::trialsFor(const Viewpoint& view, double near) const {
    const Role& role = setting_.role;
    std::vector<Trial> trials;
    trials.reserve(trials_.size() + 16);
    trials = trials_;
    const double share = (view.type - tabulated_.lo) / tabulated_.width();
    for (std::size_t i = 0; i < upper_.size(); ++i) {
        Estimate& payoff = trials[i].payoff;
        const auto blended = [&](double low, double high) {
            return std::abs(1 - share) * low + std::abs(share) * high;
        };
        payoff = {payoff.value + share * (upper_[i].value - payoff.value),
                  blended(payoff.error, upper_[i].error), blended(payoff.size, upper_[i].size)};
    }
    if (!role.listedActions.empty())
        return trials;

    const Breakpoints moving = movingBreakpoints(setting_, view, survey_);
    appendBreakpoints(moving, role, trials);
    // A moving jump, such as a = t in √(t − a), may lie within one step of an atom. The actions
    // between the two can still gain, so one is tried.
    const double least = 2 * role.scale.actionRounding;
    for (const double edge : moving.jumps)
        if (const std::optional<double> atom =
                jumpWithin({edge - stepOf(role), edge + stepOf(role)});
            atom && std::abs(edge - *atom) > 2 * least)
            trials.push_back({*atom + std::copysign(least, edge - *atom),
                              edge > *atom ? Kind::JustAbove : Kind::JustBelow, *atom});
    for (const double away : {-0.1, -0.015, 0.0, 0.015, 0.1})
        if (const double action = near + away * role.scale.actions; role.actions.contains(action))
            trials.push_back({action});
    // The type's own play may be far from where the others' is.
    for (const double away : {-4.0, -1.5, -0.5, 0.5, 1.5, 4.0})
        if (const double action = near + away * role.scale.actions;
            role.actions.contains(action) && !core_.contains(near))
            trials.push_back({action});
    const auto added = trials.begin() + static_cast<std::ptrdiff_t>(trials_.size());
    std::ranges::sort(added, trials.end(), {}, &Trial::action);
    std::ranges::inplace_merge(trials, added, {}, &Trial::action);
    return tidied(trials, role);
}

} // namespace riposte::numerical::integration
