#pragma once

#include "numerical/integration/others/by_parts.h"
#include "numerical/integration/others/counts.h"
#include "numerical/integration/others/query_cache.h"

#include <deque>

// Ranks and order statistics. "The k-th highest is under y" is "fewer than k are above y", and the
// rank is one more than the number above one's own action. So each case's chance is a sum of
// chances of such bounds.
namespace riposte::numerical::integration {

/// Where the others' distribution changes its formula.
struct Stops { // NOLINT(bugprone-exception-escape)
    /// Rising heights.
    Points heights;
    /// Those of them at which it has an atom or a gap.
    Points sharp;
    /// The heights past which there is a chance under rounding.
    Interval reach;
};

class OrderOthers final : public Others {
public:
    OrderOthers(const Plan& plan, std::vector<Conduct> conducts);

    using Others::plan;
    [[nodiscard]] Estimate mean(const Query& query) const override;
    void appendJumps(const Values& values, const Conduct& rival, Points& positions) const override;
    [[nodiscard]] const Stops& stops() const;

    const Counts counts;
    const OrderShape& shape;
    /// For each case, if one RunningIntegral serves every type and action.
    std::deque<std::optional<QueryCache<RunningIntegral>>> tables;
    /// Of all the others' actions.
    Domain domain{{infinity, -infinity}, {infinity, -infinity}, 0, 0};

private:
    Lazy<Stops> stops_;
};

} // namespace riposte::numerical::integration
