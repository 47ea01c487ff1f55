#pragma once

#include "numerical/model/model.h"

namespace riposte::numerical::integration {

/// A guess at a role's natural units, from its payoff at a few points. It is equivariant under a
/// change of units, and ignores a shift of origin, thin tails, penalties, and terms that no own
/// action changes.
Scale scaleOf(const Model& model, std::size_t role);

/// The guess may place a grid, but a guess that is too large would let a real gain pass as zero.
/// This lowers the payoff scale and the roundings to a multiple of the *stakes* of a profile,
///
///     max over usual types t of  min over a ∈ {s(t)/2, 2·s(t)} of  E|u(t, a) − u(t, s(t))|.
///
/// The absolute value is inside the mean, so an indifferent type has stakes too. If they are zero,
/// other actions in play are tried. Empty if no action that is tried changes the payoff.
std::optional<Scale> scaleInPlay(const Model& model, const Strategies& strategies,
                                 std::size_t seat);

/// The scale with a payoff scale of at most `stakes`, for payoffs of this size.
Scale withStakes(Scale scale, double stakes, double size);

/// The payoff without the terms that every case adds and that do not depend on the own action. It
/// has the same regrets and best actions, without those terms' rounding. Empty if there are none.
std::optional<Rule> partAtStake(const Rule& payoff);

} // namespace riposte::numerical::integration
