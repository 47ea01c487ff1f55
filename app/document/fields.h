#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>

namespace riposte::app {

/// The text at an address, or null if the spec has no such entry. Key::Player is a player's name.
const std::string* textAt(const GameSpec& spec, Field field);
std::string* textAt(GameSpec& spec, Field field);

/// Whether the field's owner is a player, and not a parameter or a measure.
bool ownedByPlayer(Field field);

} // namespace riposte::app
