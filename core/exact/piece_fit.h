#pragma once

#include "dynamics/search/search.h"

namespace riposte::detail {

/// Moves the cuts and lines of a few pieces until the best response agrees with them, by least
/// squares. Each piece is compared at the two shares `probes` of the way through its probability,
/// and each cut with the response's nearest. With `keepAtoms`, flat pieces stay flat. The result
/// need not be an equilibrium, since nothing is asked of the other types. Empty if it fails.
std::optional<Strategies> fitPieces(const Search& search, const Strategies& start, Interval probes,
                                    bool keepAtoms);

} // namespace riposte::detail
