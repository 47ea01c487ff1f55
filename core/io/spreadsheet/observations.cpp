#include "io/spreadsheet/headings.h"
#include "io/text/text.h"

#include <algorithm>
#include <set>

namespace riposte {
namespace io {
namespace {

/// The separator and the heading are judged on this many rows from the top.
constexpr std::size_t sampledRows = 1000;
constexpr std::size_t mostStatistics = 20;

class ObservationReader {
public:
    ObservationReader(std::string text, const std::string& fileName, DecimalMark mark)
        : text_(std::move(text)), fileName_(fileName), mark_(mark) {}

    std::vector<ObservedColumn> read() {
        separator_ = findSeparator();
        heading_ = findHeading(sample(separator_), fileName_);
        survey();
        std::vector<ObservedColumn> columns = collect();
        for (const SheetRow& row : foot_)
            checkStatistic(row, columns);
        std::erase_if(columns, [this](const ObservedColumn& column) {
            const Tally& tally = tallies_[column.number - 1];
            return tally.numbers == 0 || tally.numbers < tally.words ||
                   (column.values.empty() && column.problem.empty());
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
        if (mark_ != DecimalMark::Detect)
            return mark_ == DecimalMark::Comma;
        if (heading != nullptr || shown || allUnderOne)
            return heading == nullptr || allUnderOne;
        throw InputError(inQuotes(joined(first->cells, ",")) +
                             " could be one number or two; add a heading, or say whether the "
                             "decimal mark is a point or a comma",
                         fileName_, first->line);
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
        std::set<std::string> ordinaryLabels;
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
            if (lastNumberLine != row.line)
                return;
            if (doubtfulStatistic(row) != Statistic::None &&
                !ordinaryLabels.contains(row.cells[labelIndex(row)])) {
                foot_.push_back(row);
                return;
            }
            for (const SheetRow& earlier : foot_)
                ordinaryLabels.insert(earlier.cells[labelIndex(earlier)]);
            foot_.clear();
        });
        lastNumberLine_ = lastNumberLine;
        // So many rows are no summary.
        if (foot_.size() > mostStatistics)
            foot_.clear();
    }

    /// A row of the foot is rightly left out if it stands under numbered rows, or if it agrees with
    /// the values. Otherwise its column is refused.
    void checkStatistic(const SheetRow& row, std::vector<ObservedColumn>& columns) const {
        const std::size_t label = labelIndex(row);
        if (tallies_[label].numbers > 0)
            return;
        for (std::size_t i = label + 1; i < row.cells.size(); ++i) {
            ObservedColumn& column = columns[i];
            const CellNumber number(row.cells[i]);
            const std::optional<double> value = number.value(markOf(tallies_[i]));
            if (!number.isNumber() || column.values.empty() ||
                (value && isStatisticOf(doubtfulStatistic(row), *value, column)))
                continue;
            refuse(column, row,
                   "the row " + inQuotes(row.cells[label]) +
                       " could be a summary or an observation; delete it, or give it another name");
        }
    }

    void refuse(ObservedColumn& column, const SheetRow& row, const std::string& cause) const {
        column.problem = InputError(cause, fileName_, row.line).what();
        column.values.clear();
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
            if (!foot_.empty() && row.line >= foot_.front().line)
                return;
            ++rows;
            for (std::size_t i = 0; i < std::min(row.cells.size(), columns.size()); ++i) {
                ObservedColumn& column = columns[i];
                if (!column.problem.empty() || isMissing(row.cells[i]))
                    continue;
                const DecimalMark mark = markOf(tallies_[i]);
                const CellNumber number(row.cells[i]);
                if (const std::optional<double> value = number.value(mark))
                    column.values.push_back(*value);
                else
                    refuse(column, row,
                           cellProblem(row.cells[i], mark) +
                               (number.isNumber() ? "" : "; correct it, or empty the cell"));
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
    /// The last rows with numbers, if their labels may be those of statistics.
    std::vector<SheetRow> foot_;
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
