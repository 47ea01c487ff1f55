#pragma once

#include <riposte/io/compile.h>
#include <riposte/model/limits.h>

#include <QString>

#include <functional>

namespace riposte::app {

struct GridColumn {
    Key key = Key::None;
    QString heading;
    QString tip;
    /// Shown in the last row if that has no such entry, or an empty one that it needs not fill.
    QString last;
};

/// A list in the spec, seen as a table. The cell at a row and column is Field{key, owner, row}.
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
    std::function<std::size_t(const GameSpec&)> rows;
    /// Adds a row next to this one.
    std::function<void(GameSpec&, std::size_t row)> add;
    std::function<void(GameSpec&, std::size_t row)> remove;

    [[nodiscard]] Field fieldAt(std::size_t row, std::size_t column) const {
        return {columns[column].key, owner, row};
    }
};

GridShape payoffTableShape(std::size_t player);
GridShape payoffCasesShape(std::size_t player);
GridShape binsShape(std::size_t player);
GridShape seedPiecesShape(std::size_t player);
GridShape seedPointsShape(std::size_t player);
GridShape measureCasesShape(std::size_t measure);

} // namespace riposte::app
