#include "recognition/numbers.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace riposte::recognition {
namespace {

/// Nobody would read more into a fraction past these.
constexpr std::int64_t largestDenominator = 2000;
constexpr std::int64_t largestPowerOfTen = 1'000'000;
constexpr double largestValue = 1e9;

/// The convergents of the continued fraction, and the value rounded to each number of places.
std::vector<Ratio> candidatesFor(double value) {
    std::vector<Ratio> candidates;
    if (!(std::abs(value) < largestValue))
        return candidates;
    for (std::int64_t power = 1; power <= largestPowerOfTen; power *= 10)
        candidates.push_back(Ratio::of(std::llround(value * static_cast<double>(power)), power));
    Ratio before{1, 0}, last{static_cast<std::int64_t>(std::floor(value)), 1};
    for (double rest = value - std::floor(value); rest * largestDenominator > 1;) {
        const double whole = std::floor(1 / rest);
        rest = 1 / rest - whole;
        const auto times = static_cast<std::int64_t>(whole);
        const Ratio next{times * last.numerator + before.numerator,
                         times * last.denominator + before.denominator};
        if (next.denominator > largestDenominator)
            break;
        before = last;
        last = next;
        candidates.push_back(next);
    }
    return candidates;
}

} // namespace

Ratio Ratio::of(std::int64_t numerator, std::int64_t denominator) {
    const std::int64_t common = std::gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
    return {numerator / common, denominator / common};
}

double Ratio::density() const {
    const auto q = static_cast<double>(denominator);
    for (std::int64_t power = 1; power <= largestPowerOfTen; power *= 10)
        if (power % denominator == 0)
            return std::min(q * q, static_cast<double>(power));
    return q * q;
}

std::optional<Ratio> simplestWithin(double value, double error) {
    if (std::abs(value) <= error)
        return Ratio{};
    std::optional<Ratio> simplest;
    for (const Ratio& each : candidatesFor(value))
        if (std::abs(each.value() - value) <= error &&
            (!simplest || each.density() < simplest->density()))
            simplest = each;
    return simplest;
}

std::optional<NearRatio> likeliestRatio(double value, double error, double reach) {
    std::optional<NearRatio> likeliest;
    for (const Ratio& each : candidatesFor(value)) {
        const double distance = std::abs(each.value() - value);
        const double chance = each.density() * std::max(distance, error);
        if (distance <= reach && (!likeliest || chance < likeliest->chance))
            likeliest = NearRatio{each, chance};
    }
    return likeliest;
}

std::optional<Quadratic> likeliestQuadratic(double value, double error, double reach) {
    constexpr std::int64_t largestLead = 100;
    constexpr std::int64_t largestMiddle = 24;
    constexpr double largestRoot = 100;
    std::optional<Quadratic> likeliest;
    for (std::int64_t a = 1; a <= largestLead && std::abs(value) < largestRoot; ++a)
        for (std::int64_t b = -largestMiddle; b <= largestMiddle; ++b) {
            const auto lead = static_cast<double>(a), middle = static_cast<double>(b);
            const double rest = (lead * value + middle) * value;
            const double slope = std::abs(2 * lead * value + middle);
            const double residual = std::abs(rest - std::round(rest));
            if (residual > reach * slope)
                continue;
            // About this many pairs (a, b) are as simple, and each has a nearest c.
            const double chance =
                2 * lead * (2 * std::abs(middle) + 1) * std::max(residual, error * slope);
            const double root = std::sqrt(middle * middle + 4 * lead * std::round(rest));
            if (root > 0 && root != std::floor(root) && (!likeliest || chance < likeliest->chance))
                likeliest = Quadratic{a, b, -std::llround(rest), chance};
        }
    return likeliest;
}

double unitFor(double size) {
    if (!(size > 0) || (size >= 0.1 && size < 10))
        return 1;
    return std::pow(10.0, std::floor(std::log10(size) + (size < 1 ? 1 : 0)));
}

} // namespace riposte::recognition
