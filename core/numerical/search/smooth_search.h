#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// Solves the first-order conditions of a game whose expected payoffs are smooth near the best
/// actions, as in an oligopoly or a lottery contest. The strategies keep the jumps of `start`, at
/// cutoffs that move, and need not be monotone. Offers the result, and returns it if it settled.
std::optional<Strategies> searchSmooth(detail::Search& search,
                                       const std::shared_ptr<const Model>& model,
                                       const Strategies& start);

} // namespace riposte::numerical
