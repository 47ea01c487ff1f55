#pragma once

#include "dynamics/search/tremble.h"
#include "numerical/search/curve/footing.h"

namespace riposte::numerical {

/// The Tremble at one slot. Here the trembling rival may also stay out, which adds to the chance of
/// a prize, so that a type with next to no real chance still has a condition to meet.
struct Trembling {
    /// That added chance, at the two ends of a slot.
    Wide before = 0;
    Wide after = 0;
    detail::Tremble tremble;
    /// The chance of which the tremble's are shares, and the slot's share of the tremble's bids.
    Wide best = 0;
    double share = 0;
    /// The chance that is added on entering, and what staying out is made worth for each unit of
    /// it.
    Wide entry = 0;
    double bonus = 0;

    [[nodiscard]] Wide reach() const { return tremble.reach * best; }
};

/// One type's step across a slot of a curve. All payoffs are shares of the seat's scale.
struct Passage {
    const TieGame* game = nullptr;
    const Footing* footing = nullptr;
    std::size_t seat = 0;
    /// Whether it is the step from staying out to the start.
    bool entering = false;
    /// How far through the slot the gain is made, on average.
    double centre = 0.5;
    Trembling trembling;
    double position = 0;
    Odds before;
    Odds after;

    /// About the size of the gain's terms.
    [[nodiscard]] Wide size() const {
        return after.total() + (entering ? trembling.entry : trembling.after + trembling.reach()) +
               footing->sunk[seat];
    }
    /// Unless `byRanks` is empty, `weight` times the derivatives by the ranks at the slot's start,
    /// and then by those at its end, are added to it.
    [[nodiscard]] Wide gain(Interval places, Wide weight = 0, std::span<double> byRanks = {}) const;
};

} // namespace riposte::numerical
