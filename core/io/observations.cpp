#include "io/cells.h"
#include "io/text.h"

#include <algorithm>

namespace riposte {
namespace io {
namespace {

/// The separator and the heading are judged on this many rows from the top.
constexpr std::size_t sampledRows = 1000;

bool isOneOf(std::string_view cell, std::initializer_list<std::string_view> words) {
    return cell.size() < 16 && std::find(words.begin(), words.end(),
                                         trimmed(lowerCase(plainSigns(cell)))) != words.end();
}

bool isMissing(std::string_view cell) {
    return isOneOf(cell,
                   {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", ".", "?"});
}

bool hasNumber(const SheetRow& row) {
    return std::any_of(row.cells.begin(), row.cells.end(),
                       [](const std::string& cell) { return CellNumber(cell).isNumber(); });
}

std::size_t filledCells(const SheetRow& row) {
    return row.cells.size() -
           static_cast<std::size_t>(std::count(row.cells.begin(), row.cells.end(), ""));
}

/// A remark, or a total that would pass for one more observation.
bool isAside(const SheetRow& row) {
    const auto first = std::find_if(row.cells.begin(), row.cells.end(),
                                    [](const std::string& cell) { return !cell.empty(); });
    return first == row.cells.end() || first->starts_with("# ") ||
           isOneOf(*first, {"total", "total:", "totals", "grand total", "subtotal", "sum", "mean",
                            "average"});
}

class ObservationReader {
public:
    ObservationReader(std::string text, const std::string& fileName, DecimalMark mark)
        : text_(std::move(text)), fileName_(fileName), mark_(mark) {}

    std::vector<ObservedColumn> read() {
        separator_ = findSeparator();
        findHeading();
        survey();
        std::vector<ObservedColumn> columns = collect();
        std::erase_if(columns, [this](const ObservedColumn& column) {
            const Tally& tally = tallies_[column.number - 1];
            return tally.numbers == 0 || tally.numbers < tally.words;
        });
        if (columns.empty())
            throw InputError("no column holds numbers", fileName_, heading_.line + 1);
        return columns;
    }

private:
    struct Tally {
        std::size_t numbers = 0;
        std::size_t words = 0;
        MarkEvidence evidence;
    };

    [[nodiscard]] std::vector<SheetRow> sample(char separator) const {
        std::vector<SheetRow> rows;
        forEachRow(text_, separator, fileName_, [&rows](const SheetRow& row) {
            if (!isAside(row))
                rows.push_back(row);
            return rows.size() < sampledRows;
        });
        return rows;
    }

    /// Whether most rows with a digit in them have this separator, and some then have a number.
    [[nodiscard]] bool splits(char separator) const {
        std::ptrdiff_t balance = 0;
        bool numbers = false;
        try {
            for (const SheetRow& row : sample(separator)) {
                numbers = numbers || (row.cells.size() > 1 && hasNumber(row));
                if (joined(row.cells, "").find_first_of("0123456789") != std::string::npos)
                    balance += row.cells.size() > 1 ? 1 : -1;
            }
        } catch (const InputError&) {
            return false;
        }
        return numbers && balance >= 0;
    }

    char findSeparator() {
        if (text_.size() > 5 && lowerCase(text_.substr(0, 4)) == "sep=" && text_[5] == '\n') {
            const char declared = text_[4];
            text_.erase(0, 5);
            return declared;
        }
        for (const char separator : {'\t', ';', '|'})
            if (splits(separator))
                return separator;
        if (splits(','))
            return commasAreInNumbers() ? '\n' : ',';
        const std::vector<SheetRow> lines = sample('\n');
        return std::none_of(lines.begin(), lines.end(), hasNumber) && splits(' ') ? ' ' : '\n';
    }

    /// Lines such as 12,5 are one number each, or two.
    [[nodiscard]] bool commasAreInNumbers() const {
        const SheetRow* first = nullptr;
        const SheetRow* heading = nullptr;
        bool shown = false;
        bool allUnderOne = true;
        std::ptrdiff_t balance = 0;
        const std::vector<SheetRow> rows = sample(',');
        for (const SheetRow& row : rows) {
            if (!hasNumber(row)) {
                heading = first == nullptr ? &row : heading;
                continue;
            }
            first = first == nullptr ? &row : first;
            balance += CellNumber(joined(row.cells, ",")).isNumber() ? 1 : -1;
            const std::string& last = row.cells.back();
            shown = shown || row.cells.size() == 1 ||
                    (last.size() > 1 && last[0] == '0' && isDigit(last[1]));
            allUnderOne = allUnderOne && row.cells[0] == "0";
        }
        if (first == nullptr || balance <= 0)
            return false;
        if (heading != nullptr && heading->cells.size() == 1)
            return true;
        if (mark_ != DecimalMark::Detect)
            return mark_ == DecimalMark::Comma;
        if (heading != nullptr || shown || allUnderOne)
            return heading == nullptr || allUnderOne;
        throw InputError(inQuotes(joined(first->cells, ",")) +
                             " could be one number or two; add a heading, or say whether the "
                             "decimal mark is a point or a comma",
                         fileName_, first->line);
    }

    /// The heading is the last row of words before the numbers. A title may hold a number too, if
    /// it is narrower than a heading below it.
    void findHeading() {
        std::size_t widestWithNumber = 0;
        for (const SheetRow& row : sample(separator_)) {
            if (hasNumber(row))
                widestWithNumber = std::max(widestWithNumber, filledCells(row));
            else if (filledCells(row) > widestWithNumber &&
                     !std::all_of(row.cells.begin(), row.cells.end(), isMissing))
                heading_ = row;
            if (widestWithNumber > 0 && widestWithNumber >= filledCells(heading_) &&
                heading_.cells.size() > 1)
                break;
        }
    }

    /// Visits the rows under the heading, but not its repeats, nor notes at the foot.
    void forEachObservation(const std::function<void(const SheetRow&)>& visit) const {
        bool afterBlank = false;
        forEachRow(text_, separator_, fileName_, [&](const SheetRow& row) {
            if (row.line <= heading_.line || isAside(row) || row.cells == heading_.cells) {
                afterBlank = row.cells.empty();
                return true;
            }
            const bool note = row.line > lastNumberLine_ && (afterBlank || separator_ != '\n') &&
                              filledCells(row) == 1 && row.cells[0].find(' ') != std::string::npos;
            if (!note)
                visit(row);
            afterBlank = note;
            return true;
        });
    }

    void survey() {
        std::size_t lastNumberLine = 0;
        forEachObservation([&](const SheetRow& row) {
            const std::size_t width = heading_.cells.size();
            if (width > 1 && separator_ == ',' && row.cells.size() > width &&
                !row.cells.back().empty())
                throw InputError("the row has " + counted(row.cells.size(), "cell") + " under " +
                                     counted(width, "heading") +
                                     "; a number with a comma in it needs quotes",
                                 fileName_, row.line);
            tallies_.resize(std::max(tallies_.size(), row.cells.size()));
            for (std::size_t i = 0; i < row.cells.size(); ++i) {
                const CellNumber number(row.cells[i]);
                tallies_[i].evidence.add(number);
                evidence_.add(number);
                if (number.isNumber()) {
                    ++tallies_[i].numbers;
                    lastNumberLine = row.line;
                } else if (!isMissing(row.cells[i])) {
                    ++tallies_[i].words;
                }
            }
        });
        lastNumberLine_ = lastNumberLine;
    }

    [[nodiscard]] DecimalMark markOf(const Tally& tally) const {
        if (mark_ != DecimalMark::Detect || (tally.evidence.point && tally.evidence.comma))
            return mark_;
        return tally.evidence.mark(evidence_.mark(separator_ == ',' ? DecimalMark::Point : mark_));
    }

    [[nodiscard]] std::vector<ObservedColumn> collect() const {
        std::vector<ObservedColumn> columns(tallies_.size());
        for (std::size_t i = 0; i < columns.size(); ++i) {
            // Spaces split a heading of two words as well, so then it cannot be trusted.
            const bool named = i < heading_.cells.size() && !heading_.cells[i].empty() &&
                               (separator_ != ' ' || heading_.cells.size() == columns.size());
            columns[i].number = i + 1;
            columns[i].name = named ? heading_.cells[i] : "column " + std::to_string(i + 1);
        }
        std::size_t rows = 0;
        forEachObservation([&](const SheetRow& row) {
            ++rows;
            for (std::size_t i = 0; i < std::min(row.cells.size(), columns.size()); ++i) {
                ObservedColumn& column = columns[i];
                if (!column.problem.empty() || isMissing(row.cells[i]))
                    continue;
                const DecimalMark mark = markOf(tallies_[i]);
                if (const std::optional<double> value = CellNumber(row.cells[i]).value(mark)) {
                    column.values.push_back(*value);
                } else {
                    column.problem =
                        InputError(cellProblem(row.cells[i], mark), fileName_, row.line).what();
                    column.values.clear();
                }
            }
        });
        for (ObservedColumn& column : columns)
            column.missing = column.problem.empty() ? rows - column.values.size() : 0;
        return columns;
    }

    std::string text_;
    const std::string& fileName_;
    DecimalMark mark_;
    char separator_ = '\n';
    SheetRow heading_;
    std::vector<Tally> tallies_;
    MarkEvidence evidence_;
    std::size_t lastNumberLine_ = std::string::npos;
};

} // namespace
} // namespace io

std::vector<ObservedColumn> readObservations(std::string_view bytes, const std::string& fileName,
                                             DecimalMark mark) {
    return io::ObservationReader(io::decode(bytes, fileName), fileName, mark).read();
}

} // namespace riposte
