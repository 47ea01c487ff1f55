#pragma once

#include "numerical/integration/conduct.h"

namespace riposte::numerical::integration {

using Masses = std::vector<WeightedPoint>;

/// The nodes that a rule has for each range of sizes.
constexpr std::size_t fineOrder = 10;
constexpr std::size_t coarseOrder = 8;

/// The natural size of what is summed, and how close two sums must be to be equal.
struct Grain {
    double unit = 0;
    double rounding = 0;
};

/// The sum of some players' actions.
struct Summand {
    /// Rising.
    Masses atoms;
    /// For the continuous part. The rest are as in SumDistribution.
    Masses rule;
    Interval range{infinity, -infinity};
    double blur = 0;
    bool crowded = false;

    [[nodiscard]] Interval all() const {
        return atoms.empty() ? range : hull(range, {atoms.front().point, atoms.back().point});
    }
    /// Moves all but the heaviest `most` atoms into the rule.
    void crowd(std::size_t most, double unit);
};

/// One player's action.
Summand summandOf(const Conduct& rival, const Conditional& types, double unit);
Masses atomsOf(const Conduct& rival, const Conditional& types);
Summand sumOf(Summand first, Summand second, Grain grain);

/// A Gauss rule of this order for each range of sizes.
Masses compressed(const Masses& masses, double unit, std::size_t order);
void sortByPoint(Masses& masses);

/// Calls `use` with each sloped arc, its run, and its positions within the support.
template <class Use>
void forEachSlope(const Conduct& rival, const Conditional& types, const Use& use) {
    for (const Run& run : rival.runs())
        for (std::size_t i = rival.arcOf(run.begin); i <= rival.arcOf(run.end - 1); ++i) {
            const Arc& arc = rival.arcs()[i];
            const Interval range = overlap(types.support(), {arc.chord.from, arc.chord.to});
            if (!arc.chord.flat() && range.lo < range.hi && types.mass(range.lo, range.hi) > 0)
                use(run, arc, range);
        }
}

} // namespace riposte::numerical::integration
