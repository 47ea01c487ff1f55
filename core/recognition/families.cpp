#include "recognition/families.h"

#include <cmath>

namespace riposte::recognition {
namespace {

/// Past this many terms a formula is no more readable than a table, and a fit proves little.
constexpr std::size_t mostTerms = 8;
constexpr std::size_t mostTermsWithParameter = 20;
constexpr int highestDegree = 5;
/// Among n bidders, powers of the type up to n turn up, but only a few at a time.
constexpr int highestSparseDegree = 30;

/// Adds every monomial of total degree up to `degree`, times the given powers of y and the
/// function.
void addPolynomial(Family& family, int degree, bool withParameter, int ofY, int ofFunction = 0) {
    for (int i = 0; i <= degree; ++i)
        for (int j = 0; j <= (withParameter ? degree - i : 0); ++j)
            family.push_back({{i, j, ofFunction}, ofY});
}

std::vector<Family> bySize(std::vector<Family> families, bool withParameter) {
    std::erase_if(families, [&](const Family& family) {
        return family.size() > (withParameter ? mostTermsWithParameter : mostTerms);
    });
    std::stable_sort(families.begin(), families.end(),
                     [](const Family& x, const Family& y) { return x.size() < y.size(); });
    return families;
}

std::vector<Family> listAlgebraic(bool withParameter) {
    std::vector<Family> linear, quadratic;
    for (int bottom = 0; bottom < highestDegree; ++bottom)
        for (int top = 0; top <= highestDegree; ++top) {
            addPolynomial(linear.emplace_back(), bottom, withParameter, 1);
            addPolynomial(linear.back(), top, withParameter, 0);
        }
    for (int n = 3; n <= highestSparseDegree && !withParameter; ++n) {
        linear.push_back({{{}, 1}, {{n}, 0}, {{}, 0}});
        linear.push_back({{{n - 1}, 1}, {{n}, 0}, {{}, 0}});
    }
    // A·y² + B·y + C = 0, where a degree of −1 leaves B out.
    for (int a = 0; a <= 2; ++a)
        for (int b = -1; b <= 2; ++b)
            for (int c = 0; c <= 3; ++c) {
                addPolynomial(quadratic.emplace_back(), a, withParameter, 2);
                addPolynomial(quadratic.back(), b, withParameter, 1);
                addPolynomial(quadratic.back(), c, withParameter, 0);
            }
    // A quotient also solves many quadratics, so quotients go first.
    linear = bySize(std::move(linear), withParameter);
    for (Family& family : bySize(std::move(quadratic), withParameter))
        linear.push_back(std::move(family));
    return linear;
}

/// (A + B·g)·y + C + D·g = 0, for a function g.
std::vector<Family> listWithFunction(bool withParameter) {
    constexpr std::array<std::array<int, 4>, 6> degrees{
        {{0, -1, 1, 0}, {0, -1, 1, 1}, {1, -1, 1, 1}, {0, 0, 1, 0}, {0, 0, 1, 1}, {0, -1, 2, 1}}};
    std::vector<Family> families;
    for (const auto& [a, b, c, d] : degrees) {
        addPolynomial(families.emplace_back(), a, withParameter, 1);
        addPolynomial(families.back(), b, withParameter, 1, 1);
        addPolynomial(families.back(), c, withParameter, 0);
        addPolynomial(families.back(), d, withParameter, 0, 1);
    }
    return bySize(std::move(families), withParameter);
}

} // namespace

const std::vector<Family>& algebraicFamilies(bool withParameter) {
    static const std::array lists{listAlgebraic(false), listAlgebraic(true)};
    return lists.at(withParameter ? 1 : 0);
}

const std::vector<Family>& functionFamilies(bool withParameter) {
    static const std::array lists{listWithFunction(false), listWithFunction(true)};
    return lists.at(withParameter ? 1 : 0);
}

std::vector<Curve> functionsFor(Interval range, double unit, const SymbolNames& names) {
    std::vector<Curve> functions;
    // name(constant + slope·x), if that is real over the range.
    const auto add = [&](std::string_view name, std::int64_t constant, double slope) {
        const std::optional<Ratio> ratio = simplestWithin(slope, 1e-12 * std::abs(slope));
        const auto inner = [=](double x) { return static_cast<double>(constant) + slope * x; };
        if (!ratio || (name != "exp" && std::min(inner(range.lo), inner(range.hi)) <= 0))
            return;
        Polynomial argument = Polynomial::constant(constant * ratio->denominator);
        argument.add({1}, ratio->numerator);
        const bool isLog = name == "log", isExp = name == "exp";
        functions.push_back(
            {callOf(name, quotientOf(argument, Polynomial::constant(ratio->denominator), names)),
             [=](double x, double) {
                 return isLog   ? std::log(inner(x))
                        : isExp ? std::exp(inner(x))
                                : std::sqrt(inner(x));
             }});
    };
    add("sqrt", 0, 1 / unit);
    add("log", 0, 1 / unit);
    for (const double slope : {-1.0, 1.0, -0.5, 0.5, -1.0 / 3, 2.0})
        add("log", 1, slope / unit);
    for (const double rate : {1.0, 2.0, 0.5, 3.0, 4.0, 5.0, 10.0, 20.0})
        add("exp", 0, rate / unit);
    if (const Written& parameter = names[Parameter]; !parameter.form.empty()) {
        functions.push_back({powerOf(names[Variable], parameter),
                             [](double x, double k) { return std::pow(x, k); }});
        Polynomial product;
        product.add({1, 1}, 1);
        functions.push_back({callOf("exp", quotientOf(product, Polynomial::constant(1), names)),
                             [](double x, double k) { return std::exp(k * x); }});
    }
    return functions;
}

} // namespace riposte::recognition
