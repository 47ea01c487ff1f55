#include "io/formula/coefficient.h"

#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/io/input_error.h>

namespace riposte::io {
namespace {

/// Whether any of `operators` stands outside all brackets, other than as a sign.
bool hasOuter(std::string_view text, std::string_view operators) {
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += int{text[i] == '('} - int{text[i] == ')'};
        if (i > 0 && depth == 0 && operators.find(text[i]) != operators.npos)
            return true;
    }
    return false;
}

std::string asFactor(const std::string& text) {
    return hasOuter(text, "+-") ? "(" + text + ")" : text;
}

std::string asAtom(const std::string& text) {
    const bool simple = plainNumber(text) || parseFormula(text).size() == 1;
    return simple && !text.starts_with('-') ? text : "(" + text + ")";
}

bool isNegated(const std::string& text) {
    return text.starts_with('-') && !hasOuter(text, "+-");
}

std::string negated(const std::string& text) {
    return text == "0" ? text : isNegated(text) ? text.substr(1) : "-" + asFactor(text);
}

/// The value of a number or of a fraction of two numbers.
std::optional<double> literalValue(std::string_view text) {
    const std::size_t bar = text.find('/');
    const std::optional<double> top = plainNumber(text.substr(0, bar));
    const std::optional<double> bottom = bar == text.npos ? 1.0 : plainNumber(text.substr(bar + 1));
    return top && bottom && *bottom != 0 ? std::optional(*top / *bottom) : std::nullopt;
}

std::string literalText(double value) {
    const std::string readable = readableNumber(value);
    return literalValue(readable) == value ? readable : exactNumber(value);
}

std::string termText(const std::string& coefficient, const std::string& variable) {
    if (isNegated(coefficient))
        return negated(termText(coefficient.substr(1), variable));
    if (!literalValue(coefficient))
        return asFactor(coefficient) + "*" + variable;
    const std::size_t bar = std::min(coefficient.find('/'), coefficient.size());
    const std::string top = coefficient.substr(0, bar);
    return (top == "1" ? "" : top) + variable + coefficient.substr(bar);
}

struct CoefficientAlgebra {
    static constexpr std::size_t constant = 4;

    static RegionSpec number(const std::string& text) { return {"0", "0", "0", "0", text}; }
    static bool isNumber(const RegionSpec& x) { return x == number(x[constant]); }

    static RegionSpec leaf(const Token& token) {
        RegionSpec x = number("0");
        const std::optional<std::size_t> variable = variableOf(token.name);
        x[variable.value_or(constant)] = variable               ? "1"
                                         : token.op == Op::Name ? token.name
                                                                : exactNumber(token.number);
        return x;
    }

    static RegionSpec unary(Op op, const RegionSpec& x) {
        return op == Op::Negate ? binary(Op::Subtract, number("0"), x) : binary(op, x, number("0"));
    }

    static RegionSpec binary(Op op, RegionSpec x, const RegionSpec& y) {
        if (isNumber(x) && isNumber(y))
            return number(combineText(op, x[constant], y[constant]));
        if (op == Op::Times && isNumber(x))
            return binary(op, y, x);
        const bool sum = op == Op::Add || op == Op::Subtract;
        if (!sum && !((op == Op::Times || op == Op::Over) && isNumber(y)))
            throw InputError("the formula is not linear");
        for (std::size_t i = 0; i < x.size(); ++i)
            x[i] = combineText(op, x[i], y[sum ? i : constant]);
        return x;
    }
};

} // namespace

std::string linearText(const RegionSpec& coefficients) {
    static constexpr std::array<const char*, 4> variables{"t", "a", "t'", "a'"};
    std::string text;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
        std::string term(trimmed(plainSigns(coefficients[i])));
        if (plainNumber(term) == 0.0)
            continue;
        term = term.empty() ? "?" : term;
        term = i < variables.size() ? termText(term, variables[i])
               : text.empty()       ? term
                                    : asFactor(term);
        text += text.empty() ? term : term.starts_with('-') ? " - " + term.substr(1) : " + " + term;
    }
    return text.empty() ? "0" : text;
}

std::string combineText(Op op, const std::string& left, const std::string& right) {
    const std::optional<double> x = literalValue(left);
    const std::optional<double> y = literalValue(right);
    if (x && y && op >= Op::Add && op <= Op::Over)
        return literalText(calculateFinite(op, *x, *y));
    switch (op) {
    case Op::Subtract:
        return combineText(Op::Add, left, negated(right));
    case Op::Add:
        if (x == 0.0 || y == 0.0)
            return x == 0.0 ? right : left;
        return left + (right.starts_with('-') ? " - " + right.substr(1) : " + " + right);
    case Op::Times:
        if (y)
            return combineText(op, right, left);
        if (x == 0.0 || x == 1.0 || x == -1.0)
            return x == 0.0 ? "0" : x == 1.0 ? right : negated(right);
        return isNegated(right) ? negated(combineText(op, left, negated(right)))
                                : asFactor(left) + "*" + asFactor(right);
    case Op::Over:
        if (x == 0.0 || y == 1.0 || y == -1.0)
            return y == -1.0 ? negated(left) : left;
        return asFactor(left) + "/" + asAtom(right);
    case Op::Power:
        return asAtom(left) + "^" + asAtom(right);
    case Op::Min:
    case Op::Max:
        return (op == Op::Min ? "min(" : "max(") + left + ", " + right + ")";
    default:
        return (op == Op::Sqrt  ? "sqrt("
                : op == Op::Exp ? "exp("
                : op == Op::Log ? "log("
                                : "abs(") +
               left + ")";
    }
}

RegionSpec coefficientsOf(const Formula& formula) {
    return evaluateIn(CoefficientAlgebra(), formula);
}

} // namespace riposte::io
