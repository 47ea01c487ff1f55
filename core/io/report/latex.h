#pragma once

#include "recognition/letters.h"

#include <string>
#include <vector>

// For LaTeX's mathematics mode.
namespace riposte::io {

using recognition::latexText;

/// A number as readableNumber() writes it.
std::string latexNumber(const std::string& number);

/// Rows of two cells, the headings first.
using Table = std::vector<std::vector<std::string>>;

/// The cells are plain numbers and words in the first, and LaTeX already in the second.
std::string latexTable(Table table);
std::string latexArray(const Table& table);

} // namespace riposte::io
