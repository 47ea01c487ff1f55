#pragma once

#include <array>
#include <cstdint>
#include <map>

namespace riposte::recognition {

/// What a formula is made of: its variable, a swept parameter, and one function of the two, such as
/// a logarithm.
enum Symbol : std::size_t { Variable, Parameter, Function };
using Powers = std::array<int, 3>;
using SymbolValues = std::array<double, 3>;

/// With whole coefficients, none of them zero.
struct Polynomial {
    /// Products of two coefficients this large still fit.
    static constexpr std::int64_t largestFactor = 100'000'000;

    std::map<Powers, std::int64_t> terms;

    static Polynomial constant(std::int64_t value);

    [[nodiscard]] bool zero() const { return terms.empty(); }
    [[nodiscard]] bool isConstant() const { return zero() || terms.rbegin()->first == Powers{}; }
    [[nodiscard]] double at(const SymbolValues& values) const;
    /// The greatest common divisor of the coefficients, and the lowest power of each symbol.
    [[nodiscard]] std::int64_t content() const;
    [[nodiscard]] Powers commonPowers() const;
    [[nodiscard]] std::int64_t largestCoefficient() const;
    /// Divided by a term that divides it.
    [[nodiscard]] Polynomial over(std::int64_t divisor, Powers powers = {}) const;

    void add(const Powers& powers, std::int64_t coefficient);
};

Polynomial operator*(const Polynomial& x, const Polynomial& y);
Polynomial operator-(Polynomial x, const Polynomial& y);

double productOf(const SymbolValues& values, const Powers& powers);

} // namespace riposte::recognition
