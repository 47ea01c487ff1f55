#include "numerical/integration/scales.h"

#include "numerical/model/program.h"

namespace riposte::numerical::integration {
namespace {

struct SignedTerm {
    Expression formula;
    bool added = true;
    bool operator==(const SignedTerm&) const = default;
};

std::vector<SignedTerm> termsOf(const Expression& sum) {
    // Shared subexpressions could expand into exponentially many terms.
    constexpr std::size_t mostTerms = 64;
    const std::vector<Node>& nodes = sum.program().nodes;
    ExpressionBuilder builder;
    const std::vector<NodeId> copies = builder.include(sum);
    std::vector<SignedTerm> terms;
    std::vector<std::pair<std::size_t, bool>> left{{nodes.size() - 1, true}};
    while (!left.empty()) {
        const auto [index, added] = left.back();
        left.pop_back();
        const Node& node = nodes[index];
        if ((node.code == Code::Add || node.code == Code::Subtract) && terms.size() < mostTerms) {
            left.emplace_back(node.y, added == (node.code == Code::Add));
            left.emplace_back(node.x, added);
        } else {
            terms.push_back({builder.finish(copies[index]), added});
        }
    }
    return terms;
}

} // namespace

std::optional<Rule> partAtStake(const Rule& payoff) {
    if (!payoff.rows.empty())
        return std::nullopt;
    const auto isFixed = [&](const Expression& formula) {
        for (std::size_t i = 0; i < payoff.statistics.size(); ++i)
            if (formula.uses(FirstStatistic + i) && payoff.statistics[i].term.uses(Action))
                return false;
        return !formula.uses(Action) && !formula.uses(Rank);
    };
    std::vector<std::vector<SignedTerm>> sums;
    sums.reserve(payoff.cases.size());
    for (const Rule::Case& each : payoff.cases)
        sums.push_back(termsOf(each.value));
    bool found = false;
    for (const SignedTerm& term : std::vector(sums.front())) {
        const auto has = [&](const auto& sum) { return std::ranges::count(sum, term) > 0; };
        if (!isFixed(term.formula) || !std::ranges::all_of(sums, has))
            continue;
        for (std::vector<SignedTerm>& sum : sums)
            sum.erase(std::ranges::find(sum, term));
        found = true;
    }
    if (!found)
        return std::nullopt;
    Rule rest = payoff;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        Expression& value = rest.cases[i].value = Expression(0);
        for (const auto& [formula, added] : sums[i])
            value = added ? value + formula : value - formula;
    }
    return rest;
}

} // namespace riposte::numerical::integration
