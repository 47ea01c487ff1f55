#include "numerical/integration/plan.h"

#include <stdexcept>

namespace riposte::numerical::integration {
namespace {

/// Whether the rule may tell this rank from the one before.
bool changesAt(const Plan& plan, std::size_t rank) {
    Values now{}, before{};
    now[Rank] = static_cast<double>(rank);
    before[Rank] = now[Rank] - 1;
    const auto passes = [&](std::size_t index, const Values& values) {
        const Switch& test = plan.switches[index];
        const double difference = test.formula.at(values);
        return holds(plan.rule->tests[index].relation, signWithin(difference, test.rounding));
    };
    const auto possible = [&](std::size_t index) {
        return plan.switches[index].variables != bitOf(Rank) || passes(index, now);
    };
    for (std::size_t i = 0; i < plan.rule->tests.size(); ++i)
        if (const Switch& test = plan.switches[i];
            test.uses(bitOf(Rank)) &&
            (test.variables != bitOf(Rank) || passes(i, now) != passes(i, before)))
            return true;
    for (std::size_t i = 0; i < plan.rule->cases.size(); ++i) {
        const auto& alternatives = plan.rule->cases[i].alternatives;
        if ((plan.caseVariables[i] & bitOf(Rank)) != 0 &&
            (alternatives.empty() || std::ranges::any_of(alternatives, [&](const auto& all) {
                 return std::ranges::all_of(all, possible);
             })))
            return true;
    }
    return false;
}

} // namespace

OrderShape orderShapeOf(const Plan& plan, std::size_t others) {
    OrderShape shape;
    if (plan.uses(bitOf(OtherAction)))
        shape.axes.push_back({OtherAction, 1});
    for (const std::size_t variable : plan.statistics())
        shape.axes.push_back({variable, plan.statistic(variable).k});
    std::vector<std::size_t> edges;
    for (std::size_t rank = 1; rank <= others && plan.uses(bitOf(Rank)); ++rank)
        if (changesAt(plan, rank + 1))
            edges.push_back(rank);

    // The size of the table in Counts, for the order as it is and reversed.
    double upright = edges.empty() ? 1 : static_cast<double>(edges.back());
    double inverted = edges.empty() ? 1 : static_cast<double>(others + 1 - edges.front());
    for (const Axis& axis : shape.axes) {
        upright *= static_cast<double>(axis.k);
        inverted *= static_cast<double>(others + 1 - axis.k);
    }
    constexpr double largestTable = 1e6;
    if (std::min(upright, inverted) > largestTable)
        throw std::domain_error("so many players cannot be integrated accurately with order "
                                "statistics this far from each other and from both ends: use fewer "
                                "players, or fewer order statistics");
    shape.sign = inverted < upright ? -1 : 1;
    if (shape.sign < 0) {
        std::ranges::reverse(edges);
        for (std::size_t& edge : edges)
            edge = others + 1 - edge;
        for (Axis& axis : shape.axes)
            axis.k = others + 1 - axis.k;
    }
    if (plan.uses(bitOf(Rank)))
        edges.push_back(others + 1);
    for (const std::size_t last : edges)
        shape.classes.push_back(
            {last, static_cast<double>(shape.sign > 0 ? last : others + 2 - last)});

    shape.slopes.resize(plan.caseVariables.size());
    for (std::size_t i = 0; i < shape.slopes.size(); ++i)
        for (const Axis& axis : shape.axes)
            if ((plan.caseVariables[i] & bitOf(axis.variable)) != 0)
                shape.slopes[i] = plan.valueOf(i).derivative(axis.variable);
    return shape;
}

} // namespace riposte::numerical::integration
