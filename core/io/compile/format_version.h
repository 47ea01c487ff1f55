#pragma once

#include "io/description.h"

namespace riposte::io {

/// Whether the spec, valid or not, has a key, a word or a formula that format 1 does not.
bool needsFormatTwo(const Description& spec);

} // namespace riposte::io
