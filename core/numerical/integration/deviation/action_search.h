#pragma once

#include "numerical/integration/deviation/action_grid.h"

#include <stop_token>

namespace riposte::numerical::integration {

/// The outcome of one type's search.
struct Best {
    /// Among equals, one that is attained, and then the nearest to the action that was named.
    Trial trial;
    /// The supremum. Its error covers the search's too, and its work is that of the whole search.
    Estimate supremum;
    /// Set if the payoff grows without end.
    std::optional<Side> unbounded;
    /// Set if the supremum is only approached, from this side of the trial's limit.
    std::optional<Side> side;
};

/// sup EU(t, a) over a, by a scan of the grid and local maximisation from each peak that could be
/// the highest, until it could rise by no more than `resolution`, or by rounding.
Best searchActions(const Setting& setting, const Viewpoint& view, double near,
                   double resolution = 0);

/// Calls `task` with 0, ..., count − 1, on every core if tasks of this much work are worth it.
/// Throws Cancelled.
void forEachType(std::size_t count, std::size_t work, const std::stop_token& stop,
                 const std::function<void(std::size_t)>& task);

} // namespace riposte::numerical::integration
