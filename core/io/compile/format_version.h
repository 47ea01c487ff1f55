#pragma once

#include <riposte/io/game_spec.h>

namespace riposte::io {

/// Whether the spec, valid or not, has a key, a word or a formula that format 1 does not.
bool needsFormatTwo(const GameSpec& spec);

} // namespace riposte::io
