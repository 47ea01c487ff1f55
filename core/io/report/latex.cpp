#include "io/report/latex.h"

#include "text/text.h"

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

std::string latexTable(Table table) {
    for (std::vector<std::string>& row : table)
        for (std::string& cell : row)
            cell = plainNumber(cell) && cell.find_first_of("+E") == cell.npos ? latexNumber(cell)
                                                                              : latexText(cell);
    return latexArray(table);
}

std::string latexArray(const Table& table) {
    std::string latex = "\\begin{array}{ll}\n";
    for (const std::vector<std::string>& row : table)
        latex += "  " + joined(row, " & ") +
                 (&row == &table.front()  ? " \\\\ \\hline\n"
                  : &row == &table.back() ? "\n"
                                          : " \\\\\n");
    return latex + "\\end{array}";
}

} // namespace riposte::io
