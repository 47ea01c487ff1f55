#pragma once

#include <riposte/analysis/monte_carlo.h>
#include <riposte/design/bids.h>
#include <riposte/design/formats.h>
#include <riposte/dynamics/iteration.h>
#include <riposte/dynamics/solve.h>
#include <riposte/io/spreadsheet.h>

namespace riposte::cli {

enum ExitStatus { Finished = 0, NotEquilibrium = 1, BadInput = 2, Interrupted = 130 };

/// The command line, with every value checked against its range.
struct Request {
    std::string file;
    /// Each NAME=VALUE.
    std::vector<std::string> settings;
    bool json = false;
    bool csv = false;
    /// How many types to give payoffs for.
    std::size_t byType = 0;

    /// Whether to list every piece of a strategy, in place of a formula or a short table.
    bool pieces = false;

    IterationOptions iteration;
    /// If it was given. The default depends on the game.
    std::optional<std::size_t> maxIterations;
    MonteCarloOptions monteCarlo;
    SolveOptions solve;
    std::string swept;
    std::vector<double> sweptValues;

    std::size_t types = 0;
    std::size_t actions = 0;
    std::string output;

    std::string data;
    std::string column;
    std::size_t bins = 0;
    /// From 1, or 0 for every player.
    std::size_t player = 0;
    SheetOptions sheet;
    std::string scaleBy;
    std::optional<BidFormat> bids;
    bool winningOnly = false;

    FormatOptions formats;
};

// The commands. Each prints its result, and throws on bad input.
ExitStatus runRespond(const Request& request);
ExitStatus runVerify(const Request& request);
ExitStatus runIterate(const Request& request);
ExitStatus runSimulate(const Request& request);
ExitStatus runSolve(const Request& request);
ExitStatus runSweep(const Request& request);
ExitStatus runDiscretize(const Request& request);
ExitStatus runList(const Request& request);
ExitStatus runShow(const Request& request);
ExitStatus runPrior(const Request& request);
ExitStatus runFormats(const Request& request);

} // namespace riposte::cli
