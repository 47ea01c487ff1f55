#include "exact/grid/grid_strategy.h"

#include <numeric>
#include <utility>

namespace riposte::detail {
namespace {

/// A range of types is too narrow to be a piece if it is within this many roundings, and its ends
/// are one type within half as many.
constexpr double sliverRoundings = 4;
/// The play that a guess starts from has this share spread evenly, and a barrier to match.
constexpr double guessSpread = 0.05;
constexpr double guessBarrier = 1e-3;
/// The share of the allowance by which the barrier's blur may keep a rank off a gap.
constexpr double blurReach = 1.0 / 8;

/// Moves the nearest rank onto each leap over an empty bin, if the barrier alone kept it away.
/// Otherwise a sliver of types would get the action meant for those across the gap.
void snapToGaps(std::vector<double>& ranks, const RankedTypes& types, double reach) {
    const std::vector<RankedTypes::Bin>& bins = types.bins();
    for (std::size_t k = 1; k < bins.size(); ++k) {
        if (bins[k].firstType == bins[k - 1].lastType)
            continue;
        for (std::size_t j = 1; j + 1 < ranks.size(); ++j)
            if (std::abs(ranks[j] - bins[k].firstRank) <= reach)
                ranks[j] = bins[k].firstRank;
    }
}

Strategy strategyOnSlots(const Player& player, const Scale& scale,
                         const std::vector<Interval>& slots, const RankedTypes& types,
                         const std::vector<double>& ranks) {
    std::vector<Knot> knots;
    auto bin = types.bins().begin();
    for (std::size_t j = 0; j < slots.size(); ++j) {
        const double mass = ranks[j + 1] - ranks[j];
        const auto add = [&](double rank) {
            knots.push_back({types.centre() + bin->at(rank),
                             std::lerp(slots[j].lo, slots[j].hi, (rank - ranks[j]) / mass)});
        };
        for (double from = ranks[j]; from < ranks[j + 1];) {
            while (bin + 1 != types.bins().end() && bin->lastRank <= from)
                ++bin;
            const double to = bin + 1 == types.bins().end() ? ranks[j + 1]
                                                            : std::min(ranks[j + 1], bin->lastRank);
            if (std::abs(bin->slope()) * (to - from) > sliverRoundings * scale.typeRounding) {
                add(from);
                add(to);
            }
            from = to;
        }
    }
    if (knots.empty())
        return Strategy::linear(player.prior.types(), 0, slots.front().lo);
    if (!types.rising())
        std::reverse(knots.begin(), knots.end());

    // The types of an empty bin never play, so any action serves them.
    const Interval all = player.prior.types();
    knots.insert(knots.begin(), {all.lo, knots.front().action});
    knots.push_back({all.hi, knots.back().action});
    for (std::size_t k = 1; k < knots.size(); ++k)
        if (knots[k].type > all.hi - sliverRoundings / 2 * scale.typeRounding)
            knots[k].type = all.hi;
        else if (knots[k].type < knots[k - 1].type + sliverRoundings / 2 * scale.typeRounding)
            knots[k].type = knots[k - 1].type;
    return simplified(Strategy::through(knots), scale.actionRounding / 2);
}

} // namespace

Strategies strategiesOf(const Game& game, const GridGame& grid, const GridPlay& play,
                        double usedRegret) {
    Strategies strategies;
    for (std::size_t seat = 0; seat < grid.seats(); ++seat) {
        SlotPlay used = play[seat];
        // The slots of least regret are in use, however high the barrier still is.
        const double limit =
            std::max(usedRegret, 2 * *std::min_element(used.regret.begin(), used.regret.end()));
        const std::vector<CellError> errors = grid.errors(play, seat);
        double dropped = 0;
        for (std::size_t j = 0; j < used.mass.size(); ++j)
            if (used.regret[j] > limit ||
                (errors[j].regret > usedRegret && used.mass[j] <= usedRegret))
                dropped += std::exchange(used.mass[j], 0);
        std::vector<double> ranks = used.ranks();
        // Dropping mass moves a rank by as much, and so does making the rest add up to 1 again.
        snapToGaps(ranks, grid.types(seat),
                   std::min(2 * dropped + blurReach * usedRegret, usedRegret));
        strategies.push_back(strategyOnSlots(game.player(seat), scaleOf(game, seat),
                                             grid.slots(seat), grid.types(seat), ranks));
    }
    return strategies;
}

PathPoint pointNear(const Game& game, const GridGame& grid, const Strategies& strategies) {
    constexpr int samples = 512;
    PathPoint point{GridPlay(grid.seats()), guessBarrier};
    for (std::size_t seat = 0; seat < grid.seats(); ++seat) {
        const std::vector<Interval>& slots = grid.slots(seat);
        const std::vector<double>& weights = grid.weights(seat);
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        SlotPlay& play = point.play[seat];
        for (const double weight : weights)
            play.mass.push_back(guessSpread * weight / total);
        for (int k = 0; k < samples; ++k) {
            const double action = strategyOf(strategies, seat)
                                      .at(game.player(seat).prior.quantile((k + 0.5) / samples));
            const auto slot = std::partition_point(slots.begin(), slots.end() - 1,
                                                   [&](auto& each) { return each.hi < action; });
            play.mass[static_cast<std::size_t>(slot - slots.begin())] +=
                (1 - guessSpread) / samples;
        }
        for (std::size_t j = 0; j < slots.size(); ++j)
            play.regret.push_back(point.barrier * weights[j] / play.mass[j]);
    }
    return point;
}

} // namespace riposte::detail
