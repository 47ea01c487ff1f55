#pragma once

#include "numerical/model/model.h"

namespace riposte::numerical::integration {

/// A guess at a role's natural units, from its payoff at a few plays. They follow a change of
/// units, and ignore a shift of origin, thin tails, penalties, and terms that no action of its own
/// changes.
Scale scaleOf(const Model& model, std::size_t role);

/// A role's scales are a guess, which may place a grid but must not decide what counts as zero.
/// This is the role's own, with the payoff scale and the roundings lowered to what the strategies
/// put at stake: the most that a usual type's payoff changes by half or twice its action, whichever
/// changes it less, or failing that by another action in play. The change is taken play by play, so
/// a type that is indifferent has stakes too.
///
/// Empty if no action that is tried changes anything.
std::optional<Scale> scaleInPlay(const Model& model, const Strategies& strategies,
                                 std::size_t seat);

/// The scale with a payoff scale of at most `stakes`, for payoffs of this size.
Scale withStakes(Scale scale, double stakes, double size);

/// The payoff without the terms that every case adds and that no action of one's own changes. It
/// has the same regrets and best actions, and none of those terms' rounding. Empty if there are
/// none.
std::optional<Rule> partAtStake(const Rule& payoff);

} // namespace riposte::numerical::integration
