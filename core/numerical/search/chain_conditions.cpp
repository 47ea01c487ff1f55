#include "numerical/search/chain_conditions.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace riposte::numerical {
namespace {

/// At a high barrier the blur would otherwise span all types.
constexpr double widestBlur = 0.2;
/// Any narrower, and rounding in the ranks would decide which type stands in a leap.
constexpr double narrowestBlur = 1e-11;
constexpr double blurExponent = 0.7;

} // namespace

double dropUnused(detail::GridPlay& play, double most) {
    double lost = 0;
    for (auto& [masses, regrets] : play) {
        const double least = *std::min_element(regrets.begin(), regrets.end());
        double dropped = 0;
        for (std::size_t j = 0; j < masses.size(); ++j)
            if (regrets[j] > std::max(std::min(most, masses[j]), 2 * least))
                dropped += std::exchange(masses[j], 0);
        lost = std::max(lost, dropped);
    }
    return lost;
}

ChainConditions::ChainConditions(std::size_t slots, std::vector<Chain> chains, std::size_t reach,
                                 bool placed)
    : slots_(slots), chains_(std::move(chains)), placed_(placed),
      stride_(2 * seats() + (placed ? 1 : 0)), reach_(reach * stride_ + (placed ? seats() : 0)) {}

std::pair<double, double> ChainConditions::blurAt(double barrier) {
    const double blur = std::pow(barrier, blurExponent);
    return {std::min(blur, widestBlur) + narrowestBlur,
            blur < widestBlur ? blurExponent * blur : 0};
}

std::vector<double> ChainConditions::ranksOf(const detail::GridPlay& play, std::size_t seat) const {
    std::vector<double> ranks(slots_ + 1);
    for (std::size_t slot = 0; slot < slots_; ++slot)
        ranks[slot + 1] =
            ranks[slot] + (plays(seat, slot) ? play[seat].mass[slot - firstSlot(seat)] : 0);
    const double total = ranks.back();
    for (double& rank : ranks)
        rank /= total;
    return ranks;
}

void ChainConditions::addByRank(std::size_t row, std::size_t seat, std::size_t slot, double slope) {
    if (slot > 0 && plays(seat, slot - 1) && plays(seat, slot))
        solver_.add(row, rankIndex(seat, slot - 1), slope);
}

void ChainConditions::addGain(Step step, double gain, double byBarrier) {
    residuals_[rankIndex(step.seat, step.from)] += gain;
    byBarrier_[rankIndex(step.seat, step.from)] += byBarrier;
}

void ChainConditions::addSlope(Step step, std::size_t seat, std::size_t slot, double slope) {
    addByRank(rankIndex(step.seat, step.from), seat, slot, slope);
}

void ChainConditions::addPlaceSlope(Step step, std::size_t slot, double slope) {
    solver_.add(rankIndex(step.seat, step.from), placeIndex(slot), slope);
}

void ChainConditions::weighRegrets(Step step, double before, double after) {
    regretFactors_[step.from * seats() + step.seat] = {before, after};
}

void ChainConditions::addShares(const detail::GridPlay& play) {
    for (const std::size_t unused : {std::size_t{1}, slots_})
        solver_.add(placeIndex(unused), placeIndex(unused), 1);
    for (std::size_t slot = 2; slot < slots_; ++slot)
        for (std::size_t seat = 0; seat < seats(); ++seat) {
            const std::vector<double>& shares = weights(seat);
            const double lesser = std::min(shares[slot], shares[slot - 1]);
            for (const std::size_t k : {slot - 1, slot}) {
                const double factor = (k == slot ? lesser : -lesser) / shares[k];
                residuals_[placeIndex(slot)] += factor * play[seat].mass[k];
                addByRank(placeIndex(slot), seat, k + 1, factor);
                addByRank(placeIndex(slot), seat, k, -factor);
            }
        }
}

bool ChainConditions::factor(const detail::PathPoint& point, double drag) {
    drag_ = drag;
    solver_.reset(unknowns(), reach_);
    residuals_.assign(unknowns(), 0);
    byBarrier_.assign(unknowns(), 0);
    regretFactors_.assign(slots_ * seats(), {1, 1});
    addGains(point);
    if (placed_)
        addShares(point.play);
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        const auto& [mass, regret] = point.play[seat];
        for (std::size_t slot = 0; slot < slots_; ++slot) {
            const std::size_t row = regretIndex(seat, slot);
            const std::size_t stepRow = rankIndex(seat, slot);
            const std::size_t j = slot - firstSlot(seat);
            if (plays(seat, slot)) {
                const double stiff = stiffness(point.play, seat, j);
                const double unit = 1 / (mass[j] + stiff);
                const double wanted = point.barrier * weights(seat)[j];
                residuals_[row] = unit * (mass[j] * regret[j] - wanted);
                byBarrier_[row] = -unit * wanted;
                solver_.add(row, row, unit * mass[j]);
                addByRank(row, seat, slot + 1, unit * stiff);
                addByRank(row, seat, slot, -unit * stiff);
            } else {
                solver_.add(row, row, 1);
            }
            if (plays(seat, slot) && plays(seat, slot + 1)) {
                const auto [before, after] = regretFactors_[slot * seats() + seat];
                residuals_[stepRow] += after * regret[j + 1] - before * regret[j];
                solver_.add(stepRow, regretIndex(seat, slot + 1), after);
                solver_.add(stepRow, row, -before);
            } else {
                solver_.add(stepRow, stepRow, 1);
            }
        }
    }
    return solver_.factor();
}

detail::GridPlay ChainConditions::changeFor(const detail::GridPlay& play,
                                            const std::vector<double>& right) const {
    const std::vector<double> solution = solver_.solve(right);
    detail::GridPlay change = play;
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        double start = 0;
        for (std::size_t j = 0; j < weights(seat).size(); ++j) {
            const std::size_t slot = firstSlot(seat) + j;
            const double mass = play[seat].mass[j], regret = play[seat].regret[j];
            const double end = -solution[rankIndex(seat, slot)];
            // The smaller of the two would drown in rounding, so the barrier's equation gives it.
            const double stiff = stiffness(play, seat, j);
            const double both = -right[regretIndex(seat, slot)] * (mass + stiff) / (mass * regret);
            const double larger =
                mass > stiff ? (end - start) / mass : -solution[regretIndex(seat, slot)] / regret;
            change[seat].mass[j] = mass > stiff ? larger : (both - larger) * regret / stiff;
            change[seat].regret[j] = mass > stiff ? both - larger * stiff / regret : larger;
            start = end;
        }
    }
    return change;
}

} // namespace riposte::numerical
