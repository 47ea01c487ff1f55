#pragma once

#include "numerical/search/chain_conditions.h"
#include "numerical/search/curve/passage.h"
#include "numerical/search/curve/type_line.h"

namespace riposte::numerical {

/// The end of a slot of a Curve.
struct CurveNode {
    double place = 0;
    /// For each seat. Regrets are shares of the payoff scale.
    std::vector<Cut> cuts;
    std::vector<double> regrets;
};

/// The ChainConditions of a TieGame whose seats all climb one unbroken range of the axis, on a
/// moving mesh. The first-order conditions are a free boundary problem, since the top bid and the
/// points where seats stop are unknown. So the independent variable is not the bid, but the share
/// of all seats' types that has been passed. Cell j holds a fixed share wⱼ, and its end xⱼ is an
/// unknown beside each seat's mass mⱼ and regret λⱼ. For each seat, and for each cell:
///
///     Vⱼ(t, xⱼ) − Vⱼ₋₁(t, xⱼ₋₁) + trembling + viscosity = Sⱼ₋₁·(λⱼ₋₁ − μ) − Sⱼ·(λⱼ − μ),
///     Σ_seats mⱼ/wⱼ = Σ_seats mⱼ₋₁/wⱼ₋₁.
///
/// Vⱼ is the TiePayoff with the types up to the end of cell j behind, and t is the seat's type
/// within the cell. The stakes Sⱼ are about its chance of a prize there, so that low types are
/// placed as well as high ones. A mass is a length of the seat's TypeLine. Given the masses, each
/// xⱼ follows from the one before, as the root of the first equation averaged over the seats.
///
/// Slot 0 is for those who stay out, and slot 1 is a sliver at the start. The stakes and the
/// Trembling are held fixed while Newton's method runs, so the path has no tangent. Keeps
/// references to the game and the footing.
class Curve final : public ChainConditions {
public:
    static constexpr std::size_t firstCell = 2;

    /// `shares` are the slots' masses in even play, and `places` are a first guess.
    Curve(const TieGame& game, const Footing& footing, const std::vector<double>& shares,
          const std::vector<double>& places);

    [[nodiscard]] const std::vector<double>& shares() const { return weights(0); }

    /// Regularisation: it makes the conditions easier to solve, at the price of an error.
    struct Easing {
        /// A floor on each chance of a prize: this much, and this share of the best at its place.
        Wide leastChance = 0;
        double leastShare = 0;
        /// The weight of a term that opposes changes in mⱼ/wⱼ. Without it the seats may fill
        /// alternate
        /// cells. About 1 stops that in any game, with an error of the first order.
        double viscosity = 0;
    };
    /// Sets from the point what Newton's method then holds fixed: the stakes, the trembling and the
    /// slots' centres. It must be called before the conditions are used.
    void weigh(const detail::PathPoint& point, Easing easing);
    /// Whether such floors would change the seats' chances at a slot's end by less than this share.
    [[nodiscard]] bool spares(Easing easing, std::size_t slot, double share) const;
    /// The most that a chance rose across a cell, when the conditions were last factored.
    [[nodiscard]] double riseIn(std::size_t cell) const { return slots_[cell].rise; }

    /// Makes the places last found those that weigh() starts from.
    void keepPlaces();
    [[nodiscard]] std::vector<CurveNode> nodesOf(const detail::PathPoint& point);

private:
    /// Where a slot ends among one seat's types.
    struct End {
        double share = 0;
        /// The derivatives of the position and of the rank by the share.
        double pace = 0;
        double density = 0;
        /// The seat's part of the best chance there. Its stakes and trembling are in proportion.
        Wide part = 1;
    };
    struct Slot {
        double place = 0;
        double settledPlace = 0;
        /// For each seat.
        std::vector<Cut> cuts;
        std::vector<End> ends;
        /// The best of the seats' chances of a prize, and the worst.
        Wide chance = 0;
        Wide worstChance = 0;
        double centre = 0.5;
        Trembling trembling;
        double rise = 0;
        Wide floor = 0;
        double viscosity = 0;
    };
    /// A seat's step across a slot, and that of a type a little way off.
    struct Crossing {
        Passage passage;
        Passage shifted;
    };

    void findCuts(const detail::GridPlay& play);
    void findChances(std::size_t slot);
    [[nodiscard]] Wide stakesOf(std::size_t seat, std::size_t slot) const;
    /// What viscosity adds to a gain. It opposes any change in the seat's part of the slots.
    [[nodiscard]] Wide frictionIn(const detail::PathPoint& point, std::size_t seat,
                                  std::size_t slot) const;
    /// By how much a seat's regret rises across a slot, beyond what it does in even play, with the
    /// friction.
    [[nodiscard]] Wide regretAcross(const detail::PathPoint& point, std::size_t seat,
                                    std::size_t slot) const;
    /// The type that takes the step lies on the line through the ends of two slots.
    struct Blend {
        std::size_t first = 0;
        double along = 0;
    };
    [[nodiscard]] Blend blendFor(std::size_t slot) const;
    [[nodiscard]] Crossing& crossing(std::size_t seat, std::size_t slot);
    void prepare(std::size_t seat, std::size_t slot, bool withSlopes);
    void findPlace(const detail::PathPoint& point, std::size_t slot);
    void addStep(const detail::PathPoint& point, std::size_t seat, std::size_t slot);
    /// Finds all the places, and if `withSlopes` adds all the steps.
    void sweep(const detail::PathPoint& point, bool withSlopes);
    void addGains(const detail::PathPoint& point) override;

    const TieGame& game_;
    const Footing& footing_;
    /// Whether all seats share the best chance as their stakes. Under a state, their own may be
    /// none.
    bool alike_;
    std::vector<TypeLine> lines_;
    std::vector<Slot> slots_;
    /// For each seat, over the batch of slots in hand.
    std::vector<std::vector<Crossing>> crossings_;
    /// How far the last place found was from its guess.
    double drift_ = 0;
};

} // namespace riposte::numerical
