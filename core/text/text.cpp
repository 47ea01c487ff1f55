#include "text/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace riposte {
namespace {

char32_t byteAt(std::string_view bytes, std::size_t index) {
    return static_cast<unsigned char>(bytes[index]);
}

bool isSurrogate(char32_t c) {
    return c >= 0xD800 && c < 0xE000;
}

void appendUtf8(std::string& text, char32_t c) {
    if (c < 0x80) {
        text += static_cast<char>(c);
        return;
    }
    unsigned following = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> following) | (c >> (6 * following)));
    while (following-- > 0)
        text += static_cast<char>(0x80U | ((c >> (6 * following)) & 0x3FU));
}

/// Edits that turn one word into the other, where swapping two neighbours is one edit.
std::size_t editDistance(std::string_view first, std::string_view second) {
    const std::size_t width = second.size() + 1;
    std::vector<std::size_t> cost((first.size() + 1) * width);
    for (std::size_t i = 0; i <= first.size(); ++i)
        for (std::size_t j = 0; j < width; ++j) {
            std::size_t& here = cost[i * width + j];
            if (i == 0 || j == 0) {
                here = i + j;
                continue;
            }
            const std::size_t change = first[i - 1] == second[j - 1] ? 0 : 1;
            here = std::min({cost[(i - 1) * width + j] + 1, cost[i * width + j - 1] + 1,
                             cost[(i - 1) * width + j - 1] + change});
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                here = std::min(here, cost[(i - 2) * width + j - 2] + 1);
        }
    return cost.back();
}

} // namespace

char32_t takeCharacter(std::string_view& text) {
    const char32_t lead = byteAt(text, 0);
    const std::size_t following = lead < 0xC2 || lead > 0xF4 ? 0
                                  : lead < 0xE0              ? 1
                                  : lead < 0xF0              ? 2
                                                             : 3;
    char32_t c = lead & (0x3FU >> following);
    bool valid = following > 0 && following < text.size();
    for (std::size_t i = 1; valid && i <= following; ++i) {
        valid = (byteAt(text, i) & 0xC0U) == 0x80;
        c = (c << 6U) | (byteAt(text, i) & 0x3FU);
    }
    static constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
    valid = valid && c >= least[following] && c <= 0x10FFFF && !isSurrogate(c);
    text.remove_prefix(valid ? following + 1 : 1);
    return valid ? c : lead < 0x80 ? lead : U'\uFFFD';
}

std::string plainSigns(std::string_view text) {
    static constexpr std::array<std::pair<std::u32string_view, std::string_view>, 12> signs{{
        {U"−–—‐‑‒﹣", "-"},
        {U"′’‘´ʹʼ", "'"},
        {U"≤⩽≦", "<="},
        {U"≥⩾≧", ">="},
        {U"≠", "!="},
        {U"×·⋅∗", "*"},
        {U"÷⁄∕", "/"},
        {U"²", "^2"},
        {U"³", "^3"},
        {U"∞", "inf"},
        {U"\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000", " "},
        {U"\u200B\u2060\uFEFF", ""},
    }};
    std::string plain;
    plain.reserve(text.size());
    while (!text.empty()) {
        const char32_t c = takeCharacter(text);
        const auto has = [c](const auto& sign) { return sign.first.find(c) != sign.first.npos; };
        const auto sign = c < 0x80 ? signs.end() : std::find_if(signs.begin(), signs.end(), has);
        // East Asian text has a full-width copy of ASCII.
        const bool fullWidth = c >= U'！' && c <= U'～';
        if (sign == signs.end())
            appendUtf8(plain, fullWidth ? c - U'！' + '!' : c);
        else
            plain += sign->second;
    }
    return plain;
}

std::string_view trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\n\r");
    if (first == text.npos)
        return {};
    return text.substr(first, text.find_last_not_of(" \t\n\r") + 1 - first);
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return lower;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i)
        text.append(i == 0 ? "" : separator).append(parts[i]);
    return text;
}

std::optional<double> plainNumber(std::string_view text) {
    double value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || !std::isfinite(value))
        return {};
    return value;
}

std::string inQuotes(std::string_view text) {
    std::string shown = "\"";
    for (int count = 0; count < 60 && !text.empty(); ++count) {
        const char32_t c = takeCharacter(text);
        appendUtf8(shown, c < ' ' || (c >= 0x7F && c < 0xA0) ? ' ' : c);
    }
    return shown + (text.empty() ? "\"" : "…\"");
}

std::string grouped(std::size_t count) {
    std::string text = std::to_string(count);
    for (std::size_t end = text.size(); end > 3; end -= 3)
        text.insert(end - 3, ",");
    return text;
}

std::string counted(std::size_t count, const std::string& noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
    constexpr std::size_t longest = 64;
    const std::string lower = lowerCase(word.substr(0, longest));
    const std::string* nearest = nullptr;
    // One letter is a whole name, so only its case can be wrong.
    std::size_t least = lower.size() < 2 ? 1 : lower.size() < 5 ? 2 : 3;
    for (const std::string& candidate : known) {
        const std::string other = lowerCase(std::string_view(candidate).substr(0, longest));
        std::size_t cost = editDistance(lower, other);
        if (std::min(lower.size(), other.size()) >= 3 &&
            (other.starts_with(lower) || lower.starts_with(other)))
            cost = std::min(cost, std::size_t{lower.size() < 5 ? 1U : 2U});
        if (cost < least) {
            least = cost;
            nearest = &candidate;
        }
    }
    return nearest == nullptr ? "" : "; did you mean " + inQuotes(*nearest) + "?";
}

} // namespace riposte
