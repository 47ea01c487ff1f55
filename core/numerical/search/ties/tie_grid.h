#pragma once

#include "numerical/search/chain_conditions.h"
#include "numerical/search/ties/cell.h"

namespace riposte::numerical {

/// A part of the axis: an open cell, or a single place that may hold an atom.
struct AxisSlot {
    Interval places;
    /// The barrier's weight on it.
    double weight = 0;
    /// The best chance of a prize there, whose square is a further factor on that. Where it is
    /// tiny, types are held to their own stakes, which a common barrier would swamp.
    double stake = 1;
};

/// The types that one chain of slots serves: all of a seat's, or one listed type.
struct Group {
    std::size_t seat = 0;
    /// The places open to it.
    Interval bounds;
    /// For a listed type, with its probability.
    std::optional<double> position;
    double share = 1;
};

/// A group for each listed type where there are few, and otherwise for each seat. They are in order
/// of rank within a seat.
std::vector<Group> groupsOf(const TieGame& game);

/// The ChainConditions of a TieGame on fixed slots that all seats share, with a chain for each
/// group:
///
///     gainⱼ = V(t, xⱼ₊₁) − V(t, xⱼ) + tremble + cⱼ − cⱼ₊₁.
///
/// V is the TiePayoff of the type t between the two slots, and xⱼ is the middle of slot j, where
/// all who are in it are taken to tie. That is a central difference, which leaves a zigzag in the
/// masses undetermined. So cⱼ is artificial dissipation, here called crowding: a charge on the
/// second difference of the density. Keeps a reference to the game.
class TieGrid final : public ChainConditions {
public:
    /// `crowding` is the charge for it, as a share of what passing a rival is worth.
    TieGrid(const TieGame& game, std::vector<Group> groups, std::vector<AxisSlot> slots,
            double crowding);

    [[nodiscard]] const std::vector<AxisSlot>& slots() const { return slots_; }
    [[nodiscard]] std::size_t seatOf(std::size_t chain) const { return groups_[chain].seat; }

    /// For each chain and each slot of the whole row.
    [[nodiscard]] std::vector<std::vector<CellCheck>> check(const detail::GridPlay& play) const;

    /// The strategies, less the mass that the barrier alone keeps in slots of over `regret`.
    [[nodiscard]] Strategies strategiesOf(detail::PathPoint point, double regret) const;

private:
    /// The play as ranks.
    struct Layout {
        /// For each chain, at the start of each slot and at the end of the last.
        std::vector<std::vector<double>> ranks;
        /// For each of those places, and for the middle of each slot: a cut for each seat.
        std::vector<std::vector<Cut>> ends;
        std::vector<std::vector<Cut>> middles;
    };

    [[nodiscard]] Layout layoutOf(const detail::GridPlay& play) const;
    /// Who is passed between the middle of a slot and one of its ends.
    [[nodiscard]] Rival rivalIn(const Layout& layout, std::size_t seat, std::size_t slot,
                                std::size_t end, double shift) const;
    /// What a type gains from one slot to the next. Unless `weight` is zero, the slopes by the
    /// ranks at the three ends of those slots, times it, are added to slopes_.
    [[nodiscard]] Value gain(const Layout& layout, std::size_t seat, double position,
                             std::size_t from, double weight, double rivalShift = 0);
    void addStep(const Layout& layout, Step step, double barrier);
    void addCrowding(const Layout& layout, std::size_t chain, std::size_t slot);
    void addGains(const detail::PathPoint& point) override;

    const TieGame& game_;
    std::vector<Group> groups_;
    std::vector<AxisSlot> slots_;
    double crowdingShare_;
    /// For each slot and then each chain. The rates are set by the first linearisation and then
    /// held, so that Newton's method has a fixed problem.
    std::vector<double> rates_;
    std::vector<double> crowding_;
    /// For each of three ends, by each seat's rank.
    std::array<std::vector<double>, 3> slopes_;
    std::vector<double> scratch_;
};

} // namespace riposte::numerical
