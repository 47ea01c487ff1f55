#pragma once

#include "io/formula/formula.h"

#include <riposte/io/compile.h>

namespace riposte::io {

Scope scopeOf(std::span<const Parameter> parameters);

/// Throws InputError, with a suggestion, unless the spec has this parameter.
void requireParameter(const GameSpec& spec, const std::string& name);

} // namespace riposte::io
