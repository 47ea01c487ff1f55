#include "model/split_payoff.h"

#include <array>
#include <cmath>
#include <numeric>

namespace riposte::detail {
namespace {

constexpr std::array actionFreeTerms{&LinearTerms::theta, &LinearTerms::thetaOther,
                                     &LinearTerms::rhoOther, &LinearTerms::phi};

/// Groups of cases get their own baselines only if that shrinks some term by this factor.
constexpr double worthGrouping = 100;

/// The part of each term that all the cases share: its value nearest to zero.
LinearTerms commonTo(std::span<const Case> cases) {
    LinearTerms common;
    for (const auto term : actionFreeTerms)
        common.*term = rangeOf(cases, term).clamp(0);
    // An outside option far below the other cases becomes a penalty, which sets no scale.
    if (const auto inside = cases.subspan(ownActionCases(cases)); !inside.empty())
        common.phi = std::max(common.phi, rangeOf(inside, &LinearTerms::phi).clamp(0));
    return common;
}

/// One action of the other player on each threshold of a condition on a′ alone, and one in each
/// range between and beyond them. Empty if there is no such condition.
std::vector<double> otherActionsToTry(const Payoff& payoff) {
    std::vector<double> actions;
    for (const Case& each : payoff.cases)
        for (const Comparison& c : each.when)
            if (c.own == 0 && c.other != 0)
                actions.push_back(-c.constant / c.other);
    if (actions.empty())
        return actions;
    std::sort(actions.begin(), actions.end());
    const std::size_t thresholds = actions.size();
    actions.reserve(2 * thresholds + 1);
    for (std::size_t i = 1; i < thresholds; ++i)
        actions.push_back((actions[i - 1] + actions[i]) / 2);
    actions.insert(actions.end(), {-infinity, infinity});
    return actions;
}

/// Numbers the cases so that two which can apply against the same a′ have the same number. Which
/// group applies is then up to the other player alone.
std::vector<std::size_t> groupsOf(const Payoff& payoff, std::span<const double> otherActions) {
    std::vector<std::size_t> groups(payoff.cases.size());
    std::iota(groups.begin(), groups.end(), 0);
    for (const double other : otherActions) {
        const auto ignoresOwn = [](const Comparison& c) { return c.own == 0; };
        const auto fails = [&](const Comparison& c) {
            const double side =
                c.other == 0 ? c.constant : c.other * (other + c.constant / c.other);
            return ignoresOwn(c) && !holds(c.relation, int{side > 0} - int{side < 0});
        };
        std::size_t first = groups.size();
        for (std::size_t i = 0; i < groups.size(); ++i) {
            const std::vector<Comparison>& when = payoff.cases[i].when;
            if (i + 1 < groups.size() && std::any_of(when.begin(), when.end(), fails))
                continue;
            first = std::min(first, i);
            const std::size_t absorbed = groups[i], kept = groups[first];
            std::replace(groups.begin(), groups.end(), absorbed, kept);
            if (std::all_of(when.begin(), when.end(), ignoresOwn))
                break;
        }
    }
    return groups;
}

SplitPayoff splitBy(const Payoff& payoff, std::span<const std::size_t> groups) {
    SplitPayoff split{payoff, payoff};
    const QuadraticTerms& q = payoff.shared;
    split.strategic.shared = {.ta = q.ta, .aa = q.aa, .au = q.au, .ab = q.ab};
    split.baseline.shared = {
        .tt = q.tt, .tu = q.tu, .tb = q.tb, .uu = q.uu, .ub = q.ub, .bb = q.bb};
    for (std::size_t group = 0; group < groups.size(); ++group) {
        if (groups[group] != group)
            continue;
        std::vector<Case> members;
        for (std::size_t i = 0; i < groups.size(); ++i)
            if (groups[i] == group)
                members.push_back(payoff.cases[i]);
        const LinearTerms common = commonTo(members);
        for (std::size_t i = 0; i < groups.size(); ++i)
            if (groups[i] == group) {
                split.baseline.cases[i].terms = common;
                for (const auto term : actionFreeTerms)
                    split.strategic.cases[i].terms.*term -= common.*term;
            }
        if (members.size() > 1)
            for (const auto term : actionFreeTerms)
                split.absorbing.*term = std::max(split.absorbing.*term, std::abs(common.*term));
    }
    return split;
}

} // namespace

Interval rangeOf(std::span<const Case> cases, double LinearTerms::*term) {
    Interval range{infinity, -infinity};
    for (const Case& each : cases)
        range = {std::min(range.lo, each.terms.*term), std::max(range.hi, each.terms.*term)};
    return range;
}

std::size_t ownActionCases(std::span<const Case> cases) {
    const auto testsOwnAlone = [](const Case& each) {
        return !each.when.empty() && std::all_of(each.when.begin(), each.when.end(),
                                                 [](const Comparison& c) { return c.other == 0; });
    };
    return static_cast<std::size_t>(std::find_if_not(cases.begin(), cases.end(), testsOwnAlone) -
                                    cases.begin());
}

SplitPayoff splitPayoff(const Payoff& payoff) {
    SplitPayoff whole = splitBy(payoff, std::vector<std::size_t>(payoff.cases.size()));
    const std::vector<double> otherActions = otherActionsToTry(payoff);
    if (otherActions.empty())
        return whole;
    SplitPayoff grouped = splitBy(payoff, groupsOf(payoff, otherActions));
    const auto shrinks = [&](double LinearTerms::*term) {
        return rangeOf(whole.strategic.cases, term).width() >
               worthGrouping * rangeOf(grouped.strategic.cases, term).width();
    };
    return std::any_of(actionFreeTerms.begin(), actionFreeTerms.end(), shrinks) ? grouped : whole;
}

} // namespace riposte::detail
