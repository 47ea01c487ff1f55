#include "output.h"
#include "report.h"
#include "terminal.h"

#include <riposte/design/import.h>
#include <riposte/io/format.h>
#include <riposte/io/game_file.h>

namespace riposte::cli {
namespace {

std::string cellsText(const SheetLine& line) {
    std::string text;
    for (const std::string& cell : line.cells)
        text.append(text.empty() || cell.empty() ? "" : " | ").append(cell);
    return text;
}

/// A line for each that was skipped, or for each run of them that has nothing to show.
std::vector<std::string> skippedText(const std::vector<SheetLine>& skipped) {
    std::vector<std::string> lines;
    for (auto first = skipped.begin(); first != skipped.end();) {
        auto last = first;
        while (last->cells.empty() && last + 1 != skipped.end() && last[1].cells.empty() &&
               last[1].line == last->line + 1 && last[1].skipped == last->skipped)
            ++last;
        lines.push_back((last == first ? "Skipped line "
                                       : "Skipped lines " + std::to_string(first->line) + "-") +
                        std::to_string(last->line) + ", " + first->skipped +
                        (first->cells.empty() ? "" : ": " + cellsText(*first)));
        first = last + 1;
    }
    return lines;
}

std::vector<std::string> fitText(const RecoveredValues& recovered) {
    const auto row = [](std::initializer_list<std::string> cells) {
        constexpr std::size_t width = 15;
        std::string line;
        for (const std::string& cell : cells)
            line.append(width - std::min(width - 1, cell.size()), ' ').append(cell);
        return line;
    };
    std::vector<std::string> lines{recovered.assumptions,
                                   row({"quantile", "observed bid", "predicted bid"})};
    for (const std::size_t percent : {10, 25, 50, 75, 90}) {
        const FitPoint& point = recovered.fit[percent - 1];
        lines.push_back(row({std::to_string(percent) + "%", decimalNumber(point.observed, 4),
                             decimalNumber(point.predicted, 4)}));
    }
    lines.push_back(
        "The shares of observed and predicted bids below any amount differ by at most " +
        decimalNumber(100 * recovered.misfit, 2) + "%.");
    return lines;
}

void addImport(Json& json, const ImportedPrior& imported) {
    json["skipped"].each(imported.skipped, [&json](const SheetLine& line) {
        json.object([&] {
            json["line"].number(static_cast<double>(line.line));
            json["reason"].text(line.skipped);
            json["text"].text(cellsText(line));
        });
    });
    json["warnings"].each(imported.warnings, [&json](const std::string& text) { json.text(text); });
    if (!imported.recovered)
        return;
    json["assumptions"].text(imported.recovered->assumptions);
    json["misfit"].number(imported.recovered->misfit);
    json["fit"].each(imported.recovered->fit, [&json](const FitPoint& point) {
        json.object([&] {
            json["quantile"].number(point.share);
            json["observed"].number(point.observed);
            json["predicted"].number(point.predicted);
        });
    });
}

} // namespace

ExitStatus runPrior(const Request& request) {
    refuseToOverwrite(request, request.data, "the observed values");
    const GameSpec spec = requestedSpec(request);
    if (request.player > spec.players.size())
        throw InputError(spec.players.size() == 1
                             ? "the game is symmetric, with one player's role"
                             : "the game has " + std::to_string(spec.players.size()) + " roles",
                         "--player " + std::to_string(request.player));
    const Sheet sheet = readSheet(readFile(request.data), request.data, request.sheet);
    const ImportedPrior imported = importPrior(
        sheet, spec,
        {.column = sheet.column(request.column, "--column").number,
         .scaleBy =
             request.scaleBy.empty() ? 0 : sheet.column(request.scaleBy, "--scale-by").number,
         .bids = request.bids,
         .winningOnly = request.winningOnly,
         .bins = request.bins,
         .role = request.player == 0 ? std::nullopt : std::optional(request.player - 1)});
    deliver(request, formatGame(imported.game), imported.summary,
            [&imported](Json& json) { addImport(json, imported); });
    if (request.json)
        return Finished;

    // Without --output, standard output holds the game.
    const auto say = request.output.empty() ? printError : print;
    if (request.output.empty())
        say(imported.summary);
    for (const std::string& line : skippedText(imported.skipped))
        say(line);
    if (std::ranges::any_of(sheet.shown,
                            [](const SheetLine& line) { return !line.skipped.empty(); }))
        say("--keep LINES takes back any that are observations.");
    if (imported.recovered)
        for (const std::string& line : fitText(*imported.recovered))
            say(line);
    for (const std::string& warning : imported.warnings)
        printError("Warning: " + warning);
    return Finished;
}

} // namespace riposte::cli
