#pragma once

#include "numerical/model/expression.h"

#include <riposte/engine/role.h>

#include <cstdint>
#include <map>
#include <tuple>

// The inside of an Expression: a straight-line program, in which each operation takes the results
// of earlier ones.
namespace riposte::numerical {

enum class Code : std::uint8_t {
    Constant,
    Variable,
    Negate,
    Abs,
    Sqrt,
    Exp,
    Expm1,
    Log,
    Log1p,
    Add,
    Subtract,
    Times,
    /// x·y, but zero wherever x is, even if y is infinite. The chain rule needs it: √max(0, t) has
    /// slope 0, and not 0·∞, for t < 0.
    Chain,
    Over,
    Min,
    Max,
    /// Powers whose exponent is a small whole number, or half an odd one, need no call of pow.
    WholePower,
    HalfPower,
    Power,
    /// The entry of a table in the row of x and the column of y.
    Lookup,
    /// y where x ≥ 0, and otherwise z.
    Select
};

using NodeId = std::uint32_t;

struct Node {
    Code code = Code::Constant;
    /// The operands. Those that the operation does not take repeat x. For a variable, x says which.
    NodeId x = 0;
    NodeId y = 0;
    NodeId z = 0;
    /// A bit for each variable on which it depends.
    std::uint32_t uses = 0;
    /// A constant's value, or the index of a Lookup's table.
    double number = 0;

    [[nodiscard]] bool leaf() const { return code <= Code::Variable; }
    bool operator==(const Node&) const = default;
};

struct LookupTable {
    Listed rows;
    Listed columns;
    /// Row by row.
    std::vector<double> entries;

    [[nodiscard]] double at(double row, double column) const {
        return entries[rows.nearest(row) * columns.size() + columns.nearest(column)];
    }
};

struct Expression::Program {
    /// The leaves come first, and the result last.
    std::vector<Node> nodes;
    std::size_t leaves = 0;
    std::vector<std::shared_ptr<const LookupTable>> tables;
};

/// Any operation but a leaf or a Lookup.
double operate(Code code, double x, double y, double z);

/// Builds expressions, with constant folding and common-subexpression elimination. 0·x is kept if x
/// may be NaN or infinite, since that closes an action.
class ExpressionBuilder {
public:
    NodeId constant(double value);
    NodeId variable(std::size_t index);
    NodeId apply(Code code, NodeId x) { return apply(code, x, x); }
    NodeId apply(Code code, NodeId x, NodeId y);
    NodeId select(NodeId sign, NodeId ifNotNegative, NodeId otherwise);
    NodeId lookup(const std::shared_ptr<const LookupTable>& table, NodeId row, NodeId column);

    /// Adds the next node of `program`, given what each earlier one became.
    NodeId copy(const Expression::Program& program, const std::vector<NodeId>& earlier);
    /// Adds every node, and returns what each became.
    std::vector<NodeId> include(const Expression& expression);

    [[nodiscard]] std::optional<double> valueOf(NodeId id) const;
    [[nodiscard]] bool uses(NodeId id, std::size_t index) const {
        return (nodes_[id].uses >> index & 1U) != 0;
    }
    [[nodiscard]] Expression finish(NodeId result) const;

private:
    NodeId add(Node node);
    std::optional<NodeId> simplifiedSum(Code code, NodeId x, NodeId y);
    std::optional<NodeId> simplifiedProduct(Code code, NodeId x, NodeId y);
    std::optional<NodeId> simplifiedPower(NodeId x, NodeId y);
    std::optional<NodeId> simplifiedLog(NodeId x);

    std::vector<Node> nodes_;
    /// For each node, whether it is a real number whatever the variables are.
    std::vector<bool> alwaysReal_;
    std::map<std::tuple<Code, NodeId, NodeId, NodeId, std::uint64_t>, NodeId> known_;
    std::vector<std::shared_ptr<const LookupTable>> tables_;
};

} // namespace riposte::numerical
