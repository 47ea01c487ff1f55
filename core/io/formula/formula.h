#pragma once

#include <riposte/io/input_error.h>
#include <riposte/model/payoff.h>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Everything here throws InputError with the cause alone. The caller knows the place.
namespace riposte::io {

enum class Op {
    Number,
    Name,
    Negate,
    Sqrt,
    Exp,
    Log,
    // These four, and Kth, run over the other players.
    Sum,
    Mean,
    Highest,
    Lowest,
    Abs,
    Add,
    Subtract,
    Times,
    Over,
    Power,
    Min,
    Max,
    Kth
};

inline bool overOthers(Op op) {
    return (op >= Op::Sum && op <= Op::Lowest) || op == Op::Kth;
}

/// A valid game or formula that the exact method cannot take.
struct OutsideClass : InputError {
    using InputError::InputError;
    explicit OutsideClass(const InputError& error) : InputError(error) {}
};

struct Token {
    Op op = Op::Number;
    double number = 0;
    /// A name, or the whole text of a call of max, min, sum, mean or kth.
    std::string name;
};

/// A formula in postfix order, so that a sum of 5,000 terms is evaluated without recursion.
using Formula = std::vector<Token>;

/// `difference` compared with zero.
struct FormulaComparison {
    Formula difference;
    Relation relation = Relation::Equal;
};

/// Alternatives, each a list of comparisons that must all hold. `not` and `!=` are written out, and
/// a chain such as 0 < a < 1 is two comparisons.
using Condition = std::vector<std::vector<FormulaComparison>>;

/// The values of the parameters, and of the names of listed types and actions. The state is in it
/// too, as NaN. A name in the scope wins over sum, mean, kth, not, rank, players and draw.
using Scope = std::map<std::string, double, std::less<>>;

Formula parseFormula(std::string_view text, const Scope& scope = {});
Condition parseCondition(std::string_view text, const Scope& scope = {});

/// What the text starts with: a name, a number with its exponent, or else one character.
std::string_view leadingToken(std::string_view text);

/// Whether the text, which need not be valid, has this name, with or without primes.
bool mentions(std::string_view text, std::string_view name);

/// Changes one name, and leaves the rest of the formula as it was typed.
void renameIn(std::string& formula, std::string_view from, std::string_view to);

/// The name that the text starts with, if any, without primes.
std::string_view leadingName(std::string_view text);

/// Throws unless a parameter may have this name.
void checkParameterName(const std::string& name);

/// 0 to 3 for t, a, t′ and a′.
std::optional<std::size_t> variableOf(std::string_view name);

/// Throws if there is no such parameter, and suggests one.
double lookUp(const Scope& scope, const std::string& name);

/// One operation on numbers, whose result may be infinite or NaN. A unary one ignores `right`.
double calculate(Op op, double left, double right = 0);

/// calculate(), which throws unless the result is finite.
double calculateFinite(Op op, double left, double right = 0);

/// A formula in the parameters. It is finite, unless `infinite` lets it be inf or -inf as such.
double evaluateNumber(const Formula& formula, const Scope& scope);
double evaluateNumber(std::string_view text, const Scope& scope, bool infinite = false);

/// The k of kth(a′, k). Throws unless it is a whole number from 1 to `others`.
std::size_t checkedPlace(std::optional<double> k, std::size_t others);

/// Returns a number that is to enter a game, or throws if it is past limits::magnitude.
double checkedSize(double value);

/// Evaluates a formula over the values of `algebra`, which provides leaf(Token), unary(Op, Value)
/// and binary(Op, Value, Value).
template <class Algebra>
auto evaluateIn(Algebra&& algebra, const Formula& formula) {
    std::vector<decltype(algebra.leaf(formula.front()))> stack;
    for (const Token& token : formula) {
        if (token.op <= Op::Name) {
            stack.push_back(algebra.leaf(token));
        } else if (token.op <= Op::Abs) {
            stack.back() = algebra.unary(token.op, stack.back());
        } else {
            auto& left = stack[stack.size() - 2];
            left = algebra.binary(token.op, left, stack.back());
            stack.pop_back();
        }
    }
    return std::move(stack.back());
}

} // namespace riposte::io
