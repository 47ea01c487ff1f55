#pragma once

#include "io/formula/formula.h"

#include <riposte/io/game_spec.h>

// Arithmetic on the text of formulas in the parameters, so that the parameters stay in the result.
namespace riposte::io {

/// A formula as "t/2 - (1-k)*a", from the text of its five coefficients. They need not be valid.
std::string linearText(const RegionSpec& coefficients);

/// The text of "left op right", with zeros, ones and plain numbers worked out.
std::string combineText(Op op, const std::string& left, const std::string& right);

/// The inverse of linearText(). Throws InputError unless the formula is linear for all values of
/// the parameters.
RegionSpec coefficientsOf(const Formula& formula);

} // namespace riposte::io
