// The commands that read and write files: list, show, prior and discretize.
#include "report.h"
#include "terminal.h"

#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>
#include <riposte/io/tables.h>

#include <iostream>
#include <sstream>

namespace riposte::cli {
namespace {

/// Sends a file's text to --output or else to standard output, where JSON holds it as "text".
ExitStatus deliver(const Request& request, std::string_view text, const std::string& summary) {
    const bool toFile = !request.output.empty();
    if (toFile)
        writeFile(request.output, text);
    if (request.json)
        Json::print([&](Json& json) {
            json[toFile ? "output" : "text"].text(toFile ? request.output : text);
            json["summary"].text(summary);
        });
    else if (toFile)
        print("Wrote " + request.output + ": " + summary);
    else
        std::cout << text;
    return Finished;
}

/// `input` is a file that the output could not stand in for. A link to it is the same file.
void refuseToOverwrite(const Request& request, const std::string& input, const std::string& what) {
    std::error_code absent;
    if (std::filesystem::is_regular_file(input, absent) &&
        std::filesystem::equivalent(input, request.output, absent))
        throw InputError("it would replace " + what + "; choose another name",
                         "--output " + request.output);
}

std::string countOf(std::size_t count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

const ObservedColumn& chosenColumn(const Request& request,
                                   const std::vector<ObservedColumn>& columns) {
    if (request.column.empty() && columns.size() == 1)
        return columns.front();
    for (const ObservedColumn& column : columns)
        if (request.column == column.name)
            return column;
    const auto sameLetter = [](unsigned char x, unsigned char y) {
        return std::tolower(x) == std::tolower(y);
    };
    for (const ObservedColumn& column : columns)
        if (std::ranges::equal(request.column, column.name, sameLetter))
            return column;
    std::string names;
    for (const ObservedColumn& column : columns) {
        if (request.column == std::to_string(column.number))
            return column;
        names.append(names.empty() ? "" : ", ")
            .append(std::to_string(column.number))
            .append(" (" + column.name + ")");
    }
    throw InputError("choose a column of numbers with --column: " + names, request.data, 1);
}

} // namespace

ExitStatus runList(const Request& request) {
    if (request.json) {
        Json::print([](Json& json) {
            json["games"].each(gallery(), [&json](const GalleryGame& game) {
                json.object([&] {
                    json["name"].text(game.name);
                    json["title"].text(game.spec.title);
                    json["group"].text(game.reference.group);
                    json["description"].text(game.spec.description);
                    json["source"].text(game.reference.source);
                    json["answer"].text(game.reference.answer);
                });
            });
        });
        return Finished;
    }
    std::size_t width = 0;
    for (const GalleryGame& game : gallery())
        width = std::max(width, game.name.size());
    const std::string* group = nullptr;
    for (const GalleryGame& game : gallery()) {
        if (group == nullptr || *group != game.reference.group)
            print((group == nullptr ? "" : "\n") + game.reference.group);
        group = &game.reference.group;
        printTable({{game.name + std::string(width - game.name.size(), ' '), game.spec.title}});
    }
    return Finished;
}

ExitStatus runShow(const Request& request) {
    const Report report(request);
    return deliver(request, formatGame(report.spec()), "the game");
}

ExitStatus runPrior(const Request& request) {
    refuseToOverwrite(request, request.data, "the observed values");
    GameSpec spec = requestedSpec(request);
    if (request.player > spec.players.size())
        throw InputError("the game is symmetric, with one player's role", "--player 2");
    const std::vector<ObservedColumn> columns =
        readObservations(readFile(request.data), request.data, request.decimalMark);
    const ObservedColumn& column = chosenColumn(request, columns);
    if (!column.problem.empty())
        throw InputError(column.problem);
    BinsSpec bins;
    try {
        bins = binObservations(column.values, request.bins);
    } catch (const InputError& error) {
        throw InputError(error.cause(), request.data, 1);
    }
    for (std::size_t i = 0; i < spec.players.size(); ++i)
        if (request.player == 0 || request.player == i + 1)
            spec.players[i].types = bins;
    // What was known of the old game does not hold for the new one.
    spec.reference = {};
    const std::string summary = std::to_string(column.values.size()) + " values of \"" +
                                column.name + "\" in " + countOf(bins.weights.size(), "bin") +
                                ", with " + std::to_string(column.missing) + " missing";
    if (request.output.empty() && !request.json)
        printError(summary);
    return deliver(request, formatGame(spec), summary);
}

ExitStatus runDiscretize(const Request& request) {
    refuseToOverwrite(request, request.file, "the game's own file");
    const Report report(request);
    std::string grids;
    const auto require = [&](Listed Role::*list, std::size_t count, const std::string& noun) {
        const std::vector<Role>& roles = report.engine().roles();
        if (std::none_of(roles.begin(), roles.end(),
                         [list](const Role& role) { return (role.*list).empty(); })) {
            grids += "the listed " + noun + "s";
            return;
        }
        if (count == 0)
            throw InputError("it is required, since the game does not list its " + noun + "s",
                             "--" + noun + "s");
        grids += countOf(count, noun);
    };
    require(&Role::listedTypes, request.types, "type");
    grids += " and ";
    require(&Role::listedActions, request.actions, "action");
    const FiniteGame finite(report.engine(), report.seeds(), request.types, request.actions);
    std::ostringstream text;
    text.exceptions(std::ios::badbit);
    writeEfg(text, finite, report.spec().title);
    return deliver(request, text.view(),
                   grids + (grids.find("listed") == grids.npos ? " a player" : ""));
}

} // namespace riposte::cli
