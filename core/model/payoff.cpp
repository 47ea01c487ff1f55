#include <riposte/model/payoff.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace riposte {

bool holds(Relation relation, int sign) {
    switch (relation) {
    case Relation::Less:
        return sign < 0;
    case Relation::LessEqual:
        return sign <= 0;
    case Relation::Equal:
        return sign == 0;
    case Relation::GreaterEqual:
        return sign >= 0;
    case Relation::Greater:
        return sign > 0;
    }
    return false;
}

int Comparison::sign(double action, double otherAction, double rounding) const {
    const double side = own * action + other * otherAction + constant;
    const double slack = rounding * std::max(std::abs(own), std::abs(other));
    return int{side > slack} - int{side < -slack};
}

double valueOf(const LinearTerms& linear, const QuadraticTerms& quadratic, const Play& play) {
    const auto [t, a, u, b] = play;
    const LinearTerms& l = linear;
    const QuadraticTerms& q = quadratic;
    return t * (l.theta + q.tt * t + q.ta * a + q.tu * u + q.tb * b) +
           a * (l.rho + q.aa * a + q.au * u + q.ab * b) + u * (l.thetaOther + q.uu * u + q.ub * b) +
           b * (l.rhoOther + q.bb * b) + l.phi;
}

Payoff Payoff::fromTable(double alpha, const std::vector<double>& beta,
                         const std::vector<LinearTerms>& regions) {
    if (regions.size() != beta.size() + 1)
        throw std::invalid_argument("a table needs one more region than it has cuts");
    if (!std::is_sorted(beta.begin(), beta.end()))
        throw std::invalid_argument("a table's cuts must be in order");
    Payoff payoff;
    for (std::size_t i = 0; i < beta.size(); ++i) {
        const Relation relation = i % 2 == 0 ? Relation::Less : Relation::LessEqual;
        payoff.cases.push_back({{{1, alpha, -beta[i], relation}}, regions[i]});
    }
    payoff.cases.push_back({{}, regions.back()});
    return payoff;
}

const Case& Payoff::match(double action, double otherAction, double rounding) const {
    const auto met = [&](const Comparison& c) {
        return holds(c.relation, c.sign(action, otherAction, rounding));
    };
    return *std::find_if(cases.begin(), cases.end() - 1, [&](const Case& candidate) {
        return std::all_of(candidate.when.begin(), candidate.when.end(), met);
    });
}

double Payoff::at(const Play& play, double rounding) const {
    return valueOf(match(play.action, play.otherAction, rounding).terms, shared, play);
}

} // namespace riposte
