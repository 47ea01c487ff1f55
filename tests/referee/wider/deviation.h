#pragma once

#include "referee/wider/conduct.h"
#include "referee/wider/game.h"

namespace riposte::referee::wider {

/// One type's profitable change of action. Its gain is a lower bound on ε.
struct Deviation {
    /// Less the judge's own error. Infinite if `played` cannot be taken.
    double gain = 0;
    std::size_t role = 0;
    double type = 0;
    double played = 0;
    double better = 0;
};

/// The most profitable deviation that a search over types and actions finds. There is a strategy
/// for each role.
Deviation bestDeviation(const Game& game, const std::vector<std::vector<Line>>& strategies);

} // namespace riposte::referee::wider
