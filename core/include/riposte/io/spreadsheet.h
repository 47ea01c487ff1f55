#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>

#include <set>
#include <span>
#include <string_view>

// Reading what spreadsheets save and copy, in Unicode or a code page.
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
    /// For each value, its index in Sheet::lines.
    std::vector<std::size_t> rows;
    /// Whether it seems to number or date the rows, as "id" does, and not to measure anything.
    bool identifier = false;
};

struct SheetOptions {
    DecimalMark mark = DecimalMark::Detect;
    /// A name that iconv knows, such as "cp1251". If it is empty, the bytes decide.
    std::string encoding;
    /// Lines, from 1, that are observations whatever they look like, and lines that are not.
    std::set<std::size_t> keep;
    std::set<std::size_t> skip;
    /// The heading or number of a column, of words or numbers, that puts the rows in groups.
    std::string groupBy;
};

struct SheetLine {
    std::size_t line = 0;
    /// None for an observation that Sheet::shown leaves out.
    std::vector<std::string> cells;
    /// Why it is no observation, such as "the sum of the rows above". Empty if it is one.
    std::string skipped;
};

/// A table of observations, with all that was guessed or left out in reading it.
struct Sheet {
    static constexpr std::size_t shownAtEachEnd = 500;
    static constexpr std::size_t noGroup = -1;

    /// For messages.
    std::string fileName;
    /// Of every column, whether or not it holds numbers.
    std::vector<std::string> names;
    /// Those that hold numbers. There is at least one.
    std::vector<ObservedColumn> columns;
    /// The line of each observation.
    std::vector<std::size_t> lines;
    /// With SheetOptions::groupBy: the group of each observation, from 0, or noGroup.
    std::vector<std::size_t> groups;
    /// In order: every line that was skipped, but for the heading and blank ones, and the first
    /// and last observations.
    std::vector<SheetLine> shown;
    /// Sentences on what was guessed.
    std::vector<std::string> notes;

    /// The column with this heading or number. Otherwise it throws an InputError that lists
    /// the choices, and says to make one with `option`.
    [[nodiscard]] const ObservedColumn& column(const std::string& name,
                                               const std::string& option = "its name") const;
    /// The index in `columns` of the one to offer first.
    [[nodiscard]] std::size_t likeliestColumn() const;
    /// Every line that gives the column no value, in order.
    [[nodiscard]] std::vector<SheetLine> skipped(const ObservedColumn& column) const;
};

/// Reads a CSV file or pasted block. It finds the separator, the decimal mark and the heading, and
/// skips titles, notes and summaries. Throws InputError if no column holds numbers, or if the
/// table could be read in two ways.
Sheet readSheet(std::string_view bytes, const std::string& fileName = "clipboard",
                const SheetOptions& options = {});

/// The columns of readSheet().
std::vector<ObservedColumn> readObservations(std::string_view bytes,
                                             const std::string& fileName = "clipboard",
                                             DecimalMark mark = DecimalMark::Detect);

/// histogram() as a prior, with the counts as weights. With `bins` = 0 it picks their number.
/// Throws InputError unless at least two values differ.
BinsSpec binObservations(std::span<const double> values, std::size_t bins = 0);

} // namespace riposte
