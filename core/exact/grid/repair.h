#pragma once

#include "dynamics/search/search.h"

// Last touches to the strategies that a grid gives at some allowance.
namespace riposte::detail {

/// Gives their best response to types that lose much more than the allowance, wherever they are so
/// few that the other player will hardly notice. A grid places types by probability, so it cannot
/// see those in a thin tail, yet ε counts them in full.
Profile repaired(const Search& search, Profile profile, double allowance);

/// The same equilibrium in fewer pieces, at no cost in accuracy: pieces on one line are joined, and
/// the types at either end go to an action bound if that serves them as well.
Profile tidied(const Search& search, Profile profile, double allowance);

} // namespace riposte::detail
