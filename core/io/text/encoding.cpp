#include "io/text/encoding.h"

#include "io/text/oddness.h"
#include "text/text.h"

#include <riposte/io/input_error.h>

#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <limits>
#include <memory>

namespace riposte::io {
namespace {

using namespace std::string_view_literals;

class Converter {
public:
    explicit Converter(const std::string& encoding)
        : handle_(iconv_open("UTF-8", encoding.c_str())) {}
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() {
        if (known())
            iconv_close(handle_);
    }

    [[nodiscard]] bool known() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

    /// Moves bytes to `text` as UTF-8, up to the first that is not of this encoding.
    void take(std::string_view& bytes, std::string& text) {
        for (bool more = known(); more;) {
            char* from = const_cast<char*>(bytes.data());
            std::size_t left = bytes.size();
            char* to = block_.data();
            std::size_t room = block_.size();
            more = iconv(handle_, &from, &left, &to, &room) == std::string::npos && errno == E2BIG;
            // Some converters hold a letter back, in case an accent follows.
            if (!more)
                iconv(handle_, nullptr, nullptr, &to, &room);
            text.append(block_.data(), to);
            bytes.remove_prefix(bytes.size() - left);
        }
    }

private:
    iconv_t handle_;
    std::array<char, 16'384> block_{};
};

struct CodePage {
    const char* name;
    const char* script;
    /// The detector's names for it and its near relatives, each between spaces.
    std::string_view detectedAs;
    /// Whether it is tried even if the detector does not name it.
    bool common = false;
    /// For two bytes a character: the first bytes of those in everyday use.
    std::array<std::pair<int, int>, 2> everyday{};
};

/// Where two read equally well and the detector names neither, the earlier is taken. Korean's
/// everyday bytes are a part of Chinese's, so text that keeps to them is more likely Korean. The
/// detector is not heeded on Central European, which it takes lists of Western names for.
constexpr std::array<CodePage, 14> codePages{{
    {"CP1252", "Western European", " WINDOWS-1252 ISO-8859-1 ISO-8859-15 ", true},
    {"CP1250", "Central European", "", true},
    {"CP1251", "Cyrillic", " WINDOWS-1251 MAC-CYRILLIC ", true},
    {"CP932", "Japanese", " SHIFT_JIS ", true, {{{0x81, 0x83}, {0x88, 0x98}}}},
    {"CP949", "Korean", " UHC EUC-KR ", true, {{{0xA1, 0xA3}, {0xB0, 0xC8}}}},
    {"GBK", "Simplified Chinese", " GB18030 ", true, {{{0xA1, 0xA3}, {0xB0, 0xD7}}}},
    {"CP950", "Traditional Chinese", " BIG5 ", false, {{{0xA1, 0xA2}, {0xA4, 0xC6}}}},
    {"EUC-JP", "Japanese", " EUC-JP ", false, {{{0xA1, 0xA5}, {0xB0, 0xCF}}}},
    {"KOI8-R", "Cyrillic", " KOI8-R "},
    {"CP1253", "Greek", " WINDOWS-1253 ISO-8859-7 "},
    {"CP1254", "Turkish", " ISO-8859-9 "},
    {"CP1255", "Hebrew", " WINDOWS-1255 ISO-8859-8 "},
    {"CP1256", "Arabic", " WINDOWS-1256 "},
    {"CP874", "Thai", " TIS-620 ISO-8859-11 "},
}};

bool isHighByte(char c) {
    return static_cast<unsigned char>(c) >= 0x80;
}

/// The encoding of Unicode text that is not UTF-8, or else nothing. Without a byte-order mark,
/// UTF-16 shows in the zero half of each ASCII character.
std::string wideEncodingOf(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        return bytes[0] == 0 ? "UTF-32BE" : "UTF-32LE";
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
        return bytes[0] == '\xFE' ? "UTF-16BE" : "UTF-16LE";
    const std::string_view start = bytes.substr(0, 256);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i)
        zeros[i % 2] += start[i] == 0 ? 1 : 0;
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more > start.size() / 4 && fewer <= more / 8)
        return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
    return {};
}

/// The first lines that are not plain ASCII. The rest says nothing of the code page.
std::string tellingLines(std::string_view bytes) {
    constexpr std::size_t enough = 65'536;
    std::string lines;
    while (!bytes.empty() && lines.size() < enough) {
        const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
        if (std::any_of(line.begin(), line.end(), isHighByte))
            lines.append(line).append("\n");
        bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
    }
    return lines;
}

std::string detectedName(std::string_view bytes) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    // It withholds its verdict until it has seen a number of characters, even the same ones.
    constexpr std::size_t enough = 1024;
    for (std::size_t seen = 0; seen < enough; seen += bytes.size() + 1)
        uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    return uchardet_get_charset(detector.get());
}

/// Bytes that are not of the encoding are read as Windows-1252, which is what pasting between
/// files leaves. `strays` counts them.
std::string convertLeniently(std::string_view bytes, const char* encoding, std::size_t& strays) {
    Converter converter(encoding);
    Converter western(codePages[0].name);
    std::string text;
    for (converter.take(bytes, text); !bytes.empty(); converter.take(bytes, text)) {
        std::string_view stray = bytes.substr(0, 1);
        western.take(stray, text);
        text += stray.empty() ? "" : "\uFFFD";
        bytes.remove_prefix(1);
        ++strays;
    }
    return text;
}

std::size_t rareCharacters(std::string_view bytes, const CodePage& page) {
    std::size_t count = 0;
    for (std::size_t i = 0; page.everyday[0].first != 0 && i + 1 < bytes.size(); ++i) {
        if (!isHighByte(bytes[i]))
            continue;
        const int first = static_cast<unsigned char>(bytes[i++]);
        const auto holds = [first](auto range) {
            return first >= range.first && first <= range.second;
        };
        count += std::any_of(page.everyday.begin(), page.everyday.end(), holds) ? 0 : 1;
    }
    return count;
}

/// A detector needs sentences, and a table may have only a few names. So each likely code page is
/// tried, the one that reads least oddly is taken, and the detector settles ties.
DecodedText guessCodePage(std::string_view bytes) {
    constexpr std::size_t oddnessOfStray = 4;
    constexpr std::size_t fewestForUncommon = 24;
    const std::string sample = tellingLines(bytes);
    const std::string detected = " " + detectedName(sample) + " ";
    const auto high = static_cast<std::size_t>(std::ranges::count_if(sample, isHighByte));
    const CodePage* best = codePages.data();
    std::pair least{std::numeric_limits<std::size_t>::max(), true};
    for (const CodePage& page : codePages) {
        const bool named = page.detectedAs.find(detected) != std::string_view::npos &&
                           (page.common || high >= fewestForUncommon);
        if (!named && !page.common)
            continue;
        std::size_t strays = 0;
        const std::string text = convertLeniently(sample, page.name, strays);
        const std::pair rank{oddness(text) + oddnessOfStray * strays + rareCharacters(sample, page),
                             !named};
        if (rank < least) {
            least = rank;
            best = &page;
        }
    }
    std::size_t strays = 0;
    const std::string asUtf8 = convertLeniently(sample, "UTF-8", strays);
    if (bytes.starts_with("\uFEFF") || (3 * strays <= high && oddness(asUtf8) <= least.first))
        return {convertLeniently(bytes, "UTF-8", strays),
                "The file is UTF-8 but for some bytes, which were guessed to be CP1252 (Western "
                "European)."};
    return {convertLeniently(bytes, best->name, strays),
            std::string("The file is not Unicode, and its code page was guessed to be ") +
                best->name + " (" + best->script + ")."};
}

void plainLineEnds(std::string& text) {
    std::size_t kept = 0;
    char previous = 0;
    for (const char c : text) {
        if (c != '\n' || previous != '\r')
            text[kept++] = c == '\r' ? '\n' : c;
        previous = c;
    }
    text.resize(kept);
}

} // namespace

DecodedText decodeText(std::string_view bytes, const std::string& fileName,
                       const std::string& encoding) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError("this is a workbook or an archive; save it as plain text", fileName, 1);
    const std::string stated = encoding.empty() ? wideEncodingOf(bytes) : encoding;
    Converter converter(stated.empty() ? "UTF-8" : stated);
    if (!converter.known())
        throw InputError(inQuotes(stated) + " is not a known encoding, such as cp1251 or gbk",
                         fileName, 1);
    DecodedText decoded;
    std::string& text = decoded.text;
    text.reserve(bytes.size());
    std::string_view rest = bytes;
    converter.take(rest, text);
    if (!rest.empty() && stated.empty())
        decoded = guessCodePage(bytes);
    plainLineEnds(text);
    const auto fail = [&](const std::string& cause, std::size_t at) {
        const std::string_view before = std::string_view(text).substr(0, at);
        throw InputError(cause, fileName,
                         1 + static_cast<std::size_t>(std::ranges::count(before, '\n')));
    };
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
        fail("this is not a text file: it has a zero byte", zero);
    if (!rest.empty() && !stated.empty())
        fail(encoding.empty() ? "the file's Unicode text is damaged or cut short"
                              : "the text is not in " + inQuotes(encoding),
             text.size());
    constexpr std::string_view orderMark = "\uFEFF";
    std::size_t start = 0;
    while (std::string_view(text).substr(start).starts_with(orderMark))
        start += orderMark.size();
    text.erase(0, start);
    // DOS marked the end of a file.
    if (text.ends_with('\x1A'))
        text.pop_back();
    return decoded;
}

} // namespace riposte::io
