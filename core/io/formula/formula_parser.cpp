#include "io/formula/formula.h"
#include "text/text.h"

#include <riposte/io/input_error.h>
#include <riposte/model/limits.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

namespace riposte::io {
namespace {

constexpr std::array<std::pair<std::string_view, Op>, 7> functions{{{"sqrt", Op::Sqrt},
                                                                    {"exp", Op::Exp},
                                                                    {"log", Op::Log},
                                                                    {"ln", Op::Log},
                                                                    {"abs", Op::Abs},
                                                                    {"min", Op::Min},
                                                                    {"max", Op::Max}}};

std::optional<Op> functionOf(std::string_view name) {
    for (const auto& [known, op] : functions)
        if (name == known)
            return op;
    return {};
}

/// These came with format 2, so a parameter may have the same name.
std::optional<Op> statisticOf(std::string_view name) {
    if (name == "sum" || name == "mean" || name == "kth")
        return name == "sum" ? Op::Sum : name == "mean" ? Op::Mean : Op::Kth;
    return {};
}

void checkAlternatives(std::size_t count) {
    if (count > limits::cases)
        throw InputError(pastLimit("with \"or\", \"not\" and \"!=\" written out, this",
                                   limits::cases, "alternative"));
}

/// Joins two conditions by "and" if `both`, and otherwise by "or".
Condition connected(Condition first, const Condition& second, bool both) {
    checkAlternatives(both ? first.size() * second.size() : first.size() + second.size());
    if (!both) {
        first.insert(first.end(), second.begin(), second.end());
        return first;
    }
    Condition pairs;
    for (const std::vector<FormulaComparison>& left : first)
        for (const std::vector<FormulaComparison>& right : second) {
            if (left.size() + right.size() > limits::comparisons)
                throw InputError(pastLimit("this", limits::comparisons, "comparison"));
            pairs.push_back(left);
            pairs.back().insert(pairs.back().end(), right.begin(), right.end());
        }
    return pairs;
}

Condition compared(const Formula& difference, Relation relation, bool negated) {
    using enum Relation;
    if (!negated)
        return {{{difference, relation}}};
    if (relation == Equal)
        return {{{difference, Less}}, {{difference, Greater}}};
    return {{{difference, relation == Less        ? GreaterEqual
                          : relation == LessEqual ? Greater
                          : relation == Greater   ? LessEqual
                                                  : Less}}};
}

class FormulaParser {
public:
    FormulaParser(std::string_view text, const Scope& scope) : scope_(scope) {
        const auto starts = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; };
        if (text.size() > 4 * limits::formulaCharacters ||
            static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts)) >
                limits::formulaCharacters)
            throw InputError(pastLimit("the formula", limits::formulaCharacters, "character"));
        text_ = plainSigns(text);
        if (rest().empty())
            throw InputError("a number or formula is needed here");
    }

    Formula formula() {
        sum();
        finish();
        return std::move(tokens_);
    }

    Condition condition() {
        Condition all = alternatives(false);
        finish();
        return all;
    }

private:
    std::string_view rest() {
        at_ = std::min(text_.find_first_not_of(" \t\n\r", at_), text_.size());
        return std::string_view(text_).substr(at_);
    }

    bool take(std::string_view symbol) {
        const bool found = rest().starts_with(symbol);
        at_ += found ? symbol.size() : 0;
        return found;
    }

    bool takeWord(std::string_view word) { return leadingName(rest()) == word && take(word); }

    void emit(Op op) { tokens_.push_back({op}); }

    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError(cause + " in " + inQuotes(text_));
    }

    [[noreturn]] void unexpected(const std::string& wanted) {
        const std::string_view next = rest();
        if (next.empty())
            fail(wanted + " is missing at the end");
        if (next.size() > 1 && next[0] == ',' && at_ > 0 && isDigit(text_[at_ - 1]) &&
            isDigit(next[1]))
            fail("a decimal comma (write 0.5, not 0,5)");
        fail("expected " + wanted + " but found " + inQuotes(next.substr(0, 24)));
    }

    void finish() {
        if (!rest().empty())
            unexpected("an operator (+ - * / ^) or the end");
    }

    std::optional<Relation> relation() {
        if (take("<="))
            return Relation::LessEqual;
        if (take(">="))
            return Relation::GreaterEqual;
        if (take("==") || take("="))
            return Relation::Equal;
        if (take("<"))
            return Relation::Less;
        return take(">") ? std::optional(Relation::Greater) : std::nullopt;
    }

    Formula side() {
        tokens_.clear();
        sum();
        return tokens_;
    }

    /// A "not" is carried down to the comparisons as `negated`, by De Morgan's laws.
    Condition alternatives(bool negated) {
        Condition all = conjunction(negated);
        while (takeWord("or") || take("||"))
            all = connected(std::move(all), conjunction(negated), negated);
        return all;
    }

    Condition conjunction(bool negated) {
        Condition all = clause(negated);
        while (takeWord("and") || take("&&"))
            all = connected(std::move(all), clause(negated), !negated);
        return all;
    }

    Condition clause(bool negated) {
        while (!scope_.contains("not") && takeWord("not"))
            negated = !negated;
        if (!opensCondition())
            return chain(negated);
        take("(");
        descend();
        Condition inner = alternatives(negated);
        --depth_;
        close();
        return inner;
    }

    /// Whether a bracket opens here with a comparison inside it, which no formula has.
    bool opensCondition() {
        int open = 0;
        for (const char c : rest()) {
            open += int{c == '('} - int{c == ')'};
            if (open <= 0 || c == '<' || c == '>' || c == '=')
                return open > 0;
        }
        return false;
    }

    Condition chain(bool negated) {
        Condition all;
        for (Formula left = side();;) {
            const bool unequal = take("!=");
            const std::optional<Relation> next = unequal ? Relation::Equal : relation();
            if (!next && all.empty())
                unexpected("a comparison (< <= = != >= >)");
            if (!next)
                return all;
            Formula right = side();
            left.insert(left.end(), right.begin(), right.end());
            left.push_back({Op::Subtract});
            const Condition link = compared(left, *next, negated != unequal);
            all = all.empty() ? link : connected(std::move(all), link, !negated);
            left = std::move(right);
        }
    }

    void sum() {
        product();
        for (bool plus = false; (plus = take("+")) || take("-");) {
            product();
            emit(plus ? Op::Add : Op::Subtract);
        }
    }

    bool juxtaposed() {
        const std::string_view name = leadingName(rest());
        return rest().starts_with('(') || (!name.empty() && name != "and" && name != "or");
    }

    /// 2/3 t is two thirds of t. In x/2t the t may be meant on either side of the bar.
    void product() {
        std::size_t numerator = tokens_.size();
        signedPower();
        for (bool afterBar = false;;) {
            const std::size_t start = tokens_.size();
            if (take("/")) {
                signedPower();
                afterBar = !std::all_of(tokens_.begin() + static_cast<std::ptrdiff_t>(numerator),
                                        tokens_.end(),
                                        [](const Token& token) { return token.op != Op::Name; });
                emit(Op::Over);
                continue;
            }
            if (!take("*")) {
                if (!juxtaposed())
                    return;
                if (afterBar)
                    fail("brackets or a * must show what is divided by");
            }
            signedPower();
            emit(Op::Times);
            numerator = start;
            afterBar = false;
        }
    }

    void signedPower() {
        bool negative = false;
        for (bool minus = false; (minus = take("-")) || take("+");)
            negative = negative != minus;
        atom();
        if (take("^") || take("**")) {
            nested(&FormulaParser::signedPower);
            emit(Op::Power);
        }
        if (negative)
            emit(Op::Negate);
    }

    void descend() {
        if (++depth_ > limits::formulaDepth)
            throw InputError(pastLimit("the formula", limits::formulaDepth, "level") +
                             " of nesting");
    }

    void nested(void (FormulaParser::*part)()) {
        descend();
        (this->*part)();
        --depth_;
    }

    void close() {
        if (!take(")"))
            unexpected("a closing bracket");
    }

    void atom() {
        const std::string_view next = rest();
        const std::string_view word = leadingName(next);
        if (take("(")) {
            nested(&FormulaParser::sum);
            close();
        } else if (!next.empty() && (isDigit(next[0]) || next[0] == '.')) {
            number(next);
        } else if (word.empty() || word == "and" || word == "or") {
            unexpected("a number, a name or a bracket");
        } else {
            const std::size_t end =
                std::min(next.find_first_not_of('\'', word.size()), next.size());
            const std::string name(next.substr(0, end));
            at_ += end;
            if (const std::optional<Op> op = functionOf(name))
                call(*op, name);
            else if (const std::optional<Op> statistic = statisticOf(name);
                     statistic && !scope_.contains(name) && rest().starts_with('('))
                call(*statistic, name);
            else
                tokens_.push_back({Op::Name, 0, name});
        }
    }

    void number(std::string_view next) {
        double value = 0;
        const auto [stop, error] = std::from_chars(next.data(), next.data() + next.size(), value);
        if (error == std::errc::result_out_of_range)
            fail("a number is too large or too small to hold");
        if (error != std::errc())
            unexpected("a number");
        at_ += static_cast<std::size_t>(stop - next.data());
        tokens_.push_back({Op::Number, value});
    }

    void call(Op op, const std::string& name) {
        if (!take("("))
            fail(name + " needs brackets, as in " + name + "(x),");
        const std::size_t opening = at_;
        const std::size_t first = tokens_.size();
        nested(&FormulaParser::sum);
        const bool extreme = op == Op::Min || op == Op::Max;
        if (extreme && !rest().starts_with(','))
            op = op == Op::Max ? Op::Highest : Op::Lowest;
        const auto primed = [](const Token& token) {
            return token.op == Op::Name && token.name.ends_with('\'');
        };
        if (overOthers(op) && std::ranges::none_of(std::span(tokens_).subspan(first), primed))
            fail(extreme ? name + " needs two or more arguments, or one with a' or t',"
                         : name + " runs over the other players, so it needs a' or t',");
        if (op == Op::Kth && !rest().starts_with(','))
            fail("kth needs a place, as in kth(a', 2),");
        std::vector<std::size_t> calls;
        if (op >= Op::Min) {
            while (calls.empty() ? take(",") : op != Op::Kth && take(",")) {
                nested(&FormulaParser::sum);
                calls.push_back(tokens_.size());
                emit(op);
            }
        } else {
            calls.push_back(tokens_.size());
            emit(op);
        }
        close();
        // A long text would be shortened in a message anyway.
        constexpr std::size_t longestQuoted = 80;
        for (const std::size_t index : calls)
            if (extreme || overOthers(op))
                tokens_[index].name =
                    name + "(" + text_.substr(opening, std::min(at_ - opening, longestQuoted));
    }

    const Scope& scope_;
    std::string text_;
    std::size_t at_ = 0;
    std::size_t depth_ = 0;
    Formula tokens_;
};

} // namespace

Formula parseFormula(std::string_view text, const Scope& scope) {
    return FormulaParser(text, scope).formula();
}

Condition parseCondition(std::string_view text, const Scope& scope) {
    return FormulaParser(text, scope).condition();
}

void checkParameterName(const std::string& name) {
    if (name.empty())
        throw InputError("a parameter needs a name");
    if (variableOf(name) || functionOf(name) || isAmong(name, {"and", "or", "inf", "nan"}))
        throw InputError(inQuotes(name) + " already has a meaning in formulas");
    if (leadingName(name) != name)
        throw InputError("a name is a letter followed by letters, digits and underscores");
}

} // namespace riposte::io
