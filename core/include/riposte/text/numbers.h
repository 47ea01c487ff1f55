#pragma once

#include <string>

// Numbers as text. Nothing here depends on the locale.
namespace riposte {

/// The shortest text that reads back as the same double: "0.1", "1e-9", "inf".
std::string exactNumber(double value);

/// For people: a fraction where the number is one to rounding ("2/3"), else `digits` digits.
/// Larger amounts are decimals: "103906.25".
std::string readableNumber(double value, int digits = 7);

/// Rounded to `digits` digits, for a column of numbers.
std::string decimalNumber(double value, int digits = 7);

/// Only the digits that `error` supports, and seven at most: "0.5333", "73.410" or "1.235e6". The
/// last is off by one at most. If the error is not known (infinite), it has three digits.
std::string supportedDecimal(double value, double error);

/// The same, but readableNumber() where the error is negligible.
std::string supportedNumber(double value, double error);

/// "0.16667 ± 5e-6", where the margin also covers the rounding. A negligible one is left out.
std::string numberWithError(double value, double error);

/// An ε for people: "0", "0.0154", "2.4e-7" or "∞".
std::string readableEpsilon(double epsilon);

} // namespace riposte
