#pragma once

#include "io/description.h"
#include "io/formula/formula.h"

namespace riposte::io {

Scope scopeOf(std::span<const Parameter> parameters);

/// Throws InputError, with a suggestion, unless the spec has this parameter.
void requireParameter(const Description& spec, const std::string& name);

} // namespace riposte::io
