#include <riposte/response/measure.h>

#include "model/tolerance.h"
#include "response/type_tree.h"

#include <riposte/model/scale.h>

#include <cmath>
#include <deque>

// Both players' types are halved in turn until one case holds on a whole block of pairs, whose mean
// then follows from the two runs' moments. Only the cells that a condition's boundary crosses are
// cut into polygons, and along monotone strategies there are O(n) of those.
namespace riposte {
namespace {

using detail::TypeRun;
using detail::TypeTree;

/// A point of a cell, as the shares of the way along the two players' runs.
struct CellPoint {
    double x = 0;
    double y = 0;
};
using Polygon = std::vector<CellPoint>;

/// A condition's left side within a cell.
struct CellPlane {
    double origin = 0;
    double x = 0;
    double y = 0;

    [[nodiscard]] double at(CellPoint p) const { return origin + x * p.x + y * p.y; }
};

/// The part of a convex polygon where side·plane ≥ 0.
void clipPolygon(const Polygon& polygon, const CellPlane& plane, double side, Polygon& part) {
    part.clear();
    CellPoint previous = polygon.back();
    for (const CellPoint& point : polygon) {
        const double before = side * plane.at(previous);
        const double now = side * plane.at(point);
        if ((before < 0) != (now < 0)) {
            const double share = before / (before - now);
            part.push_back({previous.x + share * (point.x - previous.x),
                            previous.y + share * (point.y - previous.y)});
        }
        if (now >= 0)
            part.push_back(point);
        previous = point;
    }
}

/// The place reached in a measure's cases. All cases before it fail and all conditions before it
/// in its case hold.
struct Cursor {
    std::size_t inCase = 0;
    std::size_t condition = 0;

    [[nodiscard]] Cursor after(bool held) const {
        return held ? Cursor{inCase, condition + 1} : Cursor{inCase + 1, 0};
    }
};

class Integration {
public:
    Integration(const Game& game, const TypeTree& own, const TypeTree& other,
                const Measure& measure, std::stop_token stop)
        : own_(own), other_(other), cases_(measure.cases), stop_(std::move(stop)) {
        for (const std::size_t seat : {0U, 1U}) {
            const Scale scale = scaleOf(game, seat);
            typeRounding_ = std::max(typeRounding_, scale.typeRounding);
            actionRounding_ = std::max(actionRounding_, scale.actionRounding);
        }
        // Actions may be far larger than anything in the game suggests.
        actionRounding_ +=
            tolerance::arithmetic * std::max(std::abs(own[own.root()].meanAction),
                                             std::abs(other[other.root()].meanAction));
    }

    double overBlock(TypeTree::Node own, TypeTree::Node other, Cursor cursor) {
        const TypeRun& p = own_[own];
        const TypeRun& q = other_[other];
        if (stop_.stop_requested())
            throw Cancelled();
        if (own.leaves == 1 && other.leaves == 1)
            return p.mass * q.mass * overPolygon(p, q, square_, cursor, 0);
        while (const MeasureCondition* condition = conditionAt(cursor)) {
            const LinearTerms& l = condition->terms;
            const Interval mine = p.range(l.theta, l.rho);
            const Interval theirs = q.range(l.thetaOther, l.rhoOther);
            const int lowest = signOf(mine.lo + theirs.lo + l.phi, l);
            const int highest = signOf(mine.hi + theirs.hi + l.phi, l);
            const bool held = holds(condition->relation, lowest);
            if (highest - lowest < 2 && held == holds(condition->relation, highest))
                cursor = cursor.after(held);
            else if (other.leaves == 1 || (own.leaves > 1 && mine.width() >= theirs.width()))
                return overBlock(own.left(), other, cursor) + overBlock(own.right(), other, cursor);
            else
                return overBlock(own, other.left(), cursor) + overBlock(own, other.right(), cursor);
        }
        if (cursor.inCase == cases_.size())
            return 0;
        const MeasureCase& value = cases_[cursor.inCase];
        const QuadraticTerms& k = value.quadratic;
        const double spread = k.tt * p.typeVariance + k.ta * p.covariance +
                              k.aa * p.actionVariance + k.uu * q.typeVariance +
                              k.ub * q.covariance + k.bb * q.actionVariance;
        const Play mean{p.meanType, p.meanAction, q.meanType, q.meanAction};
        return p.mass * q.mass * (valueOf(value.linear, k, mean) + spread);
    }

private:
    /// Null once a case has matched or all have failed.
    [[nodiscard]] const MeasureCondition* conditionAt(Cursor cursor) const {
        if (cursor.inCase == cases_.size() || cursor.condition == cases_[cursor.inCase].when.size())
            return nullptr;
        return &cases_[cursor.inCase].when[cursor.condition];
    }

    [[nodiscard]] double slackOf(const LinearTerms& l) const {
        return actionRounding_ * std::max(std::abs(l.rho), std::abs(l.rhoOther)) +
               typeRounding_ * std::max(std::abs(l.theta), std::abs(l.thetaOther));
    }

    [[nodiscard]] int signOf(double value, const LinearTerms& l) const {
        const double slack = slackOf(l);
        return int{value > slack} - int{value < -slack};
    }

    /// The integral over a convex part of the cell of two leaves, whose whole area is one.
    double overPolygon(const TypeRun& p, const TypeRun& q, const Polygon& polygon, Cursor cursor,
                       std::size_t depth) {
        while (const MeasureCondition* condition = conditionAt(cursor)) {
            const LinearTerms& l = condition->terms;
            const CellPlane plane{
                valueOf(l, {}, {p.first.type, p.first.action, q.first.type, q.first.action}),
                l.theta * (p.last.type - p.first.type) + l.rho * (p.last.action - p.first.action),
                l.thetaOther * (q.last.type - q.first.type) +
                    l.rhoOther * (q.last.action - q.first.action)};
            const auto sign = signOn(polygon, plane, l);
            if (sign) {
                cursor = cursor.after(holds(condition->relation, *sign));
                continue;
            }
            if (parts_.size() == depth)
                parts_.emplace_back();
            double sum = 0;
            for (const int side : {-1, 1}) {
                clipPolygon(polygon, plane, side, parts_[depth]);
                sum += overPolygon(p, q, parts_[depth],
                                   cursor.after(holds(condition->relation, side)), depth + 1);
            }
            return sum;
        }
        return cursor.inCase == cases_.size() ? 0 : integral(p, q, polygon, cases_[cursor.inCase]);
    }

    /// The plane's sign on almost all of the polygon, if it has one. Only a plane that is level
    /// over the whole cell, as it is where two atoms meet, can be a tie.
    [[nodiscard]] std::optional<int> signOn(const Polygon& polygon, const CellPlane& plane,
                                            const LinearTerms& l) const {
        const double tilt = std::abs(plane.x) + std::abs(plane.y);
        if (std::max(std::abs(plane.x), std::abs(plane.y)) <= slackOf(l))
            return signOf(plane.at({0.5, 0.5}), l);
        Interval values{infinity, -infinity};
        for (const CellPoint& point : polygon)
            values = {std::min(values.lo, plane.at(point)), std::max(values.hi, plane.at(point))};
        // A boundary that an earlier condition has cut along must not cut a sliver off again.
        if (std::min(-values.lo, values.hi) > tolerance::arithmetic * tilt)
            return {};
        return values.middle() > 0 ? 1 : -1;
    }

    /// On a triangle, the mean of a quadratic is its mean at the middles of the three sides.
    static double integral(const TypeRun& p, const TypeRun& q, const Polygon& polygon,
                           const MeasureCase& value) {
        const auto between = [&](CellPoint from, CellPoint to) {
            const double x = (from.x + to.x) / 2;
            const double y = (from.y + to.y) / 2;
            return valueOf(value.linear, value.quadratic,
                           {p.first.type + x * (p.last.type - p.first.type),
                            p.first.action + x * (p.last.action - p.first.action),
                            q.first.type + y * (q.last.type - q.first.type),
                            q.first.action + y * (q.last.action - q.first.action)});
        };
        double sum = 0;
        for (std::size_t i = 2; i < polygon.size(); ++i) {
            const CellPoint a = polygon[0];
            const CellPoint b = polygon[i - 1];
            const CellPoint c = polygon[i];
            const double area = ((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
            sum += area * (between(a, b) + between(b, c) + between(c, a)) / 3;
        }
        return sum;
    }

    const TypeTree& own_;
    const TypeTree& other_;
    const std::vector<MeasureCase>& cases_;
    std::stop_token stop_;
    double typeRounding_ = 0;
    double actionRounding_ = 0;
    Polygon square_{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    /// The polygon in hand at each depth, kept so that a cell allocates nothing.
    std::deque<Polygon> parts_;
};

} // namespace

std::vector<double> averages(const Game& game, const Strategies& strategies,
                             std::span<const Measure> measures, const std::stop_token& stop) {
    if (measures.empty())
        return {};
    std::vector<TypeTree> trees;
    for (std::size_t seat = 0; seat < std::max(game.players.size(), strategies.size()); ++seat)
        trees.emplace_back(game.player(seat).prior, strategyOf(strategies, seat));
    const TypeTree& own = trees.front();
    const TypeTree& other = trees.back();
    std::vector<double> values;
    for (const Measure& measure : measures)
        values.push_back(
            Integration(game, own, other, measure, stop).overBlock(own.root(), other.root(), {}));
    return values;
}

double average(const Game& game, const Strategies& strategies, const Measure& measure,
               const std::stop_token& stop) {
    return averages(game, strategies, {&measure, 1}, stop).front();
}

} // namespace riposte
