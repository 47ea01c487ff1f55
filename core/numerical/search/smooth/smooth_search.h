#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// Whether a start is a seed, or is near the equilibrium that is wanted.
enum class Origin { Far, Near };

/// Solves the first-order conditions of a game whose expected payoffs are smooth near the best
/// actions, as in an oligopoly or a lottery contest, and offers the result.
void searchSmooth(detail::Search& search, const std::shared_ptr<const Model>& model,
                  Strategies from, Origin origin);

} // namespace riposte::numerical
