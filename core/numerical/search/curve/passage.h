#pragma once

#include "numerical/search/curve/footing.h"

namespace riposte::numerical {

/// Rivals who are not in the game. They give a type with next to no chance something to go by, and
/// vanish with the barrier.
struct Phantoms {
    /// A chance of a prize that is added to the real one, at the two ends of a slot.
    long double before = 0;
    long double after = 0;
    /// The chance of passing one who is paid as in second price, so that those who never win bid
    /// what a prize is worth. It fades where the real chance is over `fading`.
    long double rare = 0;
    long double fading = 0;
    /// The chance that is added on entering, and what staying out is made worth for each unit of
    /// it.
    long double entry = 0;
    double bonus = 0;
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
    Phantoms phantoms;
    double position = 0;
    Odds before;
    Odds after;

    /// About the size of the gain's terms.
    [[nodiscard]] long double size() const {
        return after.total() + (entering ? phantoms.entry : phantoms.after + phantoms.fading) +
               footing->sunk[seat];
    }
    /// Unless `byRanks` is empty, `weight` times the derivatives by the ranks at the slot's start,
    /// and then by those at its end, are added to it.
    [[nodiscard]] long double gain(Interval places, long double weight = 0,
                                   std::span<double> byRanks = {}) const;
};

} // namespace riposte::numerical
