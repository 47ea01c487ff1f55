#pragma once

#include "io/spreadsheet/cells.h"

// Telling the observations in a sheet from its titles and its heading.
namespace riposte::io {

/// Empty, or a word such as "NA".
bool isMissing(std::string_view cell);
bool hasNumber(const SheetRow& row);
std::size_t filledCells(const SheetRow& row);

/// The index of the first cell that is not empty. The row must not be blank.
std::size_t labelIndex(const SheetRow& row);

/// A blank row or a comment.
bool isAside(const SheetRow& row);

/// A row's label in lower case and without punctuation: "Std. Dev.:" is "std dev".
std::string labelOf(const SheetRow& row);
bool isYear(std::string_view cell);

/// Whether a heading is one for names or serial numbers, as "firm" and "lot_id" are.
bool namesRows(std::string_view heading);
/// Whether it is one for amounts, as "bid" is.
bool namesAmounts(std::string_view heading);

/// The heading among the first rows of a sheet, which must hold no asides, or else a row with no
/// cells. Throws InputError if the first row could be either a heading or values.
SheetRow findHeading(const std::vector<SheetRow>& rows, const std::string& fileName);

} // namespace riposte::io
