#include "io/compile/payoffs.h"

// Sums of functions that are given by cases.
namespace riposte::io {
namespace {

LinearTerms weightedSum(const LinearTerms& x, const LinearTerms& y, double weight) {
    using L = LinearTerms;
    LinearTerms sum;
    for (const auto term : {&L::theta, &L::rho, &L::thetaOther, &L::rhoOther, &L::phi})
        sum.*term = weight * (x.*term + y.*term);
    return sum;
}

QuadraticTerms weightedSum(const QuadraticTerms& x, const QuadraticTerms& y, double weight) {
    using Q = QuadraticTerms;
    QuadraticTerms sum;
    for (const auto term :
         {&Q::tt, &Q::ta, &Q::tu, &Q::tb, &Q::aa, &Q::au, &Q::ab, &Q::uu, &Q::ub, &Q::bb})
        sum.*term = weight * (x.*term + y.*term);
    return sum;
}

LinearTerms fromOtherSide(const LinearTerms& x) {
    return {x.thetaOther, x.rhoOther, x.theta, x.rho, x.phi};
}

/// Adds a condition unless it is there already. Returns false if one that is there rules it out.
bool narrow(std::vector<MeasureCondition>& all, const MeasureCondition& next) {
    for (const MeasureCondition& each : all) {
        const bool same = each.terms == next.terms;
        if (!same && each.terms != weightedSum(next.terms, {}, -1))
            continue;
        bool possible = false;
        bool implied = true;
        for (const int sign : {-1, 0, 1})
            if (holds(each.relation, sign)) {
                const bool met = holds(next.relation, same ? sign : -sign);
                possible = possible || met;
                implied = implied && met;
            }
        if (!possible || implied)
            return possible;
    }
    all.push_back(next);
    return true;
}

/// Appends weight·(first + second) where `region` holds. The pairs are in the order of a
/// dictionary, so the first pair that matches is that of the first match on each side.
void appendSum(MeasureCases& cases, const std::vector<MeasureCondition>& region,
               const MeasureCases& first, const MeasureCases& second, double weight) {
    for (const MeasureCase& x : first)
        for (const MeasureCase& y : second) {
            MeasureCase pair{region, weightedSum(x.linear, y.linear, weight),
                             weightedSum(x.quadratic, y.quadratic, weight)};
            const auto add = [&pair](const MeasureCondition& next) {
                return narrow(pair.when, next);
            };
            const auto takes = [&pair](const MeasureCase& earlier) {
                return std::ranges::all_of(earlier.when, [&pair](const MeasureCondition& each) {
                    std::vector<MeasureCondition> narrower = pair.when;
                    return narrow(narrower, each) && narrower.size() == pair.when.size();
                });
            };
            if (cases.size() > mostExpandedCases)
                return;
            if (std::ranges::all_of(x.when, add) && std::ranges::all_of(y.when, add) &&
                std::ranges::none_of(cases, takes))
                cases.push_back(std::move(pair));
        }
}

} // namespace

MeasureCases casesByRank(const MeasureCases& first, const MeasureCases& second) {
    const LinearTerms lead{0, 1, 0, -1, 0};
    const MeasureCases zero(1);
    MeasureCases cases;
    appendSum(cases, {{lead, Relation::Greater}}, first, zero, 1);
    appendSum(cases, {{lead, Relation::Equal}}, first, second, 0.5);
    appendSum(cases, {}, second, zero, 1);
    return cases;
}

MeasureCases totalOfBothSides(const MeasureCases& cases) {
    MeasureCases other = cases;
    for (MeasureCase& each : other) {
        for (MeasureCondition& condition : each.when)
            condition.terms = fromOtherSide(condition.terms);
        const QuadraticTerms q = each.quadratic;
        each.linear = fromOtherSide(each.linear);
        each.quadratic = {q.uu, q.ub, q.tu, q.au, q.bb, q.tb, q.ab, q.tt, q.ta, q.aa};
    }
    MeasureCases total;
    appendSum(total, {}, cases, other, 1);
    return total;
}

} // namespace riposte::io
