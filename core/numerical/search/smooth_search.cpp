#include "numerical/search/smooth_search.h"

#include "model/tolerance.h"
#include "numerical/integration/integrator.h"
#include "numerical/search/branches.h"
#include "numerical/search/responses.h"
#include "numerical/search/tails.h"
#include "numerics/anderson.h"

#include <boost/math/tools/minima.hpp>

#include <cmath>
#include <numeric>

namespace riposte::numerical {
namespace {

// Steps and tolerances are shares of the action unit: the size of the actions now played.
/// The tolerance of the first approach, and that of the usual last level.
constexpr double roughTolerance = 256e-6;
constexpr double smoothTolerance = 1e-6;
/// The spacing of the three payoffs that give a slope and a curvature, at the usual last level. It
/// biases each peak by its square, so it is halved from level to level, within this factor, for the
/// levels to show that.
constexpr double probeSpacing = 1e-4;
constexpr double mostSpacingFactor = 4;
/// The distances from the lower bound that are searched on a logarithmic scale. The first is in
/// roundings of the action.
constexpr double leastEffort = 100;
constexpr double smallEffort = 1e-2;
/// Of the payoff scale: such an effort is made only for a gain that ε would show.
constexpr double leastEffortGain = 2e-8;
/// The longest step of one type.
constexpr double longestMove = 0.5;
/// Damped steps give way to Anderson's once they are this short.
constexpr double nearFixedPoint = 1e-2;
constexpr int mostDampedSteps = 60;
constexpr int mostAndersonSteps = 60;
/// Anderson's method stops after this many steps without a new shortest, which is noise.
constexpr int patience = 6;

double longest(const std::vector<double>& step) {
    double size = 0;
    for (const double each : step)
        size = std::max(size, std::abs(each));
    return size;
}

/// Newton's step towards the nearest peak of a type's payoff. From a bound it may lead outside.
double peakNear(const Integrator& integrator, double position, double action, double unit,
                double share) {
    const Interval bounds = integrator.role().actions;
    const double spacing = std::min(share * unit, bounds.width() / 4);
    const double here = bounds.clamp(action);
    // The payoff may jump at a bound, so the probes stay off it.
    const double margin = spacing * (1 + probeSpacing);
    const double centre = Interval{bounds.lo + margin, bounds.hi - margin}.clamp(here);
    const double below = integrator.at(position, centre - spacing).value;
    const double middle = integrator.at(position, centre).value;
    const double above = integrator.at(position, centre + spacing).value;
    if (std::isinf(middle))
        return bestAction(integrator, position, here).action;
    if (std::isinf(below) || std::isinf(above))
        return std::isinf(below) == std::isinf(above)
                   ? here
                   : centre + (std::isinf(below) ? spacing : -spacing);
    const double rise = (above - below) / 2;
    const double bend = 2 * middle - above - below;
    const double noise = tolerance::arithmetic * std::abs(middle);
    if (std::abs(rise) <= noise && bend <= noise)
        return here;
    if (here != centre && (here == bounds.lo || here == bounds.hi) &&
        integrator.at(position, here).value >
            std::max(below, above) + std::abs(rise) + std::abs(bend) + noise)
        return here;
    const double most = longestMove * std::max(unit, std::abs(here));
    return centre + std::clamp(spacing * rise / std::max(bend, noise / 16 + 1e-300), -most, most);
}

/// The same, looking closer beside the lower bound. In a lottery contest the least effort wins
/// outright when nobody else tries, so the lowest types make efforts far below the probes' spacing.
double peakOf(const Integrator& integrator, double position, double action, double unit,
              double share) {
    const double peak = peakNear(integrator, position, action, unit, share);
    const Role& role = integrator.role();
    const double lo = role.actions.lo;
    const Interval logarithms{std::log(leastEffort * role.scale.actionRounding),
                              std::log(smallEffort * unit)};
    const auto payoffAt = [&](double logarithm) {
        return integrator.at(position, lo + std::exp(logarithm)).value;
    };
    if (std::max(peak, action) > lo + smallEffort * unit / 2 ||
        !(payoffAt(logarithms.lo) > integrator.at(position, lo).value))
        return peak;
    constexpr int bits = 20;
    const auto [logarithm, loss] = boost::math::tools::brent_find_minima(
        [&](double x) { return -payoffAt(x); }, logarithms.lo, logarithms.hi, bits);
    const double plain = integrator.at(position, role.actions.clamp(peak)).value;
    return -loss > plain + leastEffortGain * role.scale.payoffs ? lo + std::exp(logarithm) : peak;
}

/// Puts the first peak past a bound on the line through the two before it, and the rest level.
/// Their own values say little, and that line finds where the strategy meets the bound.
void extendPastBounds(const Branches::Branch& branch, Interval bounds, std::vector<double>& peaks) {
    const auto inside = [&](std::size_t k) {
        return k < peaks.size() && peaks[k] > bounds.lo && peaks[k] < bounds.hi;
    };
    for (std::size_t first = 0, end = 0; first < peaks.size(); first = end + 1) {
        for (end = first; end < peaks.size() && !inside(end);)
            ++end;
        for (std::size_t k = first; k < end; ++k) {
            const bool later = first == 0 || (end < peaks.size() && end - k <= k - first);
            const std::size_t near = later ? end : first - 1;
            const std::size_t far = later ? end + 1 : first - 2;
            const bool low = peaks[k] <= bounds.lo;
            peaks[k] = bounds.clamp(peaks[k]);
            if (!inside(near) || !inside(far))
                continue;
            const double line =
                std::lerp(peaks[near], peaks[far],
                          (branch.shares[later ? end - 1 : first] - branch.shares[near]) /
                              (branch.shares[far] - branch.shares[near]));
            peaks[k] = low ? std::min(line, bounds.lo) : std::max(line, bounds.hi);
        }
    }
}

/// Newton's step towards the type that is indifferent between two actions.
double cutoffStep(const Integrator& integrator, double position, double before, double after) {
    const Role& role = integrator.role();
    const auto gain = [&](double at) {
        return integrator.at(at, role.actions.clamp(after)).value -
               integrator.at(at, role.actions.clamp(before)).value;
    };
    const Interval all = role.prior.support();
    const double spacing = nearFixedPoint * role.scale.types;
    const Interval around{all.clamp(position - spacing), all.clamp(position + spacing)};
    const double step =
        -gain(position) * around.width() / std::abs(gain(around.hi) - gain(around.lo));
    const double most = longestMove * role.scale.types / 4;
    return std::isnan(step) ? 0 : all.clamp(position + std::clamp(step, -most, most)) - position;
}

class FixedPoint {
public:
    FixedPoint(detail::Search& search, const std::shared_ptr<const Model>& model,
               const Strategies& start)
        : search_(search), model_(model), units_(start.size()) {
        for (std::size_t seat = 0; seat < start.size(); ++seat)
            seats_.emplace_back(role(seat), start[seat]);
    }

    [[nodiscard]] Strategies strategies() const {
        Strategies result;
        result.reserve(seats_.size());
        for (const Branches& seat : seats_)
            result.push_back(seat.strategy());
        return result;
    }

    /// Damped steps, the first of them to the best actions of all. The damping is the secant's
    /// guess at what would have ended the last step on the fixed point.
    void approach(Origin origin) {
        std::vector<double> last;
        for (int round = 0; round < mostDampedSteps; ++round) {
            measureUnits();
            std::vector<double> point = vector();
            const std::vector<double> step = stepFrom(
                point, round == 0 && origin == Origin::Far ? Target::Best : Target::WithinBounds);
            if (round > 0 && longest(step) < nearFixedPoint)
                return;
            double along = 0;
            double change = 0;
            for (std::size_t i = 0; i < last.size(); ++i) {
                along += last[i] * (last[i] - step[i]);
                change += (last[i] - step[i]) * (last[i] - step[i]);
            }
            if (change > 0)
                damping_ = std::clamp(damping_ * (along > 0 ? std::min(along / change, 2.0) : 2),
                                      1e-3, 0.8);
            for (std::size_t i = 0; i < point.size(); ++i)
                point[i] += damping_ * step[i];
            moveTo(point);
            last = step;
        }
    }

    /// Returns whether it came near a fixed point.
    bool settle(double tolerance) {
        measureUnits();
        numerics::Anderson anderson(damping_);
        std::vector<double> best = vector();
        double shortest = infinity;
        for (int round = 0, waited = 0; round < mostAndersonSteps && waited < patience; ++round) {
            const std::vector<double> point = vector();
            const std::vector<double> step = stepFrom(point, Target::Peak);
            waited =
                longest(step) < shortest ? 0 : waited + (shortest < tolerance ? patience / 2 : 1);
            if (longest(step) < shortest) {
                shortest = longest(step);
                // A step too short to count may still lift an effort off its bound.
                best = point;
                for (std::size_t i = 0; i < best.size() && shortest < tolerance; ++i)
                    best[i] += std::abs(point[i]) < tolerance ? step[i] : 0;
            }
            if (shortest < tolerance * roughTolerance)
                break;
            moveTo(anderson.next(point, step));
        }
        moveTo(best);
        return shortest < 2 * nearFixedPoint;
    }

    bool refine(double tolerance) {
        spacing_ = probeSpacing * std::clamp(std::sqrt(tolerance / smoothTolerance),
                                             1 / mostSpacingFactor, mostSpacingFactor);
        bool refined = false;
        for (std::size_t seat = 0; seat < seats_.size(); ++seat)
            refined = seats_[seat].refine(tolerance, units_[seat]) || refined;
        return refined;
    }

private:
    enum class Target { Best, WithinBounds, Peak };

    [[nodiscard]] const Role& role(std::size_t seat) const { return model_->roleOf(seat); }

    /// The spread of the usual actions and their distance from a bound, within the action scale.
    void measureUnits() {
        for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
            const Role& own = role(seat);
            const Strategy strategy = seats_[seat].strategy();
            double unit = 0;
            for (const double rank : {0.01, 0.25, 0.5, 0.75, 0.99}) {
                const double action = strategy.at(own.prior.quantile(rank));
                unit = std::max(unit, std::min(action - own.actions.lo, own.actions.hi - action));
            }
            units_[seat] = std::clamp(unit, nearFixedPoint * nearFixedPoint * own.scale.actions,
                                      own.scale.actions);
        }
    }

    [[nodiscard]] std::vector<double> vector() const {
        std::vector<double> point;
        for (std::size_t seat = 0; seat < seats_.size(); ++seat)
            seats_[seat].appendTo(point, units_[seat]);
        return point;
    }

    void moveTo(std::span<const double> point) {
        if (!std::all_of(point.begin(), point.end(), [](double x) { return std::abs(x) < 1e15; }))
            throw std::range_error("the actions grow without end");
        for (std::size_t seat = 0; seat < seats_.size(); ++seat)
            point = point.subspan(seats_[seat].readFrom(point, units_[seat]));
    }

    /// In the order of vector().
    [[nodiscard]] std::vector<double> stepFrom(const std::vector<double>& point,
                                               Target target) const {
        const Strategies play = strategies();
        std::vector<double> step;
        step.reserve(point.size());
        for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
            search_.check();
            const Role& own = role(seat);
            const Integrator integrator(model_, seat, std::array{&play});
            const std::vector<Branches::Branch>& branches = seats_[seat].all();
            const bool global =
                target == Target::Best && (branches.size() == 1 || !seats_[seat].cutoffsMove());
            // The very ends of the types may be degenerate, as where the density is zero.
            const Interval drawn{own.prior.quantile(1e-12), own.prior.quantile(1 - 1e-12)};
            for (auto branch = branches.begin(); branch != branches.end(); ++branch) {
                std::vector<double> peaks = branch->actions;
                for (std::size_t knot = 0; knot < peaks.size() && own.listedActions.empty();
                     ++knot) {
                    const double position = drawn.clamp(branch->positionOf(knot));
                    peaks[knot] =
                        global ? bestAction(integrator, position, peaks[knot]).action
                               : peakOf(integrator, position, peaks[knot], units_[seat], spacing_);
                }
                extendPastBounds(*branch, own.actions, peaks);
                for (std::size_t knot = 0; knot < peaks.size(); ++knot) {
                    const double peak =
                        target == Target::Peak ? peaks[knot] : own.actions.clamp(peaks[knot]);
                    step.push_back((peak - branch->actions[knot]) / units_[seat]);
                }
                const bool moves = seats_[seat].cutoffsMove() && branch + 1 != branches.end();
                step.push_back(moves
                                   ? cutoffStep(integrator, branch->positions.hi,
                                                branch->actions.back(), branch[1].actions.front()) /
                                         own.scale.types
                                   : 0);
            }
        }
        return step;
    }

    detail::Search& search_;
    const std::shared_ptr<const Model>& model_;
    std::vector<Branches> seats_;
    std::vector<double> units_;
    double damping_ = 0.5;
    double spacing_ = probeSpacing;
};

/// Returns where it settled, if it did.
std::optional<Strategies> settleFrom(detail::Search& search,
                                     const std::shared_ptr<const Model>& model,
                                     const Strategies& from, Origin origin) {
    constexpr std::string_view description = "first-order conditions";
    FixedPoint point(search, model, from);
    point.approach(origin);
    if (!point.settle(roughTolerance)) {
        if (origin == Origin::Far)
            search.offer(search.certify(point.strategies()), description);
        return {};
    }
    search.preview(point.strategies(), roughTolerance * model->roles[0].scale.payoffs, description);
    const auto solveAt = [&](detail::Level level) {
        constexpr int mostRefinements = 4;
        const double tolerance = smoothTolerance * level.relativeError();
        for (int pass = 0; pass < mostRefinements && (point.refine(tolerance) || pass == 0); ++pass)
            point.settle(tolerance);
        Strategies strategies = point.strategies();
        for (std::size_t seat = 0; seat < strategies.size(); ++seat)
            strategies[seat] = simplified(std::move(strategies[seat]),
                                          tolerance * model->roleOf(seat).scale.actions / 100);
        return strategies;
    };
    refineByLevels(
        search,
        {.description = description, .solve = solveAt, .certify = mendingTails(search, model)});
    return point.strategies();
}

} // namespace

void searchSmooth(detail::Search& search, const std::shared_ptr<const Model>& model,
                  Strategies from, Origin origin) {
    // Each further round takes its jumps from the best response to the last.
    const int rounds = origin == Origin::Far ? 3 : 1;
    for (int round = 0; round < rounds && (round == 0 || !search.hasPreferred()); ++round)
        search.attempt([&] {
            if (round > 0)
                from = responsesTo(search, std::move(from));
            from = settleFrom(search, model, from, origin).value_or(from);
        });
}

} // namespace riposte::numerical
