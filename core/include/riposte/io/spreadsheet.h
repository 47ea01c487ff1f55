#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>

#include <span>
#include <string_view>

// Reading what spreadsheets save and copy, in UTF-8, UTF-16 or Windows-1252.
namespace riposte {

enum class DecimalMark { Detect, Point, Comma };

/// The cells of a pasted block, row by row, as formulas: "0,5" becomes "0.5", and an empty cell
/// stays empty. Tabs or semicolons separate the cells. Throws InputError where a number could be
/// read in two ways, as "1,234" can when nothing else in the block settles it.
std::vector<std::vector<std::string>> readBlock(std::string_view text,
                                                DecimalMark mark = DecimalMark::Detect);

struct ObservedColumn {
    /// Its heading, or else "column 2".
    std::string name;
    /// From 1.
    std::size_t number = 0;
    std::vector<double> values;
    /// Cells under the heading that were empty or said that the value is missing, as "NA" does.
    std::size_t missing = 0;
    /// If not empty, `file:line: cause` of why the column cannot be used, and there are no values.
    std::string problem;
};

/// The columns of a CSV file or pasted block that hold numbers. It finds the separator, the decimal
/// mark and the heading, and skips titles, blank rows and summaries. Throws InputError if there are
/// none, or if the first row could be either a heading or values.
std::vector<ObservedColumn> readObservations(std::string_view bytes,
                                             const std::string& fileName = "clipboard",
                                             DecimalMark mark = DecimalMark::Detect);

/// histogram() as a prior, with the counts as weights. With `bins` = 0 it picks their number.
/// Throws InputError unless at least two values differ.
BinsSpec binObservations(std::span<const double> values, std::size_t bins = 0);

} // namespace riposte
