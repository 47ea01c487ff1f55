#include "numerical/search/methods.h"
#include "numerical/search/ties/tie_game.h"
#include "numerics/roots.h"

#include <riposte/model/limits.h>

// The symmetric equilibrium of a game with one seat, as an initial value problem. The unknown is
// the place x(t) of each type. With V(t, x; s) the TiePayoff of type t at x when the types up to s
// are behind it, the first-order condition is
//
//     ∂V/∂s + x′(t)·∂V/∂x = 0   at s = t,
//
// which in first price is x′ = (n − 1)·(t − x)·f/F. The type that always comes last starts from its
// best action. Each step is the implicit midpoint rule: the end x₁ is the root of the condition at
// the middle type, with x = (x₀ + x₁)/2 and x′ = (x₁ − x₀)/Δt. One step against two halves gives
// the error, which sets the next step and is removed by Richardson extrapolation. After each, the
// type may leap to a reserve or pool at a cap.
namespace riposte::numerical {
namespace {

/// Of the range of types: the step that finds the first action after a jump, and the longest step.
constexpr double shortestStep = 1e-10;
constexpr double longestStep = 1.0 / 32;
/// The most probability that one step may pass over.
constexpr double heaviestStep = 1.0 / 32;
/// Extrapolation leaves so little of the gap between one step and two halves that the gap may be
/// this many tolerances.
constexpr double gapPerTolerance = 30;
/// ∂V/∂s is a central difference over this many tolerances of the range, so that finer levels show
/// its bias.
constexpr double thinWidth = 2;
/// Of the range: that difference stays this far from the ends. Within a shorter step it would be
/// all rounding, so the whole step is the difference.
constexpr double thinMargin = 1e-7;
constexpr double mostThinShare = 1e-3;
/// Where the logarithm of the chances rises by more over a step, extrapolation would be unstable.
constexpr double steepestRise = 8;

/// Stands for an infinite gain or loss, which the root finder cannot take.
constexpr double hugeGain = 1e100;
constexpr int placesScanned = 64;
constexpr int mostWidenings = 40;
constexpr std::size_t mostSteps = 200'000;

struct Reached {
    double position = 0;
    double place = 0;
    /// How far a line may pass from it.
    double slack = 0;
};

/// The fewest knots whose lines pass each point within its slack, by Sklansky and Gonzalez's cones.
std::vector<Knot> thinned(const std::vector<Reached>& points) {
    std::vector<Knot> knots{{points[0].position, points[0].place}};
    Interval cone;
    for (std::size_t k = 1; k < points.size(); ++k) {
        const auto [position, place, slack] = points[k];
        const double run = std::abs(position - knots.back().type);
        const double rise = place - knots.back().action;
        cone = {std::max(cone.lo, (rise - slack) / run), std::min(cone.hi, (rise + slack) / run)};
        if (k + 1 < points.size() && run > 0 && slack > 0 && points[k + 1].position != position &&
            cone.contains((points[k + 1].place - knots.back().action) /
                          std::abs(points[k + 1].position - knots.back().type)))
            continue;
        knots.push_back({position, place});
        cone = {};
    }
    return knots;
}

class March {
public:
    March(const TieGame& game, double tolerance)
        : game_(game), axis_(game.axis()), ranking_(game.ranking(0)), payoff_(game.payoff(0)),
          bounds_(axis_.seats[0].bounds), range_(ranking_.last() - ranking_.first()),
          tolerance_(tolerance), breaks_(game.model()->parts[0].marginal->breaks(0)) {
        for (const Ranking::Leap& leap : ranking_.leaps())
            breaks_.push_back(leap.from);
        breaks_.push_back(ranking_.last());
        std::sort(breaks_.begin(), breaks_.end(),
                  [this](double x, double y) { return precedes(x, y); });
    }

    std::vector<Knot> run(const std::stop_token& stop) {
        start();
        double step = shortestStep * range_;
        for (auto next = breaks_.begin(); precedes(here().position, ranking_.last());) {
            if (stop.stop_requested())
                throw Cancelled();
            if (points_.size() > mostSteps)
                throw std::range_error("the strategy has too many pieces");
            while (!precedes(here().position, *next))
                ++next;
            const bool toBreak = !precedes(here().position + 1.25 * step, *next);
            const double stride = toBreak ? *next - here().position : step;
            const double growth = advance(toBreak ? *next : here().position + step);
            step = range_ * std::clamp(stride * growth / range_, shortestStep, longestStep);
            if (jumped_)
                step = shortestStep * range_;
        }
        return thinned(points_);
    }

private:
    [[nodiscard]] bool precedes(double x, double y) const { return range_ > 0 ? x < y : x > y; }
    [[nodiscard]] const Reached& here() const { return points_.back(); }
    [[nodiscard]] std::array<Cut, 1> cutAt(double position) const {
        return {Cut{ranking_.rankAt(position), position}};
    }

    /// Finds the odds that gain() needs for the step between two positions. For continuous types
    /// they
    /// are taken just to either side of the middle type, which is exact for a straight strategy
    /// however many bid. Where the own action has no price, ∂V/∂x is zero and the equation is
    /// algebraic. It is then solved at the step's end, since the midpoint rule would make actions
    /// zigzag.
    void prepare(double from, double fromPlace, double to) {
        share_ = 1;
        if (game_.role(0).listedTypes.empty() && !payoff_.priced()) {
            const double share =
                std::clamp((to - ranking_.first()) / range_, thinMargin, 1 - thinMargin);
            const double half =
                range_ * std::min({share, 1 - share, 2 * thinWidth * tolerance_}) / 2;
            from = ranking_.first() + share * range_ - half;
            to = from + 2 * half;
        } else if (game_.role(0).listedTypes.empty() && (to - from) / range_ > thinMargin) {
            share_ = std::min(thinWidth * tolerance_ * range_ / (to - from), mostThinShare);
            const double margin = (1 - share_) * (to - from) / 2;
            from += margin;
            to -= margin;
        }
        position_ = (from + to) / 2;
        fromPlace_ = fromPlace;
        start_ = cutAt(from);
        // The first step also passes any tail that was cut off before it. Otherwise the first type
        // would keep the chance of beating that tail whatever it bid, and could start from any bid
        // at all.
        if (from == points_.front().position)
            start_[0].rank = 0;
        end_ = cutAt(to);
        payoff_.findOdds(position_, start_, fromPlace, false, before_);
        payoff_.findOdds(position_, end_, fromPlace, false, after_);
        stay_.reset();
        if (payoff_.priced() && !payoff_.usesRival() && share_ == 1)
            stay_ = payoff_.value(position_, before_, {fromPlace, 1}, {});
    }

    /// What the middle type gains by passing the types prepared for, if the whole step takes it to
    /// `place`. It is divided by the chances then, which keeps it within a double.
    double gain(double place) {
        const double middle = payoff_.priced() ? (fromPlace_ + place) / 2 : place;
        const Interval move =
            share_ == 1 && payoff_.priced()
                ? Interval{fromPlace_, place}
                : Interval{middle - share_ * (place - middle), middle + share_ * (place - middle)};
        const Rival rival{middle, position_};
        if (payoff_.oddsDependOnPlace()) {
            payoff_.findOdds(position_, start_, move.lo, false, before_);
            payoff_.findOdds(position_, end_, move.hi, false, after_);
        }
        Value change = payoff_.value(position_, after_, {move.hi, 1}, rival);
        chances_ = share_ * (change.chances > 0 ? change.chances : Wide(1e-300));
        change.add(stay_ ? *stay_ : payoff_.value(position_, before_, {move.lo, 1}, rival), -1);
        const auto relative = static_cast<double>(change.total() / chances_);
        rise_ = static_cast<double>(change.chances / chances_);
        chances_ = chances_ / share_;
        return std::isnan(relative) ? -hugeGain : std::clamp(relative, -hugeGain, hugeGain);
    }

    /// The place that the types up to `to` must reach. `guess` is a likely rise.
    double placeAfter(double from, double fromPlace, double to, double guess) {
        prepare(from, fromPlace, to);
        double lo = fromPlace;
        double atLo = gain(lo);
        if (atLo == 0 && lo < bounds_.hi)
            atLo = gain(lo += axis_.nudge);
        if (atLo <= 0)
            return fromPlace;
        for (double rise = std::max(1.1 * guess, axis_.nudge);; rise *= 4) {
            const double hi = std::min(fromPlace + rise, bounds_.hi);
            if (!(std::abs(hi) < limits::magnitude))
                throw std::range_error("the actions grow without end");
            const double atHi = gain(hi);
            if (atHi > 0 && hi == bounds_.hi)
                return hi;
            if (atHi <= 0) {
                price_ = static_cast<double>(chances_ * (atLo - atHi) / (hi - lo));
                return numerics::narrowedRoot([this](double place) { return gain(place); },
                                              {lo, hi}, atLo, atHi,
                                              1e-9 * (hi - fromPlace) + 1e-4 * axis_.nudge);
            }
            lo = hi;
            atLo = atHi;
        }
    }

    /// The first type takes the action that is best for one who comes last. Of several, it takes
    /// the first, unless winning there would be a loss.
    void start() {
        Interval window{bounds_.clamp(axis_.window.lo), bounds_.clamp(axis_.window.hi)};
        const double first = ranking_.first();
        const double second = first + shortestStep * range_;
        const auto valueAt = [&](double place) {
            return payoff_.value(second, cutAt(second), {place, place > window.lo ? 1 : 0},
                                 {place, second});
        };
        // The window holds the usual types' actions, and the first type may lie far out in a tail.
        for (int k = 0; k < mostWidenings && window.lo > bounds_.lo; ++k) {
            const double further = bounds_.clamp(window.lo - window.width());
            if (valueAt(window.lo).stake >= 0 && valueAt(further).base <= valueAt(window.lo).base)
                break;
            window.lo = further;
        }
        const auto bestOf = [&](const auto& score) {
            std::vector<double> places;
            for (int k = 0; k <= placesScanned; ++k)
                places.push_back(std::lerp(window.lo, window.hi, 1.0 * k / placesScanned));
            const double best =
                *std::max_element(places.begin(), places.end(),
                                  [&](double x, double y) { return score(x) < score(y); });
            const double cell = window.width() / placesScanned;
            const double peak =
                numerics::lowestPoint([&](double place) { return -score(place); },
                                      {window.clamp(best - cell), window.clamp(best + cell)});
            return score(peak) > score(best) + game_.role(0).scale.payoffRounding ? peak : best;
        };
        double place = bestOf([&](double at) { return valueAt(at).base; });
        const double base = valueAt(place).base - game_.role(0).scale.payoffRounding;
        if (valueAt(place).stake < 0)
            place = bestOf([&](double at) {
                const Value value = valueAt(at);
                return value.base >= base ? value.stake : -limits::magnitude;
            });
        points_ = {{first, place}};
        jumped_ = true;
    }

    /// What the type at `position` gains by leaping from `place` to a corner, or nothing.
    [[nodiscard]] double leapGain(double position, double place, double corner) const {
        const std::array<Cut, 1> cut = cutAt(position);
        const Rival rival{place, position};
        Value change = payoff_.value(position, cut, {corner, corner < bounds_.hi ? 1 : 0}, rival);
        change.add(payoff_.value(position, cut, {place, 1}, rival), -1);
        if (corner == bounds_.hi) {
            const Rival pool{corner, (position + ranking_.last()) / 2};
            change.add(payoff_.tied(position, cut, cutAt(ranking_.last()), corner, pool), 1);
            change.add(payoff_.value(position, cut, {corner}, pool), -1);
        } else if (payoff_.usesRivalType()) {
            // The prize then depends on all the types that are beaten, and not only on the last.
            std::vector<Knot> knots = thinned(points_);
            const double far = corner + axis_.window.width();
            knots.insert(knots.end(), {{position, place}, {position, far}, {ranking_.last(), far}});
            for (Knot& knot : knots)
                knot.action = axis_.seats[0].action(knot.action);
            const Strategies play{ranking_.strategyThrough(std::move(knots))};
            const Integrator integrator(game_.model(), 0, std::array{&play});
            const auto at = [&](double x) {
                return integrator.at(position, axis_.seats[0].action(x + axis_.nudge)).value;
            };
            return at(corner) - at(place);
        }
        return change.total() > 0 ? 1 : 0;
    }

    /// Takes a leap if some type up to `to` prefers one: to a reserve, say, or to pool at a cap.
    bool leap(double to, double toPlace) {
        const Reached from = here();
        for (const double corner : axis_.corners) {
            if (corner <= from.place ||
                leapGain(to, std::min(toPlace, corner - 2 * axis_.nudge), corner) <= 0)
                continue;
            const auto placeAt = [&](double position) {
                return std::min(
                    placeAfter(from.position, from.place, position, toPlace - from.place),
                    corner - 2 * axis_.nudge);
            };
            const double stays = numerics::lastGood(
                from.position, to,
                [&](double at) { return !(leapGain(at, placeAt(at), corner) > 0); }, 1e-16);
            if (stays != from.position)
                points_.push_back({stays, placeAt(stays)});
            const auto valueFrom = [&](int side) {
                return payoff_.value(to, cutAt(to), {corner, side}, {from.place, to}).total();
            };
            const bool met = corner == bounds_.hi || valueFrom(0) >= valueFrom(1);
            points_.push_back({stays, met ? corner : corner + 16 * axis_.nudge});
            if (corner == bounds_.hi)
                points_.push_back({ranking_.last(), corner});
            jumped_ = true;
            return true;
        }
        return false;
    }

    /// Steps to a position if that is accurate enough. Returns the factor for the next step.
    double advance(double to) {
        const Reached from = here();
        const Scale& scale = game_.role(0).scale;
        const double stride = to - from.position;
        const double guess = slope_ * stride;
        const double whole = placeAfter(from.position, from.place, to, guess);
        const double travelled = from.place - points_.front().place;
        double slack = tolerance_ * std::max(scale.actions, travelled);
        if (jumped_) {
            if (leap(to, whole))
                return 1;
            jumped_ = false;
            slope_ = 0;
            if (whole - from.place > slack)
                points_.back().place = whole;
            points_.push_back({to, whole, slack});
            return 4;
        }
        if (payoff_.priced() && whole > from.place)
            slack = std::min(slack, tolerance_ * scale.payoffs / price_);
        const bool stable = rise_ < steepestRise;
        const double middle = from.position + stride / 2;
        double half = placeAfter(from.position, from.place, middle, (whole - from.place) / 2);
        double end = payoff_.priced() ? placeAfter(middle, half, to, whole - half) : whole;
        const double gap = end - whole;
        const double bend = half - (from.place + end) / 2;
        const double passed = ranking_.rankAt(to) - ranking_.rankAt(from.position);
        const double excess =
            std::max({std::sqrt(std::abs(bend) / (2 * slack)),
                      std::sqrt(std::abs(gap) / ((stable ? gapPerTolerance : 4) * slack)),
                      passed / heaviestStep});
        if (excess > 1.2 && stride / range_ > 2 * shortestStep)
            return std::max(0.9 / excess, 0.1);
        // The midpoint rule's error falls fourfold when its step is halved.
        half = bounds_.clamp(std::max(half + (stable ? gap / 6 : 0), from.place));
        end = bounds_.clamp(std::max(end + (stable ? gap / 3 : 0), half));
        if (leap(to, end))
            return 1;
        points_.push_back({middle, half, slack / 2});
        points_.push_back({to, end,
                           std::binary_search(breaks_.begin(), breaks_.end(), to,
                                              [this](double x, double y) { return precedes(x, y); })
                               ? 0
                               : slack / 2});
        slope_ = (end - half) / (to - middle);
        return std::min(0.9 / excess, 4.0);
    }

    const TieGame& game_;
    const Axis& axis_;
    const Ranking& ranking_;
    const TiePayoff& payoff_;
    Interval bounds_;
    /// From the first position to the last. Negative where the types fall.
    double range_;
    double tolerance_;
    std::vector<double> breaks_;

    std::vector<Reached> points_;
    bool jumped_ = false;
    double slope_ = 0;

    // The step that gain() is prepared for.
    double position_ = 0;
    double fromPlace_ = 0;
    std::array<Cut, 1> start_;
    std::array<Cut, 1> end_;
    Odds before_;
    Odds after_;
    double share_ = 1;
    /// The value of not moving, if it does not depend on where the step ends.
    std::optional<Value> stay_;
    Wide chances_ = 1;
    double rise_ = 0;
    /// What a unit of the axis cost in the last step solved.
    double price_ = 1;
};

} // namespace

void searchByMarching(detail::Search& search, TieGame& game) {
    // Of the action scale. A step under a state costs a hundred times as much, so less of a margin
    // to the target is left.
    const double usualTolerance = game.model()->state ? 4e-7 : 1e-7;
    game.soften(0);
    const auto solveAt = [&](detail::Level level) {
        const double tolerance = usualTolerance * level.relativeError();
        const auto march = [&] {
            return Strategies{game.strategyThrough(0, March(game, tolerance).run(search.stop()))};
        };
        return game.corrected(march, tolerance, level.coarseness());
    };
    refineByLevels(search, {.description = "marching from the lowest type",
                            .solve = solveAt,
                            .certify = mendingTails(search, game.model())});
}

} // namespace riposte::numerical
