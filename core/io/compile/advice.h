#pragma once

#include "io/compile/site.h"

namespace riposte::io {

/// Adds notes on a valid game that is probably not the one meant: a guessed code page, a parameter
/// that nothing uses, or types in other units than the action bounds or a slider were made for.
void addAdvice(Setting& setting, std::span<const Role> roles);

} // namespace riposte::io
