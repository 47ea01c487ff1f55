#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace riposte::io {

struct Comment {
    std::size_t line = 0;
    /// From the # to the end of the line.
    std::string text;
    /// Whether it follows something on its line.
    bool trailing = false;
};

/// One pass over a game file before the TOML parser sees it. It returns the text with typeset
/// quotes, minus signs and spaces between the strings made plain. It throws InputError for nesting
/// or sizes that no game within the limits has, on which the parser would exhaust the stack or
/// memory. It also collects the comments, which the parser drops.
std::string scanToml(std::string_view text, const std::string& fileName,
                     std::vector<Comment>* comments = nullptr);

} // namespace riposte::io
