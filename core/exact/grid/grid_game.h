#pragma once

#include "dynamics/search/central_path.h"
#include "exact/grid/action_grid.h"
#include "exact/grid/gain.h"
#include "numerics/linear_algebra.h"

namespace riposte::detail {

/// How one seat's strategy is laid on the grid.
struct Orientation {
    /// Whether higher types take higher actions.
    bool rising = true;
    /// Whether a cell is valued at its lowest action or at its highest. In an auction it must be
    /// the end that loses to the other's bids in the same cell. The wrong choice has false
    /// equilibria: everyone crowds into one cell and all win, or two roles take alternate cells.
    bool lowEnd = true;
    /// Whether it is the higher action that wins, at a cost.
    bool higherWins = true;
    bool operator==(const Orientation&) const = default;
};

/// How far a cell is from what the exact game asks of the types in it.
struct CellError {
    /// The most that a type placed in the cell would gain by moving within it.
    double regret = 0;
    /// How much better the cell's best action is than the end that stands for it.
    double undervaluation = 0;
    /// Whether it shrinks only as the cell's width does, as at the edge of the actions played.
    bool firstOrder = false;
};

/// The PathConditions of a game of the paper's class, for monotone strategies. With qⱼ the mass
/// before slot j and t(q) the type at that quantile, each step to the next slot has the equation
///
///     U(t̄, aⱼ₊₁) − U(t̄, aⱼ) = λⱼ − λⱼ₊₁,
///
/// where aⱼ is the end of slot j that stands for it, t̄ is the mean of t(q) over the cell that the
/// step crosses, and U is the exact expected payoff against the other's masses. It is the envelope
/// theorem, integrated by the midpoint rule. One seat may also face a Tremble.
class GridGame final : public PathConditions {
public:
    GridGame(const Game& game, ActionGrid grid, std::vector<Orientation> orientations,
             std::optional<std::size_t> facingTremble);
    GridGame(const GridGame&) = delete;
    GridGame& operator=(const GridGame&) = delete;

    [[nodiscard]] std::size_t seats() const override { return seats_.size(); }
    [[nodiscard]] const std::vector<Interval>& slots(std::size_t seat) const {
        return seats_[seat].slots;
    }
    [[nodiscard]] const RankedTypes& types(std::size_t seat) const { return seats_[seat].types; }
    [[nodiscard]] const std::vector<double>& weights(std::size_t seat) const override {
        return seats_[seat].weights;
    }
    [[nodiscard]] const ActionGrid& actions() const { return grid_; }

    bool factor(const PathPoint& point) override;
    [[nodiscard]] GridPlay newtonChange(const GridPlay& play) const override;
    [[nodiscard]] GridPlay changeByBarrier(const GridPlay& play) const override;

    [[nodiscard]] std::vector<CellError> errors(const GridPlay& play, std::size_t seat) const;
    /// Whether there is an action that wins with a chance of at most `share`, at which that share
    /// of the seat's types would be sorry to win, and every type of the other seat glad to.
    [[nodiscard]] bool hasSureLosers(const GridPlay& play, std::size_t seat, double share) const;

private:
    struct Seat {
        std::vector<Interval> slots;
        RankedTypes types;
        bool lowEnd = true;
        bool higherWins = true;
        std::vector<double> weights;
        /// Across each slot, and from its end to the start of the next.
        std::vector<Gain> across;
        std::vector<Gain> onward;
        /// For the step from each slot to the next. Empty unless the seat faces a tremble.
        std::vector<std::vector<Prize>> prizes;
        /// Its unknowns start here: each slot's regret, then its end rank. The last slot's end rank
        /// is 1, so its place holds the mean action.
        int offset = 0;

        [[nodiscard]] double middleOf(std::size_t slot) const {
            return slots[slot].middle() - (slots.front().lo + slots.back().hi) / 2;
        }
        /// The cell that the step from `slot` to the next one crosses.
        [[nodiscard]] std::size_t crossed(std::size_t slot) const {
            return lowEnd ? slot : slot + 1;
        }
        [[nodiscard]] std::vector<Prize> prizesAfter(std::size_t slot,
                                                     const GainBuilder& builder) const;
        /// Whether the other's actions below the tie are the ones that this seat beats.
        [[nodiscard]] bool beatsLower(const Prize& prize) const {
            return higherWins == prize.rising;
        }
        [[nodiscard]] double chanceOf(const Prize& prize,
                                      const std::vector<double>& otherRanks) const;
        [[nodiscard]] double meanAction(const SlotPlay& play) const;
    };
    /// The conditions' residuals and derivatives at one play.
    struct Linearisation {
        std::vector<numerics::MatrixEntry> jacobian;
        std::vector<double> residual;
        /// By the logarithm of the barrier.
        std::vector<double> byBarrier;
    };
    class Assembly;

    /// The relative change of each mass and regret that cancels `right` in the linearisation.
    [[nodiscard]] GridPlay changeFor(const GridPlay& play, const std::vector<double>& right) const;

    [[nodiscard]] GainBuilder builderFor(std::size_t seat) const;

    const Game& game_;
    ActionGrid grid_;
    std::vector<Seat> seats_;
    int size_ = 0;
    Linearisation linear_;
    numerics::SparseSolver solver_;
};

} // namespace riposte::detail
