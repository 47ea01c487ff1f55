#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// Takes strategies of flat pieces near an equilibrium, and moves the ends of the pieces until the
/// type at each is indifferent between its two actions, to rounding. Within a listed type that
/// settles the probabilities of a mixture. A piece that shrinks to nothing is dropped.
/// The result is certified.
Profile withCutoffsSettled(const detail::Search& search, const std::shared_ptr<const Model>& model,
                           Strategies strategies);

} // namespace riposte::numerical
