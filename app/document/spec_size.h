#pragma once

#include <riposte/io/game_spec.h>

namespace riposte::app {

/// About how much memory a copy of the spec takes.
std::size_t bytesOf(const GameSpec& spec);

} // namespace riposte::app
