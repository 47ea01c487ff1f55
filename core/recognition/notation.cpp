#include "recognition/notation.h"

#include "recognition/letters.h"
#include "text/text.h"

#include <charconv>
#include <cmath>
#include <numeric>

namespace riposte::recognition {
namespace {

ClosedForm plain(const std::string& text) {
    return {text, text, text};
}

ClosedForm operator+(const ClosedForm& x, const ClosedForm& y) {
    return {x.text + y.text, x.readable + y.readable, x.latex + y.latex};
}

/// In brackets, if it binds more loosely than `loosest`.
ClosedForm within(Written::Binding loosest, const Written& part) {
    return part.binding <= loosest
               ? part.form
               : ClosedForm{"(", "(", "\\left("} + part.form + ClosedForm{")", ")", "\\right)"};
}

Written negated(const Written& part) {
    return {ClosedForm{"-", "−", "-"} + within(Written::Quotient, part), Written::Sum};
}

Written timesOf(const Written& first, const Written& second) {
    const ClosedForm left = within(Written::Product, first),
                     right = within(Written::Product, second);
    const std::string &x = left.readable, &y = right.readable;
    // Single letters may stand together, but a word must be kept apart from its neighbour.
    const bool endsInWord =
        x.size() > 1 && isAsciiLetter(x.back()) && isAsciiLetter(x[x.size() - 2]);
    const bool startsWord = y.size() > 1 && isAsciiLetter(y[0]) && isAsciiLetter(y[1]);
    return {left + ClosedForm{"*", endsInWord || startsWord ? "·" : "", " "} + right,
            Written::Product};
}

Written wholeOf(std::int64_t value) {
    return {plain(std::to_string(value))};
}

/// For a positive coefficient.
Written termOf(Ratio coefficient, const Powers& powers, const SymbolNames& names) {
    if (powers == Powers{})
        return numberOf(coefficient);
    std::optional<Written> product;
    if (coefficient.numerator != 1)
        product = wholeOf(coefficient.numerator);
    for (const Symbol symbol : {Parameter, Variable, Function})
        if (const int power = powers[symbol]; power > 0) {
            const Written factor =
                power == 1 ? names[symbol] : powerOf(names[symbol], wholeOf(power));
            product = product ? timesOf(*product, factor) : factor;
        }
    const Written top = product.value_or(Written{});
    return coefficient.denominator == 1 ? top : over(top, wholeOf(coefficient.denominator));
}

/// The polynomial over a positive number, term by term: high powers first and a function last,
/// or the other way round, so that a positive term leads.
Written termsOf(const Polynomial& polynomial, std::int64_t divisor, const SymbolNames& names) {
    std::vector<std::pair<Powers, std::int64_t>> terms(polynomial.terms.begin(),
                                                       polynomial.terms.end());
    const bool parameterFirst = names[Parameter].form.text < names[Variable].form.text;
    const auto order = [&](const Powers& p) {
        const int degree = p[Variable] + p[Parameter];
        return std::tuple(p[Function], -degree,
                          degree == 1 && parameterFirst ? p[Variable] : -p[Variable]);
    };
    std::sort(terms.begin(), terms.end(),
              [&](auto& x, auto& y) { return order(x.first) < order(y.first); });
    if (!terms.empty() && terms.front().second < 0 && terms.back().second > 0 &&
        terms.back().first[Function] == 0)
        std::reverse(terms.begin(), terms.end());
    const auto positive =
        std::find_if(terms.begin(), terms.end(), [](auto& x) { return x.second > 0; });
    if (positive != terms.end())
        std::rotate(terms.begin(), positive, positive + 1);
    std::optional<Written> sum;
    for (const auto& [powers, coefficient] : terms) {
        const Written term = termOf(Ratio::of(std::abs(coefficient), divisor), powers, names);
        sum = sum ? sumOf(*sum, coefficient < 0, term) : coefficient < 0 ? negated(term) : term;
    }
    return sum.value_or(wholeOf(0));
}

/// The same with any common power taken out: (n − 1)t for nt − t.
Written factoredOf(const Polynomial& polynomial, std::int64_t divisor, const SymbolNames& names) {
    const Powers common = polynomial.commonPowers();
    if (polynomial.terms.size() < 2 || common == Powers{})
        return termsOf(polynomial, divisor, names);
    const Written rest = termsOf(polynomial.over(1, common), divisor, names);
    const Written factor = termOf({1, 1}, common, names);
    return common[Parameter] > 0 ? timesOf(factor, rest) : timesOf(rest, factor);
}

bool allNegative(const Polynomial& polynomial) {
    return std::all_of(polynomial.terms.begin(), polynomial.terms.end(),
                       [](auto& term) { return term.second < 0; });
}

} // namespace

Written nameOf(std::string_view name) {
    return {{std::string(name), std::string(name), latexText(name)}};
}

Written symbolOf(std::string_view name) {
    if (name == drawSymbol)
        return {{"draw", drawSymbol, drawSymbol}};
    return {{std::string(name), shownName(name), latexName(name)}};
}

Written decimalOf(double value) {
    if (value < 0)
        return negated(decimalOf(-value));
    const auto digits = [value](auto... format) {
        std::array<char, 32> buffer{};
        std::string text(
            buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr);
        if (const std::size_t padding = text.find("e-0"); padding != std::string::npos)
            text.erase(padding + 2, 1);
        return text;
    };
    constexpr int readableDigits = 7;
    ClosedForm form{digits(), digits(std::chars_format::general, readableDigits)};
    const std::size_t e = form.readable.find('e');
    form.latex = e == std::string::npos
                     ? form.readable
                     : form.readable.substr(0, e) + " \\times 10^{" +
                           std::to_string(std::stoi(form.readable.substr(e + 1))) + "}";
    return {form};
}

Written numberOf(Ratio ratio) {
    if (ratio.numerator < 0)
        return negated(numberOf({-ratio.numerator, ratio.denominator}));
    if (ratio.denominator == 1)
        return wholeOf(ratio.numerator);
    // People write 0.09 and 1234.5, but 3/4 and 9/32.
    constexpr std::int64_t million = 1'000'000, longNumerator = 100;
    const bool decimal = million % ratio.denominator == 0 &&
                         (ratio.denominator % 10 == 0 || ratio.denominator % 25 == 0 ||
                          ratio.numerator >= longNumerator);
    if (!decimal)
        return over(wholeOf(ratio.numerator), wholeOf(ratio.denominator));
    std::string places = std::to_string(million + ratio.numerator % ratio.denominator *
                                                      (million / ratio.denominator));
    places.erase(places.find_last_not_of('0') + 1);
    return {plain(std::to_string(ratio.numerator / ratio.denominator) + "." + places.substr(1))};
}

Written callOf(std::string_view function, const Written& argument) {
    const std::string name(function);
    const ClosedForm& inner = argument.form;
    if (function == "sqrt")
        return {{"sqrt(" + inner.text + ")", "√" + within(Written::Atom, argument).readable,
                 "\\sqrt{" + inner.latex + "}"}};
    return {{name + "(" + inner.text + ")", name + "(" + inner.readable + ")",
             function == "exp" ? "e^{" + inner.latex + "}"
                               : "\\" + name + "\\left(" + inner.latex + "\\right)"}};
}

Written powerOf(const Written& base, const Written& exponent) {
    constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    ClosedForm power = plain("^") + within(Written::Atom, exponent);
    power.latex = "^{" + exponent.form.latex + "}";
    if (exponent.form.text.find_first_not_of("0123456789") == std::string::npos) {
        power.readable.clear();
        for (const char digit : exponent.form.text)
            power.readable += raised.at(static_cast<std::size_t>(digit - '0'));
    }
    return {within(Written::Atom, base) + power};
}

Written over(const Written& top, const Written& bottom) {
    ClosedForm form = within(Written::Product, top) + plain("/") + within(Written::Atom, bottom);
    form.latex = "\\frac{" + top.form.latex + "}{" + bottom.form.latex + "}";
    return {form, Written::Quotient};
}

Written sumOf(const Written& first, bool minus, const Written& second) {
    return {first.form + (minus ? ClosedForm{" - ", " − ", " - "} : plain(" + ")) +
                within(Written::Quotient, second),
            Written::Sum};
}

Written quotientOf(Polynomial numerator, Polynomial denominator, const SymbolNames& names) {
    if (numerator.zero())
        return wholeOf(0);
    Powers common = numerator.commonPowers();
    for (std::size_t symbol = 0; symbol < common.size(); ++symbol)
        common[symbol] = std::min(common[symbol], denominator.commonPowers()[symbol]);
    const bool flip =
        allNegative(denominator) ||
        (!denominator.isConstant() && denominator.terms.size() > 1 && allNegative(numerator));
    const std::int64_t divisor =
        std::gcd(numerator.content(), denominator.content()) * (flip ? -1 : 1);
    numerator = numerator.over(divisor, common);
    denominator = denominator.over(divisor, common);

    if (denominator.isConstant()) {
        // (2t + 1)/3 has one denominator, and 2t/3 + 1/4 is better left with two.
        const std::int64_t bottom = denominator.content();
        const bool shared =
            bottom > 1 && numerator.terms.size() > 1 &&
            std::all_of(numerator.terms.begin(), numerator.terms.end(),
                        [&](auto& term) { return std::gcd(term.second, bottom) == 1; });
        return shared ? over(factoredOf(numerator, 1, names), wholeOf(bottom))
                      : termsOf(numerator, bottom, names);
    }
    // A constant may be a fraction if that keeps the rest small: (t² + 1/4)/(2t).
    std::int64_t scale = denominator.content();
    for (const auto& [powers, coefficient] : numerator.terms)
        scale =
            powers == Powers{} && numerator.terms.size() > 1 ? scale : std::gcd(scale, coefficient);
    return over(factoredOf(numerator, scale, names), factoredOf(denominator, scale, names));
}

double Surd::at(const SymbolValues& values) const {
    const double sum = rational.at(values) +
                       static_cast<double>(factor) * std::sqrt(std::max(0.0, radicand.at(values)));
    return inverted ? other.at(values) / sum : sum / other.at(values);
}

Written surdOf(const Surd& surd, const SymbolNames& names) {
    // Squares come out of the root, and a factor of every part cancels.
    constexpr std::int64_t largestSquared = 1000;
    Polynomial radicand = surd.radicand;
    std::int64_t factor = surd.factor;
    for (std::int64_t k = 2; k <= largestSquared && k * k <= radicand.content(); ++k)
        for (; radicand.content() % (k * k) == 0; factor *= k)
            radicand = radicand.over(k * k);
    const bool flip = surd.inverted ? factor < 0 : allNegative(surd.other);
    const std::int64_t divisor =
        std::gcd(std::gcd(surd.rational.content(), factor), surd.other.content()) * (flip ? -1 : 1);
    const Polynomial rational = surd.rational.over(divisor), other = surd.other.over(divisor);
    factor /= divisor;

    Written root = callOf("sqrt", termsOf(radicand, 1, names));
    if (std::abs(factor) != 1)
        root = timesOf(wholeOf(std::abs(factor)), root);
    Written sum = factor < 0 ? negated(root) : root;
    if (!rational.zero())
        sum = factor > 0 && allNegative(rational) && rational.terms.size() == 1
                  ? sumOf(root, true, termsOf(rational.over(-1), 1, names))
                  : sumOf(termsOf(rational, 1, names), factor < 0, root);
    const Written rest = factoredOf(other, 1, names);
    if (surd.inverted)
        return over(rest, sum);
    return rest.form.text == "1" ? sum : over(sum, rest);
}

} // namespace riposte::recognition
