#pragma once

#include <riposte/engine/role.h>

// Strategies reduced to what is needed to draw them, or to draw on them.
namespace riposte {

/// The lowest and highest action taken or approached by these types. It is empty, with `lo` above
/// `hi`, if the strategy covers none of them.
Interval actionsOver(const Strategy& strategy, Interval types);

/// The strategy with `part` in place of its own actions over the types that `part` covers.
Strategy spliced(const Strategy& strategy, const Strategy& part);

/// The distribution of a listed type's action: the actions that have a probability of their own,
/// rising, and then a histogram of the rest in at most `bins` equal bins. Actions that differ by no
/// more than `grain` count as one.
std::vector<ActionShare> histogramOf(const Mixture& mixture, double grain, std::size_t bins);

} // namespace riposte
