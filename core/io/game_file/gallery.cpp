#include <riposte/io/gallery.h>

#include "text/text.h"

#include <riposte/io/game_file.h>

#include <algorithm>
#include <utility>

namespace riposte {
namespace {

struct EmbeddedGame {
    const char* name;
    const char* text;
};

/// A group that is not listed comes last.
std::ptrdiff_t rankOf(const GalleryGame& game) {
    static constexpr std::array<std::string_view, 7> groups{
        "From the paper",          "Two bidders", "Many bidders",
        "Common values",           "Contests",    "Markets and bargaining",
        "Listed types and actions"};
    return std::find(groups.begin(), groups.end(), game.reference.group) - groups.begin();
}

std::vector<GalleryGame> loadGallery() {
    const std::vector<EmbeddedGame> files{
#include "gallery.inc"
    };
    std::vector<GalleryGame> games;
    for (const auto& [name, text] : files) {
        GameSpec spec = parseGame(text, name);
        ReferenceSpec reference = std::exchange(spec.reference, {});
        games.push_back({name, std::move(spec), std::move(reference)});
    }
    std::sort(games.begin(), games.end(), [](const GalleryGame& x, const GalleryGame& y) {
        if (rankOf(x) != rankOf(y))
            return rankOf(x) < rankOf(y);
        return std::tie(x.reference.group, x.name) < std::tie(y.reference.group, y.name);
    });
    return games;
}

} // namespace

const std::vector<GalleryGame>& gallery() {
    static const std::vector<GalleryGame> games = loadGallery();
    return games;
}

const GalleryGame* findGalleryGame(std::string_view name) {
    for (const GalleryGame& game : gallery())
        if (game.name == name)
            return &game;
    return nullptr;
}

GameSpec openGame(const std::string& pathOrName) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(pathOrName, error);
    if (exists(status) && !is_directory(status))
        return readGame(pathOrName);
    if (const GalleryGame* game = findGalleryGame(pathOrName))
        return game->spec;
    if (status.type() != std::filesystem::file_type::not_found)
        return readGame(pathOrName);
    std::vector<std::string> names;
    for (const GalleryGame& game : gallery())
        names.push_back(game.name);
    throw InputError("there is no such file or gallery game" + suggestion(pathOrName, names),
                     pathOrName);
}

GameSpec blankGame() {
    const RegionSpec zero{"0", "0", "0", "0", "0"};
    PlayerSpec player;
    player.payoff = TableSpec{"-1", {"0", "0"}, {zero, zero, zero}};
    GameSpec spec;
    spec.title = "Untitled game";
    spec.players = {player};
    return spec;
}

} // namespace riposte
