#pragma once

#include "dynamics/search/central_path.h"
#include "numerics/band_solver.h"

namespace riposte::numerical {

/// The PathConditions of a monotone equilibrium, for any number of seats whose actions lie in one
/// row of slots. The unknowns are each slot's regret λⱼ and the rank qⱼ₊₁ at its end, which is the
/// mass up to there. The type at that rank is indifferent between the two slots but for their
/// regrets:
///
///     gainⱼ(q) + λⱼ₊₁ − λⱼ = 0.
///
/// A subclass supplies the gains. If each depends only on nearby ranks, the Jacobian is banded.
class ChainConditions : public detail::PathConditions {
public:
    /// A seat's part of the row: its first slot, and the barrier's weight on each from there.
    struct Chain {
        std::size_t first = 0;
        std::vector<double> weights;
    };

    [[nodiscard]] std::size_t seats() const final { return chains_.size(); }
    [[nodiscard]] const std::vector<double>& weights(std::size_t seat) const final {
        return chains_[seat].weights;
    }
    [[nodiscard]] std::size_t firstSlot(std::size_t seat) const { return chains_[seat].first; }
    [[nodiscard]] bool plays(std::size_t seat, std::size_t slot) const {
        return slot >= firstSlot(seat) && slot - firstSlot(seat) < weights(seat).size();
    }
    [[nodiscard]] std::size_t unknowns() const { return stride_ * slots_; }
    /// The probability before each slot of the whole row, and 1 at the end.
    [[nodiscard]] std::vector<double> ranksOf(const detail::GridPlay& play, std::size_t seat) const;

    /// Where the type leaps, a gain is discontinuous in the rank, so it is averaged over the ranks
    /// within
    /// a blur of μ^0.7. Returns that, and its derivative by log μ. If it narrowed as fast as the
    /// barrier falls, a Newton step would jump across it.
    static std::pair<double, double> blurAt(double barrier);

    bool factor(const detail::PathPoint& point) final { return factor(point, 0); }
    /// A drag d is a proximal term: the step is taken as if each regret λⱼ rose by d·Δmⱼ/wⱼ.
    bool factor(const detail::PathPoint& point, double drag);
    [[nodiscard]] detail::GridPlay newtonChange(const detail::GridPlay& play) const final {
        return changeFor(play, residuals_);
    }
    [[nodiscard]] detail::GridPlay changeByBarrier(const detail::GridPlay& play) const final {
        return changeFor(play, byBarrier_);
    }

protected:
    /// A gain may depend on its own seat's ranks up to `reach` slots away, and on the others' that
    /// are nearer. If `placed`, each slot from the third on has one more unknown, its place, and
    /// one more condition: all seats' masses are the same multiple of its weight as in the slot
    /// before. A gain may then depend on the ranks and places of its two slots too.
    ChainConditions(std::size_t slots, std::vector<Chain> chains, std::size_t reach,
                    bool placed = false);

    /// The step of a seat from slot `from` to the next.
    struct Step {
        std::size_t seat = 0;
        std::size_t from = 0;
    };

    /// Adds every step's gain, in units of its seat's payoff scale, through those below. Each
    /// seat's may be added on a thread of its own.
    virtual void addGains(const detail::PathPoint& point) = 0;
    /// `byBarrier` is the derivative by the barrier's logarithm.
    void addGain(Step step, double gain, double byBarrier);
    /// The derivative by the rank of `seat` at the start of `slot`.
    void addSlope(Step step, std::size_t seat, std::size_t slot, double slope);
    /// The derivative by a slot's place.
    void addPlaceSlope(Step step, std::size_t slot, double slope);
    /// The factors on the regrets before and after the step, which are otherwise 1.
    void weighRegrets(Step step, double before, double after);

private:
    [[nodiscard]] std::size_t regretIndex(std::size_t seat, std::size_t slot) const {
        return stride_ * slot + seat;
    }
    [[nodiscard]] std::size_t rankIndex(std::size_t seat, std::size_t slot) const {
        return regretIndex(seat, slot) + seats();
    }
    [[nodiscard]] std::size_t placeIndex(std::size_t slot) const {
        return rankIndex(seats(), slot - 1);
    }
    /// How a slot's regret times its mass grows with the mass, in Newton's step.
    [[nodiscard]] double stiffness(const detail::GridPlay& play, std::size_t seat,
                                   std::size_t j) const {
        return play[seat].regret[j] + drag_ * play[seat].mass[j] / weights(seat)[j];
    }
    void addShares(const detail::GridPlay& play);
    void addByRank(std::size_t row, std::size_t seat, std::size_t slot, double slope);
    [[nodiscard]] detail::GridPlay changeFor(const detail::GridPlay& play,
                                             const std::vector<double>& right) const;

    std::size_t slots_;
    std::vector<Chain> chains_;
    bool placed_;
    /// The unknowns of one slot, and how far apart those of one condition may be.
    std::size_t stride_;
    std::size_t reach_;
    double drag_ = 0;
    numerics::BandSolver solver_;
    std::vector<double> residuals_;
    std::vector<double> byBarrier_;
    /// For each slot and then each seat.
    std::vector<std::pair<double, double>> regretFactors_;
};

/// Empties the slots that the barrier alone keeps in use: those with more regret than mass, or
/// than `most`. Returns the most probability that any seat lost.
double dropUnused(detail::GridPlay& play, double most = 1);

} // namespace riposte::numerical
