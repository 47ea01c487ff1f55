#pragma once

#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// How some types fare within one cell, in units of their payoff scale.
struct CellCheck {
    /// The most that one of them gains by moving within the cell.
    double regret = 0;
    /// The same for the types a quarter of the way from either end.
    double arch = 0;
    /// How much better its best place is than its middle.
    double hidden = 0;
    /// The size of any charge that smooths its density, which is an error too.
    double crowding = 0;
    /// Their chance of a prize at the cell's end.
    double chance = 0;
    /// Whether nothing is won or paid there, as under a reserve.
    bool idle = false;
};

/// A range of the axis, over which each seat's types between two cuts are spread along a line.
/// Keeps references to its arguments.
class Cell {
public:
    Cell(const TieGame& game, Interval places, std::span<const Cut> start,
         std::span<const Cut> end);

    /// For a seat's types in the cell, or for one of its listed types.
    [[nodiscard]] CellCheck check(std::size_t seat, std::optional<double> listed = {}) const;

private:
    const TieGame& game_;
    Interval places_;
    std::span<const Cut> start_;
    std::span<const Cut> end_;
    /// For each seat.
    std::vector<Cut> middle_;
    std::vector<Interval> positions_;
};

} // namespace riposte::numerical
