#include "numerical/model/program.h"

#include <cmath>
#include <set>

// Symbolic operations on an Expression: forward-mode differentiation, its switching functions, and
// its continuation beyond its domain.
namespace riposte::numerical {
namespace {

/// Below this, continued() follows the tangent of a function that is infinite at zero.
constexpr double tangentPoint = 1e-9;

/// Whether the node is real only where its first operand is not negative.
bool isFractionalPower(const Expression::Program& program, const Node& node) {
    if (node.code != Code::Power)
        return node.code == Code::Sqrt || node.code == Code::HalfPower;
    const Node& exponent = program.nodes[node.y];
    return exponent.code != Code::Constant || exponent.number != std::round(exponent.number);
}

/// The slope of `self`, from its operands and their slopes.
NodeId slopeOfNode(ExpressionBuilder& b, const Node& node, NodeId self,
                   const std::vector<NodeId>& ids, const std::vector<NodeId>& slopes) {
    const NodeId x = ids[node.x];
    const NodeId y = ids[node.y];
    const NodeId dx = slopes[node.x];
    const NodeId dy = slopes[node.y];
    const auto chain = [&b](NodeId inner, NodeId outer) {
        return b.apply(Code::Chain, inner, outer);
    };
    const auto times = [&b](NodeId p, NodeId q) {
        return b.valueOf(p) == 0.0 || b.valueOf(q) == 0.0 ? b.constant(0)
                                                          : b.apply(Code::Times, p, q);
    };
    const auto over = [&b](NodeId p, NodeId q) {
        return b.valueOf(p) == 0.0 ? p : b.apply(Code::Over, p, q);
    };
    switch (node.code) {
    case Code::Negate:
    case Code::Add:
    case Code::Subtract:
        return b.apply(node.code, dx, dy);
    case Code::Abs:
        return b.select(x, dx, b.apply(Code::Negate, dx));
    case Code::Sqrt:
        return chain(dx, b.apply(Code::Over, b.constant(0.5), self));
    case Code::Exp:
    case Code::Expm1:
        return times(dx, b.apply(Code::Exp, x));
    case Code::Log:
        return over(dx, x);
    case Code::Log1p:
        return over(dx, b.apply(Code::Add, b.constant(1), x));
    case Code::Times:
        return b.apply(Code::Add, times(dx, y), times(x, dy));
    case Code::Chain:
        return b.apply(Code::Add, chain(dx, y), chain(x, dy));
    case Code::Over:
        return over(b.apply(Code::Subtract, dx, times(self, dy)), y);
    case Code::Min:
        return b.select(b.apply(Code::Subtract, y, x), dx, dy);
    case Code::Max:
        return b.select(b.apply(Code::Subtract, x, y), dx, dy);
    case Code::WholePower:
    case Code::HalfPower:
    case Code::Power: {
        const NodeId lower = b.apply(Code::Power, x, b.apply(Code::Subtract, y, b.constant(1)));
        return b.apply(Code::Add, chain(dx, times(y, lower)),
                       chain(dy, chain(self, b.apply(Code::Log, x))));
    }
    case Code::Select:
        return b.select(x, dy, slopes[node.z]);
    default:
        return b.constant(0);
    }
}

/// `function` of x above tangentPoint, and below it the line of this value and slope there.
NodeId withTangent(ExpressionBuilder& b, NodeId x, NodeId function, double value, double slope) {
    const NodeId beyond = b.apply(Code::Subtract, x, b.constant(tangentPoint));
    return b.select(
        beyond, function,
        b.apply(Code::Add, b.constant(value), b.apply(Code::Times, beyond, b.constant(slope))));
}

NodeId continuedNode(ExpressionBuilder& b, const Expression::Program& program,
                     const std::vector<NodeId>& ids, double softness) {
    const Node& node = program.nodes[ids.size()];
    const NodeId self = b.copy(program, ids);
    if (node.code == Code::Log || node.code == Code::Log1p) {
        const NodeId x =
            b.apply(Code::Add, b.constant(node.code == Code::Log ? 0 : 1), ids[node.x]);
        return withTangent(b, x, self, std::log(tangentPoint), 1 / tangentPoint);
    }
    if (!isFractionalPower(program, node))
        return self;
    const NodeId x = ids[node.x];
    const NodeId exponent = node.code == Code::Sqrt ? b.constant(0.5) : ids[node.y];
    if (const double power = b.valueOf(exponent).value_or(0); power < 0)
        return withTangent(b, x, self, std::pow(tangentPoint, power),
                           power * std::pow(tangentPoint, power - 1));
    if (softness > 0) {
        const NodeId square =
            b.apply(Code::Add, b.apply(Code::Times, x, x), b.constant(softness * softness));
        const NodeId half =
            b.apply(Code::Over, b.apply(Code::Subtract, exponent, b.constant(1)), b.constant(2));
        return b.apply(Code::Times, x, b.apply(Code::Power, square, half));
    }
    const NodeId size = b.apply(Code::Power, b.apply(Code::Abs, x), exponent);
    return b.select(x, size, b.apply(Code::Negate, size));
}

} // namespace

bool Expression::affineIn(std::initializer_list<std::size_t> variables) const {
    std::uint32_t mask = 0;
    for (const std::size_t each : variables)
        mask |= 1U << each;
    const std::vector<Node>& nodes = program_->nodes;
    const auto varies = [&](NodeId id) { return (nodes[id].uses & mask) != 0; };
    // Every node feeds the result, so a single one that is not affine settles it.
    return std::all_of(nodes.begin(), nodes.end(), [&](const Node& node) {
        if (node.leaf() || (node.uses & mask) == 0)
            return true;
        if (node.code == Code::Times || node.code == Code::Chain)
            return !varies(node.x) || !varies(node.y);
        return node.code == Code::Negate || node.code == Code::Add || node.code == Code::Subtract ||
               (node.code == Code::Over && !varies(node.y)) ||
               (node.code == Code::Select && !varies(node.x));
    });
}

std::vector<Expression> Expression::kinks() const {
    ExpressionBuilder builder;
    const std::vector<NodeId> ids = builder.include(*this);
    std::set<NodeId> found;
    for (const Node& node : program_->nodes) {
        if (node.code == Code::Min || node.code == Code::Max)
            found.insert(builder.apply(Code::Subtract, ids[node.x], ids[node.y]));
        else if (node.code == Code::Log1p)
            found.insert(builder.apply(Code::Add, builder.constant(1), ids[node.x]));
        else if (node.code == Code::Abs || node.code == Code::Log || node.code == Code::Select ||
                 isFractionalPower(*program_, node))
            found.insert(ids[node.x]);
    }
    std::vector<Expression> all;
    for (const NodeId id : found)
        if (!builder.valueOf(id))
            all.push_back(builder.finish(id));
    return all;
}

Expression Expression::onBranches(const std::function<int(const Expression& kink)>& signOf) const {
    ExpressionBuilder builder;
    std::vector<NodeId> ids;
    for (const Node& node : program_->nodes) {
        NodeId id = builder.copy(*program_, ids);
        if (node.code == Code::Abs || node.code == Code::Min || node.code == Code::Max) {
            // |x| is max(x, −x).
            const NodeId x = ids[node.x],
                         y = node.code == Code::Abs ? builder.apply(Code::Negate, x) : ids[node.y];
            if (const int sign = signOf(builder.finish(builder.apply(Code::Subtract, x, y)));
                sign != 0)
                id = (sign > 0) == (node.code == Code::Min) ? y : x;
        }
        ids.push_back(id);
    }
    return builder.finish(ids.back());
}

Expression Expression::derivative(std::size_t variable) const {
    ExpressionBuilder builder;
    const std::vector<NodeId> ids = builder.include(*this);
    std::vector<NodeId> slopes;
    slopes.reserve(ids.size());
    for (const Node& node : program_->nodes) {
        const bool varies = (node.uses >> variable & 1U) != 0;
        slopes.push_back(node.leaf() || !varies
                             ? builder.constant(varies ? 1 : 0)
                             : slopeOfNode(builder, node, ids[slopes.size()], ids, slopes));
    }
    return builder.finish(slopes.back());
}

Expression Expression::continued(double softness) const {
    ExpressionBuilder builder;
    std::vector<NodeId> ids;
    while (ids.size() < program_->nodes.size())
        ids.push_back(continuedNode(builder, *program_, ids, softness));
    return builder.finish(ids.back());
}

Expression Expression::substituted(std::size_t variable, const Expression& value) const {
    ExpressionBuilder builder;
    const NodeId replacement = builder.include(value).back();
    std::vector<NodeId> ids;
    ids.reserve(program_->nodes.size());
    for (const Node& node : program_->nodes)
        ids.push_back(node.code == Code::Variable && node.x == variable
                          ? replacement
                          : builder.copy(*program_, ids));
    return builder.finish(ids.back());
}

} // namespace riposte::numerical
