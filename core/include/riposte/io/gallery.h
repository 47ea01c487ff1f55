#pragma once

#include <riposte/io/game_spec.h>

#include <string_view>

namespace riposte {

struct GalleryGame {
    /// As the command line takes it, such as "first-price".
    std::string name;
    /// Its description is the game's story. Its own reference is empty, so that an edited copy does
    /// not claim the original's answer.
    GameSpec spec;
    /// Its group, source and known answer.
    ReferenceSpec reference;
};

/// The built-in games, group by group.
const std::vector<GalleryGame>& gallery();

/// Null if there is none of that name.
const GalleryGame* findGalleryGame(std::string_view name);

/// The game file at this path, or else the gallery's game of this name. Throws InputError, which
/// suggests the nearest name.
GameSpec openGame(const std::string& pathOrName);

/// A valid game to start from: one role, uniform types, and a payoff of zero below, at and above
/// the other's action.
GameSpec blankGame();

} // namespace riposte
