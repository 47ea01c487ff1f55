#include "numerical/model/program.h"

#include <bit>
#include <cmath>

namespace riposte::numerical {
namespace {

/// Up to this exponent, repeated squaring is quicker than pow and loses only a few bits.
constexpr double largestSquaredExponent = 64;

} // namespace

NodeId ExpressionBuilder::add(Node node) {
    if (!node.leaf())
        node.uses = nodes_[node.x].uses | nodes_[node.y].uses | nodes_[node.z].uses;
    const auto [entry, added] = known_.try_emplace(
        {node.code, node.x, node.y, node.z, std::bit_cast<std::uint64_t>(node.number)},
        static_cast<NodeId>(nodes_.size()));
    if (added) {
        nodes_.push_back(node);
        constexpr std::array partial{Code::Sqrt, Code::Log, Code::Log1p, Code::HalfPower,
                                     Code::Power};
        const bool divides = node.code == Code::Over
                                 ? !valueOf(node.y)
                                 : node.code == Code::WholePower && valueOf(node.y) < 0.0;
        alwaysReal_.push_back(node.leaf() ||
                              (!divides && std::ranges::find(partial, node.code) == partial.end() &&
                               alwaysReal_[node.x] && alwaysReal_[node.y] && alwaysReal_[node.z]));
    }
    return entry->second;
}

NodeId ExpressionBuilder::constant(double value) {
    return add({.number = value});
}

NodeId ExpressionBuilder::variable(std::size_t index) {
    return add({.code = Code::Variable, .x = static_cast<NodeId>(index), .uses = 1U << index});
}

std::optional<double> ExpressionBuilder::valueOf(NodeId id) const {
    return nodes_[id].code == Code::Constant ? std::optional(nodes_[id].number) : std::nullopt;
}

/// exp(x) − 1 and log(1 + x) would lose a small x to rounding, so each becomes one operation.
std::optional<NodeId> ExpressionBuilder::simplifiedSum(Code code, NodeId x, NodeId y) {
    if (valueOf(y) == 0.0)
        return x;
    if (valueOf(x) == 0.0)
        return code == Code::Add ? y : apply(Code::Negate, y);
    if (code == Code::Add)
        return {};
    if (x == y && alwaysReal_[x])
        return constant(0);
    if (nodes_[x].code == Code::Exp && valueOf(y) == 1.0)
        return apply(Code::Expm1, nodes_[x].x);
    if (nodes_[y].code == Code::Exp && valueOf(x) == 1.0)
        return apply(Code::Negate, apply(Code::Expm1, nodes_[y].x));
    return {};
}

std::optional<NodeId> ExpressionBuilder::simplifiedLog(NodeId x) {
    const Node sum = nodes_[x];
    if (sum.code == Code::Add && (valueOf(sum.x) == 1.0 || valueOf(sum.y) == 1.0))
        return apply(Code::Log1p, valueOf(sum.x) == 1.0 ? sum.y : sum.x);
    if (sum.code == Code::Subtract && valueOf(sum.x) == 1.0)
        return apply(Code::Log1p, apply(Code::Negate, sum.y));
    return {};
}

std::optional<NodeId> ExpressionBuilder::simplifiedProduct(Code code, NodeId x, NodeId y) {
    const bool vanishes =
        code == Code::Chain || (code == Code::Times ? alwaysReal_[y] : valueOf(y).has_value());
    if ((valueOf(x) == 0.0 && vanishes) || valueOf(y) == 1.0)
        return x;
    if (valueOf(y) == -1.0)
        return apply(Code::Negate, x);
    if (code == Code::Over)
        return {};
    if (valueOf(y) == 0.0 && (code == Code::Chain || alwaysReal_[x]))
        return y;
    if (valueOf(x) && !valueOf(y))
        return apply(Code::Times, y, x);
    if (code == Code::Chain && valueOf(y))
        return apply(Code::Times, x, y);
    return {};
}

std::optional<NodeId> ExpressionBuilder::simplifiedPower(NodeId x, NodeId y) {
    const double exponent = valueOf(y).value_or(infinity);
    if (std::abs(exponent) > largestSquaredExponent || 2 * exponent != std::round(2 * exponent))
        return add({Code::Power, x, y, x});
    if (exponent == 0)
        return constant(1);
    if (exponent == 1)
        return x;
    if (exponent == 2)
        return apply(Code::Times, x, x);
    if (exponent == 0.5)
        return apply(Code::Sqrt, x);
    return add({exponent == std::round(exponent) ? Code::WholePower : Code::HalfPower, x, y, x});
}

NodeId ExpressionBuilder::apply(Code code, NodeId x, NodeId y) {
    if (nodes_[x].code == Code::Constant && nodes_[y].code == Code::Constant)
        return constant(operate(code, nodes_[x].number, nodes_[y].number, 0));
    std::optional<NodeId> simpler;
    if (code == Code::Add || code == Code::Subtract)
        simpler = simplifiedSum(code, x, y);
    else if (code == Code::Times || code == Code::Chain || code == Code::Over)
        simpler = simplifiedProduct(code, x, y);
    else if (code >= Code::WholePower)
        simpler = simplifiedPower(x, y);
    else if (code == Code::Log)
        simpler = simplifiedLog(x);
    else if (code == Code::Negate && nodes_[x].code == Code::Negate)
        simpler = nodes_[x].x;
    else if ((code == Code::Min || code == Code::Max) && x == y)
        simpler = x;
    return simpler ? *simpler : add({code, x, y, x});
}

NodeId ExpressionBuilder::select(NodeId sign, NodeId ifNotNegative, NodeId otherwise) {
    if (const std::optional<double> value = valueOf(sign))
        return *value >= 0 ? ifNotNegative : otherwise;
    return ifNotNegative == otherwise ? otherwise
                                      : add({Code::Select, sign, ifNotNegative, otherwise});
}

NodeId ExpressionBuilder::lookup(const std::shared_ptr<const LookupTable>& table, NodeId row,
                                 NodeId column) {
    if (nodes_[row].code == Code::Constant && nodes_[column].code == Code::Constant)
        return constant(table->at(nodes_[row].number, nodes_[column].number));
    const auto found = std::find(tables_.begin(), tables_.end(), table);
    const auto index = static_cast<double>(found - tables_.begin());
    if (found == tables_.end())
        tables_.push_back(table);
    return add({Code::Lookup, row, column, row, 0, index});
}

NodeId ExpressionBuilder::copy(const Expression::Program& program,
                               const std::vector<NodeId>& earlier) {
    const Node& node = program.nodes[earlier.size()];
    if (node.leaf())
        return add(node);
    if (node.code == Code::Select)
        return select(earlier[node.x], earlier[node.y], earlier[node.z]);
    if (node.code == Code::Lookup)
        return lookup(program.tables[static_cast<std::size_t>(node.number)], earlier[node.x],
                      earlier[node.y]);
    return apply(node.code, earlier[node.x], earlier[node.y]);
}

std::vector<NodeId> ExpressionBuilder::include(const Expression& expression) {
    std::vector<NodeId> ids;
    while (ids.size() < expression.program().nodes.size())
        ids.push_back(copy(expression.program(), ids));
    return ids;
}

Expression ExpressionBuilder::finish(NodeId result) const {
    std::vector<bool> needed(result + 1);
    needed[result] = true;
    for (NodeId id = result + 1; id-- > 0;)
        if (const Node& node = nodes_[id]; needed[id] && !node.leaf())
            needed[node.x] = needed[node.y] = needed[node.z] = true;
    Expression::Program program{.tables = tables_};
    std::vector<NodeId> places(result + 1);
    for (const bool leaves : {true, false})
        for (NodeId id = 0; id <= result; ++id) {
            Node node = nodes_[id];
            if (!needed[id] || node.leaf() != leaves)
                continue;
            if (!leaves)
                node = {node.code,      places[node.x], places[node.y],
                        places[node.z], node.uses,      node.number};
            places[id] = static_cast<NodeId>(program.nodes.size());
            program.nodes.push_back(node);
            program.leaves += leaves ? 1 : 0;
        }
    return Expression(std::make_shared<const Expression::Program>(std::move(program)));
}

} // namespace riposte::numerical
