#pragma once

#include "recognition/numbers.h"
#include "recognition/polynomial.h"

#include <span>
#include <vector>

namespace riposte::recognition {

/// A term of a relation between y and the symbols: their powers, times y to the power `degree`.
struct Monomial {
    Powers powers{};
    int degree = 0;
};

/// y at some values of the symbols, in units that make all of them about 1.
struct Observation {
    SymbolValues symbols{};
    double y = 0;
};

/// How far the observations may be off, as a root mean square in y.
struct Noise {
    /// A smooth error leaves no trace in a fit, so this much is always assumed.
    double least = 0;
    /// A relation that misses by more does not hold.
    double most = 0;
};

/// Looks for simple coefficients, one for each monomial, whose sum is zero at every observation.
/// Least squares gives each a range. The best known is rounded to the simplest number in its range,
/// which narrows the ranges of the rest, and so on. Empty if there is no such sum, or if numbers so
/// simple could well have been met by chance.
std::optional<std::vector<Ratio>> findRelation(std::span<const Monomial> monomials,
                                               std::span<const Observation> observations,
                                               Noise noise);

} // namespace riposte::recognition
