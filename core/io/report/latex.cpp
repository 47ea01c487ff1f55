#include "io/report/latex.h"

namespace riposte::io {

std::string latexNumber(const std::string& number) {
    if (number.starts_with('-'))
        return "-" + latexNumber(number.substr(1));
    if (const std::size_t bar = number.find('/'); bar != number.npos)
        return "\\frac{" + number.substr(0, bar) + "}{" + number.substr(bar + 1) + "}";
    if (const std::size_t e = number.find('e'); e != number.npos)
        return number.substr(0, e) + " \\times 10^{" + number.substr(e + 1) + "}";
    return number;
}

std::string latexText(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        if (std::string_view("#$%&_{}").find(c) != std::string_view::npos)
            escaped.append("\\").append(1, c);
        else if (c == '\\')
            escaped += "\\textbackslash{}";
        else if (c == '^' || c == '~')
            escaped += c == '^' ? "\\textasciicircum{}" : "\\textasciitilde{}";
        else
            escaped += c == '\n' ? ' ' : c;
    }
    return "\\text{" + escaped + "}";
}

} // namespace riposte::io
