#include "text/text.h"

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace riposte {
namespace {

using Utf8 = boost::locale::utf::utf_traits<char>;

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
    const char* next = text.data();
    const char32_t c = Utf8::decode(next, text.data() + text.size());
    const bool valid = boost::locale::utf::is_valid_codepoint(c);
    text.remove_prefix(valid ? static_cast<std::size_t>(next - text.data()) : 1);
    return valid ? c : U'\uFFFD';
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
            Utf8::encode(fullWidth ? c - U'！' + '!' : c, std::back_inserter(plain));
        else
            plain += sign->second;
    }
    return plain;
}

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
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

std::vector<double> plainNumbers(const std::vector<std::string>& texts) {
    std::vector<double> numbers;
    for (const std::string& text : texts)
        if (const std::optional<double> number = plainNumber(text))
            numbers.push_back(*number);
    return numbers.size() == texts.size() ? numbers : std::vector<double>();
}

std::string inQuotes(std::string_view text) {
    std::string shown = "\"";
    for (int count = 0; count < 60 && !text.empty(); ++count) {
        const char32_t c = takeCharacter(text);
        Utf8::encode(c < ' ' || (c >= 0x7F && c < 0xA0) ? ' ' : c, std::back_inserter(shown));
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

std::string pastLimit(const std::string& subject, std::size_t limit, const std::string& noun) {
    return subject + " is past the limit of " + counted(limit, noun);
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
