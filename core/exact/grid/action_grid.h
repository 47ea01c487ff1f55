#pragma once

#include "response/arrangement.h"

#include <map>

namespace riposte::detail {

/// Each seat's actions, cut into slots: open cells, and single actions wherever a payoff can jump
/// and so hold an atom. A node of one seat is matched by nodes at the actions that tie with it, so
/// that each cell faces whole cells of the other seat.
class ActionGrid {
public:
    /// There is a finite window of feasible actions for each strategy sought, one or two. Cells are
    /// cut
    /// into `parts` until none is over a sixteenth of its window.
    ActionGrid(const Game& game, std::vector<Interval> windows, int parts);

    [[nodiscard]] std::size_t seats() const { return windows_.size(); }
    [[nodiscard]] std::size_t other(std::size_t seat) const { return (seat + 1) % seats(); }
    [[nodiscard]] Interval window(std::size_t seat) const { return windows_[seat]; }
    [[nodiscard]] double rounding(std::size_t seat) const { return roundings_[seat]; }
    /// In order. A single action is a slot of no width.
    [[nodiscard]] std::vector<Interval> slots(std::size_t seat) const;

    /// Cuts a cell into equal parts. False if it is cut already or too narrow.
    bool split(std::size_t seat, Interval cell, int parts);

private:
    /// An action `a` of seat `from` ties with the action line.at(a) of the other.
    struct Link {
        std::size_t from;
        Boundary line;
    };

    void insert(std::size_t seat, double action, bool atom);

    std::vector<Interval> windows_;
    std::vector<double> roundings_;
    std::vector<Link> links_;
    /// Each seat's nodes, and whether each may hold an atom.
    std::vector<std::map<double, bool>> nodes_;
};

} // namespace riposte::detail
