#include "dynamics/search/central_path.h"

#include <riposte/model/interval.h>

#include <array>
#include <cmath>
#include <numeric>

namespace riposte::detail {
namespace {

/// Newton's method has converged once no mass or regret changes by more than this share.
constexpr double settledChange = 0.1;
/// Many, because an edge of the actions played moves by about one cell a step.
constexpr int mostNewtonSteps = 100;
/// A barrier within this factor of the one wanted serves as well.
constexpr double nearEnough = 1.2;
/// One step may take a mass, a regret or the barrier this share of the way to zero.
constexpr double towardsZero = 0.9;
/// While Newton's method copes at a fixed barrier, the barrier falls by this factor at a time.
constexpr double barrierFall = 10;
/// Barriers to start from. The first is above any regret of a game that is well scaled.
constexpr std::array<double, 5> startingBarriers{1e1, 1e3, 1e6, 1e10, 1e18};
constexpr int startingSteps = 3;

// Arclength continuation. A stride is the largest change in the logarithm of any unknown.
constexpr double shortestStride = 1e-3;
constexpr double longestStride = 4;
constexpr double strideCut = 3;
/// The factor on the next stride, by the number of corrections that the last one took. A stride
/// that needs more than these was too long.
constexpr std::array<double, 5> strideGrowth{2, 2, 1.3, 0.9, 0.9};
/// A correction this many times the one before is heading for another branch.
constexpr double divergence = 4;

/// Full steps settle within this many, or not at all.
constexpr int mostFullSteps = 30;
/// The most probability that a full step may take from slots that do not have it.
constexpr double mostOvershoot = 0.02;

template <class First, class Second, class Use>
void forEachPair(First& x, Second& y, Use use) {
    for (std::size_t seat = 0; seat < x.size(); ++seat)
        for (std::size_t j = 0; j < x[seat].mass.size(); ++j) {
            use(x[seat].mass[j], y[seat].mass[j]);
            use(x[seat].regret[j], y[seat].regret[j]);
        }
}

double meanProduct(const GridPlay& x, const GridPlay& y) {
    double sum = 0, count = 0;
    forEachPair(x, y, [&](double p, double q) {
        sum += p * q;
        ++count;
    });
    return sum / count;
}

/// The lowest and highest change. Both are infinite if any is not a number.
Interval rangeOf(const GridPlay& change) {
    Interval range{0, 0};
    forEachPair(change, change, [&](double x, double) {
        range = std::isnan(x) ? Interval{} : Interval{std::min(range.lo, x), std::max(range.hi, x)};
    });
    return range;
}

void normalise(GridPlay& play) {
    for (SlotPlay& seat : play) {
        const double total = std::accumulate(seat.mass.begin(), seat.mass.end(), 0.0);
        for (double& mass : seat.mass)
            mass /= total;
    }
}

/// A full step, except that nothing falls below a tenth. What would is put where the barrier wants
/// it, given its partner.
void tradeRoles(SlotPlay& play, const SlotPlay& change, const std::vector<double>& weights,
                double barrier) {
    for (std::size_t j = 0; j < weights.size(); ++j) {
        const double leastMass = play.mass[j] / 10, leastRegret = play.regret[j] / 10;
        double& mass = play.mass[j] *= 1 + change.mass[j];
        double& regret = play.regret[j] *= 1 + change.regret[j];
        if (mass < leastMass && (regret >= leastRegret || mass < regret)) {
            regret = std::max(regret, leastRegret);
            mass = std::min(leastMass, barrier * weights[j] / regret);
        } else if (regret < leastRegret) {
            mass = std::max(mass, leastMass);
            regret = std::min(leastRegret, barrier * weights[j] / mass);
        }
    }
}

/// Where slots differ in payoff and nothing else, as the parts of a split atom do, Newton's method
/// moves far more mass than there is. Its regrets are right, and the mass goes where it points.
/// Returns false, and does nothing, unless that is so.
bool pourOver(SlotPlay& play, const SlotPlay& change) {
    double overshoot = 0, worst = 0, wanted = 0, freed = 0;
    for (std::size_t j = 0; j < play.mass.size(); ++j) {
        overshoot += play.mass[j] * std::max(-1 - change.mass[j], 0.0);
        worst = std::max(worst, -play.mass[j] * change.mass[j]);
        wanted += play.mass[j] * std::max(change.mass[j], 0.0);
    }
    if (overshoot < mostOvershoot)
        return false;
    for (std::size_t j = 0; j < play.mass.size(); ++j)
        if (change.mass[j] < -1 && -play.mass[j] * change.mass[j] > worst / 100) {
            play.regret[j] *= std::max(1 + change.regret[j], 1.0);
            freed += 0.9 * play.mass[j];
            play.mass[j] /= 10;
        }
    for (std::size_t j = 0; j < play.mass.size(); ++j)
        play.mass[j] *= 1 + std::max(change.mass[j], 0.0) * freed / wanted;
    return true;
}

} // namespace

std::vector<double> SlotPlay::ranks() const {
    std::vector<double> ranks(mass.size() + 1);
    std::partial_sum(mass.begin(), mass.end(), ranks.begin() + 1);
    const double total = ranks.back();
    for (double& rank : ranks)
        rank /= total;
    return ranks;
}

void stepFully(const PathConditions& conditions, const GridPlay& change, PathPoint& point) {
    for (std::size_t seat = 0; seat < change.size(); ++seat)
        if (!pourOver(point.play[seat], change[seat]))
            tradeRoles(point.play[seat], change[seat], conditions.weights(seat), point.barrier);
    normalise(point.play);
}

CentralPath::CentralPath(PathConditions& conditions, std::function<void()> beforeStep)
    : conditions_(conditions), beforeStep_(std::move(beforeStep)) {}

bool CentralPath::factorAt(const PathPoint& point) {
    beforeStep_();
    return conditions_.factor(point);
}

std::optional<int> CentralPath::correct(PathPoint& point, const Direction* tangent, int steps) {
    double previous = infinity;
    for (int step = 1; step <= steps && factorAt(point); ++step) {
        Direction change{conditions_.newtonChange(point.play)};
        if (tangent != nullptr) {
            const GridPlay along = conditions_.changeByBarrier(point.play);
            change.barrier = -meanProduct(tangent->play, change.play) /
                             (meanProduct(tangent->play, along) + tangent->barrier);
            forEachPair(change.play, along, [&](double& x, double y) { x += change.barrier * y; });
        }
        const Interval range = rangeOf(change.play);
        const double size = std::max({-range.lo, range.hi, std::abs(change.barrier)});
        if (std::isinf(size) || (tangent != nullptr && size > divergence * previous))
            return {};
        previous = size;
        const double length =
            towardsZero / std::max({-range.lo, std::abs(change.barrier), towardsZero});
        forEachPair(point.play, change.play, [&](double& x, double y) { x *= 1 + length * y; });
        point.barrier *= 1 + length * change.barrier;
        if (size <= settledChange)
            return step;
    }
    return {};
}

bool CentralPath::start(PathPoint& point) {
    for (const double barrier : startingBarriers) {
        point = {{}, barrier};
        for (std::size_t seat = 0; seat < conditions_.seats(); ++seat)
            point.play.push_back({conditions_.weights(seat),
                                  std::vector<double>(conditions_.weights(seat).size(), barrier)});
        normalise(point.play);
        if (correct(point, nullptr, startingSteps))
            return true;
    }
    return false;
}

bool CentralPath::settle(PathPoint& point) {
    PathPoint moved = point;
    if (!correct(moved, nullptr, mostNewtonSteps))
        return false;
    point = std::move(moved);
    return true;
}

bool CentralPath::leap(PathPoint& point) {
    PathPoint moved = point;
    for (int step = 0; step < mostFullSteps && factorAt(moved); ++step) {
        const GridPlay change = conditions_.newtonChange(moved.play);
        const Interval range = rangeOf(change);
        if (std::isinf(range.width()))
            return false;
        stepFully(conditions_, change, moved);
        if (std::max(-range.lo, range.hi) <= settledChange) {
            point = std::move(moved);
            return true;
        }
    }
    return false;
}

bool CentralPath::descend(PathPoint& point, double barrier) {
    while (point.barrier > nearEnough * barrier) {
        PathPoint lower{point.play, std::max(barrier, point.barrier / barrierFall)};
        if (!correct(lower, nullptr, mostNewtonSteps))
            return trace(point, barrier);
        point = std::move(lower);
    }
    return true;
}

// Pseudo-arclength continuation, in the logarithms of the masses, the regrets and the barrier.
bool CentralPath::trace(PathPoint& point, double barrier) {
    // A path that takes more strides than this to gain one step of the barrier is going in circles.
    constexpr int mostSteps = 150;
    PathPoint here = point;
    Direction tangent{{}, -1};
    double stride = 1;
    for (int step = 0; step < mostSteps && here.barrier > nearEnough * barrier; ++step) {
        if (!factorAt(here))
            return false;
        GridPlay along = conditions_.changeByBarrier(here.play);
        const double heading = step == 0 ? -1 : meanProduct(tangent.play, along) + tangent.barrier;
        tangent = {std::move(along), heading > 0 ? 1.0 : -1.0};
        const Interval range = rangeOf(tangent.play);
        const double unit = 1 / std::max({1.0, -range.lo, range.hi});
        tangent.barrier *= unit;
        forEachPair(tangent.play, tangent.play, [&](double& x, double) { x *= tangent.barrier; });
        for (;; stride /= strideCut) {
            if (!(stride * unit > 0) || stride < shortestStride)
                return false;
            const double toEnd = std::log(barrier / here.barrier) / tangent.barrier;
            const double length = toEnd > 0 ? std::min(stride, toEnd) : stride;
            PathPoint next = here;
            forEachPair(next.play, tangent.play,
                        [&](double& x, double y) { x *= std::exp(length * y); });
            normalise(next.play);
            next.barrier *= std::exp(length * tangent.barrier);
            const std::optional<int> steps = correct(next, &tangent, int{strideGrowth.size()});
            if (steps) {
                here = std::move(next);
                stride = std::min(longestStride,
                                  stride * strideGrowth.at(static_cast<std::size_t>(*steps - 1)));
                break;
            }
            stride = length;
        }
        if (here.barrier < point.barrier)
            point = here;
    }
    return point.barrier <= nearEnough * barrier;
}

} // namespace riposte::detail
