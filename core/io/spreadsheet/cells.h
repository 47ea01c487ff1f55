#pragma once

#include <riposte/io/spreadsheet.h>

#include <functional>
#include <optional>

namespace riposte::io {

struct SheetRow {
    std::size_t line = 0;
    /// Unquoted and trimmed. None if the row is blank.
    std::vector<std::string> cells;
    /// As it stands in the file.
    std::string_view text;
};

using RowVisitor = std::function<bool(const SheetRow&)>;

/// Passes each row of decoded text to `visit`, until that returns false. A `separator` of ' ' is
/// any run of spaces, and '\n' makes one column. Throws InputError.
void forEachRow(std::string_view text, char separator, const std::string& fileName,
                const RowVisitor& visit);

/// A cell as a number, in each of the two ways that it may be meant.
struct CellNumber {
    std::optional<double> withPoint;
    std::optional<double> withComma;

    /// Takes groups of thousands, a currency sign, a percentage and an accountant's brackets.
    explicit CellNumber(std::string_view cell);

    [[nodiscard]] bool isNumber() const { return withPoint || withComma; }
    /// Empty if it is no number with this mark, or if the mark is unknown and matters.
    [[nodiscard]] std::optional<double> value(DecimalMark mark) const;
};

/// What some cells show about their decimal mark.
struct MarkEvidence {
    bool point = false;
    bool comma = false;

    void add(const CellNumber& number);
    /// `otherwise` if they show neither or both.
    [[nodiscard]] DecimalMark mark(DecimalMark otherwise) const;
};

/// Why a cell has no value with this mark.
std::string cellProblem(std::string_view cell, DecimalMark mark);

} // namespace riposte::io
