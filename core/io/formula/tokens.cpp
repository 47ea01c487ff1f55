#include "io/formula/formula.h"
#include "text/text.h"

#include <charconv>

namespace riposte::io {
namespace {

/// ASCII, accented Latin, Greek and Cyrillic letters, and the underscore.
bool isLetter(char32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
           (c >= 0xC0 && c < 0x250 && c != U'×' && c != U'÷') || (c >= 0x386 && c < 0x500) ||
           c == U'µ';
}

} // namespace

std::string_view leadingName(std::string_view text) {
    std::size_t length = 0;
    for (std::string_view rest = text; !rest.empty(); length = text.size() - rest.size()) {
        const char32_t c = takeCharacter(rest);
        const bool digit = (c >= '0' && c <= '9') || (c >= U'₀' && c <= U'₉');
        if (!isLetter(c) && !(digit && length > 0))
            break;
    }
    return text.substr(0, length);
}

std::string_view leadingToken(std::string_view text) {
    if (const std::string_view name = leadingName(text); !name.empty())
        return name;
    if (isDigit(text[0])) {
        double value = 0;
        return {text.data(), std::from_chars(text.data(), text.data() + text.size(), value).ptr};
    }
    std::string_view rest = text;
    takeCharacter(rest);
    return text.substr(0, text.size() - rest.size());
}

bool mentions(std::string_view text, std::string_view name) {
    if (text.find(name) == text.npos)
        return false;
    for (std::string_view token; !text.empty(); text.remove_prefix(token.size())) {
        token = leadingToken(text);
        if (token == name)
            return true;
    }
    return false;
}

void renameIn(std::string& formula, std::string_view from, std::string_view to) {
    if (formula.find(from) == std::string::npos)
        return;
    std::string renamed;
    for (std::string_view rest = formula; !rest.empty();) {
        const std::string_view token = leadingToken(rest);
        rest.remove_prefix(token.size());
        // 2k must not become the number 2e3.
        if (token == from && !renamed.empty() && (to.starts_with('e') || to.starts_with('E')) &&
            (isDigit(renamed.back()) || renamed.back() == '.'))
            renamed += ' ';
        renamed += token == from ? to : token;
    }
    formula = std::move(renamed);
}

} // namespace riposte::io
