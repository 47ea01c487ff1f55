#include "io/spreadsheet/headings.h"
#include "io/spreadsheet/layout.h"
#include "io/spreadsheet/summaries.h"
#include "io/text/encoding.h"
#include "text/text.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace riposte {
namespace io {
namespace {

/// The index of the heading that is `wanted`: exactly, or in any case, or by its number from 1.
std::optional<std::size_t> findName(const std::vector<std::string>& names,
                                    const std::string& wanted) {
    auto found = std::ranges::find(names, wanted);
    if (found == names.end())
        found = std::ranges::find(names, lowerCase(wanted), lowerCase);
    if (found != names.end())
        return found - names.begin();
    for (std::size_t i = 0; i < names.size(); ++i)
        if (wanted == std::to_string(i + 1))
            return i;
    return {};
}

/// Whether the values go up by one from 0 or 1, or at great length from anywhere, or are years.
bool looksSerial(const std::vector<double>& values) {
    constexpr std::size_t longRun = 5;
    const auto jumps = [](double value, double next) { return next != value + 1; };
    const auto year = [](double value) {
        return value >= 1900 && value < 2100 && value == std::floor(value);
    };
    return values.size() > 1 && (std::ranges::all_of(values, year) ||
                                 ((values[0] == 0 || values[0] == 1 || values.size() >= longRun) &&
                                  std::ranges::adjacent_find(values, jumps) == values.end()));
}

class SheetReader {
public:
    SheetReader(DecodedText decoded, const std::string& fileName, const SheetOptions& options)
        : fileName_(fileName), options_(options),
          layout_(std::move(decoded.text), fileName, options), heading_(layout_.heading()) {
        sheet_.fileName = fileName;
        if (!decoded.guess.empty())
            sheet_.notes.push_back(decoded.guess);
    }

    Sheet read() {
        survey();
        nameColumns();
        readNumbers();
        summaries_ = findSummaries(table_);
        sheet_.notes.insert(sheet_.notes.end(), summaries_.doubts.begin(), summaries_.doubts.end());
        collect();
        std::erase_if(sheet_.columns, [this](const ObservedColumn& column) {
            const Tally& tally = tallies_[column.number - 1];
            return tally.numbers == 0 || tally.numbers < tally.words ||
                   (column.values.empty() && column.problem.empty());
        });
        if (sheet_.columns.empty())
            throw InputError("no column holds numbers", fileName_, heading_.line + 1);
        for (ObservedColumn& column : sheet_.columns) {
            column.missing =
                column.problem.empty() ? sheet_.lines.size() - column.values.size() : 0;
            column.identifier = namesRows(column.name) ||
                                (column.number == 1 && layout_.hasRowNames()) ||
                                (!namesAmounts(column.name) && looksSerial(column.values));
        }
        return std::move(sheet_);
    }

private:
    struct Tally {
        std::size_t numbers = 0;
        std::size_t words = 0;
        MarkEvidence evidence;
    };

    /// Why a row is no observation, whatever its numbers are, or else null.
    [[nodiscard]] const char* asideOf(const SheetRow& row, bool afterGap) const {
        if (options_.skip.contains(row.line))
            return "left out as asked";
        if (options_.keep.contains(row.line))
            return nullptr;
        if (isAside(row))
            return "a comment";
        if (row.line < heading_.line)
            return "above the heading";
        if (row.cells == heading_.cells)
            return "the heading again";
        if (row.text.find_first_not_of("-=_+|:;, \t\n") == row.text.npos &&
            (row.text.find("---") != row.text.npos || row.text.find("===") != row.text.npos))
            return "a rule";
        const bool lone = filledCells(row) == 1 && row.cells[0].find(' ') != std::string::npos;
        if (row.line > lastNumberLine_ && (layout_.separator() == ' ' ? afterGap : lone) &&
            (afterGap || layout_.separator() != '\n'))
            return "a note at the foot";
        return nullptr;
    }

    /// Visits all but the heading and blank rows.
    void forEachLine(
        const std::function<void(const SheetRow&, const char* aside, bool afterGap)>& visit) const {
        bool afterGap = false;
        layout_.forEachRow([&](const SheetRow& row) {
            if (row.cells.empty() || row.line == heading_.line) {
                afterGap = row.cells.empty();
                return true;
            }
            const char* aside = asideOf(row, afterGap);
            visit(row, aside, afterGap);
            afterGap = aside != nullptr && !options_.skip.contains(row.line);
            return true;
        });
    }

    void survey() {
        const std::size_t width = heading_.cells.size();
        std::size_t lastNumberLine = 0;
        std::size_t widerLine = 0;
        forEachLine([&](const SheetRow& row, const char* aside, bool) {
            if (aside != nullptr)
                return;
            if (width > 1 && row.cells.size() > width && !row.cells.back().empty()) {
                if (layout_.separator() == ',')
                    throw InputError("the row has " + counted(row.cells.size(), "cell") +
                                         " under " + counted(width, "heading") +
                                         "; a number with a comma in it needs quotes",
                                     fileName_, row.line);
                widerLine = widerLine == 0 && hasNumber(row) ? row.line : widerLine;
            }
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
        if (layout_.hasRowNames())
            sheet_.notes.emplace_back(
                "The heading is one cell short, so the first column was taken "
                "to hold the names of the rows.");
        if (widerLine != 0)
            sheet_.notes.push_back("Line " + std::to_string(widerLine) +
                                   " has more cells than the heading, whose names were given to "
                                   "the columns from the left.");
    }

    void nameColumns() {
        sheet_.columns.resize(tallies_.size());
        for (std::size_t i = 0; i < tallies_.size(); ++i) {
            const bool named = i < heading_.cells.size() && !heading_.cells[i].empty();
            sheet_.names.push_back(named ? heading_.cells[i] : "column " + std::to_string(i + 1));
            sheet_.columns[i].number = i + 1;
            sheet_.columns[i].name = sheet_.names[i];
        }
        if (options_.groupBy.empty())
            return;
        groupColumn_ = findName(sheet_.names, options_.groupBy);
        if (!groupColumn_)
            throw InputError("no column is named " + inQuotes(options_.groupBy) + "; there are " +
                                 joined(sheet_.names, ", "),
                             fileName_, std::max<std::size_t>(heading_.line, 1));
    }

    [[nodiscard]] DecimalMark markOf(const Tally& tally) const {
        if (options_.mark != DecimalMark::Detect || (tally.evidence.point && tally.evidence.comma))
            return options_.mark;
        return tally.evidence.mark(
            evidence_.mark(layout_.separator() == ',' ? DecimalMark::Point : options_.mark));
    }

    void readNumbers() {
        const auto used = [](const Tally& tally) { return tally.numbers + tally.words > 0; };
        const auto lead =
            static_cast<std::size_t>(std::ranges::find_if(tallies_, used) - tallies_.begin());
        forEachLine([&](const SheetRow& row, const char* aside, bool afterGap) {
            if (aside != nullptr)
                return;
            const std::size_t first = table_.cells.size();
            for (std::size_t i = 0; i < row.cells.size(); ++i)
                if (const auto value = CellNumber(row.cells[i]).value(markOf(tallies_[i])))
                    table_.cells.push_back({i, *value});
            table_.rows.push_back({row.line, first, table_.cells.size() - first,
                                   leadOf(lead < row.cells.size() ? row.cells[lead] : ""),
                                   statisticNamedBy(row), afterGap,
                                   options_.keep.contains(row.line)});
        });
    }

    void collect() {
        const std::size_t count = table_.rows.size() - summaries_.lines.size();
        sheet_.lines.reserve(count);
        auto next = table_.rows.begin();
        forEachLine([&](const SheetRow& row, const char* aside, bool) {
            if (aside != nullptr) {
                sheet_.shown.push_back({row.line, row.cells, aside});
                return;
            }
            const NumberRow& numbers = *next++;
            if (const auto summary = summaries_.lines.find(row.line);
                summary != summaries_.lines.end()) {
                sheet_.shown.push_back({row.line, row.cells, summary->second});
                return;
            }
            const std::size_t index = sheet_.lines.size();
            if (index < Sheet::shownAtEachEnd || index + Sheet::shownAtEachEnd >= count ||
                numbers.kept)
                sheet_.shown.push_back({row.line, row.cells, {}});
            addObservation(row, table_.numbers(numbers));
        });
    }

    void addObservation(const SheetRow& row, std::span<const NumberCell> numbers) {
        for (std::size_t i = 0; i < row.cells.size(); ++i) {
            ObservedColumn& column = sheet_.columns[i];
            if (!numbers.empty() && numbers[0].column == i) {
                if (column.problem.empty()) {
                    column.values.push_back(numbers[0].value);
                    column.rows.push_back(sheet_.lines.size());
                }
                numbers = numbers.subspan(1);
            } else if (column.problem.empty() && !isMissing(row.cells[i])) {
                const bool number = CellNumber(row.cells[i]).isNumber();
                column.problem = InputError(cellProblem(row.cells[i], markOf(tallies_[i])) +
                                                (number ? "" : "; correct it, or empty the cell"),
                                            fileName_, row.line)
                                     .what();
                column.values.clear();
                column.rows.clear();
            }
        }
        sheet_.lines.push_back(row.line);
        if (!groupColumn_)
            return;
        const bool grouped =
            *groupColumn_ < row.cells.size() && !isMissing(row.cells[*groupColumn_]);
        sheet_.groups.push_back(
            grouped ? groups_.try_emplace(row.cells[*groupColumn_], groups_.size()).first->second
                    : Sheet::noGroup);
    }

    const std::string& fileName_;
    const SheetOptions& options_;
    Layout layout_;
    const SheetRow& heading_;
    std::vector<Tally> tallies_;
    MarkEvidence evidence_;
    std::size_t lastNumberLine_ = std::string::npos;
    NumberTable table_;
    Summaries summaries_;
    std::optional<std::size_t> groupColumn_;
    std::unordered_map<std::string, std::size_t> groups_;
    Sheet sheet_;
};

} // namespace
} // namespace io

const ObservedColumn& Sheet::column(const std::string& name, const std::string& option) const {
    if (name.empty() && columns.size() == 1)
        return columns.front();
    const std::optional<std::size_t> index = io::findName(names, name);
    std::vector<std::string> choices;
    choices.reserve(columns.size());
    for (const ObservedColumn& each : columns) {
        if (each.number - 1 == index || each.name == name)
            return each;
        choices.push_back(std::to_string(each.number) + " (" + each.name + ")");
    }
    throw InputError("choose a column of numbers with " + option + ": " + joined(choices, ", "),
                     fileName, 1);
}

std::size_t Sheet::likeliestColumn() const {
    const auto rank = [](const ObservedColumn& each) {
        return std::tuple(!each.identifier, io::namesAmounts(each.name), each.problem.empty());
    };
    return static_cast<std::size_t>(std::ranges::max_element(columns, {}, rank) - columns.begin());
}

std::vector<SheetLine> Sheet::skipped(const ObservedColumn& column) const {
    std::vector<SheetLine> found;
    std::ranges::copy_if(shown, std::back_inserter(found),
                         [](const SheetLine& each) { return !each.skipped.empty(); });
    const std::ptrdiff_t asides = std::ssize(found);
    auto filled = column.rows.begin();
    for (std::size_t i = 0; i < lines.size() && column.problem.empty(); ++i) {
        if (filled != column.rows.end() && *filled == i) {
            ++filled;
            continue;
        }
        const auto row = std::ranges::lower_bound(shown, lines[i], {}, &SheetLine::line);
        found.push_back(row != shown.end() && row->line == lines[i] ? *row
                                                                    : SheetLine{lines[i], {}, {}});
        found.back().skipped = "no value";
    }
    std::ranges::inplace_merge(found, found.begin() + asides, {}, &SheetLine::line);
    return found;
}

Sheet readSheet(std::string_view bytes, const std::string& fileName, const SheetOptions& options) {
    return io::SheetReader(io::decodeText(bytes, fileName, options.encoding), fileName, options)
        .read();
}

std::vector<ObservedColumn> readObservations(std::string_view bytes, const std::string& fileName,
                                             DecimalMark mark) {
    SheetOptions options;
    options.mark = mark;
    return readSheet(bytes, fileName, options).columns;
}

} // namespace riposte
