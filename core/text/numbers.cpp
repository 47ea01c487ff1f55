#include <riposte/text/numbers.h>

#include "model/tolerance.h"
#include "text/fraction.h"
#include "text/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace riposte {
namespace {

/// Of a number: an error that leaves all seven of its digits standing.
constexpr double negligibleError = 5e-9;
/// However few of its digits are known, a smaller amount is written out: 20, and not 2e1.
constexpr double leastWithExponent = 1e6;

/// 1e-09 as 1e-9, and 1e+20 as 1e20.
std::string withShortExponent(std::string text) {
    std::size_t at = text.find('e');
    if (at == text.npos)
        return text;
    at += text[at + 1] == '-' ? 2 : 1;
    return text.erase(at, text.find_first_not_of("+0", at) - at);
}

template <class... Format>
std::string charactersOf(double value, Format... format) {
    std::array<char, 64> buffer{};
    const char* end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr;
    return withShortExponent({buffer.data(), static_cast<std::size_t>(end - buffer.data())});
}

} // namespace

std::optional<Fraction> fractionNear(double value, double error, double maxDenominator) {
    // The convergents of the continued fraction.
    Fraction before{1, 0};
    Fraction next{std::floor(value), 1};
    for (double rest = value - next.numerator; next.denominator <= maxDenominator;) {
        if (std::abs(next.value() - value) <= error)
            return next;
        const double term = std::floor(1 / rest);
        rest = 1 / rest - term;
        before = {term * next.numerator + before.numerator,
                  term * next.denominator + before.denominator};
        std::swap(before, next);
    }
    return {};
}

std::string exactNumber(double value) {
    if (std::isnan(value))
        return "nan";
    if (value == 0)
        return "0";
    const bool plain = std::abs(value) >= 1e-5 && std::abs(value) < 1e15;
    return charactersOf(value, plain ? std::chars_format::fixed : std::chars_format::scientific);
}

std::string decimalNumber(double value, int digits) {
    const std::string text =
        charactersOf(value + 0.0, std::chars_format::general, std::clamp(digits, 1, 17));
    const double rounded = text.find('e') == text.npos ? 0 : plainNumber(text).value_or(0);
    return std::abs(rounded) >= 1 && std::abs(rounded) < leastWithExponent ? exactNumber(rounded)
                                                                           : text;
}

std::string readableNumber(double value, int digits) {
    if (!std::isfinite(value) || value == 0)
        return exactNumber(value);
    const double error = tolerance::rounding / 8 * std::abs(value);
    // Larger denominators would match one number in 100,000 by chance.
    const double maxDenominator = std::min(1e4, std::sqrt(1e-5 / error));
    if (const auto fraction = fractionNear(value, error, maxDenominator)) {
        const auto [p, q] = *fraction;
        // From ten up a number reads as an amount, if it has a short decimal, and from 100 always.
        const bool terminates = std::fmod(1e4, q) == 0;
        if (q == 1 || (terminates && (std::abs(value) >= 10 || (q > 10 && std::fmod(q, 5) == 0))))
            return exactNumber(p / q);
        if (std::abs(value) < 100)
            return exactNumber(p) + "/" + exactNumber(q);
    }
    // "Just above 1/4" must not read as 0.25.
    const std::string text = decimalNumber(value, digits);
    const bool looksRound = digits >= 7 && text == decimalNumber(value, digits - 3);
    return looksRound ? decimalNumber(value, digits + 4) : text;
}

std::string supportedDecimal(double value, double error) {
    if (!std::isfinite(value + error))
        return decimalNumber(value, 3);
    // The power of ten of the last digit. Rounding takes half of that unit, and the error the rest.
    const double last = std::ceil(std::log10(2 * error));
    const double leading = std::floor(std::log10(std::abs(value)));
    constexpr double mostDigits = 7;
    if (value == 0 || !(last > leading + 1 - mostDigits))
        return decimalNumber(value);
    const double unit = std::pow(10.0, last);
    const double units = std::round(value / unit);
    if (units == 0)
        return "0";
    if (last <= 0 && (leading >= -4 || last >= -6))
        return charactersOf(units * unit, std::chars_format::fixed, static_cast<int>(-last));
    if (last > 0 && std::abs(units * unit) < leastWithExponent)
        return exactNumber(units * unit);
    return charactersOf(units * unit, std::chars_format::scientific,
                        static_cast<int>(std::log10(std::abs(units) + 0.5)));
}

std::string supportedNumber(double value, double error) {
    if (error > negligibleError * std::abs(value))
        return supportedDecimal(value, error);
    // Short of a fraction, readableNumber() may write eleven digits.
    const std::string text = readableNumber(value);
    return error == 0 || text.find('/') != text.npos ? text : supportedDecimal(value, error);
}

std::string numberWithError(double value, double error) {
    if (!std::isfinite(value))
        return std::isnan(value) && std::isinf(error) ? "not known" : "not a real number";
    std::string text = supportedNumber(value, error);
    if (!std::isfinite(error) || error <= negligibleError * std::abs(value))
        return text;
    const double reach = error + std::abs(plainNumber(text).value_or(value) - value);
    const double unit = std::pow(10.0, std::floor(std::log10(reach)));
    return text + " ± " + decimalNumber(std::ceil(reach / unit - tolerance::rounding) * unit, 1);
}

std::string readableEpsilon(double epsilon) {
    if (std::isinf(epsilon))
        return "∞";
    return epsilon == 0 ? "0" : decimalNumber(epsilon, std::abs(epsilon) < 1e-4 ? 2 : 3);
}

} // namespace riposte
