#pragma once

#include <riposte/engine/role.h>

// The strategies of listed types as text, for the functions of format.h.
namespace riposte::io {

/// The digits shown of a type or an action that was found numerically.
inline constexpr int estimateDigits = 5;

/// The end of a range, rounded to the fourth digit of `size`, which is as near as it is found.
std::string roughly(double value, double size);

std::string mixturesSummary(const Role& role, const Strategy& strategy, std::size_t maxTypes);
std::string mixturesText(const Role& role, const Strategy& strategy, std::size_t maxTypes);
std::string mixturesLatex(const Role& role, const Strategy& strategy);

/// Whether every type takes one of so few single actions that a line can give all their chances.
bool hasFewChances(const Role& role, const Strategy& strategy);

/// What a line cannot say of a wider mixture: the chance of each action of a list, or else some
/// values of the distribution function, as in "F(0.2) = 0.1111". None if a line says it all.
std::vector<std::string> distributionRows(const Role& role, const Mixture& mixture);

/// Each type and what it does. Neighbours that take one and the same action share a row if there
/// would be more than `most`, and past that the middle rows give way to one that says so.
std::vector<std::pair<std::string, std::string>>
mixtureRows(const Role& role, const Strategy& strategy, std::size_t most);

} // namespace riposte::io
