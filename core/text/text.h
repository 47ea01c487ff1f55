#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace riposte {

/// The text with typeset signs and spaces (−, ′, ≤, ×, ², ７, ...) as they are typed in ASCII.
std::string plainSigns(std::string_view text);

/// Removes the first character of UTF-8 text, which must not be empty, and returns it.
char32_t takeCharacter(std::string_view& text);

inline bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

inline bool isAsciiLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words);

std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// The value of text that is one finite decimal number, and nothing else.
std::optional<double> plainNumber(std::string_view text);

/// The same for each of them. Empty if any is something else.
std::vector<double> plainNumbers(const std::vector<std::string>& texts);

/// A user's text for a message: in quotes, on one line, and shortened if it is long.
std::string inQuotes(std::string_view text);

/// "1,000,000".
std::string grouped(std::size_t count);

/// "1 piece" or "2 pieces".
std::string counted(std::size_t count, const std::string& noun);

/// "the prior is past the limit of 1,000,000 bins".
std::string pastLimit(const std::string& subject, std::size_t limit, const std::string& noun);

/// `; did you mean "theta"?` for the nearest of `known`, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

} // namespace riposte
