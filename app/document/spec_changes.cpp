#include "document/spec_changes.h"

#include <riposte/io/format.h>
#include <riposte/io/spec_edit.h>

namespace riposte::app {

bool countsAreGiven(const Description& spec) {
    return spec.players.size() > 2 ||
           std::ranges::any_of(spec.players,
                               [](const PlayerDescription& p) { return !p.count.empty(); });
}

double countOf(const Description& spec, std::size_t role, std::span<const Parameter> parameters) {
    try {
        return compileNumber(spec.players[role].count, parameters);
    } catch (const InputError&) {
        return spec.players.size() == 1 ? 2 : 1;
    }
}

double playersIn(const Description& spec, std::span<const Parameter> parameters) {
    double players = 0;
    for (std::size_t role = 0; role < spec.players.size(); ++role)
        players += countOf(spec, role, parameters);
    return players;
}

void splitRoles(Description& spec) {
    if (spec.players.size() != 1)
        return;
    const std::string name = spec.players[0].name.empty() ? "Player" : spec.players[0].name;
    spec.players[0].count.clear();
    spec.players.push_back(spec.players[0]);
    spec.players[0].name = name + " 1";
    spec.players[1].name = name + " 2";
}

void useAsSeeds(Description& spec, const std::vector<AnySeedSpec>& seeds) {
    if (seeds.front() != seeds.back())
        splitRoles(spec);
    for (std::size_t seat = 0; seat < spec.players.size(); ++seat)
        spec.players[seat].seed = seeds[seat % seeds.size()];
}

SeedPointsSpec seedPoints(std::span<const Knot> knots) {
    SeedPointsSpec points;
    points.reserve(knots.size());
    for (const Knot& knot : knots)
        points.push_back({exactNumber(knot.type), exactNumber(knot.action)});
    return points;
}

} // namespace riposte::app
