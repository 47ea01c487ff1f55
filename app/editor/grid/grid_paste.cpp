#include "editor/grid/grid_paste.h"

#include "document/fields.h"
#include "document/lists.h"
#include "document/names.h"
#include "widgets/controls.h"

#include <riposte/io/spreadsheet.h>

#include <QClipboard>
#include <QGuiApplication>
#include <QPushButton>

namespace riposte::app {

namespace {

using Block = std::vector<std::vector<std::string>>;

/// Whether every cell is words alone, and none is a name that a formula could use.
bool isHeadingRow(const std::vector<std::string>& cells, const Description& spec) {
    const auto isHeading = [&](const std::string& cell) {
        return cell.find_first_of("0123456789+-*/^<=>") == std::string::npos && cell != "t" &&
               cell != "a" && cell != "draw" && unusedName(spec, cell) == cell;
    };
    const auto isBlank = [](const std::string& cell) { return cell.empty(); };
    return std::all_of(cells.begin(), cells.end(), isHeading) &&
           !std::all_of(cells.begin(), cells.end(), isBlank);
}

/// Whether the block is a list of names alone, in which nothing tells a heading from an entry.
bool listsNames(const GridShape& shape, const Block& block) {
    const Key key = shape.columns.front().key;
    return (key == Key::ListedType || key == Key::ListedAction) && block[1].size() == 1 &&
           !plainNumber(block[1].front());
}

/// From rows of from, to and weight to rows of edge and weight. A gap becomes an empty bin.
Block edgesFromRanges(const Block& ranges) {
    Block edges;
    for (const auto& range : ranges) {
        if (!edges.empty() && compileNumber(edges.back()[0]) == compileNumber(range[0]))
            edges.pop_back();
        else if (!edges.empty())
            edges.back()[1] = "0";
        edges.push_back({range[0], range[2]});
        edges.push_back({range[1], ""});
    }
    return edges;
}

bool leavesOpen(const std::string& cell) {
    return cell.empty() || cell == "inf" || cell == "∞";
}

void setRowCount(Description& spec, const GridShape& shape, std::size_t rows, bool shrink) {
    const std::size_t room = shape.add ? shape.mostRows : shape.rows(spec);
    if (rows > room) {
        throw InputError(QObject::tr("There is room for at most %1 rows in the %2.")
                             .arg(room)
                             .arg(shape.name)
                             .toStdString());
    }
    while (shape.rows(spec) < rows)
        shape.add(spec, shape.rows(spec) - 1);
    while (shrink && shape.rows(spec) > std::max(rows, shape.fewestRows))
        shape.remove(spec, shape.rows(spec) - 1);
}

/// Asks which way to read the commas if the block does not settle it. Empty if the user cancels.
Block readPastedBlock(QWidget* parent, const std::string& text) {
    try {
        return readBlock(text);
    } catch (const InputError& error) {
        const auto box =
            makeMessage(parent, QMessageBox::Question, QObject::tr("Which is the decimal mark?"),
                        QString::fromStdString(error.cause()));
        const QPushButton* point = box->addButton(QObject::tr("Point"), QMessageBox::AcceptRole);
        const QPushButton* comma = box->addButton(QObject::tr("Comma"), QMessageBox::AcceptRole);
        box->addButton(QMessageBox::Cancel);
        box->exec();
        if (box->clickedButton() != point && box->clickedButton() != comma)
            return {};
        return readBlock(text,
                         box->clickedButton() == point ? DecimalMark::Point : DecimalMark::Comma);
    }
}

void pasteBlock(Description& spec, const GridShape& shape, Block block, std::size_t row,
                std::size_t column) {
    if (block.size() > 1 && isHeadingRow(block.front(), spec) && !listsNames(shape, block))
        block.erase(block.begin());
    std::size_t width = 0;
    for (const auto& cells : block)
        width = std::max(width, cells.size());
    for (auto& cells : block)
        cells.resize(width);
    if (width == 0)
        return;
    if (width == 3 && shape.columns.front().key == Key::Edge) {
        block = edgesFromRanges(block);
        width = 2;
        row = column = 0;
    }
    if (column + width > shape.width(spec)) {
        throw InputError(QObject::tr("The block is %1 columns wide, and from the chosen cell the "
                                     "%2 has room for %3.")
                             .arg(width)
                             .arg(shape.name)
                             .arg(shape.width(spec) - column)
                             .toStdString());
    }

    // A last weight or cut needs a row after it.
    const std::size_t end = row + block.size();
    const auto endsEarly = [&](std::size_t offset) {
        const GridColumn& pasted = shape.columnAt(column + offset);
        return (pasted.key == Key::Weight || pasted.key == Key::Beta) && !pasted.last.isEmpty();
    };
    bool spills = false;
    for (std::size_t i = 0; i < width; ++i)
        spills |= endsEarly(i) && !leavesOpen(block.back()[i]);
    const bool replaces = shape.pasteReplaces && row == 0 && width == shape.columns.size();
    setRowCount(spec, shape, end + (spills ? 1 : 0), replaces);
    // They no longer come from the data that the old bins came from.
    if (replaces && shape.columns.front().key == Key::Edge)
        priorAs<BinsSpec>(spec, shape.owner)->sample = {};
    if (replaces && spills)
        textAt(spec, shape.fieldAt(spec, end, 0))->clear();

    const bool blankIsZero = shape.columns.front().key == Key::Theta;
    for (std::size_t r = 0; r < block.size(); ++r) {
        for (std::size_t c = 0; c < width; ++c) {
            std::string* text = textAt(spec, shape.fieldAt(spec, row + r, column + c));
            const bool isEnd = endsEarly(c);
            if (!text || (isEnd && r + 1 == block.size() && !spills))
                continue;
            *text = block[r][c].empty() && blankIsZero && !isEnd ? "0" : std::move(block[r][c]);
        }
    }
}

} // namespace

bool pasteFromClipboard(QWidget* parent, Document& document, const GridShape& shape,
                        std::size_t row, std::size_t column, const Document::Change& prepare) {
    try {
        Block block = readPastedBlock(parent, QGuiApplication::clipboard()->text().toStdString());
        if (block.empty())
            return false;
        document.edit(QObject::tr("Paste"), [&](Description& spec) {
            if (prepare)
                prepare(spec);
            pasteBlock(spec, shape, std::move(block), row, column);
        });
        return true;
    } catch (const InputError& error) {
        showFailure(parent, QObject::tr("Nothing was pasted."),
                    QString::fromStdString(error.cause()));
        return false;
    }
}

} // namespace riposte::app
