#pragma once

#include <string_view>

namespace riposte::io {

/// Counts what UTF-8 text has that writing seldom does, and that bytes read in the wrong code page
/// are full of: signs inside words, mixed scripts, and letters that no one language has together.
std::size_t oddness(std::string_view text);

} // namespace riposte::io
