#pragma once

#include <string>
#include <string_view>

namespace riposte::io {

struct DecodedText {
    /// UTF-8 with "\n" for line ends and no byte-order mark.
    std::string text;
    /// Empty, or a sentence that names the code page that had to be guessed.
    std::string guess;
};

/// The one place where bytes become text. Unicode is recognised. Other bytes are in `encoding`, a
/// name that iconv knows, or else in the likeliest code page. Throws InputError.
DecodedText decodeText(std::string_view bytes, const std::string& fileName,
                       const std::string& encoding = {});

} // namespace riposte::io
