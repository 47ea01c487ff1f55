#include "io/spreadsheet/summaries.h"

#include "io/spreadsheet/headings.h"
#include "text/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace riposte::io {
namespace {

using Lead = NumberRow::Lead;
using NumberRows = std::vector<const NumberRow*>;

/// More rows than this at the foot are no summary.
constexpr std::size_t mostStatistics = 20;
/// Of two amounts, a third is often the sum by chance.
constexpr std::size_t fewestSummed = 3;
constexpr std::size_t fewestSummedBelow = 5;

/// A number as it is written, which may have been rounded to its last digit.
struct Written {
    double value;
    int digits = 0;
    /// The worth of the last digit that is not 0.
    double grain = 0;

    explicit Written(double number) : value(number) {
        std::array<char, 32> text{};
        const char* end = std::to_chars(text.data(), text.data() + text.size(), std::abs(number),
                                        std::chars_format::scientific)
                              .ptr;
        const std::string_view written(text.data(), end);
        const std::size_t e = written.find('e');
        digits = static_cast<int>(e == 1 ? 1 : e - 1);
        grain = std::pow(10.0, std::stoi(std::string(written.substr(e + 1))) - digits + 1);
    }

    [[nodiscard]] bool is(double exact) const {
        return std::abs(value - exact) <= 1e-11 * std::abs(exact);
    }
    [[nodiscard]] bool rounds(double exact) const {
        return is(exact) || std::abs(value - exact) <=
                                std::min(0.501 * std::min(grain, 1.0), 0.05 * std::abs(exact));
    }
};

struct Match {
    Statistic statistic = Statistic::None;
    /// Whether an observation would hardly ever match so well.
    bool telling = false;

    [[nodiscard]] bool found() const { return statistic != Statistic::None; }
    [[nodiscard]] bool sum() const { return statistic == Statistic::Sum; }
};

/// The statistics of one column over some rows.
class ColumnStatistics {
public:
    void add(double value) {
        values_.push_back(value);
        sum_ += value;
        const double step = value - mean_;
        mean_ += step / static_cast<double>(values_.size());
        squares_ += step * (value - mean_);
        least_ = std::min(least_, value);
        most_ = std::max(most_, value);
        nonzero_ += value != 0 ? 1 : 0;
    }

    /// Where the value is several statistics at once, `label` chooses.
    [[nodiscard]] Match match(double value, std::size_t rows, Statistic label, bool median) const {
        if (values_.empty())
            return {};
        const Written written(value);
        const auto n = static_cast<double>(values_.size());
        // Totals are taken before the amounts are rounded for show.
        const bool longSum = written.digits >= 4 && written.grain < 1 &&
                             std::abs(value - sum_) <= 1.001 * written.grain * std::sqrt(n);
        if (written.is(sum_) || longSum)
            return {Statistic::Sum, nonzero_ >= fewestSummed && (value > most_ || value < least_)};
        const double deviation = std::sqrt(squares_ / std::max(1.0, n - 1));
        const bool fine =
            n >= fewestSummed && written.digits >= 4 && written.grain < deviation / 1000;
        const std::array<std::pair<double, Statistic>, 11> others{{
            {mean_, Statistic::Mean},
            {deviation, Statistic::Deviation},
            {std::sqrt(squares_ / n), Statistic::Deviation},
            {n, Statistic::Count},
            {static_cast<double>(rows), Statistic::Count},
            {least_, Statistic::Least},
            {most_, Statistic::Greatest},
            {most_ - least_, Statistic::Range},
            {deviation * deviation, Statistic::Variance},
            {deviation / std::sqrt(n), Statistic::Error},
            {median ? middle() : std::nan(""), Statistic::Median},
        }};
        Match best;
        for (const auto& [exact, statistic] : others)
            if (written.rounds(exact) && (!best.found() || statistic == label))
                best = {statistic, fine && statistic <= Statistic::Deviation};
        return best;
    }

private:
    [[nodiscard]] double middle() const {
        if (middleOf_ != values_.size()) {
            std::vector<double> order = values_;
            const auto upper = order.begin() + std::ssize(order) / 2;
            std::nth_element(order.begin(), upper, order.end());
            middle_ = order.size() % 2 == 1
                          ? *upper
                          : (*upper + *std::max_element(order.begin(), upper)) / 2;
            middleOf_ = values_.size();
        }
        return middle_;
    }

    std::vector<double> values_;
    double sum_ = 0;
    double mean_ = 0;
    double squares_ = 0;
    double least_ = HUGE_VAL;
    double most_ = -HUGE_VAL;
    std::size_t nonzero_ = 0;
    mutable double middle_ = 0;
    mutable std::size_t middleOf_ = 0;
};

/// Some rows that another may sum up.
class RowBlock {
public:
    explicit RowBlock(const NumberTable& table) : table_(&table) {}

    [[nodiscard]] std::size_t size() const { return size_; }

    void add(const NumberRow& row) {
        for (const NumberCell& cell : table_->numbers(row))
            columns_[cell.column].add(cell.value);
        gaps_ = gaps_ || (size_ > 0 && row.afterGap);
        ++leads_[static_cast<std::size_t>(row.lead)];
        ++size_;
    }

    /// Whether the row starts as none of these does, or follows the only gap.
    [[nodiscard]] bool setsApart(const NumberRow& row) const {
        const auto has = [this](Lead lead) { return leads_[static_cast<std::size_t>(lead)] > 0; };
        const bool unlike = row.lead == Lead::Empty ? !has(Lead::Empty) : isWordUnderNumbers(row);
        return unlike || (row.afterGap && !gaps_);
    }

    [[nodiscard]] bool isWordUnderNumbers(const NumberRow& row) const {
        return row.lead == Lead::Word && leads_[static_cast<std::size_t>(Lead::Number)] == size_;
    }

    /// What the row is of these, if every number in it is some statistic.
    [[nodiscard]] Match match(const NumberRow& row, bool median) const {
        Match best;
        for (const NumberCell& cell : table_->numbers(row)) {
            const auto column = columns_.find(cell.column);
            const Match each = column == columns_.end()
                                   ? Match{}
                                   : column->second.match(cell.value, size_, row.label, median);
            if (!each.found() || row.kept)
                return {};
            const auto rank = [&row](const Match& of) {
                return std::tuple(of.telling, of.sum(), of.found() && of.statistic == row.label);
            };
            if (rank(each) >= rank(best))
                best = each;
        }
        return best;
    }

private:
    const NumberTable* table_;
    std::map<std::size_t, ColumnStatistics> columns_;
    std::array<std::size_t, 4> leads_{};
    std::size_t size_ = 0;
    bool gaps_ = false;
};

using Found = std::map<std::size_t, std::string>;

std::string summaryOf(const Match& match, std::size_t rows, const char* where) {
    static constexpr std::array names{
        "",         "sum",   "mean",     "standard deviation", "count", "least",
        "greatest", "range", "variance", "standard error",     "median"};
    if (!match.found())
        return "a word where the rows above are numbered";
    return std::string("the ") + names[static_cast<std::size_t>(match.statistic)] + " of the " +
           counted(rows, "row") + " " + where;
}

/// Rows that sum up the group of rows above them. Those that nothing marks count only if the whole
/// table is made of such groups, which `unmarked` tries.
Found findSubtotals(const NumberTable& table, const NumberRows& rows, bool unmarked) {
    Found found;
    RowBlock group(table);
    bool closed = false;
    for (const NumberRow* row : rows) {
        const bool marked =
            row->label != Statistic::None || (group.size() > 1 && group.setsApart(*row));
        if (marked || (unmarked && !closed && group.size() > 1)) {
            const Match match = group.match(*row, closed);
            // "Max" and "N" are names too, so only a mean can end a group as a sum does.
            const bool named = match.found() && match.statistic == row->label;
            if (match.sum() ||
                (named && (closed || (group.size() > 1 && row->label == Statistic::Mean)))) {
                found[row->line] = summaryOf(match, group.size(), "above");
                closed = true;
                continue;
            }
        }
        if (closed)
            group = RowBlock(table);
        closed = false;
        group.add(*row);
    }
    // One row may be left over for a grand total.
    if (unmarked && (found.size() < 2 || (!closed && group.size() > 1)))
        found.clear();
    return found;
}

/// The longest run of last rows that are statistics of all the rest.
Found findFoot(const NumberTable& table, const NumberRows& rows) {
    RowBlock body(table);
    for (std::size_t start = 1; start < rows.size(); ++start) {
        body.add(*rows[start - 1]);
        if (start < 2 || start + mostStatistics < rows.size())
            continue;
        const bool apart = body.setsApart(*rows[start]);
        Found found;
        bool telling = false;
        bool named = true;
        for (const NumberRow* row : std::span(rows).subspan(start)) {
            const Match match = body.match(*row, true);
            if (!match.found() && (row->kept || !body.isWordUnderNumbers(*row)))
                break;
            found[row->line] = summaryOf(match, body.size(), "above");
            telling = telling || match.telling;
            named = named && match.found() && row->label == match.statistic;
        }
        if (start + found.size() == rows.size() && (apart || telling || named))
            return found;
    }
    return {};
}

Found findHead(const NumberTable& table, const NumberRows& rows) {
    if (rows.size() < 3)
        return {};
    RowBlock body(table);
    for (const NumberRow* row : std::span(rows).subspan(1))
        body.add(*row);
    const NumberRow& first = *rows[0];
    const Match match = body.match(first, false);
    const bool marked = first.label != Statistic::None || body.setsApart(first);
    if (!match.sum() || !(marked || (match.telling && body.size() >= fewestSummedBelow)))
        return {};
    return {{first.line, summaryOf(match, body.size(), "below")}};
}

} // namespace

Lead leadOf(const std::string& cell) {
    if (cell.empty())
        return Lead::Empty;
    if (CellNumber(cell).isNumber())
        return Lead::Number;
    return isMissing(cell) || std::ranges::any_of(cell, isDigit) ? Lead::Code : Lead::Word;
}

Statistic statisticNamedBy(const SheetRow& row) {
    if (isDigit(row.cells[labelIndex(row)][0]))
        return Statistic::None;
    const std::string label = labelOf(row);
    return label == "sum" || label.find("total") != std::string::npos ? Statistic::Sum
           : isAmong(label, {"mean", "average", "avg"})               ? Statistic::Mean
           : isAmong(label, {"sd", "std", "stdev", "std dev", "standard deviation"})
               ? Statistic::Deviation
           : isAmong(label, {"n", "count"})                ? Statistic::Count
           : isAmong(label, {"min", "minimum", "lowest"})  ? Statistic::Least
           : isAmong(label, {"max", "maximum", "highest"}) ? Statistic::Greatest
           : label == "variance"                           ? Statistic::Variance
           : label == "median"                             ? Statistic::Median
                                                           : Statistic::None;
}

Summaries findSummaries(const NumberTable& table) {
    Summaries summaries;
    NumberRows rows;
    for (const NumberRow& row : table.rows)
        if (row.count > 0)
            rows.push_back(&row);
    const auto remove = [&](Found found) {
        std::erase_if(rows, [&found](const NumberRow* row) { return found.contains(row->line); });
        summaries.lines.merge(found);
    };
    // A foot goes first, since its total would pass for the subtotal of one group.
    remove(findFoot(table, rows));
    const Found marked = findSubtotals(table, rows, false);
    const Found unmarked = findSubtotals(table, rows, true);
    if (const Found& subtotals = unmarked.size() > marked.size() ? unmarked : marked;
        !subtotals.empty()) {
        remove(subtotals);
        remove(findFoot(table, rows));
    }
    remove(findHead(table, rows));

    constexpr std::size_t mostDoubts = 5;
    RowBlock above(table);
    for (const NumberRow* row : rows) {
        const bool last = row == rows.back();
        const bool named =
            row->label != Statistic::None && above.size() + mostStatistics >= rows.size();
        if (!row->kept && summaries.doubts.size() < mostDoubts && above.size() > 1 &&
            (named || (last && above.setsApart(*row))))
            summaries.doubts.push_back(
                "Line " + std::to_string(row->line) +
                (named ? " is labelled like a summary" : " stands apart like a summary") +
                ", but its numbers do not bear that out, so it was kept.");
        above.add(*row);
    }
    return summaries;
}

} // namespace riposte::io
