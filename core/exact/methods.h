#pragma once

#include "dynamics/search/search.h"

namespace riposte::detail {

/// Runs the exact engine's methods, the cheapest first, until the search is satisfied.
void runExactMethods(Search& search, const Strategies& seeds,
                     const std::vector<Strategies>& starts);

} // namespace riposte::detail
