#pragma once

#include "numerical/search/ties/tie_game.h"

#include <stop_token>

namespace riposte::numerical {

/// The symmetric equilibrium of a game with one seat, in which each type moves just far enough
/// ahead that those before it do not want to follow. It is built type by type from the one that
/// always comes last, and strays from the true curve by about `tolerance` of the action scale.
/// Throws Cancelled, and std::range_error if the actions run away.
Strategy march(const TieGame& game, double tolerance, const std::stop_token& stop);

} // namespace riposte::numerical
