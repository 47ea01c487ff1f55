#pragma once

#include "io/description.h"

#include <riposte/io/compile.h>
#include <riposte/model/game.h>

// Changes to a spec that more than one part of the window makes.
namespace riposte::app {

/// Whether the game says how many play it, rather than having two by default.
bool countsAreGiven(const Description& spec);
/// How many play a role, or the whole game. A count that is not valid is taken for its default.
double countOf(const Description& spec, std::size_t role, std::span<const Parameter> parameters);
double playersIn(const Description& spec, std::span<const Parameter> parameters);

/// Gives a symmetric game of two players two equal roles.
void splitRoles(Description& spec);

/// Makes these the seeds. A symmetric game needs two roles to hold two different strategies.
void useAsSeeds(Description& spec, const std::vector<AnySeedSpec>& seeds);

SeedPointsSpec seedPoints(std::span<const Knot> knots);

} // namespace riposte::app
