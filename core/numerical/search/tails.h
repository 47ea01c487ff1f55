#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// Gives their best actions to the types in tails too thin for a grid to place. They are too rare
/// to matter to anyone else, but they count in ε.
Strategies withTailsMended(const detail::Search& search, const std::shared_ptr<const Model>& model,
                           const Strategies& strategies);

} // namespace riposte::numerical
