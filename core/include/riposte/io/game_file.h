#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>

#include <filesystem>
#include <string_view>

namespace riposte {

/// Reads the bytes of a game file in UTF-8, UTF-16 or Windows-1252. It checks the file's keys and
/// shape, and leaves the formulas to compile(). Throws InputError, which names `fileName`.
GameSpec parseGame(std::string_view bytes, const std::string& fileName = "game");

/// Throws InputError.
GameSpec readGame(const std::filesystem::path& path);

/// The spec as a UTF-8 game file, from which parseGame() gives an equal spec, whether or not its
/// formulas are valid. A spec that is as it was read keeps its text; an edited one keeps every
/// comment, beside the entry that it was written for where that still exists.
std::string formatGame(const GameSpec& spec);

/// Saves formatGame(spec) with writeFile().
void writeGame(const GameSpec& spec, const std::filesystem::path& path);

/// The bytes of a file of at most limits::fileBytes. Throws InputError.
std::string readFile(const std::filesystem::path& path);

/// Replaces the file in one step. On failure it throws InputError and leaves any old file whole.
void writeFile(const std::filesystem::path& path, std::string_view bytes);

} // namespace riposte
