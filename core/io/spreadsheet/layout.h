#pragma once

#include "io/spreadsheet/aligned_columns.h"

namespace riposte::io {

/// How a text falls into cells, and which row names its columns.
class Layout {
public:
    /// Keeps the references. Throws InputError if the text could be split in two ways.
    Layout(std::string text, const std::string& fileName, const SheetOptions& options);
    Layout(const Layout&) = delete;
    Layout& operator=(const Layout&) = delete;

    /// As forEachRow() takes it.
    [[nodiscard]] char separator() const { return separator_; }
    /// It has no cells if there is none.
    [[nodiscard]] const SheetRow& heading() const { return heading_; }
    /// Whether each row starts with a name that has no cell in the heading, as R writes it.
    [[nodiscard]] bool hasRowNames() const { return rowNames_; }
    void forEachRow(const RowVisitor& visit) const;

private:
    [[nodiscard]] std::vector<SheetRow> sample(char separator) const;
    char findSeparator();
    [[nodiscard]] bool headsOneColumn(char separator) const;
    /// Lines such as "1 250" are one number each, or two.
    [[nodiscard]] bool spacesAreInNumbers() const;
    void findRowNames(const std::vector<SheetRow>& rows);
    /// Where spaces separate, an empty cell or a name of two words would shift the cells after it.
    void alignColumns();

    std::string text_;
    const std::string& fileName_;
    const SheetOptions& options_;
    char separator_ = '\n';
    SheetRow heading_;
    bool rowNames_ = false;
    /// Whether every space ends a cell, so that two in a row leave one empty.
    bool singleSpaces_ = false;
    std::optional<AlignedColumns> aligned_;
};

} // namespace riposte::io
