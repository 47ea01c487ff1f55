#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// For a game that is in the paper's class but for its priors: solves it exactly on ever finer
/// bins, and offers the result as an answer to the true game. That reaches what only the exact
/// engine's methods can, such as bargaining and games with several kinds of tie.
void searchOnBins(detail::Search& search, const std::shared_ptr<const Model>& model,
                  const Strategies& seeds, std::vector<Strategies> starts);

} // namespace riposte::numerical
