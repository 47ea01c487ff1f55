#pragma once

#include "io/description.h"

namespace riposte::app {

/// About how much memory a copy of the spec takes.
std::size_t bytesOf(const Description& spec);

} // namespace riposte::app
