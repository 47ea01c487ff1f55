#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

// Methods for games in which every role has listed actions. `seats` is the number of strategies.
namespace riposte::numerical {

/// Follows the barrier path among monotone strategies, whatever the number of types.
void searchMonotone(detail::Search& search, const std::shared_ptr<const Model>& model,
                    std::size_t seats);

/// Follows the barrier path over every type and action, with continuous types in bins. It starts
/// from even play, and from scattered play if that fails or all equilibria are wanted.
void searchTypeByType(detail::Search& search, const std::shared_ptr<const Model>& model,
                      std::size_t seats);

} // namespace riposte::numerical
