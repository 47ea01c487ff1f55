#pragma once

#include "editor/grid_shape.h"

namespace riposte::app {

using Block = std::vector<std::vector<std::string>>;

/// Writes a block from a spreadsheet with its corner at `row` and `column`, adding rows as needed.
/// A first row of headings is passed over, and bins may come as from, to and weight.
/// Throws InputError if the block does not fit.
void pasteBlock(GameSpec& spec, const GridShape& shape, Block block, std::size_t row,
                std::size_t column);

} // namespace riposte::app
