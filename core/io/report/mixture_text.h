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

/// Each type and what it does. Neighbours that take one and the same action share a row if there
/// would be more than `most`, and past that the middle rows give way to one that says so.
std::vector<std::pair<std::string, std::string>>
mixtureRows(const Role& role, const Strategy& strategy, std::size_t most);

} // namespace riposte::io
