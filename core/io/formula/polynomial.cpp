#include "io/formula/polynomial.h"

#include "model/tolerance.h"
#include "text/text.h"

#include <riposte/io/input_error.h>
#include <riposte/model/limits.h>

#include <array>
#include <cmath>

namespace riposte::io {
namespace {

/// The coefficients of 1, then t, a, t′ and a′, then the products in the order of QuadraticTerms.
using Polynomial = std::array<double, 15>;
constexpr std::size_t firstProduct = 5;

int degreeOf(const Polynomial& p) {
    std::size_t last = p.size() - 1;
    while (last > 0 && p[last] == 0)
        --last;
    return last == 0 ? 0 : last < firstProduct ? 1 : 2;
}

[[noreturn]] void outsideClass(const std::string& what) {
    throw OutsideClass(what + " is outside the class: only linear terms and products of two of " +
                       "t, a, t' and a' are allowed");
}

Polynomial termwise(Op op, Polynomial p, double number) {
    for (double& coefficient : p)
        coefficient = calculateFinite(op, coefficient, number);
    return p;
}

/// 0.1a + 0.2a − 0.3a must leave no slope, or a payoff that is flat in a would be unbounded.
Polynomial sumOf(Op op, const Polynomial& p, const Polynomial& q) {
    Polynomial result{};
    for (std::size_t i = 0; i < p.size(); ++i) {
        result[i] = calculateFinite(op, p[i], q[i]);
        if (i > 0 && std::abs(result[i]) <= tolerance::arithmetic * std::abs(p[i]))
            result[i] = 0;
    }
    return result;
}

Polynomial productOf(const Polynomial& p, const Polynomial& q) {
    if (degreeOf(p) == 0)
        return termwise(Op::Times, q, p[0]);
    if (degreeOf(q) == 0)
        return termwise(Op::Times, p, q[0]);
    if (degreeOf(p) + degreeOf(q) > 2)
        outsideClass("a term of degree three or more");
    Polynomial upper{};
    Polynomial lower{};
    for (std::size_t i = 0, index = 0; i < firstProduct; ++i)
        for (std::size_t j = i; j < firstProduct; ++j, ++index) {
            upper[index] = p[i] * q[j];
            lower[index] = i == j ? 0 : p[j] * q[i];
        }
    return sumOf(Op::Add, upper, lower);
}

Polynomial combined(Op op, const Polynomial& p, const Polynomial& q) {
    if (degreeOf(p) == 0 && degreeOf(q) == 0)
        return {calculateFinite(op, p[0], q[0])};
    if (op == Op::Add || op == Op::Subtract)
        return sumOf(op, p, q);
    if (op == Op::Times)
        return productOf(p, q);
    if (op == Op::Over && degreeOf(q) == 0)
        return termwise(op, p, q[0]);
    if (op == Op::Over)
        outsideClass("division by a type or an action");
    if (op != Op::Power)
        outsideClass("sqrt, exp or log of a type or an action");
    if (degreeOf(q) > 0 || (q[0] != 0 && q[0] != 1 && q[0] != 2))
        outsideClass("a power other than a square");
    return q[0] == 0 ? Polynomial{1} : q[0] == 1 ? p : productOf(p, p);
}

LinearTerms linearPart(const Polynomial& p) {
    for (const double coefficient : p)
        checkedSize(coefficient);
    return {p[1], p[2], p[3], p[4], p[0]};
}

/// Adds "p relation 0" to `when`, and returns whether it can hold.
bool require(Conjunction& when, const Polynomial& p, Relation relation) {
    if (degreeOf(p) == 0)
        return holds(relation, int{p[0] > 0} - int{p[0] < 0});
    if (degreeOf(p) > 1)
        throw OutsideClass("a comparison of products is outside the class: conditions and the "
                           "arguments of abs, min and max must be linear");
    when.push_back({linearPart(p), relation});
    return true;
}

Conjunction both(Conjunction first, const Conjunction& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

void checkBranches(std::size_t count) {
    if (count > limits::cases)
        throw InputError(
            pastLimit("with abs, min and max written out, this", limits::cases, "case"));
}

struct Branch {
    Conjunction when;
    Polynomial value{};
};

/// Its values are branches that cover every play once.
struct BranchAlgebra {
    using Value = std::vector<Branch>;
    const Scope& scope;

    [[nodiscard]] Value leaf(const Token& token) const {
        Polynomial p{token.number};
        if (const std::optional<std::size_t> variable = variableOf(token.name))
            p[*variable + 1] = 1;
        else if (token.op == Op::Name)
            p[0] = lookUp(scope, token.name);
        return {{{}, p}};
    }

    static Value unary(Op op, const Value& argument) {
        if (overOthers(op))
            return argument;
        Value result;
        for (const auto& [when, p] : argument) {
            const Polynomial negative = sumOf(Op::Subtract, {}, p);
            if (op == Op::Abs)
                choose(result, Op::Max, when, p, negative);
            else
                result.push_back({when, op == Op::Negate ? negative : combined(op, p, {})});
        }
        return result;
    }

    static Value binary(Op op, const Value& left, const Value& right) {
        if (op == Op::Kth) {
            const bool number = right.size() == 1 && degreeOf(right[0].value) == 0;
            checkedPlace(number ? std::optional(right[0].value[0]) : std::nullopt, 1);
            return left;
        }
        checkBranches(left.size() * right.size());
        Value result;
        for (const Branch& x : left)
            for (const Branch& y : right)
                if (op == Op::Min || op == Op::Max)
                    choose(result, op, both(x.when, y.when), x.value, y.value);
                else
                    result.push_back({both(x.when, y.when), combined(op, x.value, y.value)});
        return result;
    }

    static void choose(Value& result, Op op, const Conjunction& when, const Polynomial& p,
                       const Polynomial& q) {
        const Polynomial difference = sumOf(Op::Subtract, p, q);
        for (const Relation relation : {Relation::GreaterEqual, Relation::Less}) {
            Branch branch{when, (relation == Relation::Less) == (op == Op::Min) ? p : q};
            if (require(branch.when, difference, relation))
                result.push_back(std::move(branch));
        }
        checkBranches(result.size());
    }
};

std::vector<Conjunction> expandComparisons(const std::vector<FormulaComparison>& condition,
                                           const Scope& scope) {
    std::vector<Conjunction> regions(1);
    for (const auto& [difference, relation] : condition) {
        std::vector<Conjunction> narrower;
        for (Branch& branch : evaluateIn(BranchAlgebra{scope}, difference))
            if (require(branch.when, branch.value, relation))
                for (const Conjunction& region : regions)
                    narrower.push_back(both(region, branch.when));
        checkBranches(narrower.size());
        regions = std::move(narrower);
    }
    return regions;
}

} // namespace

std::vector<Conjunction> expandCondition(const Condition& condition, const Scope& scope) {
    std::vector<Conjunction> regions;
    for (const std::vector<FormulaComparison>& alternative : condition)
        std::ranges::move(expandComparisons(alternative, scope), std::back_inserter(regions));
    checkBranches(regions.size());
    return regions;
}

std::vector<MeasureCase> expandValue(const Formula& formula, const Scope& scope) {
    std::vector<MeasureCase> cases;
    for (const auto& [when, p] : evaluateIn(BranchAlgebra{scope}, formula))
        cases.push_back({when,
                         linearPart(p),
                         {p[5], p[6], p[7], p[8], p[9], p[10], p[11], p[12], p[13], p[14]}});
    cases.back().when.clear();
    return cases;
}

std::string differingProduct(const QuadraticTerms& first, const QuadraticTerms& second) {
    using Q = QuadraticTerms;
    static constexpr std::array<std::pair<double Q::*, const char*>, 10> products{
        {{&Q::tt, "t^2"},
         {&Q::ta, "t*a"},
         {&Q::tu, "t*t'"},
         {&Q::tb, "t*a'"},
         {&Q::aa, "a^2"},
         {&Q::au, "a*t'"},
         {&Q::ab, "a*a'"},
         {&Q::uu, "t'^2"},
         {&Q::ub, "t'*a'"},
         {&Q::bb, "a'^2"}}};
    for (const auto& [term, name] : products)
        if (std::abs(first.*term - second.*term) > tolerance::arithmetic * std::abs(first.*term))
            return name;
    return {};
}

} // namespace riposte::io
