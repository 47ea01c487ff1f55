#include "io/formula/to_expression.h"

#include "text/text.h"

#include <cmath>

namespace riposte::io {
namespace {

using numerical::Code;
using numerical::Expression;
using numerical::NodeId;
using numerical::Statistic;

/// For each token, whether it lies inside a sum, mean, kth, or max or min of one argument. There a
/// primed name is one other player at a time, so sum(max(a', r)) has its plain meaning.
std::vector<bool> insideStatistics(const Formula& formula) {
    std::vector<bool> inside(formula.size());
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < formula.size(); ++i) {
        if (formula[i].op <= Op::Name)
            starts.push_back(i);
        else if (formula[i].op > Op::Abs)
            starts.pop_back();
        for (std::size_t j = starts.back(); overOthers(formula[i].op) && j < i; ++j)
            inside[j] = true;
    }
    return inside;
}

class ExpressionTranslator {
public:
    explicit ExpressionTranslator(const Vocabulary& vocabulary) : words_(vocabulary) {}

    Expression translate(const Formula& formula) {
        const std::vector<bool> inside = insideStatistics(formula);
        std::vector<NodeId> stack;
        for (std::size_t i = 0; i < formula.size(); ++i) {
            const Token& token = formula[i];
            if (token.op <= Op::Name) {
                stack.push_back(leaf(token));
                continue;
            }
            const NodeId right = stack.back();
            if (token.op > Op::Abs)
                stack.pop_back();
            stack.back() = operation(token, stack.back(), right, inside[i]);
        }
        if (words_.others > 1 && ofOthers(stack.back()))
            refuseBareName(builder_.uses(stack.back(), numerical::OtherAction) ? "a'" : "t'");
        return builder_.finish(stack.back());
    }

private:
    [[noreturn]] void refuseBareName(const std::string& name) const {
        throw InputError("with " + counted(words_.others + 1, "player") + ", " + name +
                         " stands for all the others, so write max(" + name + "), min(" + name +
                         "), sum(" + name + "), mean(" + name + ") or kth(" + name + ", k)" +
                         (name == "a'" ? "; \"rank = 1\" says that a is the highest" : ""));
    }

    [[nodiscard]] bool ofOthers(NodeId id) const {
        return builder_.uses(id, numerical::OtherAction) || builder_.uses(id, numerical::OtherType);
    }

    NodeId leaf(const Token& token) {
        if (token.op == Op::Number)
            return builder_.constant(token.number);
        const auto value = words_.scope.find(token.name);
        if (value == words_.scope.end() || std::isnan(value->second))
            for (const auto& [name, variable] : words_.variables)
                if (name == token.name)
                    return builder_.variable(variable);
        return builder_.constant(lookUp(words_.scope, token.name));
    }

    NodeId operation(const Token& token, NodeId left, NodeId right, bool inside) {
        const std::size_t others = words_.others;
        if (token.op == Op::Sum || token.op == Op::Mean) {
            const double divisor = token.op == Op::Sum ? 1 : static_cast<double>(others);
            return builder_.apply(Code::Over, sumOf(left, token), builder_.constant(divisor));
        }
        if (token.op == Op::Kth)
            return placeOf(left, checkedPlace(builder_.valueOf(right), others), token);
        if (overOthers(token.op))
            return placeOf(left, token.op == Op::Highest ? 1 : others, token);
        if ((token.op == Op::Max || token.op == Op::Min) && !inside) {
            left = placeOf(left, token.op == Op::Max ? 1 : others, token);
            right = placeOf(right, token.op == Op::Max ? 1 : others, token);
        }
        const std::optional<double> x = builder_.valueOf(left);
        const std::optional<double> y = builder_.valueOf(right);
        if (x && y)
            return builder_.constant(calculateFinite(token.op, *x, *y));
        if (token.op == Op::Over && y == 0.0)
            throw InputError("division by zero");
        return builder_.apply(codeOf(token.op), left, right);
    }

    /// The slope of a term that is linear in a′ and has no t′. Such a term needs only a statistic
    /// of a′ itself, which is the easiest kind to integrate.
    static std::optional<Expression> slopeInAction(const Expression& term) {
        if (term.uses(numerical::OtherType) || !term.affineIn({numerical::OtherAction}))
            return {};
        return term.derivative(numerical::OtherAction);
    }

    NodeId sumOf(NodeId id, const Token& token) {
        if (words_.others == 1)
            return id;
        const Expression term = builder_.finish(id);
        const std::optional<Expression> slope = slopeInAction(term);
        if (!slope)
            return statistic({Statistic::Kind::Sum, 1, term, false, token.name});
        const Expression rest = term.substituted(numerical::OtherAction, Expression(0)) *
                                Expression(static_cast<double>(words_.others));
        const NodeId sum = statistic({Statistic::Kind::Sum, 1, otherAction(), true, token.name});
        const NodeId linear = builder_.apply(Code::Times, builder_.include(*slope).back(), sum);
        return builder_.apply(Code::Add, linear, builder_.include(rest).back());
    }

    NodeId placeOf(NodeId id, std::size_t k, const Token& token) {
        if (words_.others == 1 || !ofOthers(id))
            return id;
        const Expression term = builder_.finish(id);
        const std::optional<Expression> slope = slopeInAction(term);
        const std::optional<double> rise = slope ? slope->constant() : std::nullopt;
        if (!rise)
            return statistic({Statistic::Kind::Kth, k, term, false, token.name});
        const std::size_t place = *rise < 0 ? words_.others + 1 - k : k;
        const NodeId action =
            statistic({Statistic::Kind::Kth, place, otherAction(), true, token.name});
        return builder_.include(term.substituted(numerical::OtherAction, builder_.finish(action)))
            .back();
    }

    static Expression otherAction() { return Expression::variable(numerical::OtherAction); }

    NodeId statistic(Statistic wanted) {
        std::vector<Statistic>& all = *words_.statistics;
        for (std::size_t i = 0; i < all.size(); ++i)
            if (wanted.term.uses(numerical::FirstStatistic + i))
                throw InputError(inQuotes(wanted.text) + " has one statistic of the others inside "
                                                         "another, which cannot be integrated");
        const auto found = std::ranges::find_if(all, [&wanted](const Statistic& each) {
            return each.kind == wanted.kind && each.k == wanted.k && each.term == wanted.term;
        });
        const auto index = static_cast<std::size_t>(found - all.begin());
        if (index == numerical::mostStatistics)
            throw InputError(pastLimit("this", numerical::mostStatistics, "statistic") +
                             " of the others");
        if (found == all.end())
            all.push_back(std::move(wanted));
        return builder_.variable(numerical::FirstStatistic + index);
    }

    const Vocabulary& words_;
    numerical::ExpressionBuilder builder_;
};

} // namespace

numerical::Expression expressionOf(const Formula& formula, const Vocabulary& vocabulary) {
    return ExpressionTranslator(vocabulary).translate(formula);
}

} // namespace riposte::io
