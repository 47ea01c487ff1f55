#pragma once

#include "io/spreadsheet/cells.h"

// Telling the observations in a sheet from its titles, its heading and its summaries.
namespace riposte::io {

/// Empty, or a word such as "NA".
bool isMissing(std::string_view cell);
bool hasNumber(const SheetRow& row);
std::size_t filledCells(const SheetRow& row);

/// The index of the first cell that is not empty. The row must not be blank.
std::size_t labelIndex(const SheetRow& row);

/// A blank row, a remark, or a statistic that would pass for one more observation.
bool isAside(const SheetRow& row);

/// The statistics whose labels may name an observation too, as "Max" and "N" may.
enum class Statistic { None, Count, Least, Most, Sum, Mean, Spread };
Statistic doubtfulStatistic(const SheetRow& row);

/// Whether `value` is that statistic of a column that has values, to the rounding of a spreadsheet.
bool isStatisticOf(Statistic statistic, double value, const ObservedColumn& column);

/// The heading among the first rows of a sheet, which must hold no asides, or else a row with no
/// cells. Throws InputError if the first row could be either a heading or values.
SheetRow findHeading(const std::vector<SheetRow>& rows, const std::string& fileName);

} // namespace riposte::io
