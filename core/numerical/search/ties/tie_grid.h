#pragma once

#include "numerical/search/chain_conditions.h"
#include "numerical/search/ties/tie_game.h"

namespace riposte::numerical {

/// A part of the axis: an open cell, or a single place that may hold an atom.
struct AxisSlot {
    Interval places;
    /// The barrier's weight on it.
    double weight = 0;
};

/// The first, coarse slots: even ones across the window, and ever wider ones beyond it.
std::vector<AxisSlot> firstSlots(const TieGame& game);

/// The conditions of a TieGame on slots that all seats share. Keeps a reference to the game.
class TieGrid final : public ChainConditions {
public:
    TieGrid(const TieGame& game, std::vector<AxisSlot> slots);

    [[nodiscard]] const std::vector<AxisSlot>& slots() const { return slots_; }

    /// How a seat's types fare within one cell, in units of its payoff scale.
    struct CellCheck {
        /// The most that one of them gains by moving within the cell.
        double regret = 0;
        /// Whether nothing is won or paid there, as under a reserve.
        bool idle = false;
    };
    /// For each seat and each slot of the whole row.
    [[nodiscard]] std::vector<std::vector<CellCheck>> check(const detail::GridPlay& play) const;

    /// The strategies, less the mass that the barrier alone keeps in slots of over `regret`.
    [[nodiscard]] Strategies strategiesOf(detail::PathPoint point, double regret) const;

private:
    /// Across a cell, into or out of an atom, or over the gap between two listed actions.
    enum class Move { Across, Enter, Leave, Gap };
    /// One move, between the cuts at the two ends of its slot.
    struct Passage {
        Move move;
        Interval places;
        std::span<const Cut> start;
        std::span<const Cut> end;
        Rival rival;
    };

    /// Every seat's cut at the start of each slot, and at the end of the last.
    [[nodiscard]] std::vector<Cut> cutsOf(const detail::GridPlay& play) const;
    [[nodiscard]] Rival rivalIn(std::size_t seat, const Passage& passage, double shift) const;
    /// Unless `weight` is zero, the slopes times it are added to byStart_ and byEnd_.
    [[nodiscard]] Value gain(std::size_t seat, double position, const Passage& passage,
                             double weight) const;
    void addMove(Step step, std::size_t slot, Passage passage, double barrier);
    void addGains(const detail::PathPoint& point) override;

    const TieGame& game_;
    std::vector<AxisSlot> slots_;
    mutable std::vector<double> byStart_;
    mutable std::vector<double> byEnd_;
};

} // namespace riposte::numerical
