#pragma once

#include "io/formula/formula.h"

#include <riposte/response/measure.h>

// Formulas in t, a, t′ and a′ as cases. An abs, min or max splits a case in two. Everything here
// throws InputError with the cause alone, or OutsideClass. There is one other player.
namespace riposte::io {

/// Comparisons that must all hold.
using Conjunction = std::vector<MeasureCondition>;

/// Where a condition holds, as conjunctions of which one must. None if it never does.
std::vector<Conjunction> expandCondition(const Condition& condition, const Scope& scope);

/// A formula of degree two at most, as cases of which the last has no condition.
std::vector<MeasureCase> expandValue(const Formula& formula, const Scope& scope);

/// A product whose coefficients differ by more than rounding, such as "t*a". Empty if none does.
std::string differingProduct(const QuadraticTerms& first, const QuadraticTerms& second);

} // namespace riposte::io
