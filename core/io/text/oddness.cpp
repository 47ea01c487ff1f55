#include "io/text/oddness.h"

#include "text/text.h"

#include <algorithm>
#include <array>

namespace riposte::io {
namespace {

enum class Glyph { Break, Digit, Plain, Accented, Alphabet, Ideograph, Sign, Unused };

bool isIn(char32_t c, std::u32string_view characters) {
    return characters.find(c) != std::u32string_view::npos;
}

Glyph glyphOf(char32_t c) {
    if (c < 0x80) {
        const bool letter = (c | 0x20U) >= 'a' && (c | 0x20U) <= 'z';
        return letter ? Glyph::Plain : c >= '0' && c <= '9' ? Glyph::Digit : Glyph::Break;
    }
    if (isIn(c, U"\u00A0‘’“”„–—…«»№") || (c >= 0x3000 && c < 0x3020) ||
        (c >= 0xFF01 && c <= 0xFF5E))
        return Glyph::Break;
    // Controls, half-width kana and private use, and signs that are only fillers of a code page.
    if (c < 0xA0 || (c >= 0xE000 && c < 0xF900) || (c >= 0xFF61 && c < 0xFFE0) || c == 0xFFFD ||
        isIn(c, U"¤¦¨¬\u00AD¯¸ƒˆ˜ˇ˘˙˛˝‚†‡‹›"))
        return Glyph::Unused;
    if (c >= 0xC0 && c < 0x250 && !isIn(c, U"×÷"))
        return Glyph::Accented;
    if (c >= 0x370 && c < 0x1000)
        return Glyph::Alphabet;
    return c >= 0x3040 && c < 0xFB00 ? Glyph::Ideograph : Glyph::Sign;
}

bool isLetterGlyph(Glyph glyph) {
    return glyph >= Glyph::Plain && glyph <= Glyph::Ideograph;
}

std::size_t oddnessOfPair(char32_t first, char32_t second) {
    const Glyph a = glyphOf(first);
    const Glyph b = glyphOf(second);
    const auto [lower, higher] = std::minmax(a, b);
    if (b == Glyph::Unused)
        return 2;
    // The second byte of a Japanese or Chinese character may be one of these.
    if (first >= 0x80 && a != Glyph::Ideograph && isIn(second, U"\\^`{~@"))
        return 1;
    if ((isIn(first, U"–—") && second >= 0x80 && isLetterGlyph(b)) ||
        (a == Glyph::Alphabet && second == U'“'))
        return 1;
    // These stand for ě, ň, ő, č and ć in Central Europe, where Western languages would not have
    // them.
    if ((isIn(first, U"ìòÈ") && b == Glyph::Plain && second >= 'a') ||
        (first == U'õ' && second != 'e') || (second == U'è' && isIn(first, U"ae")) ||
        (first == 'i' && second == U'æ'))
        return 1;
    if (higher == Glyph::Sign)
        return lower == Glyph::Sign || isLetterGlyph(lower) ? 2 : 0;
    // "£5" read as Central European is "Ł5".
    if (b == Glyph::Digit)
        return a == Glyph::Accented || a == Glyph::Alphabet ? 1 : 0;
    if (!isLetterGlyph(a) || !isLetterGlyph(b))
        return 0;
    if (a != b)
        return higher == Glyph::Accented ? 0 : higher == Glyph::Ideograph ? 1 : 2;
    const bool capitalAfterSmall =
        first >= U'а' && first <= U'я' && second >= U'А' && second <= U'Я';
    return capitalAfterSmall ? 2 : 0;
}

std::size_t oddnessOfWord(std::u32string_view word) {
    static constexpr std::array<std::u32string_view, 15> languages{
        U"àâæçéèêëîïôœùûüÿÀÂÆÇÉÈÊËÎÏÔŒÙÛÜŸ",
        U"äöüßéÄÖÜÉ",
        U"áéíñóúüÁÉÍÑÓÚÜ",
        U"áâãàçéêíóôõúÁÂÃÀÇÉÊÍÓÔÕÚ",
        U"àèéìíòóùïçÀÈÉÌÍÒÓÙÏÇ",
        U"åæøäöéÅÆØÄÖÉ",
        U"áðéíóúýþæöÁÐÉÍÓÚÝÞÆÖ",
        U"äöõüšžÄÖÕÜŠŽ",
        U"ąćęłńóśźżĄĆĘŁŃÓŚŹŻ",
        U"áčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ",
        U"áäčďéíĺľňóôšťúýžÁÄČĎÉÍĹĽŇÓÔŠŤÚÝŽ",
        U"áéíóöőúüűÁÉÍÓÖŐÚÜŰ",
        U"čćđšžČĆĐŠŽ",
        U"ăâîşţĂÂÎŞŢ",
        U"çğıöşüâÇĞİÖŞÜ"};
    std::u32string accented;
    for (const char32_t c : word)
        if (glyphOf(c) == Glyph::Accented)
            accented += c;
    // A currency sign read as Cyrillic is a letter of the Balkans that stands alone.
    if (word.size() == 1 && isIn(word[0], U"ЂЈҐŁĄ"))
        return 1;
    if (accented.empty())
        return 0;
    const auto hasAll = [&accented](std::u32string_view letters) {
        return accented.find_first_not_of(letters) == std::u32string::npos;
    };
    return (std::ranges::any_of(languages, hasAll) ? 0 : 1) +
           (accented.size() > 1 && accented.size() == word.size() ? word.size() : 0);
}

} // namespace

std::size_t oddness(std::string_view text) {
    std::size_t count = 0;
    std::u32string word;
    for (char32_t previous = ' '; !text.empty();) {
        const char32_t c = takeCharacter(text);
        count += oddnessOfPair(previous, c);
        previous = c;
        if (isLetterGlyph(glyphOf(c))) {
            word += c;
        } else {
            count += oddnessOfWord(word);
            word.clear();
        }
    }
    return count + oddnessOfWord(word);
}

} // namespace riposte::io
