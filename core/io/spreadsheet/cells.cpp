#include "io/spreadsheet/cells.h"

#include "text/text.h"

#include <riposte/io/format.h>

#include <algorithm>

namespace riposte::io {
namespace {

/// As many as a spreadsheet has.
constexpr std::size_t maxColumns = 16'384;

/// Removes one cell from the text, up to its separator or line end.
std::string takeCell(std::string_view& text, char separator, const std::string& fileName,
                     std::size_t& line) {
    while (!text.empty() && text[0] == ' ')
        text.remove_prefix(1);
    std::string cell;
    if (text.starts_with('"')) {
        do {
            const std::size_t end = text.find('"', 1);
            if (end == text.npos)
                throw InputError("a quotation mark is not closed", fileName, line);
            cell.append(text.substr(1, end));
            text.remove_prefix(end + 1);
        } while (text.starts_with('"'));
        cell.pop_back();
        line += static_cast<std::size_t>(std::count(cell.begin(), cell.end(), '\n'));
    }
    const auto ends = [separator](char c) { return c == separator || c == '\n'; };
    const auto length =
        static_cast<std::size_t>(std::find_if(text.begin(), text.end(), ends) - text.begin());
    cell.append(text.substr(0, length));
    text.remove_prefix(length);
    return std::string(trimmed(cell));
}

bool stripAround(std::string_view& text, std::string_view prefix, std::string_view suffix) {
    if (text.size() < prefix.size() + suffix.size() || !text.starts_with(prefix) ||
        !text.ends_with(suffix))
        return false;
    text = trimmed(text.substr(prefix.size(), text.size() - prefix.size() - suffix.size()));
    return true;
}

/// The digits of "1,234,567" or "12,34,567", or nothing if the groups are not those of a number.
std::optional<std::string> ungrouped(std::string_view whole, char groupMark) {
    const std::size_t first = whole.find_first_not_of("0123456789");
    if (first == whole.npos)
        return std::string(whole);
    const char mark = whole[first];
    if ((mark != groupMark && mark != ' ' && mark != '\'') || first == 0 || first > 3 ||
        whole[0] == '0')
        return {};
    std::string digits(whole.substr(0, first));
    for (whole.remove_prefix(first); !whole.empty();) {
        const std::string_view group = whole.substr(1, whole.find(mark, 1) - 1);
        whole.remove_prefix(group.size() + 1);
        const bool lakh = group.size() == 2 && mark == ',' && !whole.empty();
        if ((group.size() != 3 && !lakh) || !std::all_of(group.begin(), group.end(), isDigit))
            return {};
        digits += group;
    }
    return digits;
}

std::optional<double> unsignedNumber(std::string_view text, char decimalMark, bool percent) {
    const std::size_t exponent = std::min(text.find_first_of("eE"), text.size());
    const std::size_t end = std::min(text.find(decimalMark), exponent);
    const std::optional<std::string> whole =
        ungrouped(text.substr(0, end), decimalMark == '.' ? ',' : '.');
    if (!whole)
        return {};
    std::string rest(text.substr(end));
    if (rest.starts_with(decimalMark))
        rest[0] = '.';
    return plainNumber(*whole + rest + (percent ? "e-2" : ""));
}

} // namespace

void forEachRow(std::string_view text, char separator, const std::string& fileName,
                const RowVisitor& visit) {
    SheetRow row;
    for (std::size_t line = 1; !text.empty(); ++line) {
        row.line = line;
        row.cells.clear();
        row.text = text;
        for (bool more = true; more;) {
            row.cells.push_back(takeCell(text, separator, fileName, line));
            if (row.cells.size() > maxColumns)
                throw InputError(pastLimit("the row", maxColumns, "column"), fileName, line);
            more = !text.empty() && text[0] != '\n';
            text.remove_prefix(text.empty() ? 0 : 1);
        }
        row.text.remove_suffix(text.size());
        if (separator == ' ' && row.cells.back().empty())
            row.cells.pop_back();
        if (std::all_of(row.cells.begin(), row.cells.end(),
                        [](const std::string& cell) { return cell.empty(); }))
            row.cells.clear();
        if (!visit(row))
            return;
    }
}

CellNumber::CellNumber(std::string_view cell) {
    if (cell.empty() || isAsciiLetter(cell[0]))
        return;
    const bool fullWidth = cell.find(std::string_view("０").substr(0, 2)) != cell.npos;
    if (cell.size() > 100 || (!fullWidth && std::none_of(cell.begin(), cell.end(), isDigit)))
        return;
    // Most cells are plain, and only a point before three digits could be a mark of thousands.
    const std::size_t point = cell.find('.');
    if (isDigit(cell[0]) && cell.find_first_not_of("0123456789.") == cell.npos &&
        (point == cell.npos || (point == cell.rfind('.') && point + 4 != cell.size()))) {
        withPoint = plainNumber(cell);
        withComma = point == cell.npos ? withPoint : std::nullopt;
        return;
    }
    const std::string plain = plainSigns(cell);
    std::string_view text = trimmed(plain);
    // The two ways in which a spreadsheet keeps a number as text.
    if (!stripAround(text, "=\"", "\""))
        stripAround(text, "'", "");
    bool negative = stripAround(text, "(", ")") || stripAround(text, "-", "");
    // The Japanese and Korean code pages have their currency where ASCII has a backslash.
    for (const std::string_view sign : {"$", "€", "£", "¥", "₹", "￥", "円", "元", "₩", "￦", "원",
                                        "₽", "руб.", "zł", "Kč", "\\"})
        if (stripAround(text, sign, "") || stripAround(text, "", sign))
            break;
    if (!negative && !stripAround(text, "+", ""))
        negative = stripAround(text, "-", "") || stripAround(text, "", "-");
    const bool percent = stripAround(text, "", "%");
    withPoint = unsignedNumber(text, '.', percent);
    withComma = unsignedNumber(text, ',', percent);
    for (std::optional<double>* number : {&withPoint, &withComma})
        if (negative && *number)
            **number = 0 - **number;
}

std::optional<double> CellNumber::value(DecimalMark mark) const {
    if (mark == DecimalMark::Detect)
        return withPoint == withComma ? withPoint : std::nullopt;
    return mark == DecimalMark::Point ? withPoint : withComma;
}

void MarkEvidence::add(const CellNumber& number) {
    point = point || (number.withPoint && !number.withComma);
    comma = comma || (number.withComma && !number.withPoint);
}

DecimalMark MarkEvidence::mark(DecimalMark otherwise) const {
    return point == comma ? otherwise : point ? DecimalMark::Point : DecimalMark::Comma;
}

std::string cellProblem(std::string_view cell, DecimalMark mark) {
    const CellNumber number(cell);
    if (!number.isNumber())
        return inQuotes(cell) + " is not a number";
    if (number.withPoint && number.withComma)
        return inQuotes(cell) + " could be " + exactNumber(*number.withPoint) + " or " +
               exactNumber(*number.withComma) +
               "; say whether the decimal mark is a point or a comma";
    return inQuotes(cell) + " has a decimal " + (number.withPoint ? "point" : "comma") +
           (mark == DecimalMark::Detect ? ", but other numbers here do not"
            : number.withPoint          ? ", where a comma was expected"
                                        : ", where a point was expected");
}

} // namespace riposte::io
