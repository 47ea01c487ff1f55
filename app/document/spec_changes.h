#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/model/game.h>

// Changes to a spec that more than one part of the window makes.
namespace riposte::app {

/// Gives a symmetric game two equal roles.
void splitRoles(GameSpec& spec);

/// Makes these the seeds. A symmetric game needs two roles to hold two different strategies.
void useAsSeeds(GameSpec& spec, const std::vector<AnySeedSpec>& seeds);

SeedPointsSpec seedPoints(std::span<const Knot> knots);

} // namespace riposte::app
