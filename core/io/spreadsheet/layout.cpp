#include "io/spreadsheet/layout.h"

#include "io/spreadsheet/headings.h"
#include "text/text.h"

#include <algorithm>

namespace riposte::io {
namespace {

/// The separator and the heading are judged on this many rows from the top.
constexpr std::size_t sampledRows = 1000;

/// Lines such as 12,5 are one number each, or two.
bool commasAreInNumbers(const std::vector<SheetRow>& rows, DecimalMark mark,
                        const std::string& fileName) {
    const SheetRow* first = nullptr;
    const SheetRow* heading = nullptr;
    bool shown = false;
    bool allUnderOne = true;
    std::ptrdiff_t balance = 0;
    for (const SheetRow& row : rows) {
        const bool whole = CellNumber(joined(row.cells, ",")).isNumber();
        // Titles and headings may hold numbers too, but do not start with one.
        if (first == nullptr && !whole && !isDigit(row.cells[0][0]) &&
            !std::all_of(row.cells.begin(), row.cells.end(), isMissing) &&
            (heading == nullptr || !row.cells[0].starts_with('#'))) {
            heading = &row;
            balance = hasNumber(row) ? balance - 1 : 0;
            continue;
        }
        if (!hasNumber(row))
            continue;
        first = first == nullptr ? &row : first;
        balance += whole ? 1 : -1;
        const std::string& last = row.cells.back();
        shown = shown || row.cells.size() == 1 ||
                (last.size() > 1 && last[0] == '0' && isDigit(last[1]));
        allUnderOne = allUnderOne && row.cells[0] == "0";
    }
    if (first == nullptr || balance <= 0)
        return false;
    if (heading != nullptr && heading->cells.size() == 1)
        return true;
    if (mark != DecimalMark::Detect)
        return mark == DecimalMark::Comma;
    if (heading != nullptr || shown || allUnderOne)
        return heading == nullptr || allUnderOne;
    throw InputError(inQuotes(joined(first->cells, ",")) +
                         " could be one number or two; add a heading, or say whether the "
                         "decimal mark is a point or a comma",
                     fileName, first->line);
}

/// The row of words just above the first number, or else the end.
auto wordsAboveNumbers(const std::vector<SheetRow>& rows) {
    const auto first = std::find_if(rows.begin(), rows.end(), hasNumber);
    return first == rows.begin() || first == rows.end() ? rows.end() : first - 1;
}

/// Whether the first cells go up by one from row to row.
bool areCounted(std::span<const SheetRow> rows) {
    const auto breaksCount = [](const SheetRow& row, const SheetRow& next) {
        const std::optional<double> number = plainNumber(row.cells[0]);
        return !number || plainNumber(next.cells[0]) != *number + 1;
    };
    return rows.size() > 1 &&
           std::adjacent_find(rows.begin(), rows.end(), breaksCount) == rows.end();
}

} // namespace

Layout::Layout(std::string text, const std::string& fileName, const SheetOptions& options)
    : text_(std::move(text)), fileName_(fileName), options_(options) {
    separator_ = findSeparator();
    std::vector<SheetRow> rows = sample(separator_);
    std::erase_if(rows, [this](const SheetRow& row) { return options_.keep.contains(row.line); });
    findRowNames(rows);
    if (!rowNames_)
        heading_ = findHeading(rows, fileName_);
    if (separator_ == ' ')
        alignColumns();
}

std::vector<SheetRow> Layout::sample(char separator) const {
    std::vector<SheetRow> rows;
    io::forEachRow(text_, separator, fileName_, [&](const SheetRow& row) {
        if (!isAside(row) && !options_.skip.contains(row.line))
            rows.push_back(row);
        return rows.size() < sampledRows;
    });
    return rows;
}

char Layout::findSeparator() {
    if (text_.size() > 5 && lowerCase(text_.substr(0, 4)) == "sep=" && text_[5] == '\n') {
        const char declared = text_[4];
        text_.erase(0, 5);
        return declared;
    }
    char best = '\n';
    int bestRank = 0;
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        std::vector<SheetRow> rows;
        try {
            rows = sample(separator);
        } catch (const InputError&) {
            continue;
        }
        std::size_t split = 0;
        std::size_t whole = 0;
        bool numbers = false;
        for (const SheetRow& row : rows) {
            numbers = numbers || (row.cells.size() > 1 && hasNumber(row));
            if (hasNumber(row) || std::any_of(row.text.begin(), row.text.end(), isDigit))
                ++(row.cells.size() > 1 ? split : whole);
        }
        // A comma and a space in a title do not make it the heading of rows that have no such pair.
        const auto spaced = [](const SheetRow& row) {
            return row.text.find(", ") != row.text.npos;
        };
        const auto words = wordsAboveNumbers(rows);
        const bool fits = words != rows.end() && words->cells.size() > 1 &&
                          words->cells.size() == words[1].cells.size() &&
                          (separator != ',' || !spaced(*words) || spaced(words[1]));
        // Spaces are in names and titles too, so they win only where no other sign fits a heading
        // of even two cells.
        if (separator == ' ' && best != '\n' && (!fits || !headsOneColumn(best)))
            break;
        // Fitting the heading counts for more than splitting every row.
        const int rank = fits ? (whole == 0 ? 4 : 3) : (whole == 0 ? 2 : 1);
        if (numbers && split >= whole && rank > bestRank) {
            bestRank = rank;
            best = separator;
        }
    }
    if (best == ',' && commasAreInNumbers(sample(','), options_.mark, fileName_))
        return '\n';
    return best == ' ' && spacesAreInNumbers() ? '\n' : best;
}

bool Layout::headsOneColumn(char separator) const {
    const std::vector<SheetRow> rows = sample(separator);
    const auto words = wordsAboveNumbers(rows);
    return separator == ',' && words != rows.end() && words->cells.size() == 1;
}

bool Layout::spacesAreInNumbers() const {
    const std::vector<SheetRow> lines = sample('\n');
    std::vector<SheetRow> rows = sample(' ');
    std::erase_if(rows, [](const SheetRow& row) { return !hasNumber(row); });
    return 2 * std::ranges::count_if(lines, hasNumber) >= std::ssize(rows) &&
           !(rows.size() > 2 && areCounted(rows));
}

void Layout::findRowNames(const std::vector<SheetRow>& rows) {
    // Titles may stand above the heading, and may have numbers in them.
    constexpr std::ptrdiff_t mostTitles = 10;
    const auto end = rows.begin() + std::min(std::ssize(rows), mostTitles);
    const auto words =
        std::adjacent_find(rows.begin(), end, [](const SheetRow& row, const SheetRow& next) {
            return !hasNumber(row) && hasNumber(next) && next.cells.size() == row.cells.size() + 1;
        });
    if (words == end)
        return;
    std::vector<SheetRow> below;
    std::copy_if(words + 1, rows.end(), std::back_inserter(below), hasNumber);
    const std::size_t width = words->cells.size() + 1;
    // The place of the last heading's value, which a separator at the end of each line may follow.
    const std::size_t last = width - (words->cells.back().empty() ? 2 : 1);
    std::set<std::string_view> names;
    bool lastHasNumber = false;
    bool lastIsFilled = false;
    for (const SheetRow& row : below) {
        if (row.cells.size() > width || (row.cells.size() < width && separator_ != ' ') ||
            !names.insert(row.cells[0]).second)
            return;
        if (last < row.cells.size()) {
            lastIsFilled = lastIsFilled || !row.cells[last].empty();
            lastHasNumber = lastHasNumber || CellNumber(row.cells[last]).isNumber();
        }
    }
    const auto quoted = [](const SheetRow& row) { return trimmed(row.text).starts_with('"'); };
    const auto named = [](const SheetRow& row) { return !CellNumber(row.cells[0]).isNumber(); };
    // Without quotes, the cell too many may be a remark, a second word or the decimals of a number.
    const bool bare = width > 2 && separator_ != ',' && !namesRows(words->cells[0]) &&
                      (areCounted(below) ||
                       (separator_ != ' ' && lastHasNumber && std::ranges::all_of(below, named)));
    if (!lastIsFilled || !(bare || (quoted(*words) && std::ranges::all_of(below, quoted))))
        return;
    heading_ = *words;
    heading_.cells.insert(heading_.cells.begin(), "");
    rowNames_ = true;
}

void Layout::alignColumns() {
    const auto forEachOfTable = [this](const std::function<void(const SheetRow&)>& visit) {
        io::forEachRow(text_, ' ', fileName_, [&](const SheetRow& row) {
            if (row.line > heading_.line && !isAside(row) && hasNumber(row) &&
                !options_.skip.contains(row.line))
                visit(row);
            return true;
        });
    };
    std::size_t width = heading_.cells.size();
    SheetRow uneven;
    bool even = true;
    std::size_t first = 0;
    bool singleSpaces = true;
    forEachOfTable([&](const SheetRow& row) {
        first = first == 0 ? row.cells.size() : first;
        width = width == 0 ? first : width;
        even = even && row.cells.size() == first;
        if (uneven.cells.empty() && row.cells.size() != width)
            uneven = row;
        singleSpaces = singleSpaces && row.text.find('"') == row.text.npos &&
                       std::ranges::count(row.text, ' ') + 1 == static_cast<std::ptrdiff_t>(width);
    });
    if (uneven.cells.empty())
        return;
    if (singleSpaces) {
        singleSpaces_ = true;
        return;
    }
    AlignedColumns columns;
    forEachOfTable([&columns](const SheetRow& row) { columns.cover(row.text); });
    columns.settle(heading_.text);
    bool aligned = true;
    forEachOfTable([&](const SheetRow& row) { aligned = aligned && columns.parts(row); });
    if (aligned) {
        heading_.cells = heading_.cells.empty() ? heading_.cells : columns.cells(heading_.text);
        aligned_ = std::move(columns);
    } else if (even) {
        // The rows are clear, but not which words of the heading go together.
        heading_.cells.assign(first, "");
    } else {
        throw InputError("the row has " + counted(uneven.cells.size(), "cell") + " where " +
                             std::to_string(width) +
                             " were expected, and the spaces do not show which is which; write NA "
                             "in empty cells, or separate the cells by tabs or commas",
                         fileName_, uneven.line);
    }
}

void Layout::forEachRow(const RowVisitor& visit) const {
    if (!aligned_ && !singleSpaces_) {
        io::forEachRow(text_, separator_, fileName_, visit);
        return;
    }
    io::forEachRow(text_, separator_, fileName_, [&](SheetRow row) {
        if (isAside(row) || row.line < heading_.line)
            return visit(row);
        if (aligned_) {
            row.cells = aligned_->cells(row.text);
            return visit(row);
        }
        row.cells.assign(1, "");
        for (const char c : row.text)
            if (c == ' ')
                row.cells.emplace_back();
            else if (c != '\n')
                row.cells.back() += c;
        return visit(row);
    });
}

} // namespace riposte::io
