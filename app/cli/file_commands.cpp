// The commands that read and write files: list, show and discretize.
#include "output.h"
#include "report.h"
#include "terminal.h"

#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>
#include <riposte/io/tables.h>

#include <iostream>
#include <sstream>

namespace riposte::cli {
namespace {

std::string countOf(std::size_t count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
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
