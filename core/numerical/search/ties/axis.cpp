#include "numerical/search/ties/axis.h"

#include "model/tolerance.h"
#include "numerics/roots.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// Of the window: far below any cell, and far above rounding.
constexpr double nudgeShare = 1e-11;
/// Corners are looked for this many windows to either side, in this many steps.
constexpr double cornerReach = 4;
constexpr int cornerScan = 512;

Interval ordered(double x, double y) {
    return {std::min(x, y), std::max(x, y)};
}

Interval widenedTo(Interval range, double place) {
    return numerics::hull(range, {place, place});
}

bool usesTypes(const Expression& formula) {
    return formula.uses(Type) || formula.uses(OtherType) || formula.uses(State);
}

bool comparesRanks(const Rule& rule) {
    for (std::size_t i = 0; i < rule.statistics.size(); ++i)
        if (rule.statistics[i].kind == Statistic::Kind::Kth)
            for (const Rule::Test& test : rule.tests)
                if (test.difference.uses(FirstStatistic + i) && test.difference.uses(Action))
                    return true;
    return rule.uses(Rank);
}

/// Lines the second seat up with the first along a test that is linear in both actions.
bool alignWith(const Rule& rule, bool secondsRule, Axis::Seat& second) {
    for (const Rule::Test& test : rule.tests) {
        const Expression& difference = test.difference;
        if (usesTypes(difference) || !difference.affineIn({Action, OtherAction}))
            continue;
        const Values zero{};
        double own = difference.derivative(Action).at(zero);
        double other = difference.derivative(OtherAction).at(zero);
        if (own == 0 || other == 0)
            continue;
        if (secondsRule)
            std::swap(own, other);
        second.slope = -own / other;
        second.shift = -difference.at(zero) / other;
        return true;
    }
    return false;
}

Interval firstWindow(const Model& model, const Axis& axis, const Strategies& seeds) {
    constexpr int samples = 16;
    Interval window{infinity, -infinity};
    for (std::size_t s = 0; s < seeds.size(); ++s) {
        const Axis::Seat& seat = axis.seats[s];
        const Role& role = model.roles[seat.role];
        Interval usual{infinity, -infinity};
        for (int k = 0; k <= samples; ++k) {
            const double rank = std::clamp(1.0 * k / samples, tolerance::tail, 1 - tolerance::tail);
            usual = widenedTo(usual, seeds[s].at(role.prior.quantile(rank)));
        }
        const double margin = std::max(role.scale.actions - usual.width(), usual.width() / 8);
        for (const double action : {usual.lo - margin, usual.hi + margin})
            window = widenedTo(window, seat.place(role.actions.clamp(action)));
    }
    return window;
}

/// Adds the places where a test or a kink changes sign while everyone stands at the same place.
void addCorners(const Model& model, const Axis& axis, std::size_t s, std::vector<double>& corners) {
    const Axis::Seat& seat = axis.seats[s];
    const Axis::Seat& other = axis.seats[(s + 1) % axis.seats.size()];
    const Rule& rule = model.parts[seat.role].payoff;
    std::vector<Expression> switches;
    const auto addKinks = [&switches](const Expression& formula) {
        const std::vector<Expression> kinks = formula.kinks();
        switches.insert(switches.end(), kinks.begin(), kinks.end());
    };
    for (const Rule::Test& test : rule.tests) {
        switches.push_back(test.difference);
        addKinks(test.difference);
    }
    for (const Rule::Case& each : rule.cases)
        addKinks(each.value);

    const double margin = cornerReach * axis.window.width();
    for (const Expression& formula : switches) {
        if (usesTypes(formula) || formula.uses(Rank))
            continue;
        const auto at = [&](double place) {
            Values values{};
            values[Action] = seat.action(place);
            values[OtherAction] = other.action(place);
            fillStatistics(rule, model.players() - 1, values);
            return formula.at(values);
        };
        std::optional<double> last;
        for (int k = 0; k <= cornerScan; ++k) {
            const double place =
                std::lerp(axis.window.lo - margin, axis.window.hi + margin, 1.0 * k / cornerScan);
            if (!(std::abs(at(place)) > axis.nudge))
                continue;
            if (last && (at(*last) < 0) != (at(place) < 0)) {
                const auto asLast = [&](double x) { return (at(x) < 0) == (at(*last) < 0); };
                const double before = numerics::lastGood(*last, place, asLast),
                             after = std::nextafter(before, place);
                corners.push_back(*last <= 0 && place >= 0 && at(0) == 0       ? 0
                                  : std::abs(at(before)) < std::abs(at(after)) ? before
                                                                               : after);
            }
            last = place;
        }
    }
}

} // namespace

Axis Axis::reversed() const {
    Axis mirror = *this;
    for (Seat& seat : mirror.seats) {
        seat.slope = -seat.slope;
        seat.bounds = {-seat.bounds.hi, -seat.bounds.lo};
    }
    mirror.window = {-window.hi, -window.lo};
    std::transform(corners.rbegin(), corners.rend(), mirror.corners.begin(), std::negate<>());
    return mirror;
}

std::optional<Axis> axisOf(const Model& model, const Strategies& seeds) {
    Axis axis;
    const std::vector<double>& listed = model.roles.front().listedActions.values;
    bool meets = false;
    for (std::size_t s = 0; s < seeds.size(); ++s) {
        const std::size_t role = s % model.roles.size();
        if (model.roles[role].listedActions.values != listed)
            return {};
        axis.seats.push_back(
            {role, seeds.size() > model.roles.size() ? 1 : model.roles[role].count});
        meets = meets || comparesRanks(model.parts[role].payoff);
    }
    if (!meets && model.players() == 2) {
        Axis::Seat& second = axis.seats.back();
        meets = alignWith(model.parts.front().payoff, false, second) ||
                alignWith(model.parts.back().payoff, true, second);
        meets = meets &&
                ((seeds.size() == 2 && listed.empty()) || (second.slope == 1 && second.shift == 0));
    }
    if (!meets)
        return {};

    Interval common;
    Interval any{infinity, -infinity};
    for (Axis::Seat& seat : axis.seats) {
        const Interval actions = model.roles[seat.role].actions;
        seat.bounds = ordered(seat.place(actions.lo), seat.place(actions.hi));
        common = numerics::overlap(common, seat.bounds);
        any = widenedTo(widenedTo(any, seat.bounds.lo), seat.bounds.hi);
    }
    axis.window = firstWindow(model, axis, seeds);
    if (!(common.width() > 0 && axis.window.width() > 0))
        return {};
    axis.nudge = std::max(nudgeShare * axis.window.width(),
                          64 * tolerance::arithmetic * std::max(-axis.window.lo, axis.window.hi));

    if (!listed.empty()) {
        axis.corners = listed;
        return axis;
    }
    for (std::size_t s = 0; s < seeds.size(); ++s) {
        addCorners(model, axis, s, axis.corners);
        for (const double bound : {axis.seats[s].bounds.lo, axis.seats[s].bounds.hi})
            if (std::isfinite(bound))
                axis.corners.push_back(bound);
    }
    std::erase_if(axis.corners, [any](double place) { return !any.contains(place); });
    std::sort(axis.corners.begin(), axis.corners.end());
    const auto same = [&axis](double x, double y) { return y - x < 4 * axis.nudge; };
    axis.corners.erase(std::unique(axis.corners.begin(), axis.corners.end(), same),
                       axis.corners.end());
    const double width = axis.window.width();
    const Interval nearby{axis.window.lo - cornerReach * width,
                          axis.window.hi + cornerReach * width};
    for (const double corner : axis.corners)
        if (nearby.contains(corner))
            for (const double side : {-1.0, 1.0})
                axis.window = widenedTo(axis.window, any.clamp(corner + side * width / 16));
    return axis;
}

} // namespace riposte::numerical
