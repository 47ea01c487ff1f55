#include "io/formula/formula.h"

#include "io/formula/to_expression.h"
#include "text/text.h"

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

/// What people most often mean by a name that the game does not have.
std::string spellingFor(const std::string& name) {
    const bool numbered = name.size() > 1 && (name[0] == 'a' || name[0] == 't') &&
                          (name.ends_with("''") || isDigit(name[1]) || name[1] == '_');
    if (numbered)
        return "; a player's own type and action are t and a, and t' and a' stand for all the "
               "others', as in max(a'), kth(a', 2) or sum(a')";
    if (isAmong(name, {"v", "b", "v'", "b'", "value", "bid", "type", "action", "x", "x'"}))
        return "; a player's value is t and its bid a, so write t - a for v - b, and t' and a' for "
               "the other's";
    if (name == "rank")
        return "; only a payoff or a measure can use the rank";
    if (name == "draw")
        return "; only a seed for listed types, or for none, can use a draw";
    return {};
}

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
    if (const auto found = scope.find(name); found != scope.end()) {
        if (std::isnan(found->second))
            throw InputError("this cannot depend on the state " + name);
        return found->second;
    }
    if (variableOf(name))
        throw InputError("this cannot depend on " + name);
    if (name == "nan")
        throw InputError("NaN is not a number");
    if (name == "inf")
        throw InputError("this must be finite, and not inf");
    const std::string unknown = "unknown name " + inQuotes(name);
    const auto otherCase = [&](const auto& entry) {
        return lowerCase(entry.first) == lowerCase(name);
    };
    if (!spellingFor(name).empty() && std::none_of(scope.begin(), scope.end(), otherCase))
        throw InputError(unknown + spellingFor(name));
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
    names.insert(names.end(), {"t", "a", "t'", "a'", "sqrt", "exp", "log", "abs", "min", "max",
                               "sum", "mean", "kth", "rank"});
    const std::string hint = suggestion(name, names);
    throw InputError(unknown + (hint.empty() ? "; there is no such parameter" : hint));
}

numerical::Code codeOf(Op op) {
    using enum numerical::Code;
    static const std::map<Op, numerical::Code> codes{
        {Op::Negate, Negate}, {Op::Sqrt, Sqrt},   {Op::Exp, Exp},           {Op::Log, Log},
        {Op::Abs, Abs},       {Op::Add, Add},     {Op::Subtract, Subtract}, {Op::Times, Times},
        {Op::Over, Over},     {Op::Power, Power}, {Op::Min, Min},           {Op::Max, Max}};
    return codes.at(op);
}

double calculate(Op op, double left, double right) {
    return overOthers(op) ? left : numerical::operate(codeOf(op), left, right, 0);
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
    const Formula formula = parseFormula(text, scope);
    if (infinite && formula.front().name == "inf") {
        if (formula.size() == 1)
            return infinity;
        if (formula.size() == 2 && formula.back().op == Op::Negate)
            return -infinity;
    }
    return evaluateNumber(formula, scope);
}

std::size_t checkedPlace(std::optional<double> k, std::size_t others) {
    if (!k || *k < 1 || *k != std::floor(*k))
        throw InputError("the k of kth(a', k) is a whole number, 1 for the highest of the others");
    if (*k > static_cast<double>(others))
        throw InputError("kth asks for number " + readableNumber(*k) + " of only " +
                         counted(others, "other player"));
    return static_cast<std::size_t>(*k);
}

double checkedSize(double value) {
    if (!(std::abs(value) <= limits::magnitude))
        throw InputError(exactNumber(value) + " is past the limit of " +
                         exactNumber(limits::magnitude) + " on the size of a game's numbers");
    return value;
}

} // namespace riposte::io
