#include "referee/oracle.h"

#include <cmath>
#include <set>

namespace riposte::referee {
namespace {

bool satisfies(Relation relation, int sign) {
    if (sign == 0)
        return relation != Relation::Less && relation != Relation::Greater;
    return sign < 0 ? relation == Relation::Less || relation == Relation::LessEqual
                    : relation == Relation::Greater || relation == Relation::GreaterEqual;
}

/// The parabola through the values at x − step, x and x + step.
Parabola fitted(const Rational& x, const Rational& step, const Rational& before,
                const Rational& value, const Rational& after) {
    const Rational c2 = (before + after - 2 * value) / (2 * step * step);
    const Rational slope = (after - before) / (2 * step);
    return {value - x * (slope - c2 * x), slope - 2 * c2 * x, c2};
}

/// A point near where `lead` changes sign, given that it is positive only at `positive`. The root
/// itself may be irrational.
Rational nearRoot(const Parabola& lead, const Rational& other, const Rational& positive) {
    if (lead.c2 == 0)
        return -lead.c0 / lead.c1;
    const Rational width = positive - other;
    Interval share{0, 1};
    for (int halving = 0; halving < 40; ++halving)
        (lead.at(other + width * share.middle()) > 0 ? share.hi : share.lo) = share.middle();
    return other + width * share.middle();
}

} // namespace

Rational Parabola::peak(const Rational& lo, const Rational& hi) const {
    if (c2 < 0)
        return std::clamp<Rational>(-c1 / (2 * c2), lo, hi);
    return c1 + c2 * (lo + hi) > 0 ? hi : lo;
}

Rational Parabola::integral(const Rational& lo, const Rational& hi) const {
    return (hi - lo) * (at((lo + hi) / 2) + c2 * (hi - lo) * (hi - lo) / 12);
}

Oracle::Oracle(const ExactPlayer& own, const ExactPlayer& other) : own_(own) {
    addSegments(other, other.strategy, other.alternative.empty() ? Rational(1) : Rational(2, 3));
    addSegments(other, other.alternative, Rational(1, 3));
    findBreakpoints();
    const Rational& lo = own.edges.front();
    const Rational& hi = own.edges.back();
    for (const Rational& action : breakpoints_)
        candidates_.push_back({payoffOf(action), lo, hi});
    stretches_.resize(breakpoints_.size() + 1);
    for (std::size_t i = 0; i < stretches_.size(); ++i)
        if (feasible(i)) {
            fitStretch(i);
            addCandidates(i);
        }

    std::set<Rational> cuts;
    for (const Candidate& candidate : candidates_)
        cuts.insert({candidate.lo, candidate.hi});
    for (auto from = cuts.begin(), to = std::next(from); to != cuts.end(); from = to++) {
        std::vector<const Candidate*> rivals;
        for (const Candidate& candidate : candidates_)
            if (candidate.lo <= *from && *to <= candidate.hi)
                rivals.push_back(&candidate);
        cover(*from, *to, std::move(rivals));
    }
}

void Oracle::addSegments(const ExactPlayer& other, const ExactStrategy& strategy,
                         const Rational& weight) {
    const auto& q = own_.products;
    for (const ExactPiece& piece : strategy)
        for (std::size_t bin = 0; bin < other.masses.size(); ++bin) {
            const Rational& from = std::max(piece.from, other.edges[bin]);
            const Rational& to = std::min(piece.to, other.edges[bin + 1]);
            if (from >= to || other.masses[bin] == 0)
                continue;
            const Rational density =
                weight * other.masses[bin] / (other.edges[bin + 1] - other.edges[bin]);
            const Rational& m = piece.slope;
            const Rational& c = piece.intercept;
            segments_.push_back({from, to, density, m, c});
            meanType_ += density * Parabola{0, 1}.integral(from, to);
            meanAction_ += density * Parabola{c, m}.integral(from, to);
            const Parabola products{q[B][B] * c * c, q[U][B] * c + 2 * q[B][B] * m * c,
                                    q[U][U] + q[U][B] * m + q[B][B] * m * m};
            meanProducts_ += density * products.integral(from, to);
        }
}

void Oracle::findBreakpoints() {
    std::vector<const ExactComparison*> all;
    for (const ExactCase& each : own_.cases)
        for (const ExactComparison& c : each.when)
            all.push_back(&c);
    std::set<Rational> points{own_.lowest.value_or(0), own_.highest.value_or(0)};
    for (const ExactComparison* c : all) {
        if (c->own != 0)
            for (const Segment& s : segments_)
                for (const Rational* type : {&s.from, &s.to})
                    points.insert(-(c->other * (s.slope * *type + s.intercept) + c->constant) /
                                  c->own);
        for (const ExactComparison* d : all)
            if (const Rational determinant = c->own * d->other - c->other * d->own; determinant > 0)
                points.insert((c->other * d->constant - c->constant * d->other) / determinant);
    }
    for (const Rational& point : points)
        if (point >= own_.lowest.value_or(point) && point <= own_.highest.value_or(point))
            breakpoints_.push_back(point);
}

bool Oracle::feasible(std::size_t stretch) const {
    return (stretch > 0 || !own_.lowest) && (stretch < breakpoints_.size() || !own_.highest);
}

const ExactTerms& Oracle::termsAt(const Rational& action, const Rational& other) const {
    const auto met = [&](const ExactComparison& c) {
        return satisfies(c.relation, sgn(c.own * action + c.other * other + c.constant));
    };
    for (const ExactCase& each : own_.cases)
        if (std::all_of(each.when.begin(), each.when.end(), met))
            return each.terms;
    return own_.cases.back().terms;
}

Parabola Oracle::payoffOf(const Rational& action) const {
    const auto& q = own_.products;
    Parabola sum{action * (q[A][A] * action + q[A][U] * meanType_ + q[A][B] * meanAction_) +
                     meanProducts_,
                 q[T][A] * action + q[T][U] * meanType_ + q[T][B] * meanAction_, q[T][T]};
    std::set<Rational> ties;
    for (const ExactCase& each : own_.cases)
        for (const ExactComparison& c : each.when)
            if (c.other != 0)
                ties.insert(-(c.own * action + c.constant) / c.other);
    for (const Segment& s : segments_) {
        std::set<Rational> cuts{s.from, s.to};
        if (s.slope != 0)
            for (const Rational& tie : ties)
                cuts.insert(std::clamp<Rational>((tie - s.intercept) / s.slope, s.from, s.to));
        for (auto from = cuts.begin(), to = std::next(from); to != cuts.end(); from = to++) {
            const Rational mass = s.density * (*to - *from);
            const Rational type = (*from + *to) / 2;
            const Rational other = s.slope * type + s.intercept;
            const ExactTerms& l = termsAt(action, other);
            sum.c1 += mass * l[T];
            sum.c0 += mass * (l[A] * action + l[U] * type + l[B] * other + l[One]);
        }
    }
    return sum;
}

void Oracle::fitStretch(std::size_t index) {
    const Rational lo = index > 0 ? breakpoints_[index - 1] : breakpoints_.front() - 4;
    const Rational hi = index < breakpoints_.size() ? breakpoints_[index] : breakpoints_.back() + 4;
    const Rational x = (lo + hi) / 2;
    const Rational step = (hi - lo) / 4;
    const Parabola before = payoffOf(x - step);
    const Parabola value = payoffOf(x);
    const Parabola after = payoffOf(x + step);
    stretches_[index] = {fitted(x, step, before.c1, value.c1, after.c1),
                         fitted(x, step, before.c0, value.c0, after.c0)};
    // If some type's payoff is level across the stretch, this action attains it.
    candidates_.push_back({value, own_.edges.front(), own_.edges.back()});
}

Parabola Oracle::along(std::size_t stretch, const Rational& slope,
                       const Rational& intercept) const {
    const auto& [g, h] = stretches_[stretch];
    return {h.at(intercept), g.at(intercept) + slope * (h.c1 + 2 * h.c2 * intercept),
            own_.products[T][T] + slope * (g.c1 + h.c2 * slope)};
}

void Oracle::addCandidates(std::size_t stretch) {
    const auto& [g, h] = stretches_[stretch];
    Rational lo = own_.edges.front();
    Rational hi = own_.edges.back();
    std::vector<std::pair<Rational, int>> ends;
    if (stretch > 0)
        ends.emplace_back(breakpoints_[stretch - 1], 1);
    if (stretch < breakpoints_.size())
        ends.emplace_back(breakpoints_[stretch], -1);
    for (const auto& [end, inwards] : ends)
        candidates_.push_back({along(stretch, 0, end), lo, hi, false});
    if (h.c2 >= 0)
        return;
    const Rational slope = -g.c1 / (2 * h.c2);
    const Rational intercept = -h.c1 / (2 * h.c2);
    for (const auto& [end, inwards] : ends) {
        if (slope == 0 && inwards * (intercept - end) <= 0)
            return;
        if (inwards * slope > 0)
            lo = std::max<Rational>(lo, (end - intercept) / slope);
        if (inwards * slope < 0)
            hi = std::min<Rational>(hi, (end - intercept) / slope);
    }
    if (lo < hi)
        candidates_.push_back({along(stretch, slope, intercept), lo, hi});
}

/// Splits the range where the best candidate at its middle is overtaken, until no rival leads it
/// anywhere by more than 1e-20.
void Oracle::cover(const Rational& lo, const Rational& hi, std::vector<const Candidate*> rivals) {
    const Rational middle = (lo + hi) / 2;
    const Candidate* best = nullptr;
    Rational highest;
    for (const Candidate* rival : rivals)
        if (const Rational value = rival->value.at(middle); best == nullptr || value > highest) {
            best = rival;
            highest = value;
        }
    std::optional<Rational> split;
    std::erase_if(rivals, [&](const Candidate* rival) {
        const Parabola lead = rival->value - best->value;
        const Rational peak = lead.peak(lo, hi);
        if (lead.at(peak) <= 1e-20)
            return rival != best;
        if (!split)
            split = nearRoot(lead, middle, peak);
        return false;
    });
    if (!split) {
        envelope_.push_back({lo, hi, best});
        return;
    }
    cover(lo, *split, rivals);
    cover(*split, hi, std::move(rivals));
}

Rational Oracle::best(const Rational& type, bool attainedOnly) const {
    Rational highest = candidates_.front().value.at(type);
    for (const Candidate& c : candidates_)
        if (c.lo <= type && type <= c.hi && (c.attained || !attainedOnly))
            highest = std::max(highest, c.value.at(type));
    return highest;
}

Rational Oracle::escape(int direction, const Rational& type) const {
    const std::size_t outer = direction > 0 ? breakpoints_.size() : 0;
    const auto& [g, h] = stretches_[outer];
    if (!feasible(outer))
        return -1;
    return h.c2 != 0 ? Rational(sgn(h.c2)) : direction * (type * g.c1 + h.c1);
}

/// The payoff along the part of a piece that holds `type` and crosses no breakpoint.
Parabola Oracle::alongPiece(const ExactPiece& piece, const Rational& type, const Blur& blur) const {
    const Rational action = piece.at(type);
    const auto next = std::lower_bound(breakpoints_.begin(), breakpoints_.end(), action);
    auto stretch = static_cast<std::size_t>(next - breakpoints_.begin());
    if (abs(piece.slope * (piece.to - piece.from)) <= blur.actions || !feasible(stretch)) {
        const bool up =
            stretch == 0 || (next != breakpoints_.end() && *next - action < action - next[-1]);
        const std::size_t nearest = up ? stretch : stretch - 1;
        // The middle third of even the narrowest stretch is inside it.
        const bool inner = stretch > 0 && next != breakpoints_.end();
        const Rational reach =
            inner ? std::min<Rational>(blur.reach, (*next - next[-1]) / 3) : blur.reach;
        if (abs(breakpoints_[nearest] - action) <= reach || !feasible(stretch))
            return piece.side == 0
                       ? candidates_[nearest].value
                       : along(nearest + (piece.side > 0 ? 1 : 0), 0, breakpoints_[nearest]);
    }
    return along(stretch, piece.slope, piece.intercept);
}

ExactRegret Oracle::regret(const ExactStrategy& strategy, const Blur& blur) const {
    ExactRegret result;
    for (const ExactPiece& piece : strategy) {
        const bool flat = abs(piece.slope * (piece.to - piece.from)) <= blur.actions;
        std::set<Rational> cuts{piece.from, piece.to};
        const auto cut = [&](const Rational& type) {
            cuts.insert(std::clamp(type, piece.from, piece.to));
        };
        std::for_each(own_.edges.begin(), own_.edges.end(), cut);
        for (const Span& span : envelope_)
            cut(span.hi);
        if (!flat)
            for (const Rational& action : breakpoints_)
                cut((action - piece.intercept) / piece.slope);
        for (auto from = cuts.begin(), to = std::next(from); to != cuts.end(); from = to++) {
            const Rational type = (*from + *to) / 2;
            if (type <= own_.edges.front() || type >= own_.edges.back())
                continue;
            const auto edge = std::upper_bound(own_.edges.begin(), own_.edges.end(), type);
            const Rational& mass =
                own_.masses[static_cast<std::size_t>(edge - own_.edges.begin()) - 1];
            const Rational density = mass / (*edge - edge[-1]);
            const auto span = std::find_if(envelope_.begin(), envelope_.end(),
                                           [&](const Span& each) { return each.hi >= type; });
            const Parabola payoff = alongPiece(piece, type, blur);
            const Parabola loss = span->best->value - payoff;
            result.payoff += density * payoff.integral(*from, *to);
            result.exAnte += density * loss.integral(*from, *to);
            const Rational width = *to - *from;
            if (mass > 0 && width > blur.types && (flat || abs(piece.slope * width) > blur.actions))
                result.worst = std::max(result.worst, loss.at(loss.peak(*from, *to)));
        }
    }
    return result;
}

double Oracle::steepness(double action, double reach) const {
    double steepest = 0;
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
        const Rational& lo = breakpoints_[i > 0 ? i - 1 : 0];
        const Rational& hi = breakpoints_[std::min(i, breakpoints_.size() - 1)];
        if (lo.get_d() > action + reach || hi.get_d() < action - reach)
            continue;
        const auto& [g, h] = stretches_[i];
        for (const Rational* type : {&own_.edges.front(), &own_.edges.back()})
            for (const Rational* end : {&lo, &hi})
                steepest = std::max(
                    steepest, std::abs(Rational(*type * g.c1 + h.c1 + 2 * h.c2 * *end).get_d()));
    }
    constexpr double largestJump = 16;
    for (const ExactCase& each : own_.cases)
        for (const ExactComparison& c : each.when)
            for (const Segment& s : segments_) {
                if (c.other == 0 || s.slope == 0)
                    continue;
                const Rational tie = -(c.own * action + c.constant) / c.other;
                const Rational apart = abs(tie - s.slope * (s.from + s.to) / 2 - s.intercept) -
                                       abs(s.slope) * (s.to - s.from) / 2;
                if (apart.get_d() <= 4 * reach)
                    steepest = std::max(steepest,
                                        largestJump * Rational(s.density / abs(s.slope)).get_d());
            }
    return steepest;
}

} // namespace riposte::referee
