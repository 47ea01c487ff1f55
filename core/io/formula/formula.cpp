#include "io/formula/formula.h"

#include "io/text/text.h"

#include <riposte/io/format.h>
#include <riposte/io/input_error.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte::io {
namespace {

struct NumberAlgebra {
    const Scope& scope;

    [[nodiscard]] double leaf(const Token& token) const {
        return token.op == Op::Number ? token.number : lookUp(scope, token.name);
    }
    static double unary(Op op, double x) { return calculateFinite(op, x); }
    static double binary(Op op, double x, double y) { return calculateFinite(op, x, y); }
};

} // namespace

std::optional<std::size_t> variableOf(std::string_view name) {
    std::size_t index = 0;
    for (const std::string_view variable : {"t", "a", "t'", "a'"}) {
        if (name == variable)
            return index;
        ++index;
    }
    return {};
}

double lookUp(const Scope& scope, const std::string& name) {
    if (const auto found = scope.find(name); found != scope.end())
        return found->second;
    if (variableOf(name))
        throw InputError("this cannot depend on " + name);
    if (name == "nan")
        throw InputError("NaN is not a number");
    if (name == "inf")
        throw InputError("this must be finite, and not inf");
    const std::string unknown = "unknown name " + inQuotes(name);
    const auto known = [&](std::string_view part) {
        return variableOf(part) || scope.contains(part);
    };
    for (std::size_t cut = 1; cut < name.size(); ++cut)
        if (known(std::string_view(name).substr(0, cut)) && known(name.substr(cut)))
            throw InputError(unknown + "; did you mean " +
                             inQuotes(name.substr(0, cut) + "*" + name.substr(cut)) + "?");
    std::vector<std::string> names;
    for (const auto& entry : scope)
        names.push_back(entry.first);
    names.insert(names.end(), {"t", "a", "t'", "a'", "sqrt", "exp", "log", "abs", "min", "max"});
    const std::string hint = suggestion(name, names);
    throw InputError(unknown + (hint.empty() ? "; there is no such parameter" : hint));
}

double calculate(Op op, double left, double right) {
    switch (op) {
    case Op::Number:
    case Op::Name:
        break;
    case Op::Negate:
        return 0 - left;
    case Op::Sqrt:
        return std::sqrt(left);
    case Op::Exp:
        return std::exp(left);
    case Op::Log:
        return std::log(left);
    case Op::Abs:
        return std::abs(left);
    case Op::Add:
        return left + right;
    case Op::Subtract:
        return left - right;
    case Op::Times:
        return left * right;
    case Op::Over:
        return left / right;
    case Op::Power:
        return std::pow(left, right);
    case Op::Min:
        return std::isnan(right) ? right : std::min(left, right);
    case Op::Max:
        return std::isnan(right) ? right : std::max(left, right);
    }
    return left;
}

double calculateFinite(Op op, double left, double right) {
    if ((op == Op::Over && right == 0) || (op == Op::Power && left == 0 && right < 0))
        throw InputError("division by zero");
    const double result = calculate(op, left, right);
    if (std::isfinite(result))
        return result;
    if (op == Op::Sqrt || op == Op::Log)
        throw InputError((op == Op::Sqrt ? "sqrt(" : "log(") + readableNumber(left) +
                         ") is not a real number");
    if (op == Op::Power && std::isnan(result))
        throw InputError("a fractional power of a negative number is not a real number");
    throw InputError(std::string(op == Op::Power ? "a power" : "a result") +
                     " is too large to hold, past the limit of 1.8e308");
}

double evaluateNumber(const Formula& formula, const Scope& scope) {
    return evaluateIn(NumberAlgebra{scope}, formula);
}

double evaluateNumber(std::string_view text, const Scope& scope, bool infinite) {
    if (text.size() <= limits::formulaCharacters)
        if (const std::optional<double> number = plainNumber(text))
            return *number;
    const Formula formula = parseFormula(text);
    if (infinite && formula.front().name == "inf") {
        if (formula.size() == 1)
            return infinity;
        if (formula.size() == 2 && formula.back().op == Op::Negate)
            return -infinity;
    }
    return evaluateNumber(formula, scope);
}

double checkedSize(double value) {
    if (!(std::abs(value) <= limits::magnitude))
        throw InputError(exactNumber(value) + " is past the limit of " +
                         exactNumber(limits::magnitude) + " on the size of a game's numbers");
    return value;
}

} // namespace riposte::io
