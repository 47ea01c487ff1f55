#include "numerical/model/model.h"

#include "numerical/model/distributions.h"
#include "numerical/model/program.h"

#include <cmath>

namespace riposte::numerical {
namespace {

Expression polynomialOf(const LinearTerms& linear, const QuadraticTerms& q = {}) {
    ExpressionBuilder builder;
    const std::array variables{builder.variable(Type), builder.variable(Action),
                               builder.variable(OtherType), builder.variable(OtherAction)};
    const std::array slopes{linear.theta, linear.rho, linear.thetaOther, linear.rhoOther};
    const std::array products{q.tt, q.ta, q.tu, q.tb, q.aa, q.au, q.ab, q.uu, q.ub, q.bb};
    const auto plus = [&builder](NodeId sum, NodeId x, NodeId y) {
        return builder.apply(Code::Add, sum, builder.apply(Code::Times, x, y));
    };
    NodeId sum = builder.constant(0);
    for (std::size_t i = 0, product = 0; i < variables.size(); ++i) {
        NodeId factor = builder.constant(slopes[i]);
        for (std::size_t j = i; j < variables.size(); ++j)
            factor = plus(factor, variables[j], builder.constant(products[product++]));
        sum = plus(sum, variables[i], factor);
    }
    return builder.finish(builder.apply(Code::Add, sum, builder.constant(linear.phi)));
}

Rule ruleOfCases(const std::vector<MeasureCase>& cases) {
    Rule rule;
    for (const auto& [when, linear, quadratic] : cases) {
        rule.cases.push_back({{}, polynomialOf(linear, quadratic)});
        if (when.empty())
            return rule;
        std::vector<std::size_t>& all = rule.cases.back().alternatives.emplace_back();
        for (const auto& [terms, relation] : when)
            all.push_back(rule.indexOf({polynomialOf(terms), relation}));
    }
    rule.cases.push_back({{}, Expression(0)});
    return rule;
}

} // namespace

bool Rule::uses(std::size_t variable) const {
    if (!rows.empty() && (variable == Action || variable == OtherAction))
        return true;
    return std::any_of(tests.begin(), tests.end(),
                       [variable](const Test& test) { return test.difference.uses(variable); }) ||
           std::any_of(cases.begin(), cases.end(),
                       [variable](const Case& each) { return each.value.uses(variable); }) ||
           (variable != OtherType && variable != OtherAction &&
            std::any_of(statistics.begin(), statistics.end(),
                        [variable](const Statistic& each) { return each.term.uses(variable); }));
}

std::size_t Rule::match(const Values& values, double rounding) const {
    if (!rows.empty())
        return rows.nearest(values[Action]) * columns.size() + columns.nearest(values[OtherAction]);
    const auto passes = [&](std::size_t index) {
        const double difference = tests[index].difference.at(values);
        return !std::isnan(difference) &&
               holds(tests[index].relation,
                     int{difference > rounding} - int{difference < -rounding});
    };
    for (std::size_t i = 0; i + 1 < cases.size(); ++i) {
        if (cases[i].alternatives.empty())
            return i;
        for (const std::vector<std::size_t>& all : cases[i].alternatives)
            if (std::all_of(all.begin(), all.end(), passes))
                return i;
    }
    return cases.size() - 1;
}

std::size_t Rule::indexOf(const Test& test) {
    for (std::size_t i = 0; i < tests.size(); ++i)
        if (tests[i].relation == test.relation && tests[i].difference == test.difference)
            return i;
    tests.push_back(test);
    return tests.size() - 1;
}

void fillStatistics(const Rule& rule, std::size_t others, Values& values) {
    for (std::size_t i = 0; i < rule.statistics.size(); ++i) {
        const Statistic& statistic = rule.statistics[i];
        const double term = statistic.ofActions ? values[OtherAction] : statistic.term.at(values);
        values[FirstStatistic + i] =
            statistic.kind == Statistic::Kind::Sum ? static_cast<double>(others) * term : term;
    }
}

double StateModel::valueAt(double position) const {
    if (listed.empty())
        return position;
    const auto last = static_cast<double>(listed.size() - 1);
    return listed.values[static_cast<std::size_t>(std::clamp(std::ceil(position) - 1, 0.0, last))];
}

std::size_t Model::players() const {
    std::size_t count = 0;
    for (const Role& role : roles)
        count += role.count;
    return count;
}

Rule ruleOf(const Payoff& payoff) {
    std::vector<MeasureCase> cases;
    for (const auto& [when, terms] : payoff.cases) {
        cases.push_back({{}, terms, payoff.shared});
        for (const auto& [own, other, constant, relation] : when)
            cases.back().when.push_back({{0, own, 0, other, constant}, relation});
    }
    return ruleOfCases(cases);
}

Model modelOf(const Game& game, std::span<const Measure> measures) {
    Model model;
    for (const Player& player : game.players) {
        model.roles.push_back({.name = player.name,
                               .count = game.symmetric() ? 2U : 1U,
                               .prior = player.prior,
                               .actions = player.actions});
        const SharedDistribution types = histogramDistribution(player.prior);
        model.parts.push_back({types, types, false, ruleOf(player.payoff)});
    }
    for (const Measure& measure : measures)
        model.measures.push_back({measure.name, ruleOfCases(measure.cases)});
    return model;
}

} // namespace riposte::numerical
