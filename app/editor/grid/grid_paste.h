#pragma once

#include "document/document.h"
#include "editor/grid/grid_shape.h"

class QWidget;

namespace riposte::app {

/// Pastes a block from a spreadsheet with its corner at `row` and `column`, adding rows as needed.
/// A first row of headings is passed over, and bins may come as from, to and weight. `prepare`
/// comes first, in the same undo step. Returns whether it pasted, and tells the user of a failure.
bool pasteFromClipboard(QWidget* parent, Document& document, const GridShape& shape,
                        std::size_t row, std::size_t column, const Document::Change& prepare = {});

} // namespace riposte::app
