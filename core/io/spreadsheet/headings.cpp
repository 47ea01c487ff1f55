#include "io/spreadsheet/headings.h"

#include "text/text.h"

#include <algorithm>
#include <span>

namespace riposte::io {
namespace {

using SheetRows = std::span<const SheetRow>;

bool isNumberCell(const std::string& cell) {
    return CellNumber(cell).isNumber();
}

bool isWordCell(const std::string& cell) {
    return !isMissing(cell) && !isNumberCell(cell);
}

std::string plainLabel(std::string_view cell) {
    std::string label;
    for (const char c : lowerCase(cell.substr(0, 40)))
        if (std::string_view(" .:=_()").find(c) == std::string_view::npos)
            label += c;
        else if (!label.ends_with(' '))
            label += ' ';
    return std::string(trimmed(label));
}

bool isRowsWord(std::string_view word) {
    return isAmong(word, {"name",    "id",     "no",     "#",    "lot",    "item",    "bidder",
                          "buyer",   "seller", "player", "firm", "person", "subject", "company",
                          "country", "region", "state",  "city", "group",  "product", "auction",
                          "label",   "date",   "month",  "year", "index",  "nr",      "sale"});
}

bool isAmountsWord(std::string_view word) {
    return isAmong(word, {"v", "value", "valuation", "bid", "price", "cost", "amount", "type"});
}

bool hasUsualHeading(const SheetRow& row) {
    return !row.cells.empty() && (isRowsWord(labelOf(row)) || isAmountsWord(labelOf(row)));
}

bool numbersAreYears(const SheetRow& row) {
    return std::all_of(row.cells.begin(), row.cells.end(),
                       [](const std::string& cell) { return isYear(cell) || !isNumberCell(cell); });
}

/// A spreadsheet's error such as #DIV/0!, or a mistyped number such as 12O, but not Q1 or 2024-25.
bool isSpoiltNumber(std::string_view cell) {
    if (cell.starts_with("Err:") || cell.starts_with("##") ||
        (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'))))
        return true;
    const auto digits = std::count_if(cell.begin(), cell.end(), isDigit);
    return digits > 0 && digits >= std::count_if(cell.begin(), cell.end(), isAsciiLetter) &&
           (!isAsciiLetter(cell[0]) || isAmong(cell.substr(0, 1), {"O", "o", "l", "I"})) &&
           !(cell.size() > 5 && isYear(cell.substr(0, 4)));
}

/// Whether a cell of `row` that passes the test stands over a number of `below`.
bool standsOverNumber(const SheetRow& row, const SheetRow& below,
                      bool (*test)(const std::string&)) {
    for (std::size_t i = 0; i < std::min(row.cells.size(), below.cells.size()); ++i)
        if (isNumberCell(below.cells[i]) && test(row.cells[i]))
            return true;
    return false;
}

/// Whether a row without numbers is an observation whose value is missing or mistyped, and so does
/// not take the place of `heading`. `below` is the next row with a number.
bool isFailedObservation(const SheetRow& row, const SheetRow& heading, const SheetRow& below) {
    if (hasUsualHeading(row))
        return false;
    if (!standsOverNumber(row, below, [](const std::string& cell) {
            return !isMissing(cell) && !isSpoiltNumber(cell);
        }))
        return !below.cells.empty();
    return heading.line + 1 == row.line && hasUsualHeading(heading) &&
           heading.cells.size() == row.cells.size() &&
           (row.cells.size() == 1 || isWordCell(below.cells[0]));
}

/// Whether the rows with numbers above a row of words, such as "Spring auction, 2024", are titles.
bool areTitles(SheetRows above, const SheetRow& row, SheetRows below) {
    const auto count = std::count_if(above.begin(), above.end(), hasNumber);
    const auto labelled = [](const SheetRow& each) {
        return isWordCell(each.cells[labelIndex(each)]);
    };
    if (count > std::ssize(below) || row.cells.size() < below.front().cells.size() ||
        !std::all_of(above.begin(), above.end(), labelled))
        return false;
    return row.line > above.back().line + 1 || hasUsualHeading(row) ||
           isNumberCell(below.front().cells[0]) ||
           (count == 1 && std::all_of(above.begin(), above.end(), numbersAreYears));
}

/// Whether the first row with numbers is a heading, as "Lot,2023,2024" is.
bool isNumericHeading(const SheetRow& row, SheetRows below, const std::string& fileName) {
    const auto next = std::find_if(below.begin(), below.end(), hasNumber);
    if (next == below.end())
        return false;
    const auto isName = [](const std::string& cell) {
        return isWordCell(cell) && !isSpoiltNumber(cell);
    };
    const bool years = numbersAreYears(row);
    if ((hasUsualHeading(row) && std::none_of(below.begin(), below.end(), hasUsualHeading)) ||
        (isName(row.cells[0]) && isNumberCell(next->cells[0])) ||
        (years && standsOverNumber(row, *next, isName)))
        return true;
    if (!years || numbersAreYears(*next))
        return false;
    if (row.cells[0].empty() && !next->cells[0].empty())
        return true;
    // A bare column that starts with 2000 is taken as it stands if other values are of that size.
    const auto isOfThatSize = [](const SheetRow& each) {
        const double value = CellNumber(each.cells[0]).withPoint.value_or(0);
        return value >= 1000 && value <= 4000;
    };
    if (row.cells.size() == 1 && std::any_of(below.begin(), below.end(), isOfThatSize))
        return false;
    throw InputError(inQuotes(*std::find_if(row.cells.begin(), row.cells.end(), isYear)) +
                         " could be a heading or a value; put a word in each heading, as in "
                         "\"year 2024\", or add a row of headings above the values",
                     fileName, row.line);
}

/// The heading for rows of which the first has a number, where `words` is the row of words above
/// them, if any. That may be only a title, and so may the first rows with years.
SheetRow headingOver(SheetRows rows, const SheetRow& words, const std::string& fileName) {
    constexpr std::ptrdiff_t mostTitles = 3;
    const auto namesYears = [](const SheetRow& row) {
        return isWordCell(row.cells[0]) && hasNumber(row) && numbersAreYears(row);
    };
    const auto data = std::find_if_not(rows.begin(), rows.end(), namesYears);
    const bool dated =
        data != rows.begin() && data != rows.end() && data - rows.begin() <= mostTitles;
    const auto row = dated ? data - 1 : rows.begin();
    // A single cell over several columns is a title, unless the corner beside it is empty.
    const bool fits = filledCells(words) >= std::min<std::size_t>(2, filledCells(*row)) ||
                      (!words.cells.empty() && words.cells[0].empty());
    const bool outranked = dated && !hasUsualHeading(words) && !hasUsualHeading(*data) &&
                           (hasUsualHeading(*row) || isNumberCell(data->cells[0]));
    return (!fits || outranked) && isNumericHeading(*row, {row + 1, rows.end()}, fileName) ? *row
                                                                                           : words;
}

} // namespace

bool isMissing(std::string_view cell) {
    return cell.size() < 16 && std::none_of(cell.begin(), cell.end(), isDigit) &&
           isAmong(trimmed(lowerCase(plainSigns(cell))),
                   {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", ".", "?"});
}

bool hasNumber(const SheetRow& row) {
    return std::any_of(row.cells.begin(), row.cells.end(), isNumberCell);
}

std::size_t filledCells(const SheetRow& row) {
    return row.cells.size() -
           static_cast<std::size_t>(std::count(row.cells.begin(), row.cells.end(), ""));
}

std::size_t labelIndex(const SheetRow& row) {
    std::size_t index = 0;
    while (row.cells[index].empty())
        ++index;
    return index;
}

bool isAside(const SheetRow& row) {
    return row.cells.empty() || row.cells[labelIndex(row)].starts_with("# ");
}

std::string labelOf(const SheetRow& row) {
    return plainLabel(row.cells[labelIndex(row)]);
}

bool isYear(std::string_view cell) {
    return cell.size() == 4 && std::all_of(cell.begin(), cell.end(), isDigit) && cell >= "1900" &&
           cell < "2100";
}

bool namesRows(std::string_view heading) {
    const std::string label = plainLabel(heading);
    const std::string_view last = std::string_view(label).substr(label.rfind(' ') + 1);
    return isRowsWord(label) || isAmong(last, {"id", "no", "nr", "number", "code", "№"}) ||
           heading.ends_with("Id") || (heading.ends_with("ID") && !isAmountsWord(last)) ||
           (label.ends_with("id") && isRowsWord(label.substr(0, label.size() - 2)));
}

bool namesAmounts(std::string_view heading) {
    const std::string label = plainLabel(heading);
    return isAmountsWord(label.substr(0, label.find(' '))) ||
           isAmountsWord(label.substr(label.rfind(' ') + 1));
}

SheetRow findHeading(const std::vector<SheetRow>& rows, const std::string& fileName) {
    const SheetRow none;
    SheetRow heading;
    // Both describe the rows with numbers under the heading found so far.
    auto first = rows.end();
    std::size_t widest = 0;
    auto next = rows.begin();
    for (auto row = rows.begin(); row != rows.end(); ++row) {
        next = std::find_if(std::max(next, row), rows.end(), hasNumber);
        if (next == row) {
            first = std::min(first, row);
            widest = std::max(widest, filledCells(*row));
            if (heading.cells.size() > 1 && filledCells(heading) >= widest)
                break;
        } else if (std::any_of(row->cells.begin(), row->cells.end(), isWordCell) &&
                   !isFailedObservation(*row, heading, next == rows.end() ? none : *next) &&
                   (filledCells(*row) > widest ||
                    (next != rows.end() && areTitles({first, row}, *row, {next, rows.end()})))) {
            heading = *row;
            first = rows.end();
            widest = 0;
        }
    }
    return first == rows.end() ? heading : headingOver({first, rows.end()}, heading, fileName);
}

} // namespace riposte::io
