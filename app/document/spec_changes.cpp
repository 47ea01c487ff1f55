#include "document/spec_changes.h"

#include <riposte/io/format.h>
#include <riposte/io/spec_edit.h>

namespace riposte::app {

void splitRoles(GameSpec& spec) {
    if (spec.players.size() != 1)
        return;
    const std::string name = spec.players[0].name.empty() ? "Player" : spec.players[0].name;
    spec.players[0].count.clear();
    spec.players.push_back(spec.players[0]);
    spec.players[0].name = name + " 1";
    spec.players[1].name = name + " 2";
}

void useAsSeeds(GameSpec& spec, const std::vector<AnySeedSpec>& seeds) {
    if (seeds.front() != seeds.back())
        splitRoles(spec);
    for (std::size_t seat = 0; seat < spec.players.size(); ++seat)
        setSeed(spec.players[seat], seeds[seat % seeds.size()]);
}

SeedPointsSpec seedPoints(std::span<const Knot> knots) {
    SeedPointsSpec points;
    points.reserve(knots.size());
    for (const Knot& knot : knots)
        points.push_back({exactNumber(knot.type), exactNumber(knot.action)});
    return points;
}

} // namespace riposte::app
