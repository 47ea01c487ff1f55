#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace riposte::numerical {

/// The variables of a formula. With two players, every statistic of "the others" has been reduced
/// to OtherType and OtherAction. With more, those two appear only inside a Statistic.
enum Variable : std::size_t { Type, Action, State, Rank, OtherType, OtherAction, FirstStatistic };

inline constexpr std::size_t mostStatistics = 10;
inline constexpr std::size_t variableCount = FirstStatistic + mostStatistics;

/// A value for each variable. Types are values here, and never positions.
using Values = std::array<double, variableCount>;

/// For each variable, an array of values, or null where a single value serves throughout.
using Columns = std::array<const double*, variableCount>;

/// A formula with its parameters filled in, compiled to run fast. It never throws: where it is not
/// a real number, it is NaN or infinite. It is cheap to copy, and may be shared between threads.
class Expression {
public:
    struct Program;

    explicit Expression(double constant = 0);
    explicit Expression(std::shared_ptr<const Program> program);
    static Expression variable(std::size_t index);

    [[nodiscard]] double at(const Values& values) const;
    /// Fills `out` row by row. What depends on no column is worked out once.
    void evaluate(const Values& values, const Columns& columns, std::span<double> out) const;

    [[nodiscard]] bool uses(std::size_t variable) const;
    /// Its value, if it uses no variable.
    [[nodiscard]] std::optional<double> constant() const;
    /// Whether it is of degree one at most in these variables together, whatever the rest are.
    [[nodiscard]] bool affineIn(std::initializer_list<std::size_t> variables) const;
    /// Formulas that change sign wherever an abs, min or max within it changes branch, or a root,
    /// logarithm or fractional power stops being real. It is smooth everywhere else.
    [[nodiscard]] std::vector<Expression> kinks() const;
    /// The same with some of its abs, min and max held to one branch. `signOf` gives the sign that
    /// one's kink is to be taken to have, or zero to leave it.
    [[nodiscard]] Expression
    onBranches(const std::function<int(const Expression& kink)>& signOf) const;

    [[nodiscard]] Expression derivative(std::size_t variable) const;
    /// The same where it is real, and continued past that as sign(x)·|x|^ρ for roots and powers,
    /// and as the tangent at x = 1e-9 for logarithms and negative powers. A solver may pass there
    /// on its way. With `softness` s, roots and positive powers are x·(x² + s²)^((ρ − 1)/2), whose
    /// slope at zero is finite.
    [[nodiscard]] Expression continued(double softness = 0) const;
    [[nodiscard]] Expression substituted(std::size_t variable, const Expression& value) const;

    [[nodiscard]] const Program& program() const { return *program_; }
    /// Whether they are the same operations in the same order.
    bool operator==(const Expression& other) const;

private:
    std::shared_ptr<const Program> program_;
};

Expression operator+(const Expression& left, const Expression& right);
Expression operator-(const Expression& left, const Expression& right);
Expression operator*(const Expression& left, const Expression& right);

} // namespace riposte::numerical
