#include "recognition/letters.h"

#include "text/text.h"

#include <algorithm>
#include <array>
#include <optional>

namespace riposte::recognition {
namespace {

/// A sign, and the name of LaTeX's command for it.
struct Sign {
    std::string_view command;
    std::string_view glyph;
};

/// Omicron and the other capitals look like Latin letters, and LaTeX has no commands for them.
constexpr auto greekAlphabet = std::to_array<Sign>(
    {{"alpha", "α"}, {"beta", "β"},   {"gamma", "γ"},   {"delta", "δ"}, {"zeta", "ζ"},
     {"eta", "η"},   {"theta", "θ"},  {"iota", "ι"},    {"kappa", "κ"}, {"lambda", "λ"},
     {"mu", "μ"},    {"nu", "ν"},     {"xi", "ξ"},      {"pi", "π"},    {"rho", "ρ"},
     {"sigma", "σ"}, {"tau", "τ"},    {"upsilon", "υ"}, {"phi", "φ"},   {"chi", "χ"},
     {"psi", "ψ"},   {"omega", "ω"},  {"Gamma", "Γ"},   {"Delta", "Δ"}, {"Theta", "Θ"},
     {"Xi", "Ξ"},    {"Lambda", "Λ"}, {"Pi", "Π"},      {"Sigma", "Σ"}, {"Phi", "Φ"},
     {"Psi", "Ψ"},   {"Omega", "Ω"},  {"Upsilon", "Υ"}});

/// The other signs that pdfLaTeX has only in mathematics mode.
constexpr auto mathematicalSigns = std::to_array<Sign>({{"varepsilon", "ε"},
                                                        {"le", "≤"},
                                                        {"ge", "≥"},
                                                        {"ne", "≠"},
                                                        {"approx", "≈"},
                                                        {"infty", "∞"},
                                                        {"surd", "√"},
                                                        {"prime", "′"}});

/// What stands for the signs that are commands in LaTeX's text, or that its fonts replace.
constexpr auto textSigns = std::to_array<Sign>({{"textbackslash", "\\"},
                                                {"textasciicircum", "^"},
                                                {"textasciitilde", "~"},
                                                {"textless", "<"},
                                                {"textgreater", ">"},
                                                {"textbar", "|"},
                                                {"textendash", "−"}});

template <std::size_t size>
const Sign* leadingSign(const std::array<Sign, size>& signs, std::string_view text) {
    const auto found = std::ranges::find_if(
        signs, [text](const Sign& sign) { return text.starts_with(sign.glyph); });
    return found == signs.end() ? nullptr : &*found;
}

bool allDigits(std::string_view text) {
    return text.find_first_not_of("0123456789") == text.npos;
}

struct GreekName {
    Sign letter;
    std::string_view index;
};

std::optional<GreekName> greekNameOf(std::string_view name) {
    for (const Sign& letter : greekAlphabet) {
        if (!name.starts_with(letter.command))
            continue;
        const std::string_view rest = name.substr(letter.command.size());
        if (allDigits(rest))
            return GreekName{letter, rest};
        if (rest.size() > 1 && rest.front() == '_')
            return GreekName{letter, rest.substr(1)};
    }
    return {};
}

} // namespace

std::string shownName(std::string_view name) {
    constexpr std::array lowered{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
    const std::optional<GreekName> greek = greekNameOf(name);
    if (!greek)
        return std::string(name);
    std::string shown(greek->letter.glyph);
    if (!allDigits(greek->index))
        return shown.append("_").append(greek->index);
    for (const char digit : greek->index)
        shown += lowered.at(static_cast<std::size_t>(digit - '0'));
    return shown;
}

std::string latexName(std::string_view name) {
    if (const std::optional<GreekName> greek = greekNameOf(name)) {
        const std::string index =
            allDigits(greek->index) ? std::string(greek->index) : latexName(greek->index);
        return "\\" + std::string(greek->letter.command) +
               (index.empty() ? "" : "_{" + index + "}");
    }
    return name.size() == 1 && isAsciiLetter(name[0]) ? std::string(name) : latexText(name);
}

std::string latexText(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const Sign* sign = leadingSign(greekAlphabet, text);
        sign = sign != nullptr ? sign : leadingSign(mathematicalSigns, text);
        if (sign != nullptr)
            escaped.append("\\ensuremath{\\").append(sign->command).append("}");
        else if (sign = leadingSign(textSigns, text); sign != nullptr)
            escaped.append("\\").append(sign->command).append("{}");
        else if (std::string_view("#$%&_{}").find(text.front()) != text.npos)
            escaped.append("\\").append(1, text.front());
        else
            escaped += static_cast<unsigned char>(text.front()) < ' ' ? ' ' : text.front();
        text.remove_prefix(sign != nullptr ? sign->glyph.size() : 1);
    }
    return "\\text{" + escaped + "}";
}

std::string latexLines(const std::vector<std::string>& lines) {
    if (lines.size() <= 1)
        return lines.empty() ? "" : lines.front();
    std::string latex = "\\begin{aligned}\n";
    for (const std::string& line : lines)
        latex += "& " + line + (&line == &lines.back() ? "\n" : " \\\\\n");
    return latex + "\\end{aligned}";
}

} // namespace riposte::recognition
