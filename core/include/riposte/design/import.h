#pragma once

#include <riposte/design/bids.h>
#include <riposte/io/spreadsheet.h>

// From a table of values or bids to a game's prior, for the command line and the window alike.
namespace riposte {

struct ImportOptions {
    /// The numbers of columns that hold numbers, from 1. `scaleBy` is 0, or the column to divide
    /// by.
    std::size_t column = 1;
    std::size_t scaleBy = 0;
    /// Unset if the numbers are values. Each sale has the game's number of bidders, unless the
    /// sheet has groups.
    std::optional<BidFormat> bids;
    bool winningOnly = false;
    /// So many equal bins, or if 0, bins that suit the data.
    std::size_t bins = 0;
    /// The role that gets the prior. Unset for all of them.
    std::optional<std::size_t> role;
};

struct ImportedPrior {
    BinsSpec bins;
    Prior prior;
    /// The game with that prior, and without its [reference], which no longer holds.
    GameSpec game;
    /// Such as `300 values of "bid" in 12 bins, with 2 missing`.
    std::string summary;
    /// Every line that was not used, but for the heading and blank ones.
    std::vector<SheetLine> skipped;
    /// What was guessed in reading, what the data reject, and what does not suit the game.
    std::vector<std::string> warnings;
    /// Set where values had to be worked out from the bids.
    std::optional<RecoveredValues> recovered;
};

/// Throws InputError.
ImportedPrior importPrior(const Sheet& sheet, const GameSpec& game, const ImportOptions& options);

} // namespace riposte
