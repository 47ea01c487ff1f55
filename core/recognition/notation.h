#pragma once

#include "recognition/numbers.h"
#include "recognition/polynomial.h"

#include <riposte/recognition/recognition.h>

// Writes formulas as a person would, in all three notations at once.
namespace riposte::recognition {

/// A part of a formula, and how loosely it holds together, which decides its brackets.
struct Written {
    enum Binding { Atom, Product, Quotient, Sum };

    ClosedForm form;
    Binding binding = Atom;
};

/// For each Symbol.
using SymbolNames = std::array<Written, 3>;

/// The variable of a listed type's formula. A game file calls it `draw`. To a reader it is F(a), as
/// the action of a uniform draw u is the a at which the distribution function reaches u.
inline constexpr const char* drawSymbol = "F(a)";

/// The name of a type or an action, which stays text whatever it holds.
Written nameOf(std::string_view name);
/// A variable or a parameter. One that is named for a Greek letter reads as that letter.
Written symbolOf(std::string_view name);
Written numberOf(Ratio ratio);
/// Every digit in the text, and seven for people.
Written decimalOf(double value);
/// `function` is "log", "exp" or "sqrt".
Written callOf(std::string_view function, const Written& argument);
Written powerOf(const Written& base, const Written& exponent);
Written over(const Written& top, const Written& bottom);
Written sumOf(const Written& first, bool minus, const Written& second);

Written quotientOf(Polynomial numerator, Polynomial denominator, const SymbolNames& names);

/// (rational + factor·√radicand)/other, or its reciprocal if `inverted`.
struct Surd {
    Polynomial rational;
    std::int64_t factor = 1;
    Polynomial radicand;
    Polynomial other;
    bool inverted = false;

    [[nodiscard]] double at(const SymbolValues& values) const;
};
Written surdOf(const Surd& surd, const SymbolNames& names);

} // namespace riposte::recognition
