#pragma once

#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// The share of a payoff or a measure by which an equilibrium may be off because strategies leave
/// out the thin tail of a role's weakest types.
///
/// A rival's types who could beat only that tail all but never win, so ε does not hold them to
/// their bids. But they may be many, and their bids decide where the role's own start. Against the
/// whole tail they would shade by its Mills ratio F/f, and against none they do not shade at all.
/// So the role's payoffs move by about F/f times the chance of those rivals, in units of the type.
double errorOfCutTails(const TieGame& game, const Strategies& strategies);

} // namespace riposte::numerical
