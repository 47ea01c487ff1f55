#pragma once

#include <riposte/io/compile.h>
#include <riposte/model/limits.h>

#include <QStringList>

#include <functional>

namespace riposte::app {

struct GridColumn {
    Key key = Key::None;
    QString heading;
    QString tip;
    /// Shown in the last row if that has no such entry, or an empty one that it needs not fill.
    QString last;
};

/// A list in the spec, seen as a table. The cell at a row and column is Field{key, owner, row}. A
/// matrix has a single GridColumn that serves for all, and its cells are counted row by row.
struct GridShape {
    /// What the table is, such as "payoff table", and what a row is, such as "region".
    QString name;
    QString rowName;
    std::size_t owner = 0;
    std::vector<GridColumn> columns;
    std::size_t fewestRows = 1;
    std::size_t mostRows = limits::pieces;
    /// Whether the cells hold long formulas, which wrap, and not numbers.
    bool wordy = false;
    /// Whether a block pasted over all the columns from the top replaces the whole list.
    bool pasteReplaces = false;

    /// Zero if the spec has this part in another form.
    std::function<std::size_t(const Description&)> rows;
    /// Adds a row next to this one. A table that follows a list has neither of these.
    std::function<void(Description&, std::size_t row)> add;
    std::function<void(Description&, std::size_t row)> remove;

    // The rest are optional.
    /// Set for a matrix.
    std::function<std::size_t(const Description&)> matrixWidth;
    /// In place of the rows' numbers and the columns' own headings.
    std::function<QStringList(const Description&)> rowHeadings;
    std::function<QStringList(const Description&)> columnHeadings;
    /// What stands in a cell that has no text yet, and may be typed over.
    std::function<QString(const Description&, Field)> implied;
    /// Cuts or pads the table to the lists that it follows, and tells whether that is needed.
    std::function<void(Description&)> refit;
    std::function<bool(const Description&)> needsRefit;

    [[nodiscard]] std::size_t width(const Description& spec) const {
        return matrixWidth ? matrixWidth(spec) : columns.size();
    }
    [[nodiscard]] const GridColumn& columnAt(std::size_t column) const {
        return columns[matrixWidth ? 0 : column];
    }
    [[nodiscard]] Field fieldAt(const Description& spec, std::size_t row,
                                std::size_t column) const {
        return {columnAt(column).key, owner, matrixWidth ? row * width(spec) + column : row};
    }
};

GridShape payoffTableShape(std::size_t player);
GridShape payoffCasesShape(std::size_t player);
/// The owner of a prior may be the state.
GridShape binsShape(std::size_t owner);
GridShape seedPiecesShape(std::size_t player);
GridShape seedPointsShape(std::size_t player);
GridShape measureCasesShape(std::size_t measure);

// Listed types and actions, and the tables that follow them.
GridShape listedTypesShape(std::size_t owner);
GridShape listedActionsShape(std::size_t player);
GridShape payoffMatrixShape(std::size_t player);
GridShape jointTableShape();
GridShape seedByTypeShape(std::size_t player);

} // namespace riposte::app
