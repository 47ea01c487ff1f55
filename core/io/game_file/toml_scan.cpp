#include "io/game_file/toml_scan.h"

#include "text/text.h"

#include <riposte/io/input_error.h>
#include <riposte/model/limits.h>

#include <algorithm>
#include <array>

namespace riposte::io {
namespace {

constexpr std::size_t tomlDepth = 16;
/// Entries outside the long lists. The largest game within the limits has about 200,000.
constexpr std::size_t shortEntries = 250'000;

constexpr std::u32string_view doubleQuotes = U"\"“”„‟«»";
constexpr std::u32string_view singleQuotes = U"'‘’‚";

bool among(std::u32string_view set, char32_t c) {
    return set.find(c) != set.npos;
}

/// Whether a backslash before this text is meant as it stands, as in \beta, and not as TOML's
/// escape for a control character. `prose` also lets \nu and the like win over a line break.
bool isPlainBackslash(std::string_view after, bool prose) {
    const std::string_view word(after.begin(), std::ranges::find_if_not(after, isAsciiLetter));
    static constexpr std::array<std::string_view, 24> commands{
        "tan",   "tau",   "text",       "textbf", "textit", "textrm", "tfrac",  "theta",
        "tilde", "times", "to",         "top",    "rangle", "rceil",  "rfloor", "rho",
        "right", "rm",    "rightarrow", "nabla",  "neg",    "neq",    "notin",  "nu"};
    if (word.empty())
        return isAmong(after.substr(0, 1), {"$", "%", ",", "(", ")", "{", "}"});
    if (word[0] == 't' || word[0] == 'r' || word[0] == 'n')
        return (prose || word[0] != 'n') && std::ranges::find(commands, word) != commands.end();
    if (word[0] == 'u' || word[0] == 'U')
        return after.find_first_not_of("0123456789abcdefABCDEF", 1) <= 4;
    return word != "b" && word != "f";
}

std::string withPlainBackslashes(std::string_view body, bool prose) {
    std::string text;
    for (std::size_t i = 0; i < body.size(); ++i) {
        text += body[i];
        if (body[i] == '\\' && i + 1 < body.size())
            text += isPlainBackslash(body.substr(i + 1), prose) ? '\\' : body[++i];
    }
    return text;
}

class TomlScanner {
public:
    TomlScanner(std::string_view text, const std::string& fileName, std::vector<Comment>* comments)
        : rest_(text), fileName_(fileName), comments_(comments) {
        plain_.reserve(text.size());
    }

    std::string scan() {
        while (!rest_.empty()) {
            std::string_view after = rest_;
            const char32_t c = takeCharacter(after);
            if (c == '#') {
                comment();
            } else if (!lineHasContent_ && rest_.starts_with("```")) {
                // A game copied from a web page may come with its code fence.
                rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
            } else if (among(doubleQuotes, c) || among(singleQuotes, c)) {
                quotedText(among(doubleQuotes, c) ? doubleQuotes : singleQuotes, c >= 0x80);
            } else {
                if (c < 0x80)
                    symbol(static_cast<char>(c));
                else
                    plain_ += plainSigns(rest_.substr(0, rest_.size() - after.size()));
                rest_ = after;
            }
        }
        return std::move(plain_);
    }

private:
    struct Bracket {
        /// The key whose value it is, or lies within.
        std::string key;
        bool isTable = false;
        std::size_t commas = 0;
    };

    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError(cause, fileName_, line_);
    }

    void comment() {
        const std::string_view text = rest_.substr(0, rest_.find('\n'));
        if (comments_ != nullptr)
            comments_->push_back({line_, std::string(trimmed(text)), lineHasContent_});
        plain_ += text;
        rest_.remove_prefix(text.size());
    }

    /// Removes `count` quotes from the text if it starts with them. Only `typeset` allows any but
    /// the first of `quotes`.
    static bool takeQuotes(std::string_view& text, std::u32string_view quotes, std::size_t count,
                           bool typeset) {
        std::string_view after = text;
        for (std::size_t i = 0; i < count; ++i)
            if (after.empty() ||
                !among(typeset ? quotes : quotes.substr(0, 1), takeCharacter(after)))
                return false;
        text = after;
        return true;
    }

    static bool endsValue(std::string_view text) {
        const std::size_t next = text.find_first_not_of(" \t");
        return next == text.npos || std::string_view(",]}#=\n").find(text[next]) != text.npos;
    }

    /// Where a typeset quote may also be a prime or a quotation, the one that closes the string is
    /// the one with nothing more of the value after it.
    bool takeString(std::u32string_view quotes, bool typeset) {
        std::string_view text = rest_;
        const std::size_t count = takeQuotes(text, quotes, 3, typeset) ? 3 : 1;
        if (count == 1)
            takeCharacter(text);
        const std::string delimiter(count, static_cast<char>(quotes[0]));
        const bool escapes = quotes[0] == '"';
        for (const std::string_view start = text;
             !text.empty() && (count == 3 || text[0] != '\n');) {
            std::string_view after = text;
            const bool closes =
                takeQuotes(after, quotes, count, typeset) &&
                (typeset ? endsValue(after) : count == 1 || !after.starts_with(delimiter[0]));
            if (closes) {
                const std::string_view body = start.substr(0, start.size() - text.size());
                plain_.append(delimiter)
                    .append(escapes ? withPlainBackslashes(body, inProse()) : std::string(body))
                    .append(delimiter);
                line_ += static_cast<std::size_t>(std::count(body.begin(), body.end(), '\n'));
                word_ = body.substr(0, 16);
                rest_ = after;
                return true;
            }
            if (takeCharacter(text) == '\\' && escapes && !text.empty())
                takeCharacter(text);
        }
        return false;
    }

    /// A saved formula may hold "\n" for a line break, and any name may follow it.
    [[nodiscard]] bool inProse() const {
        return isAmong(key_, {"title", "description", "name", "names", "type", "source", "answer",
                              "group"}) ||
               within("labels");
    }

    void quotedText(std::u32string_view quotes, bool typeset) {
        lineHasContent_ = true;
        if (!(!typeset && takeString(quotes, false)) && !takeString(quotes, true))
            fail("a quotation mark is not closed");
    }

    void symbol(char c) {
        plain_ += c;
        if (c == '\n') {
            ++line_;
            lineHasContent_ = false;
        } else if (c != ' ' && c != '\t') {
            lineHasContent_ = true;
        }
        if (c == '.' && ++dots_ > tomlDepth)
            fail(pastLimit("a dotted key", tomlDepth, "level") + " of nesting");
        if (c == '.' && key_.empty() &&
            !(word_ == "player" && !open_.empty() && !open_.back().isTable))
            countShortEntry();
        if (std::string_view("=[]{},\n").find(c) == std::string_view::npos) {
            if (c == '.')
                word_.clear();
            else if (c != ' ' && c != '\t' && word_.size() < 16)
                word_ += c;
            return;
        }
        punctuation(c);
        word_.clear();
        dots_ = 0;
    }

    void punctuation(char c) {
        if (c == '=') {
            key_ = word_.empty() ? "?" : word_;
            countEntry();
        } else if (c == '[' || c == '{') {
            open_.push_back({key_, c == '{'});
            if (open_.size() > tomlDepth)
                fail("the brackets are past the limit of " + counted(tomlDepth, "level") +
                     " of nesting");
            countEntry();
            if (c == '{')
                key_.clear();
        } else if ((c == ']' || c == '}') && !open_.empty()) {
            key_ = open_.back().key;
            if (key_.empty() && !word_.empty())
                startSection();
            open_.pop_back();
        } else if (c == ',' && !open_.empty()) {
            comma(open_.back());
        } else if (c == '\n' && open_.empty()) {
            key_.clear();
        }
    }

    /// A seed's pieces may also be written as [[player.seed]] sections.
    void startSection() {
        seedSections_ = word_ == "seed" ? seedSections_ + 1 : 0;
        if (seedSections_ > limits::pieces)
            fail(pastLimit("the seed", limits::pieces, "piece"));
        section_ = word_;
    }

    void comma(Bracket& bracket) {
        ++bracket.commas;
        if (bracket.isTable) {
            key_.clear();
            return;
        }
        key_ = bracket.key;
        countEntry();
        // The margins allow the extra edge and a comma after the last entry.
        if ((key_ == "edges" || key_ == "weights") && bracket.commas > limits::bins + 1)
            fail(pastLimit("the prior", limits::bins, "bin"));
        if ((key_ == "values" || key_ == "names") && bracket.commas > limits::listed)
            fail("the list is past the limit of " + grouped(limits::listed) + " entries");
        if ((key_ == "seed" && bracket.commas > limits::pieces) ||
            (key_ == "points" && bracket.commas > 2 * limits::pieces))
            fail(pastLimit("the seed", limits::pieces, "piece"));
    }

    [[nodiscard]] bool within(std::string_view key) const {
        return std::any_of(open_.begin(), open_.end(),
                           [key](const Bracket& bracket) { return bracket.key == key; });
    }

    /// Counts each key, bracket and comma, as each costs the parser about one node.
    void countEntry() {
        if (within("edges") || within("weights") || within("points") || within("seed") ||
            within("values") || within("names") || section_ == "seed") {
            if (++long_ > 12 * limits::pieces)
                fail(pastLimit("the file", limits::pieces, "piece") + " or bins");
        } else if (key_ == "matrix" || key_ == "joint") {
            // The margin allows for each row's bracket, and for a comma after its last entry.
            if (++matrixEntries_ > 3 * (limits::matrixEntries + 2 * limits::listed))
                fail("the matrices are past the limit of " + grouped(limits::matrixEntries) +
                     " entries each");
        } else {
            countShortEntry();
        }
    }

    void countShortEntry() {
        if (++short_ > shortEntries) {
            if (section_ == "parameters" || within("parameters"))
                fail(pastLimit("the game", limits::parameters, "parameter"));
            if (section_ == "cases" || section_ == "table" || within("cases") || within("table"))
                fail(pastLimit("the payoff", limits::cases, "case"));
            fail("the file is past the limit of " + grouped(shortEntries) +
                 " entries outside priors and seeds");
        }
    }

    std::string_view rest_;
    const std::string& fileName_;
    std::vector<Comment>* comments_;
    std::string plain_;
    std::size_t line_ = 1;
    bool lineHasContent_ = false;
    /// The last word of the latest [header], the word being read, and the key whose value is.
    std::string section_;
    std::string word_;
    std::string key_;
    std::vector<Bracket> open_;
    std::size_t dots_ = 0;
    std::size_t seedSections_ = 0;
    std::size_t long_ = 0;
    std::size_t short_ = 0;
    std::size_t matrixEntries_ = 0;
};

} // namespace

std::string scanToml(std::string_view text, const std::string& fileName,
                     std::vector<Comment>* comments) {
    return TomlScanner(text, fileName, comments).scan();
}

} // namespace riposte::io
