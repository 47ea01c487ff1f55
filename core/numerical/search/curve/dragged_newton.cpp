#include "numerical/search/curve/dragged_newton.h"

#include "numerics/roots.h"

namespace riposte::numerical {
namespace {

/// Enough for the drag to rise to its most and die away again.
constexpr int mostDraggedSteps = 40;
/// Newton's method has converged once no mass or regret changes by more than this share.
constexpr double settledShare = 0.1;
/// After so many steps, and with less drag than this, the tolerance is enough.
constexpr int stepsToSettle = 8;
constexpr double slightDrag = 1e-3;
/// In weights of its slot: a lesser mass follows the rest, and need not have settled.
constexpr double slightMass = 1e-4;
/// In a narrower slot a mass may change by more, since an edge crosses many of those at once.
constexpr double narrowSlot = 1e-4;
/// A step is taken again if it moves more of a slot than this, or after so many that got no
/// shorter.
constexpr double longestShare = 0.5;
constexpr int mostStalls = 5;
constexpr double progress = 0.9;
/// The first drag, times the root of the barrier, and the most.
constexpr double firstDrag = 1e-3;
constexpr double mostDrag = 10;

struct StepSize {
    /// The largest change of a mass, as a share of what all seats have in its slot.
    double share = 0;
    /// The largest of a mass or a regret, as a share of itself.
    double relative = 0;
    /// About the largest of a chance.
    double effect = 0;
};

StepSize sizeOf(const Curve& curve, const detail::GridPlay& play, const detail::GridPlay& change) {
    const std::vector<double>& weights = curve.shares();
    StepSize size;
    for (std::size_t seat = 0; seat < play.size(); ++seat)
        for (std::size_t slot = 0; slot < weights.size(); ++slot) {
            const double mass = play[seat].mass[slot] / weights[slot];
            const double byMass = std::abs(change[seat].mass[slot]);
            const double byRegret = change[seat].regret[slot];
            if (std::isnan(byMass + byRegret))
                return {infinity};
            size.share =
                std::max(size.share, mass * byMass * std::min(weights[slot] / narrowSlot, 1.0) /
                                         static_cast<double>(play.size()));
            const std::size_t cell = std::max(slot, Curve::firstCell);
            size.effect = std::max(size.effect, mass * byMass * curve.riseIn(cell) * weights[slot] /
                                                    weights[cell]);
            if (slot != 1 && (mass * (1 + byMass) > slightMass || byRegret < settledShare - 1))
                size.relative = std::max({size.relative, byMass, std::abs(byRegret)});
        }
    return size;
}

// The sliver has next to no mass, so Newton's step in its masses is ill-conditioned. They are set
// from its new regrets instead: m = μ·w/λ, with all λ shifted so that Σ m/w is as in the first
// cell.
void takeStep(const Curve& curve, detail::GridPlay& change, detail::PathPoint& point) {
    const std::vector<double>& weights = curve.shares();
    std::vector<double> regrets;
    double total = 0;
    for (std::size_t seat = 0; seat < change.size(); ++seat) {
        regrets.push_back(point.play[seat].regret[1] * (1 + change[seat].regret[1]));
        change[seat].mass[1] = change[seat].regret[1] = 0;
    }
    detail::stepFully(curve, change, point);
    for (const detail::SlotPlay& seat : point.play)
        total += seat.mass[Curve::firstCell] / weights[Curve::firstCell];
    const double least = *std::ranges::min_element(regrets);
    const auto massOf = [&](std::size_t seat, double lift) {
        return point.barrier / (regrets[seat] - least + lift * point.barrier / total);
    };
    const auto lack = [&](double lift) {
        double sum = 0;
        for (std::size_t seat = 0; seat < regrets.size(); ++seat)
            sum += massOf(seat, lift);
        return total - sum;
    };
    const double lift = numerics::rootIn(lack, {0.5, 2.0 * static_cast<double>(regrets.size())});
    for (std::size_t seat = 0; seat < regrets.size(); ++seat) {
        point.play[seat].mass[1] = massOf(seat, lift) * weights[1];
        point.play[seat].regret[1] = point.barrier / massOf(seat, lift);
    }
}

} // namespace

bool settle(Curve& curve, detail::PathPoint& point, double tolerance,
            const std::function<void()>& beforeStep) {
    detail::PathPoint moved = point;
    double drag = 0;
    double leastDrag = std::max(10 * point.barrier, firstDrag * std::sqrt(point.barrier));
    double shortest = infinity;
    int stalled = 0;
    for (int step = 0; step < mostDraggedSteps && drag <= mostDrag; ++step) {
        beforeStep();
        const bool factored = curve.factor(moved, drag);
        detail::GridPlay change = factored ? curve.newtonChange(moved.play) : detail::GridPlay();
        const StepSize size = factored ? sizeOf(curve, moved.play, change) : StepSize{infinity};
        stalled = size.share < progress * shortest ? 0 : stalled + 1;
        shortest = std::min(shortest, size.share);
        const bool cycling = stalled >= mostStalls && size.effect > tolerance;
        if (size.share > longestShare || cycling) {
            leastDrag *= cycling ? 100 : 1;
            drag = std::max(10 * drag, leastDrag);
            stalled = 0;
            shortest = infinity;
            continue;
        }
        takeStep(curve, change, moved);
        if ((drag == 0 && size.relative <= settledShare) ||
            (step >= stepsToSettle && drag < slightDrag && size.effect < tolerance)) {
            curve.keepPlaces();
            point = std::move(moved);
            return true;
        }
        drag /= size.share < longestShare / 20 ? 9 : size.share < longestShare / 4 ? 3 : 1.5;
        drag = drag < moved.barrier ? 0 : drag;
    }
    return false;
}

} // namespace riposte::numerical
