#include "recognition/polynomial.h"

#include <algorithm>
#include <numeric>

namespace riposte::recognition {

Polynomial Polynomial::constant(std::int64_t value) {
    Polynomial result;
    result.add({}, value);
    return result;
}

void Polynomial::add(const Powers& powers, std::int64_t coefficient) {
    if ((terms[powers] += coefficient) == 0)
        terms.erase(powers);
}

double productOf(const SymbolValues& values, const Powers& powers) {
    double product = 1;
    for (std::size_t symbol = 0; symbol < powers.size(); ++symbol)
        for (int k = 0; k < powers[symbol]; ++k)
            product *= values[symbol];
    return product;
}

double Polynomial::at(const SymbolValues& values) const {
    double sum = 0;
    for (const auto& [powers, coefficient] : terms)
        sum += static_cast<double>(coefficient) * productOf(values, powers);
    return sum;
}

std::int64_t Polynomial::content() const {
    std::int64_t common = 0;
    for (const auto& term : terms)
        common = std::gcd(common, term.second);
    return common;
}

std::int64_t Polynomial::largestCoefficient() const {
    std::int64_t largest = 0;
    for (const auto& term : terms)
        largest = std::max(largest, std::abs(term.second));
    return largest;
}

Powers Polynomial::commonPowers() const {
    Powers common = zero() ? Powers{} : terms.begin()->first;
    for (const auto& term : terms)
        for (std::size_t symbol = 0; symbol < common.size(); ++symbol)
            common[symbol] = std::min(common[symbol], term.first[symbol]);
    return common;
}

Polynomial Polynomial::over(std::int64_t divisor, Powers powers) const {
    Polynomial result;
    for (const auto& [own, coefficient] : terms)
        result.add({own[0] - powers[0], own[1] - powers[1], own[2] - powers[2]},
                   coefficient / divisor);
    return result;
}

Polynomial operator*(const Polynomial& x, const Polynomial& y) {
    Polynomial result;
    for (const auto& [p, first] : x.terms)
        for (const auto& [q, second] : y.terms)
            result.add({p[0] + q[0], p[1] + q[1], p[2] + q[2]}, first * second);
    return result;
}

Polynomial operator-(Polynomial x, const Polynomial& y) {
    for (const auto& [powers, coefficient] : y.terms)
        x.add(powers, -coefficient);
    return x;
}

} // namespace riposte::recognition
