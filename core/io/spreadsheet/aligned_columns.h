#pragma once

#include "io/spreadsheet/cells.h"

namespace riposte::io {

/// The columns of a table that is lined up with spaces. They part where every line is blank.
class AlignedColumns {
public:
    /// Takes each line of values in turn, and then the heading, which may be empty.
    void cover(std::string_view line);
    void settle(std::string_view heading);

    [[nodiscard]] std::vector<std::string> cells(std::string_view line) const;
    /// Whether no cell gets two of the row's words that are numbers, and its last number stands
    /// alone. If not, the table was not lined up.
    [[nodiscard]] bool parts(const SheetRow& row) const;

private:
    /// For each place in a line, whether some line has a character there.
    std::vector<bool> covered_;
    /// The place where each column but the first starts.
    std::vector<std::size_t> starts_;
};

} // namespace riposte::io
