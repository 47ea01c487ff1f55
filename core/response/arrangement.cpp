#include "response/arrangement.h"

#include "model/tolerance.h"

#include <cmath>

namespace riposte::detail {
namespace {

int signOf(double x, double slack = 0) {
    return int{x > slack} - int{x < -slack};
}

LinearTerms difference(const LinearTerms& x, const LinearTerms& y) {
    return {x.theta - y.theta, x.rho - y.rho, x.thetaOther - y.thetaOther, x.rhoOther - y.rhoOther,
            x.phi - y.phi};
}

} // namespace

bool Boundary::parallelTo(const Boundary& other) const {
    return std::abs(slope - other.slope) <= tolerance::arithmetic * std::abs(slope);
}

Arrangement::Arrangement(const Payoff& payoff, Interval actions, double rounding,
                         double otherRounding)
    : payoff_(payoff), rounding_(rounding) {
    for (const Case& each : payoff.cases)
        for (const Comparison& c : each.when) {
            if (c.other == 0) {
                boundaryOf_.push_back(0);
                continue;
            }
            const Boundary line{-c.own / c.other, -c.constant / c.other};
            // Thresholds on a′ alone are merged within twice its rounding. Otherwise one of the
            // opponent's atoms could count as lying on both.
            const double slack =
                line.slope == 0 ? 2 * otherRounding : rounding * std::abs(line.slope);
            const auto known = std::find_if(boundaries_.begin(), boundaries_.end(), [&](auto& old) {
                return old.parallelTo(line) &&
                       std::abs(old.intercept - line.intercept) <=
                           slack + tolerance::arithmetic * std::abs(line.intercept);
            });
            boundaryOf_.push_back(static_cast<std::size_t>(known - boundaries_.begin()));
            if (known == boundaries_.end())
                boundaries_.push_back(line);
        }
    findCorners(actions);
}

double Arrangement::roundingAt(double action) const {
    return rounding_ + tolerance::arithmetic * std::abs(action);
}

void Arrangement::findCorners(Interval actions) {
    // Of two corners within rounding the first is kept. Bounds and thresholds such as a reserve
    // come first, so that they keep the value that was typed.
    const auto add = [&](double action) {
        if (!std::isfinite(action) || !actions.contains(action))
            return;
        const double slack = roundingAt(action);
        const auto next = std::lower_bound(corners_.begin(), corners_.end(), action - slack);
        if (next == corners_.end() || *next > action + slack)
            corners_.insert(next, action + 0.0);
    };
    add(actions.lo);
    add(actions.hi);
    for (const Case& each : payoff_.cases)
        for (const Comparison& c : each.when)
            if (c.other == 0 && c.own != 0)
                add(-c.constant / c.own);
    for (std::size_t i = 0; i < boundaries_.size(); ++i)
        for (std::size_t j = 0; j < i; ++j)
            if (const Boundary p = boundaries_[i], q = boundaries_[j]; !p.parallelTo(q))
                add((q.intercept - p.intercept) / (p.slope - q.slope));
    add(actions.clamp(0));
}

Section Arrangement::at(std::size_t corner) const {
    return sectionAt(corners_[corner], roundingAt(corners_[corner]));
}

Section Arrangement::before(std::size_t corner) const {
    const auto reach = [this](double end) {
        return std::abs(end) + rounding_ / tolerance::rounding;
    };
    if (corner == 0)
        return sectionAt(corners_.front() - reach(corners_.front()), 0);
    if (corner == corners_.size())
        return sectionAt(corners_.back() + reach(corners_.back()), 0);
    return sectionAt((corners_[corner - 1] + corners_[corner]) / 2, 0);
}

Section Arrangement::sectionAt(double action, double slack) const {
    // Parallel boundaries are told apart by their intercepts, which a large action would swamp.
    const auto gap = [&](std::size_t upper, std::size_t lower) {
        const Boundary p = boundaries_[upper], q = boundaries_[lower];
        const double lean = p.parallelTo(q) ? 0 : p.slope - q.slope;
        return signOf(lean * action + (p.intercept - q.intercept), slack * std::abs(lean));
    };
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < boundaries_.size(); ++i)
        order.insert(std::find_if(order.begin(), order.end(),
                                  [&](std::size_t other) { return gap(i, other) < 0; }),
                     i);

    // Places along a′: the boundaries are the odd ones, and the bands between them the even ones.
    std::vector<int> placeOf(boundaries_.size());
    std::vector<std::size_t> distinct;
    for (const std::size_t i : order) {
        if (distinct.empty() || gap(i, distinct.back()) != 0)
            distinct.push_back(i);
        placeOf[i] = 2 * static_cast<int>(distinct.size()) - 1;
    }
    const auto termsAt = [&](int place) -> const LinearTerms& {
        auto boundary = boundaryOf_.begin();
        for (const Case& each : payoff_.cases) {
            bool matches = true;
            for (const Comparison& c : each.when) {
                const int sign = c.other == 0
                                     ? signOf(c.own * action + c.constant, slack * std::abs(c.own))
                                     : signOf(c.other * (place - placeOf[*boundary]));
                matches = matches && holds(c.relation, sign);
                ++boundary;
            }
            if (matches)
                return each.terms;
        }
        return payoff_.cases.back().terms;
    };

    Section section{termsAt(0), {}};
    for (const std::size_t i : distinct) {
        const LinearTerms& above = termsAt(placeOf[i] + 1);
        const Cut cut{i, difference(section.top, above), difference(termsAt(placeOf[i]), above)};
        if (cut.below != LinearTerms{} || cut.on != LinearTerms{})
            section.cuts.push_back(cut);
        section.top = above;
    }
    return section;
}

} // namespace riposte::detail
