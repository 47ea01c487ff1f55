#include "numerical/search/methods.h"

#include "numerical/search/smooth/peaks.h"
#include "numerics/anderson.h"

#include <cmath>
#include <numeric>
#include <utility>

// Collocation. The unknowns are each seat's actions a_k at its knots t_k, and its cutoffs c. The
// equations are ∂U/∂a(t_k, a_k) = 0 at each knot, and U(c, a(c−)) = U(c, a(c+)) at each cutoff,
// where U is the expected payoff against the strategies that the unknowns describe. With the others
// held still, each equation is in one unknown. Newton's step in each gives a map x → G(x), the
// nonlinear Jacobi iteration, whose fixed point is found by Anderson's acceleration.
namespace riposte::numerical {
namespace {

// Steps and tolerances are shares of each seat's Branches::unit.
/// The tolerance of the usual last level, which leaves actions good to the sixth digit.
constexpr double usualTolerance = 1e-6;
/// Damped steps give way to Anderson's once they are this short, where G is about linear.
constexpr double nearFixedPoint = 1e-2;
/// Of the tolerance. What is left of the step is an error that no finer level need show.
constexpr double settledShare = 4e-3;
/// The spacing of the central differences at the usual last level. It biases each peak by its
/// square, so it is halved from level to level for the levels to show that. Beyond a factor of
/// four, that bias or the payoffs' rounding would take over.
constexpr double usualSpacing = 1e-4;
constexpr double mostSpacingFactor = 4;
/// In tolerances: a step left over that is no longer than this may be the noise of integration.
constexpr double noiseInSteps = 4;
constexpr int mostDampedSteps = 60;
constexpr int mostAndersonSteps = 60;
/// Anderson's method stops after this many steps without a new shortest, which is noise.
constexpr int patience = 6;

/// Whether, against rivals at the lower bound, the least effort gains far more than in proportion.
bool isSteep(const SharedModel& model, Strategies strategies, std::size_t seat) {
    // In scales. A smooth payoff gains about as much as the effort, and a square root 30,000 times
    // more.
    constexpr double effort = 1e-9, plainGain = 1e3 * effort;
    const Role& role = model->roleOf(seat);
    if (std::isinf(role.actions.lo) || !role.listedActions.empty())
        return false;
    for (std::size_t other = 0; other < strategies.size(); ++other)
        if (const double lo = model->roleOf(other).actions.lo; std::isfinite(lo))
            strategies[other] = Strategy::linear(strategies[other].types(), 0, lo);
    const Integrator integrator(model, seat, std::array{&std::as_const(strategies)});
    const double type = role.prior.quantile(0.5);
    return integrator.at(type, role.actions.lo + effort * role.scale.actions).value >
           integrator.at(type, role.actions.lo).value + plainGain * role.scale.payoffs;
}

/// Thrown where the levels so far were of a point that is no equilibrium.
struct MovedOn {};

class FixedPoint {
public:
    FixedPoint(detail::Search& search, const SharedModel& model, const Strategies& start,
               Target target)
        : search_(search), model_(model), target_(target) {
        for (std::size_t seat = 0; seat < start.size(); ++seat)
            seats_.emplace_back(model->roleOf(seat), start[seat], isSteep(model, start, seat));
    }

    [[nodiscard]] Strategies strategies() const {
        Strategies result;
        result.reserve(seats_.size());
        for (const Branches& seat : seats_)
            result.push_back(seat.strategy());
        return result;
    }

    /// Damped steps within the bounds. The damping is the secant's guess at what would have ended
    /// the last step on the fixed point, as in Barzilai and Borwein's method.
    void approach(Target first) {
        std::vector<double> last;
        for (int round = 0; round < mostDampedSteps; ++round) {
            std::ranges::for_each(seats_, &Branches::measureUnit);
            std::vector<Branches> goal = stepped(round == 0 ? first : target_);
            for (std::size_t seat = 0; seat < goal.size(); ++seat)
                for (Branches::Branch& branch : goal[seat].all)
                    for (double& action : branch.actions)
                        action = model_->roleOf(seat).actions.clamp(action);
            const std::vector<double> step = stepTo(goal);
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
            moveAlong(step, damping_);
            last = step;
        }
    }

    /// Returns whether it came near a fixed point.
    bool settle(double tolerance) {
        std::ranges::for_each(seats_, &Branches::measureUnit);
        numerics::Anderson anderson(damping_);
        std::vector<Branches> best = seats_;
        double shortest = infinity;
        bool near = false;
        unsettled_.clear();
        for (int round = 0, waited = 0; round < mostAndersonSteps && waited < patience; ++round) {
            const std::vector<Branches> goal = stepped(target_);
            const std::vector<double> step = stepTo(goal);
            double distance = 0;
            for (std::size_t seat = 0; seat < goal.size(); ++seat)
                distance = std::max(distance, seats_[seat].distanceTo(goal[seat], tolerance));
            near = near || longest(step) < 2 * nearFixedPoint;
            waited = distance < shortest ? 0 : waited + (shortest < 1 ? patience / 2 : 1);
            if (distance < shortest) {
                shortest = distance;
                best = seats_;
                unsettled_ = step;
            }
            if (shortest < settledShare)
                break;
            moveTo(anderson.next(vectorOf(seats_), step));
        }
        seats_ = std::move(best);
        left_ = shortest;
        return near;
    }

    Strategies solveAt(detail::Level level) {
        // Each cuts a range in four at most, so a kink can be closed in on 256-fold at each level.
        constexpr int mostRefinements = 4;
        const double tolerance = usualTolerance * level.relativeError();
        spacing_ =
            usualSpacing * std::clamp(level.coarseness(), 1 / mostSpacingFactor, mostSpacingFactor);
        for (int pass = 0; pass < mostRefinements; ++pass) {
            bool refined = pass == 0;
            for (Branches& seat : seats_)
                refined = seat.refine(tolerance) || refined;
            if (!refined)
                break;
            settle(tolerance);
        }
        if (left_ > noiseInSteps && passBottleneck())
            throw MovedOn();
        Strategies result = strategies();
        // Lines that differ by so little of the tolerance are one, unless it is a matter of ratios.
        for (std::size_t seat = 0; seat < result.size(); ++seat)
            result[seat] =
                simplified(std::move(result[seat]),
                           tolerance * seats_[seat].unit / (seats_[seat].steep() ? 1e4 : 1e2));
        // Where a tie at the bound pays 0/0, those who are there make the least effort instead.
        for (std::size_t seat = 0; seat < result.size(); ++seat)
            if (const Role& role = model_->roleOf(seat);
                seats_[seat].steep() &&
                std::isinf(Integrator(model_, seat, std::array{&std::as_const(result)})
                               .at(role.prior.quantile(0.5), role.actions.lo)
                               .value))
                result[seat] =
                    clamped(result[seat], {role.actions.lo + leastEffort(role), role.actions.hi});
        return result;
    }

    /// Where the steps still to come may lead, if each is 0.95 of the one before. One more step
    /// then
    /// passes each seat's error on to those who are sensitive to it.
    [[nodiscard]] Strategies doubt() const {
        constexpr double stepsToCome = 20;
        FixedPoint further = *this;
        further.moveAlong(unsettled_, stepsToCome);
        further.seats_ = further.stepped(target_);
        return further.strategies();
    }

private:
    void moveAlong(const std::vector<double>& step, double length) {
        std::vector<double> point = vectorOf(seats_);
        for (std::size_t i = 0; i < point.size(); ++i)
            point[i] += length * step[i];
        moveTo(point);
    }

    /// Just past a fold, where two equilibria have merged and vanished, G(x) − x has a small
    /// minimum and no root. ε is tiny there, but no equilibrium is near. Noise in G turns back
    /// within a few steps, whereas such a bottleneck leads on. If it does, this goes through it and
    /// returns true.
    bool passBottleneck() {
        // In steps. With a step of at least a tolerance, the furthest is far outside any range of
        // actions.
        constexpr double noiseReach = 32, furthest = 1e8;
        // Damped steps leave only the slowest mode, which is the direction of the bottleneck.
        const auto relaxed = [](FixedPoint& point) {
            constexpr int steps = 6;
            std::vector<double> step;
            for (int k = 0; k < steps; ++k)
                point.moveAlong(step = point.stepTo(point.stepped(point.target_)), point.damping_);
            return step;
        };
        FixedPoint start = *this;
        const std::vector<double> way = relaxed(start);
        for (double length = 8; length < furthest; length *= 2) {
            FixedPoint further = start;
            further.moveAlong(way, length);
            const std::vector<double> step = relaxed(further);
            const bool back = !(std::inner_product(step.begin(), step.end(), way.begin(), 0.0) > 0);
            if (back && length <= noiseReach)
                return false;
            if (back || longest(step) > nearFixedPoint) {
                seats_ = std::move(further.seats_);
                return true;
            }
        }
        return false;
    }

    static double longest(const std::vector<double>& step) {
        return std::abs(std::ranges::max(step, {}, [](double x) { return std::abs(x); }));
    }

    static std::vector<double> vectorOf(const std::vector<Branches>& seats) {
        std::vector<double> point;
        for (const Branches& seat : seats)
            seat.appendTo(point);
        return point;
    }

    [[nodiscard]] std::vector<double> stepTo(const std::vector<Branches>& goal) const {
        std::vector<double> step = vectorOf(goal);
        std::ranges::transform(step, vectorOf(seats_), step.begin(), std::minus());
        return step;
    }

    void moveTo(std::span<const double> point) {
        if (!std::ranges::all_of(point, [](double x) { return std::abs(x) < 1e15; }))
            throw std::range_error("the actions grow without end");
        for (Branches& seat : seats_)
            point = point.subspan(seat.readFrom(point));
    }

    /// G(x).
    [[nodiscard]] std::vector<Branches> stepped(Target target) const {
        const Strategies play = strategies();
        std::vector<Branches> goal;
        for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
            search_.check();
            goal.push_back(steppedTowards(target, Integrator(model_, seat, std::array{&play}),
                                          seats_[seat], spacing_));
        }
        return goal;
    }

    detail::Search& search_;
    const SharedModel& model_;
    Target target_;
    std::vector<Branches> seats_;
    /// The step that settle() left untaken, and its length in tolerances.
    std::vector<double> unsettled_;
    double left_ = 0;
    double damping_ = 0.5;
    double spacing_ = usualSpacing * mostSpacingFactor;
};

/// Returns where it settled, if it did.
std::optional<Strategies> settleFrom(detail::Search& search, const SharedModel& model,
                                     const Strategies& from, Origin origin, Target target) {
    constexpr std::string_view description = "first-order conditions";
    // Enough to show the shape on the first knots.
    constexpr double roughTolerance = 1e-2;
    constexpr int mostBottlenecks = 3;
    FixedPoint point(search, model, from, target);
    for (int passed = 0; passed <= mostBottlenecks; ++passed) {
        point.approach(origin == Origin::Far && passed == 0 ? Target::Best : target);
        if (!point.settle(roughTolerance))
            break;
        search.preview(point.strategies(),
                       roughTolerance * roughTolerance * model->roles[0].scale.payoffs,
                       description);
        try {
            refineByLevels(search,
                           {.description = description,
                            .solve = [&point](detail::Level level) { return point.solveAt(level); },
                            .certify = mendingTails(search, model),
                            .doubt = [&point] { return point.doubt(); }});
            return point.strategies();
        } catch (const MovedOn&) {
            continue;
        }
    }
    if (origin == Origin::Far)
        search.offer(search.certify(point.strategies()), description);
    return {};
}

} // namespace

void searchSmooth(detail::Search& search, const SharedModel& model, Strategies from,
                  Origin origin) {
    // Each further round takes its jumps from the best response to the last. The third sends knots
    // to
    // their best actions throughout, which is dear, but finds a peak at a kink of the payoff.
    const int rounds = origin == Origin::Far ? 3 : 1;
    for (int round = 0; round < rounds && (round == 0 || !search.hasPreferred()); ++round)
        search.attempt([&] {
            if (round > 0)
                from = responsesTo(search, std::move(from));
            from = settleFrom(search, model, from, origin, round == 2 ? Target::Best : Target::Peak)
                       .value_or(from);
        });
}

} // namespace riposte::numerical
