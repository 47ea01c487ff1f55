#include "request.h"
#include "terminal.h"

#include <riposte/analysis/finite_game.h>
#include <riposte/io/compile.h>
#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <charconv>
#include <cmath>
#include <iostream>
#include <sstream>

namespace riposte::cli {
namespace {

constexpr std::size_t mostIterations = 1'000'000;
constexpr double mostSeconds = 1e6;

double numberWithin(const std::string& text, Interval range) {
    const double value = compileNumber(text);
    if (value < range.lo)
        throw InputError("it must be at least " + exactNumber(range.lo));
    if (value > range.hi)
        throw InputError("it is past the limit of " + exactNumber(range.hi));
    return value;
}

double numberAboveZero(const std::string& text, double most) {
    const double value = numberWithin(text, {-infinity, most});
    if (value <= 0)
        throw InputError("it must be above 0");
    return value;
}

std::size_t countWithin(const std::string& text, std::size_t least, std::size_t most) {
    const double value =
        numberWithin(text, {static_cast<double>(least), static_cast<double>(most)});
    if (value != std::floor(value))
        throw InputError("it must be a whole number");
    return static_cast<std::size_t>(value);
}

std::size_t sweepCount(const std::string& text) {
    try {
        return countWithin(text, 1, SweepOptions::maxValues);
    } catch (const InputError& error) {
        throw InputError("the third field is a count of values, not a step (k=0:1:11 goes in steps "
                         "of 0.1): " +
                         error.cause());
    }
}

/// Adds an option whose value `take` checks and stores. CLI11's own conversions would accept NaN.
CLI::Option* option(CLI::App& command, const std::string& name, const std::string& placeholder,
                    const std::string& help, const std::function<void(const std::string&)>& take) {
    const auto checked = [name, take](const std::string& text) {
        try {
            take(text);
        } catch (const InputError& error) {
            throw InputError(error.cause(), name + " " + text.substr(0, 60));
        }
    };
    return command.add_option_function<std::string>(name, checked, help)->type_name(placeholder);
}

CLI::Option* countOption(CLI::App& command, const std::string& name, const std::string& help,
                         std::size_t& target, std::size_t least, std::size_t most) {
    return option(command, name, "N",
                  help + (target == 0 ? "" : " (default " + std::to_string(target) + ")"),
                  [&target, least, most](const std::string& text) {
                      target = countWithin(text, least, most);
                  });
}

/// Adds an option for numbers of lines and ranges of them, as in 5,8-9.
void linesOption(CLI::App& command, const std::string& name, const std::string& help,
                 std::set<std::size_t>& lines) {
    option(command, name, "LINES", help, [&lines](const std::string& text) {
        constexpr std::size_t longestRange = 1'000'000;
        std::istringstream parts(text);
        for (std::string part; std::getline(parts, part, ',');) {
            const std::size_t dash = part.find('-');
            const std::size_t from = countWithin(part.substr(0, dash), 1, limits::fileBytes);
            const std::size_t to = countWithin(part.substr(dash + 1), from, from + longestRange);
            for (std::size_t line = from; line <= to; ++line)
                lines.insert(line);
        }
    });
}

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "riposte-cli " RIPOSTE_VERSION);
        app_.require_subcommand(0, 1);
        app_.footer("FILE is a game file, or a name from \"riposte-cli list\". Each command has "
                    "its own --help.\n"
                    "Exit status: 0 when finished, 1 when verify says no, 2 for bad input.");
        addProfileOptions(gameCommand("respond", "One best response to the seeds", runRespond));
        CLI::App& verify = gameCommand("verify", "Is the seed profile an equilibrium?", runVerify);
        addTolerance(verify);
        addProfileOptions(verify);
        addIterate(gameCommand("iterate", "Best-response dynamics from the seeds", runIterate));
        addSimulate(gameCommand("simulate", "A Monte Carlo response to the seeds", runSimulate));
        CLI::App& solve = gameCommand("solve", "Search for an equilibrium", runSolve);
        addSearch(solve);
        solve.add_flag("--all", request_.solve.all,
                       "List every distinct equilibrium that turns up");
        option(solve, "--method", "NAME", "Run one method of search alone",
               [this](const std::string& text) { request_.solve.method = text; });
        addProfileOptions(solve);
        addSweep(gameCommand("sweep", "Solve at each value of a parameter", runSweep));
        addDiscretize(gameCommand("discretize", "Write a finite game for Gambit", runDiscretize));
        addPrior(
            gameCommand("prior", "Give the game a prior from observed values or bids", runPrior));
        addFormats(
            gameCommand("formats", "Compare auction formats for the game's bidders", runFormats));
        addOutput(gameCommand("show", "Print the game's file, as a start for your own", runShow));
        command("list", "The built-in games", runList);
    }

    ExitStatus run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? Finished : BadInput;
        }
        if (dampingGiven_ && request_.iteration.dynamics != Dynamics::Damped)
            throw InputError("it has an effect only with --dynamics damped", "--damping");
        if (chosen_ != nullptr)
            return chosen_(request_);
        std::cerr << app_.help();
        return BadInput;
    }

private:
    using Runner = ExitStatus (*)(const Request&);

    CLI::App& command(const std::string& name, const std::string& help, Runner runner) {
        CLI::App& added = *app_.add_subcommand(name, help);
        added.callback([this, runner] { chosen_ = runner; });
        added.add_flag("--json", request_.json, "Print JSON");
        return added;
    }

    CLI::App& gameCommand(const std::string& name, const std::string& help, Runner runner) {
        CLI::App& added = command(name, help, runner);
        added.add_option("FILE", request_.file, "A game file or a gallery name")
            ->required()
            ->type_name("");
        added.add_option("--set", request_.settings, "Give a parameter another value")
            ->type_name("NAME=VALUE")
            ->allow_extra_args(false);
        return added;
    }

    void addProfileOptions(CLI::App& to) {
        countOption(to, "--by-type", "Also give the expected payoff and regret of N types",
                    request_.byType, 1, 100'000);
        to.add_flag("--pieces", request_.pieces,
                    "List every piece of a strategy, and not a short table");
    }

    void addOutput(CLI::App& to) {
        to.add_option("-o,--output", request_.output, "Write this file, and not to standard output")
            ->type_name("PATH");
    }

    void addTolerance(CLI::App& to) {
        option(to, "--tolerance", "X",
               "The largest ε that counts as zero (default 1e-9 of the game's scale)",
               [this](const std::string& text) {
                   request_.iteration.tolerance = numberWithin(text, {0, infinity});
               });
    }

    void addIterate(CLI::App& to) {
        option(
            to, "--max-iterations", "N",
            "Stop after N steps (default 100; with numerical integration, 30 steps or 5 seconds)",
            [this](const std::string& text) {
                request_.maxIterations = countWithin(text, 0, mostIterations);
            });
        addTolerance(to);
        option(to, "--dynamics", "NAME",
               "simultaneous (the default), alternating, damped or fictitious",
               [this](const std::string& text) {
                   for (const Dynamics each : {Dynamics::Simultaneous, Dynamics::Alternating,
                                               Dynamics::Damped, Dynamics::Fictitious})
                       if (nameOf(each) == text) {
                           request_.iteration.dynamics = each;
                           return;
                       }
                   throw InputError("it must be simultaneous, alternating, damped or fictitious");
               });
        option(to, "--damping", "X", "The share of the way that a damped step goes (default 0.5)",
               [this](const std::string& text) {
                   request_.iteration.damping = numberAboveZero(text, 1);
                   dampingGiven_ = true;
               });
        addProfileOptions(to);
    }

    void addSimulate(CLI::App& to) {
        MonteCarloOptions& options = request_.monteCarlo;
        countOption(to, "--samples", "Draws of the others' types", options.samples, 2,
                    MonteCarloOptions::maxSamples);
        countOption(to, "--types", "Own types to estimate", options.types, 1,
                    MonteCarloOptions::maxTypes);
        countOption(to, "--actions", "Points of the first grid", options.actions, 2,
                    MonteCarloOptions::maxActions);
        option(to, "--random-seed", "N", "The same seed gives the same result (default 1)",
               [&options](const std::string& text) {
                   const char* end = text.data() + text.size();
                   if (const auto [stop, error] =
                           std::from_chars(text.data(), end, options.randomSeed);
                       error != std::errc() || stop != end)
                       throw InputError("it must be a whole number from 0 to 2^64 - 1");
               });
        option(to, "--confidence", "X", "Of the ranges of actions (default 0.95)",
               [&options](const std::string& text) {
                   options.confidence = compileNumber(text);
                   if (options.confidence <= 0 || options.confidence >= 1)
                       throw InputError("it must lie between 0 and 1, as 0.95 does");
               });
    }

    void addSearch(CLI::App& to) {
        option(to, "--epsilon", "X", "The worst-type ε to reach (default 1e-6 of the game's scale)",
               [this](const std::string& text) {
                   request_.solve.epsilon = numberWithin(text, {0, infinity});
               });
        addTimeLimit(to);
    }

    void addTimeLimit(CLI::App& to) {
        option(to, "--time-limit", "SECONDS",
               "For each search (default " + exactNumber(request_.solve.timeLimit) + ")",
               [this](const std::string& text) {
                   request_.solve.timeLimit = numberAboveZero(text, mostSeconds);
               });
    }

    void addSweep(CLI::App& to) {
        option(to, "--over", "NAME=FROM:TO:COUNT", "The parameter and its values, as in k=0:1:11",
               [this](const std::string& text) {
                   const std::size_t equals = text.find('=');
                   const std::size_t first = text.find(':', equals);
                   const std::size_t last = text.rfind(':');
                   if (first == text.npos || text.find(':', first + 1) != last)
                       throw InputError("the form is NAME=FROM:TO:COUNT, as in k=0:1:11");
                   const Interval sizes{-limits::magnitude, limits::magnitude};
                   request_.swept = text.substr(0, equals);
                   request_.sweptValues = evenlySpaced(
                       numberWithin(text.substr(equals + 1, first - equals - 1), sizes),
                       numberWithin(text.substr(first + 1, last - first - 1), sizes),
                       sweepCount(text.substr(last + 1)));
               })
            ->required();
        addSearch(to);
        to.add_flag("--csv", request_.csv, "Print CSV")->excludes("--json");
    }

    void addDiscretize(CLI::App& to) {
        countOption(to, "--types", "Evenly spaced types a player, unless the game lists them",
                    request_.types, 1, FiniteGame::maxPlays);
        countOption(to, "--actions", "Evenly spaced actions a player, unless the game lists them",
                    request_.actions, 2, FiniteGame::maxPlays);
        addOutput(to);
    }

    void addPrior(CLI::App& to) {
        to.add_option("--data", request_.data, "A CSV file of observed values or bids")
            ->required()
            ->type_name("PATH");
        to.add_option("--column", request_.column, "Its heading or number, if several hold numbers")
            ->type_name("NAME");
        countOption(to, "--bins", "Equal bins (by default chosen from the data)", request_.bins, 1,
                    limits::bins);
        countOption(to, "--player", "The role's number (by default all)", request_.player, 1, 1000);
        option(to, "--decimal", "MARK", "point or comma, where the file leaves it open",
               [this](const std::string& text) {
                   if (text != "point" && text != "comma")
                       throw InputError("it must be point or comma");
                   request_.sheet.mark = text == "point" ? DecimalMark::Point : DecimalMark::Comma;
               });
        to.add_option("--encoding", request_.sheet.encoding,
                      "Such as cp1251, where the guess is wrong")
            ->type_name("NAME");
        linesOption(to, "--keep",
                    "Use these lines though they look like totals or titles, as in 5,8-9",
                    request_.sheet.keep);
        linesOption(to, "--skip", "Leave out these lines", request_.sheet.skip);
        CLI::Option* bids = option(
            to, "--bids", "FORMAT", "The numbers are bids: first-price, tender or second-price",
            [this](const std::string& text) {
                request_.bids = bidFormatNamed(text);
                if (!request_.bids)
                    throw InputError("it must be first-price, tender or second-price");
            });
        to.add_option("--auction", request_.sheet.groupBy,
                      "The column that names each bid's sale, to count its bidders")
            ->type_name("COLUMN")
            ->needs(bids);
        to.add_option("--scale-by", request_.scaleBy,
                      "Divide by this column, an appraisal or estimate")
            ->type_name("COLUMN");
        to.add_flag("--winning-only", request_.winningOnly, "Take one price for each sale")
            ->needs(bids);
        addOutput(to);
    }

    void addFormats(CLI::App& to) {
        FormatOptions& options = request_.formats;
        CLI::Option* tender =
            to.add_flag("--tender", options.tender, "The types are costs, and the lowest bid wins");
        option(to, "--buyer-value", "X",
               "What the buyer would pay elsewhere (default: the highest cost)",
               [&options](const std::string& text) {
                   options.buyerValue = numberAboveZero(text, limits::magnitude);
               })
            ->needs(tender);
        countOption(to, "--points", "Also solve each format at N reserves", options.points, 1,
                    1000);
        addTimeLimit(to);
        to.add_flag("--csv", request_.csv, "Print CSV")->excludes("--json");
    }

    CLI::App app_{"Best responses and Bayes-Nash equilibria in games with private information",
                  "riposte-cli"};
    Request request_;
    Runner chosen_ = nullptr;
    bool dampingGiven_ = false;
};

} // namespace
} // namespace riposte::cli

int main(int argc, char** argv) {
    using namespace riposte::cli;
    std::ios::sync_with_stdio(false);
    try {
        const ExitStatus status = CommandLine().run(argc, argv);
        if (std::cout.flush())
            return status;
        printError("riposte-cli: cannot write the output");
    } catch (const riposte::InputError& error) {
        printError(error.what());
    } catch (const std::bad_alloc&) {
        printError("riposte-cli: out of memory");
    } catch (const std::exception& error) {
        printError(std::string("riposte-cli: ") + error.what());
    }
    return BadInput;
}
