#pragma once

#include "io/spreadsheet/cells.h"

#include <map>

// Telling totals and other statistics from observations. A row is a summary only if its numbers are
// statistics of other rows, and chance is a poor explanation: it stands apart, or the match is too
// good. A label such as "Total" can support that, and never decides alone.
namespace riposte::io {

enum class Statistic : char {
    None,
    Sum,
    Mean,
    Deviation,
    Count,
    Least,
    Greatest,
    Range,
    Variance,
    Error,
    Median
};

struct NumberCell {
    std::size_t column = 0;
    double value = 0;
};

/// A row under the heading, as far as this needs it.
struct NumberRow {
    enum class Lead : char { Empty, Word, Code, Number };

    std::size_t line = 0;
    /// Where its numbers lie in NumberTable::cells.
    std::size_t first = 0;
    std::size_t count = 0;
    /// What its first cell is. A code is a word with digits.
    Lead lead = Lead::Empty;
    /// What its label says that it is.
    Statistic label = Statistic::None;
    bool afterGap = false;
    /// The user says that it is an observation.
    bool kept = false;
};

struct NumberTable {
    std::vector<NumberRow> rows;
    std::vector<NumberCell> cells;

    [[nodiscard]] std::span<const NumberCell> numbers(const NumberRow& row) const {
        return std::span(cells).subspan(row.first, row.count);
    }
};

NumberRow::Lead leadOf(const std::string& cell);
Statistic statisticNamedBy(const SheetRow& row);

struct Summaries {
    /// The line of each, with what it is.
    std::map<std::size_t, std::string> lines;
    /// Sentences on rows that may be summaries, and were kept.
    std::vector<std::string> doubts;
};

/// In time linear in the table's size.
Summaries findSummaries(const NumberTable& table);

} // namespace riposte::io
