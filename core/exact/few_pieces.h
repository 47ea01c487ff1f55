#pragma once

#include "dynamics/search/iteration_search.h"

// The methods that find exact equilibria of a few pieces, where there are any.
namespace riposte::detail {

/// Best-response dynamics, for as long as the pieces stay few. An approach to a limit is then
/// finished by fitting its pieces.
void searchByIterationAndFit(Search& search, const Strategies& start, Dynamics dynamics);

/// Looks for lines that agree with their best responses among the middle, the highest or the lowest
/// types, and iterates from those. The responses supply any flat ends.
void searchLines(Search& search, const Strategies& start);

/// Looks for an exact equilibrium of a few pieces near an approximate one.
void searchNear(Search& search, const Strategies& approximate);

} // namespace riposte::detail
