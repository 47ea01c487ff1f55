#pragma once

#include "recognition/curve.h"

namespace riposte::recognition {

/// The monomials of one kind of relation.
using Family = std::vector<Monomial>;

/// Relations of the first or second degree in y, the simplest first.
const std::vector<Family>& algebraicFamilies(bool withParameter);
/// Relations that are linear in y and in one function.
const std::vector<Family>& functionFamilies(bool withParameter);

/// The functions worth trying on a variable with this range and unit.
std::vector<Curve> functionsFor(Interval range, double unit, const SymbolNames& names);

} // namespace riposte::recognition
