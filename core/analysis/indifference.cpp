#include "analysis/indifference.h"

#include "model/tolerance.h"

#include <riposte/analysis/outline.h>

#include <cmath>

namespace riposte {
namespace analysis {
namespace {

/// Types are probed at the centres of this many equal cells.
constexpr std::size_t probedTypes = 64;
/// Of the actions in view: a narrower range of best actions is not reported.
constexpr double narrowestRange = 0.02;
/// A range of actions is walked in steps of this share of the view, so as not to cross a dip.
constexpr double walkingStep = 1.0 / 32;
/// Locates an end to 1e-9 of the step.
constexpr int endHalvings = 30;

/// The last point on the way from `inside` to `outside` at which `holds` does.
template <class Test>
double lastHolding(double inside, double outside, const Test& holds) {
    for (int halving = 0; halving < endHalvings; ++halving) {
        const double middle = (inside + outside) / 2;
        (holds(middle) ? inside : outside) = middle;
    }
    return inside;
}

double roundingAt(double level, const Role& role, Accuracy accuracy) {
    return accuracy == Accuracy::Exact
               ? role.scale.payoffRounding + tolerance::arithmetic * std::abs(level)
               : tolerance::convergence * std::abs(level);
}

/// Actions that differ by more than this are visibly apart.
double leastApart(const Role& role) {
    return role.listedActions.empty() ? narrowestRange * role.scale.actions
                                      : role.scale.actionRounding;
}

class Plateaus {
public:
    Plateaus(const Role& role, const Strategy& strategy, const ExpectedPayoff& payoff,
             Interval view)
        : role_(role), strategy_(strategy), payoff_(payoff), view_(view) {}

    /// The actions around the type's own that pay the same, if they are many and all are best.
    [[nodiscard]] std::optional<Interval> at(double type) const {
        const double own = strategy_.at(type);
        const double level = payoff_.at(type, own);
        const double least = narrowestRange * view_.width();
        const bool wide = pays(type, own - least, level) || pays(type, own + least, level);
        if (!wide || payoff_.best(type) - level > tolerance::search * role_.scale.payoffs)
            return {};
        const Interval range{end(type, own, level, Side::Below),
                             end(type, own, level, Side::Above)};
        const bool real = range.width() >= least &&
                          !underflows(type, range.lo - least / 4, level) &&
                          !underflows(type, range.hi + least / 4, level);
        return real ? std::optional(range) : std::nullopt;
    }

    /// Whether the type gets as much from both ends of `actions`, or their part in view, as from
    /// its own action.
    [[nodiscard]] bool shares(double type, Interval actions) const {
        const double level = payoff_.at(type, strategy_.at(type));
        const Interval seen = inView(actions);
        const double inset = narrowestRange * view_.width() / 4;
        return pays(type, seen.lo + inset, level) && pays(type, seen.hi - inset, level) &&
               payoff_.best(type) - level <= tolerance::search * role_.scale.payoffs;
    }

    /// An infinite end is replaced by one a little way from the view or from the other end.
    [[nodiscard]] Interval inView(Interval actions) const {
        const double margin = view_.width() / 4;
        return {std::isfinite(actions.lo) ? actions.lo : std::min(view_.lo, actions.hi - margin),
                std::isfinite(actions.hi) ? actions.hi : std::max(view_.hi, actions.lo + margin)};
    }

private:
    /// Only a payoff that is level to rounding counts. Among many bidders, low bids are all worth
    /// next to nothing, and yet one of them is best: the payoff's own size then sets the rounding.
    [[nodiscard]] bool pays(double type, double action, double level) const {
        if (!role_.actions.contains(action))
            return false;
        return std::abs(payoff_.at(type, action) - level) <=
               roundingAt(level, role_, payoff_.accuracy());
    }

    /// Among a thousand bidders, low bids pay the same only because their chances underflow. The
    /// payoff just past such a range gives that away.
    [[nodiscard]] bool underflows(double type, double action, double level) const {
        constexpr double vanishing = 1e-100;
        if (!std::isfinite(action) || !role_.actions.contains(action))
            return false;
        const double gap = std::abs(payoff_.at(type, action) - level);
        return gap > 0 && gap < vanishing * role_.scale.payoffs;
    }

    [[nodiscard]] double end(double type, double own, double level, Side side) const {
        const bool up = side == Side::Above;
        const double bound = up ? role_.actions.hi : role_.actions.lo;
        const auto same = [&](double action) { return pays(type, action, level); };
        // Past the view the steps double, and a payoff still level far beyond it stays so.
        constexpr double far = 1e3;
        double step = walkingStep * view_.width();
        for (double action = own; action != bound && step < far * view_.width();) {
            const double next = role_.actions.clamp(up ? action + step : action - step);
            if (!same(next))
                return lastHolding(action, next, same);
            action = next;
            step *= view_.contains(action) ? 1 : 2;
        }
        return bound;
    }

    const Role& role_;
    const Strategy& strategy_;
    const ExpectedPayoff& payoff_;
    Interval view_;
};

/// The lower bound if that is zero and is best, as for a bidder who stays out. Otherwise the type
/// itself where that is best, and else the end of the range that is nearest to it.
Strategy naturalAction(const Role& role, const Strategy& strategy, Interval types,
                       Interval actions) {
    if (role.actions.lo == 0 && actions.lo == 0)
        return Strategy::linear(types, 0, 0);
    if (!role.listedTypes.empty())
        return Strategy::linear(types, 0, strategy.at(types.middle()));
    return clamped(Strategy::linear(types, 1, 0), actions);
}

/// The actions of the typical types, widened if they are few.
Interval actionsInView(const Role& role, const Strategy& strategy) {
    const Interval view = actionsOver(strategy, role.typicalTypes());
    const double margin = std::max(role.scale.actions / 2 - view.width(), 0.0) / 2;
    return {role.actions.clamp(view.lo - margin), role.actions.clamp(view.hi + margin)};
}

std::vector<double> probes(const Role& role) {
    const Interval all = role.typicalTypes();
    const std::size_t count = role.listedTypes.empty() ? probedTypes : role.listedTypes.size();
    const Interval range = role.listedTypes.empty() ? all : role.prior.types();
    std::vector<double> types(count);
    for (std::size_t i = 0; i < count; ++i)
        types[i] = std::lerp(range.lo, range.hi,
                             (static_cast<double>(i) + 0.5) / static_cast<double>(count));
    return types;
}

} // namespace

std::vector<Indifference> indifferenceOf(const Role& role, const Strategy& strategy,
                                         const ExpectedPayoff& payoff) {
    const Interval view = actionsInView(role, strategy);
    if (!role.listedActions.empty() || !(view.width() > 0))
        return {};
    const Plateaus plateaus(role, strategy, payoff, view);
    const std::vector<double> types = probes(role);
    const std::vector<Mixture> mixtures = role.mixtures(strategy);
    const Interval all = role.prior.support();
    std::vector<Indifference> ranges;
    for (std::size_t first = 0; first < types.size(); ++first) {
        // A type that mixes is indifferent by design, and is drawn as its distribution.
        if (role.prior.masses()[role.prior.binOf(types[first])] == 0 ||
            (!mixtures.empty() && mixtures[first].mixed()))
            continue;
        const std::optional<Interval> actions = plateaus.at(types[first]);
        if (!actions)
            continue;
        Interval found{std::floor(types[first]), std::ceil(types[first])};
        if (mixtures.empty()) {
            const auto shares = [&](double type) { return plateaus.shares(type, *actions); };
            const auto reach = [&](double from, double to) {
                return shares(to) ? to : lastHolding(from, to, shares);
            };
            std::size_t last = first;
            while (last + 1 < types.size() && shares(types[last + 1]))
                ++last;
            if (last == first)
                continue;
            found = {reach(types[first], first > 0 ? types[first - 1] : all.lo),
                     reach(types[last], last + 1 < types.size() ? types[last + 1] : all.hi)};
            found.lo = std::max(found.lo, ranges.empty() ? all.lo : ranges.back().types.hi);
            first = last;
        }
        ranges.push_back({found, *actions, naturalAction(role, strategy, found, *actions)});
    }
    return ranges;
}

bool tiesWithin(const Estimate& estimate, double action, const Role& role,
                const ExpectedPayoff& payoff, double slack) {
    const bool listed = !role.listedActions.empty();
    const double apart = leastApart(role);
    const double level = payoff.at(estimate.type, action);
    std::vector<double> others{estimate.action, estimate.low, estimate.high};
    if (!listed)
        others.insert(others.end(), {action - 2 * apart, action + 2 * apart});
    return std::ranges::any_of(others, [&](double other) {
        return std::abs(other - action) > apart &&
               Interval{estimate.low, estimate.high}.contains(other) &&
               std::abs(payoff.at(estimate.type, other) - level) <= slack;
    });
}

bool severalBest(const PayoffSlice& slice, bool mixes, const Role& role, Accuracy accuracy) {
    if (!slice.best)
        return false;
    const CurvePoint best = *slice.best;
    // A mixture's payoffs are only as level as the search's target leaves them.
    const double slack = roundingAt(best.y, role, accuracy) + role.scale.payoffRounding +
                         (mixes ? 2 * tolerance::search * role.scale.payoffs : 0);
    const auto ties = [&](const CurvePoint& point) {
        return best.y - point.y <= slack && std::abs(point.x - best.x) > leastApart(role);
    };
    return std::ranges::any_of(slice.curve.closed, ties) ||
           std::ranges::any_of(slice.curve.runs, [&](const std::vector<CurvePoint>& run) {
               return std::ranges::any_of(run, ties);
           });
}

bool actionsJoin(const Role& role) {
    constexpr std::size_t mostSingles = 25;
    return role.listedActions.empty() ||
           (role.listedActions.names.empty() && role.listedActions.size() > mostSingles);
}

std::vector<Interval> actionsPaying(double level, double type, std::span<const double> actions,
                                    const Role& role, const ExpectedPayoff& payoff, double slack) {
    const auto pays = [&](double action) {
        return std::abs(payoff.at(type, action) - level) <= slack;
    };
    const bool listed = !role.listedActions.empty();
    std::vector<double> tried;
    for (const double action : actions) {
        if (!listed && !tried.empty())
            tried.push_back((tried.back() + action) / 2);
        tried.push_back(action);
    }
    std::vector<Interval> ranges;
    bool within = false;
    for (std::size_t i = 0; i < tried.size(); ++i) {
        const double action = tried[i];
        const bool good = pays(action);
        if (good && within && actionsJoin(role))
            ranges.back().hi = action;
        else if (good)
            ranges.push_back(
                {listed || i == 0 ? action : lastHolding(action, tried[i - 1], pays), action});
        else if (within && !listed)
            ranges.back().hi = lastHolding(tried[i - 1], action, pays);
        within = good;
    }
    return ranges;
}

} // namespace analysis

Strategy withNaturalActions(const Strategy& strategy, std::span<const Indifference> ranges) {
    Strategy result = strategy;
    for (const Indifference& range : ranges)
        result = spliced(result, range.natural);
    return result;
}

} // namespace riposte
