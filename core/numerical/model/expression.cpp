#include "numerical/model/program.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// A program of at most this many nodes keeps its results on the stack.
constexpr std::size_t stackNodes = 256;
/// Rows are worked out this many at a time, so that a program's results stay in the cache.
constexpr std::size_t blockRows = 64;

inline double wholePower(double base, double exponent) {
    double result = 1;
    for (auto bits = static_cast<unsigned>(std::abs(exponent));; base *= base) {
        result *= (bits & 1U) != 0 ? base : 1;
        bits >>= 1U;
        if (bits == 0)
            return exponent < 0 ? 1 / result : result;
    }
}

inline double halfPower(double base, double exponent) {
    const double result = std::sqrt(base) * wholePower(base, std::abs(exponent) - 0.5);
    return exponent < 0 ? 1 / result : result;
}

/// Calls `use` with the operation as a function object, so that a loop around it has no switch.
template <class Use>
[[gnu::always_inline]] inline auto withOperation(Code code, const Use& use) {
    switch (code) {
    case Code::Negate:
        return use([](double x, double, double) { return 0 - x; });
    case Code::Abs:
        return use([](double x, double, double) { return std::abs(x); });
    case Code::Sqrt:
        return use([](double x, double, double) { return std::sqrt(x); });
    case Code::Exp:
        return use([](double x, double, double) { return std::exp(x); });
    case Code::Expm1:
        return use([](double x, double, double) { return std::expm1(x); });
    case Code::Log:
        return use([](double x, double, double) { return std::log(x); });
    case Code::Log1p:
        return use([](double x, double, double) { return std::log1p(x); });
    case Code::Add:
        return use([](double x, double y, double) { return x + y; });
    case Code::Subtract:
        return use([](double x, double y, double) { return x - y; });
    case Code::Times:
        return use([](double x, double y, double) { return x * y; });
    case Code::Chain:
        return use([](double x, double y, double) { return x == 0 ? 0 : x * y; });
    case Code::Over:
        return use([](double x, double y, double) { return x / y; });
    case Code::Min:
        return use([](double x, double y, double) { return y < x || std::isnan(y) ? y : x; });
    case Code::Max:
        return use([](double x, double y, double) { return y > x || std::isnan(y) ? y : x; });
    case Code::WholePower:
        return use([](double x, double y, double) { return wholePower(x, y); });
    case Code::HalfPower:
        return use([](double x, double y, double) { return halfPower(x, y); });
    case Code::Power:
        return use([](double x, double y, double) { return std::pow(x, y); });
    default:
        return use([](double x, double y, double z) { return x >= 0 ? y : x < 0 ? z : x; });
    }
}

[[gnu::always_inline]] inline double stepOf(const Expression::Program& program, const Node& node,
                                            const double* results) {
    if (node.code == Code::Lookup)
        return program.tables[static_cast<std::size_t>(node.number)]->at(results[node.x],
                                                                         results[node.y]);
    return withOperation(node.code, [&](const auto& operation) {
        return operation(results[node.x], results[node.y], results[node.z]);
    });
}

inline double leafOf(const Node& node, const Values& values) {
    return node.code == Code::Constant ? node.number : values[node.x];
}

[[gnu::always_inline]] inline double runProgram(const Expression::Program& program,
                                                const Values& values, double* results) {
    const Node* nodes = program.nodes.data();
    const std::size_t count = program.nodes.size();
    double last = 0;
    for (std::size_t i = 0; i < program.leaves; ++i)
        results[i] = last = leafOf(nodes[i], values);
    for (std::size_t i = program.leaves; i < count; ++i)
        results[i] = last = stepOf(program, nodes[i], results);
    return last;
}

void stepOverRows(const Expression::Program& program, const Node& node, const double* const* rows,
                  double* __restrict out, std::size_t count) {
    const double* x = rows[node.x];
    const double* y = rows[node.y];
    const double* z = rows[node.z];
    const auto loop = [=](const auto& operation) {
        for (std::size_t i = 0; i < count; ++i)
            out[i] = operation(x[i], y[i], z[i]);
    };
    if (node.code != Code::Lookup) {
        withOperation(node.code, loop);
        return;
    }
    const LookupTable& table = *program.tables[static_cast<std::size_t>(node.number)];
    loop([&table](double row, double column, double) { return table.at(row, column); });
}

/// Each thread's working space. It only grows, so that evaluation soon stops allocating.
struct ProgramScratch {
    std::vector<double> single;
    std::vector<double> blocks;
    std::vector<const double*> rows;

    static ProgramScratch& forNodes(std::size_t count) {
        thread_local ProgramScratch scratch;
        if (scratch.single.size() < count) {
            scratch.single.resize(count);
            scratch.blocks.resize(count * blockRows);
            scratch.rows.resize(count);
        }
        return scratch;
    }
};

Expression joinedBy(Code code, const Expression& left, const Expression& right) {
    ExpressionBuilder builder;
    const NodeId x = builder.include(left).back();
    return builder.finish(builder.apply(code, x, builder.include(right).back()));
}

} // namespace

double operate(Code code, double x, double y, double z) {
    return withOperation(code, [=](const auto& operation) { return operation(x, y, z); });
}

Expression::Expression(double constant)
    : program_(std::make_shared<const Program>(Program{{Node{.number = constant}}, 1})) {}

Expression::Expression(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

Expression Expression::variable(std::size_t index) {
    ExpressionBuilder builder;
    return builder.finish(builder.variable(index));
}

double Expression::at(const Values& values) const {
    const std::size_t count = program_->nodes.size();
    if (count > stackNodes)
        return runProgram(*program_, values, ProgramScratch::forNodes(count).single.data());
    std::array<double, stackNodes> results;
    return runProgram(*program_, values, results.data());
}

void Expression::evaluate(const Values& values, const Columns& columns,
                          std::span<double> out) const {
    const std::vector<Node>& nodes = program_->nodes;
    std::uint32_t varying = 0;
    for (std::size_t i = 0; i < variableCount; ++i)
        varying |= columns[i] == nullptr ? 0 : 1U << i;
    if ((nodes.back().uses & varying) == 0) {
        std::fill(out.begin(), out.end(), at(values));
        return;
    }
    auto& [single, blocks, rows] = ProgramScratch::forNodes(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        rows[i] = &blocks[i * blockRows];
        if ((nodes[i].uses & varying) != 0)
            continue;
        single[i] =
            nodes[i].leaf() ? leafOf(nodes[i], values) : stepOf(*program_, nodes[i], single.data());
        std::fill_n(&blocks[i * blockRows], std::min(blockRows, out.size()), single[i]);
    }
    for (std::size_t start = 0; start < out.size(); start += blockRows) {
        const std::size_t count = std::min(blockRows, out.size() - start);
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if ((nodes[i].uses & varying) == 0)
                continue;
            if (nodes[i].leaf())
                rows[i] = columns[nodes[i].x] + start;
            else
                stepOverRows(*program_, nodes[i], rows.data(), &blocks[i * blockRows], count);
        }
        std::copy_n(rows[nodes.size() - 1], count, &out[start]);
    }
}

bool Expression::uses(std::size_t variable) const {
    return (program_->nodes.back().uses >> variable & 1U) != 0;
}

std::optional<double> Expression::constant() const {
    const Node& result = program_->nodes.back();
    return result.code == Code::Constant ? std::optional(result.number) : std::nullopt;
}

bool Expression::operator==(const Expression& other) const {
    return program_->nodes == other.program_->nodes && program_->tables == other.program_->tables;
}

Expression operator+(const Expression& left, const Expression& right) {
    return joinedBy(Code::Add, left, right);
}

Expression operator-(const Expression& left, const Expression& right) {
    return joinedBy(Code::Subtract, left, right);
}

Expression operator*(const Expression& left, const Expression& right) {
    return joinedBy(Code::Times, left, right);
}

} // namespace riposte::numerical
