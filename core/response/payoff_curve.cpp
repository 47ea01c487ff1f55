#include "response/payoff_curve.h"

#include "model/split_payoff.h"
#include "response/action_distribution.h"
#include "response/arrangement.h"

#include <riposte/model/limits.h>

#include <stdexcept>

namespace riposte::detail {
namespace {

/// Where a boundary stands in the opponent's distribution, seen from one side of an action.
struct Reading {
    Moments below;
    Density density;
};

/// Follows one boundary through the opponent's levels as the player's action rises.
class Tracker {
public:
    Tracker(const Boundary& line, const LargeVector<Level>& levels, double rounding)
        : line_(line), levels_(&levels) {
        if (line.slope != 0) {
            perLevel_ = 1 / line.slope;
            next_ = meeting(0);
            return;
        }
        const double slack = rounding + tolerance::arithmetic * std::abs(line.intercept);
        std::size_t lower = 0;
        while (lower < levels.size() && levels[lower].action < line.intercept - slack)
            ++lower;
        const bool on = lower < levels.size() && levels[lower].action <= line.intercept + slack;
        read(lower, on ? lower + 1 : lower, line.intercept);
    }

    /// The next action at which the boundary meets a level.
    [[nodiscard]] double next() const { return next_; }

    /// Moves on to `action`, which meets every level within `slack` of it.
    void moveTo(double action, double slack) {
        if (line_.slope == 0)
            return;
        slack += tolerance::arithmetic * std::abs(line_.intercept * perLevel_);
        while (next_ < action - slack)
            next_ = meeting(++passed_);
        const std::size_t before = passed_;
        while (next_ <= action + slack)
            next_ = meeting(++passed_);
        if (line_.slope > 0)
            read(before, passed_, line_.at(action));
        else
            read(levels_->size() - passed_, levels_->size() - before, line_.at(action));
    }

    /// Just under and just over the boundary. They differ by the opponent's atom on it.
    [[nodiscard]] const Reading& under() const { return under_; }
    [[nodiscard]] const Reading& over() const { return over_; }
    [[nodiscard]] const Boundary& line() const { return line_; }

private:
    [[nodiscard]] double meeting(std::size_t count) const {
        if (count == levels_->size())
            return infinity;
        const Level& level = (*levels_)[line_.slope > 0 ? count : levels_->size() - 1 - count];
        return (level.action - line_.intercept) / line_.slope;
    }

    /// The boundary is at `height`, on the levels from `lower` up to but excluding `upper`.
    void read(std::size_t lower, std::size_t upper, double height) {
        const LargeVector<Level>& levels = *levels_;
        under_ = {};
        if (lower > 0) {
            const Level& last = levels[lower - 1];
            const double offset = (lower < upper ? levels[lower].action : height) - last.action;
            under_ = {lower < upper ? levels[lower].below : last.beyond(offset), last.density};
            under_.density.type += last.density.typeSlope * offset;
        }
        over_ = lower < upper ? Reading{levels[upper - 1].upTo, levels[upper - 1].density} : under_;
    }

    Boundary line_;
    const LargeVector<Level>* levels_;
    double perLevel_ = 0;
    std::size_t passed_ = 0;
    double next_ = infinity;
    Reading under_;
    Reading over_;
};

/// Throws if the other's actions have run off so far that their rounding would close the band
/// between two parallel boundaries, and so hide whatever is paid there.
void requireDistinct(const std::vector<Boundary>& boundaries, const ActionDistribution& other) {
    const double furthest = std::max(-other.levels.front().action, other.levels.back().action);
    const double rounding = 4 * tolerance::arithmetic * furthest;
    for (const Boundary& p : boundaries)
        for (const Boundary& q : boundaries)
            if (&p < &q && p.slope != 0 && p.parallelTo(q) &&
                std::abs(p.intercept - q.intercept) < rounding)
                throw std::range_error("the game's numbers are too large to compute with");
}

/// Sweeps the player's action upwards, and records a breakpoint wherever something changes.
class CurveSweep {
public:
    CurveSweep(PayoffCurve& curve, const Payoff& payoff, const ActionDistribution& other,
               double otherRounding)
        : curve_(curve),
          arrangement_(payoff, curve.actions, curve.scale.actionRounding, otherRounding),
          total_(other.total()), ta_(payoff.shared.ta), aa_(payoff.shared.aa) {
        for (const Boundary& line : arrangement_.boundaries())
            trackers_.emplace_back(line, other.levels, otherRounding);
        requireDistinct(arrangement_.boundaries(), other);
        const QuadraticTerms& q = payoff.shared;
        shared_ = {q.tu * total_.type + q.tb * total_.action,
                   q.uu * other.typeType + q.ub * other.typeAction + q.bb * other.actionAction};
        sharedSlope_ = q.au * total_.type + q.ab * total_.action;
        const std::size_t crossings = curve.actions.width() > 0 ? other.levels.size() : 0;
        const std::size_t expected = crossings + arrangement_.corners().size() + 1;
        curve.breakpoints.reserve(expected);
        curve.expansions.reserve(expected);
    }

    void run() {
        const std::vector<double>& corners = arrangement_.corners();
        origin_ = *std::min_element(corners.begin(), corners.end(),
                                    [](double x, double y) { return std::abs(x) < std::abs(y); });
        Section section = arrangement_.before(0);
        if (std::isinf(curve_.actions.lo))
            cross(section, corners.front());
        for (std::size_t k = 0; k < corners.size(); ++k) {
            Section next = arrangement_.before(k + 1);
            for (Tracker& tracker : trackers_)
                tracker.moveTo(corners[k], curve_.roundingAt(corners[k]));
            record(corners[k], section, arrangement_.at(k), next);
            section = std::move(next);
            if (k + 1 < corners.size())
                cross(section, corners[k + 1]);
        }
        if (std::isinf(curve_.actions.hi))
            cross(section, infinity);
    }

private:
    /// Records the breakpoints that come before `corner`.
    void cross(const Section& section, double corner) {
        const double end = std::isinf(corner) ? corner : corner - curve_.roundingAt(corner);
        for (;;) {
            double action = infinity;
            for (const Cut& cut : section.cuts)
                action = std::min(action, trackers_[cut.boundary].next());
            if (!(action < end))
                return;
            if (std::isinf(action))
                throw std::range_error("the game's numbers are too large to compute with");
            for (const Cut& cut : section.cuts)
                trackers_[cut.boundary].moveTo(action, curve_.roundingAt(action));
            record(action, section, section, section);
        }
    }

    void record(double action, const Section& below, const Section& on, const Section& above) {
        const auto noAtom = [this](const Cut& cut) {
            const Tracker& tracker = trackers_[cut.boundary];
            return tracker.under().below.mass == tracker.over().below.mass;
        };
        const PayoffLine own = lineAt(on, action, 0);
        if (&below == &above && std::all_of(on.cuts.begin(), on.cuts.end(), noAtom))
            curve_.breakpoints.push_back({action, own, own, own});
        else
            curve_.breakpoints.push_back(
                {action, lineAt(below, action, -1), own, lineAt(above, action, 1)});
        if (action == origin_)
            curve_.origin = curve_.breakpoints.size() - 1;
        if (action <= origin_)
            curve_.expansions.push_back(expansion(below, action, -1));
        if (action >= origin_)
            curve_.expansions.push_back(expansion(above, action, 1));

        const Breakpoint& point = curve_.breakpoints.back();
        const Expansion& last = curve_.expansions.back();
        if (!std::isfinite(point.below.at(1) + own.at(1) + point.above.at(1) + last.g1 * last.g1 +
                           last.h1 * last.h1 + last.h2))
            throw std::range_error("the game's numbers are too large to compute with");
        if (curve_.breakpoints.size() > limits::breakpoints)
            throw std::range_error("the expected payoff has more than 8,000,000 breakpoints");
    }

    /// Calls `use` with each part of the payoff and the moments of the event on which it is paid,
    /// for an action approached from `side`, or met if that is zero.
    template <class Use>
    void forEachPart(const Section& section, int side, Use use) const {
        use(section.top, total_);
        for (const Cut& cut : section.cuts) {
            const Tracker& tracker = trackers_[cut.boundary];
            const Moments& under = tracker.under().below;
            const Moments& over = tracker.over().below;
            const double heading = side * tracker.line().slope;
            use(cut.below, heading > 0 ? over : under);
            if (heading == 0 && over.mass != under.mass)
                use(cut.on, Moments{over.mass - under.mass, over.type - under.type,
                                    over.action - under.action});
        }
    }

    [[nodiscard]] PayoffLine lineAt(const Section& section, double action, int side) const {
        PayoffLine sum{shared_.g + ta_ * action,
                       shared_.h + (sharedSlope_ + aa_ * action) * action};
        forEachPart(section, side, [&](const LinearTerms& terms, const Moments& event) {
            sum.g += terms.theta * event.mass;
            sum.h += (terms.rho * action + terms.phi) * event.mass + terms.thetaOther * event.type +
                     terms.rhoOther * event.action;
        });
        return sum;
    }

    [[nodiscard]] Expansion expansion(const Section& section, double action, int side) const {
        Expansion sum{ta_, sharedSlope_ + 2 * aa_ * action, aa_};
        forEachPart(section, side, [&](const LinearTerms& terms, const Moments& event) {
            sum.h1 += terms.rho * event.mass;
        });
        for (const Cut& cut : section.cuts) {
            const Tracker& tracker = trackers_[cut.boundary];
            const double p = tracker.line().slope;
            const Density& d = (side * p > 0 ? tracker.over() : tracker.under()).density;
            const LinearTerms& gain = cut.below;
            const double atBoundary =
                gain.rho * action + gain.rhoOther * tracker.line().at(action) + gain.phi;
            sum.g1 += p * gain.theta * d.mass;
            sum.h1 += p * (atBoundary * d.mass + gain.thetaOther * d.type);
            sum.h2 += p * (gain.rho * d.mass +
                           p * (gain.thetaOther * d.typeSlope + gain.rhoOther * d.mass) / 2);
        }
        return sum;
    }

    PayoffCurve& curve_;
    Arrangement arrangement_;
    std::vector<Tracker> trackers_;
    Moments total_;
    double ta_;
    double aa_;
    /// The shared terms' expectation is shared_ + (sharedSlope_ + ta_·t)·a + aa_·a².
    PayoffLine shared_;
    double sharedSlope_ = 0;
    double origin_ = 0;
};

/// Whether rounding hides the stakes because some term is huge. Stakes that are merely tiny, as
/// between bounds that all but meet, leave nothing to hide.
bool stakesAreLost(const Payoff& payoff, const Scale& scale) {
    const QuadraticTerms& q = payoff.shared;
    double slope =
        scale.types * std::max({std::abs(q.ta), std::abs(q.aa), std::abs(q.au), std::abs(q.ab)});
    for (const auto& [when, terms] : payoff.cases)
        slope = std::max({slope, std::abs(terms.theta), std::abs(terms.rho),
                          std::abs(terms.thetaOther), std::abs(terms.rhoOther)});
    return scale.payoffRounding > std::max(tolerance::coarsest * scale.payoffs,
                                           tolerance::convergence * slope * scale.types);
}

/// How close the other's actions must be to count as one. Merging moves an atom, and must not move
/// it off a boundary by more than one's own rounding.
double roundingOfOther(const Payoff& payoff, const Scale& own, const Scale& other) {
    double rounding = other.actionRounding;
    for (const Case& each : payoff.cases)
        for (const Comparison& c : each.when)
            if (c.own != 0 && c.other != 0)
                rounding = std::min(rounding,
                                    own.actionRounding * std::max(std::abs(c.own / c.other), 1.0));
    return rounding;
}

} // namespace

bool PayoffCurve::allows(const Strategy& strategy) const {
    return std::all_of(strategy.pieces.begin(), strategy.pieces.end(), [this](const Piece& piece) {
        // The type at which a piece meets a bound is rounded, and a steep piece magnifies that.
        const double overshoot =
            std::min(std::abs(piece.slope) * scale.typeRounding, tolerance::step * scale.actions) +
            tolerance::arithmetic * std::abs(piece.intercept);
        const auto within = [&](double action) {
            return std::abs(actions.clamp(action) - action) <= roundingAt(action) + overshoot;
        };
        return within(piece.at(piece.from)) && within(piece.at(piece.to));
    });
}

bool PayoffCurve::flat(std::size_t stretch) const {
    const Stretch s = this->stretch(stretch);
    const double width = s.actions.width();
    const double span = std::isinf(width) ? scale.actions + std::abs(s.anchor) : width;
    const double tie = tieAt(s.base.at(types.lo));
    return std::abs(s.expansion.h2) * span * span <= tie &&
           std::abs(s.gradient(types.lo, s.anchor)) * span <= tie &&
           std::abs(s.gradient(types.hi, s.anchor)) * span <= tie;
}

std::size_t PayoffCurve::firstFrom(double action) const {
    const auto lower = [action](const Breakpoint& point) { return point.action < action; };
    return static_cast<std::size_t>(
        std::partition_point(breakpoints.begin(), breakpoints.end(), lower) - breakpoints.begin());
}

Place PayoffCurve::locate(double action) const {
    const std::size_t i = firstFrom(action);
    const double down = i > 0 ? action - breakpoints[i - 1].action : infinity;
    const double up = i < breakpoints.size() ? breakpoints[i].action - action : infinity;
    // The middle of even the narrowest stretch is inside it, so that "just above" can be played.
    if (std::min(down, up) > std::min(roundingAt(action), (down + up) / 3) && feasible(i))
        return {i, false};
    return {down < up ? i - 1 : i, true};
}

PayoffLine PayoffCurve::lineAt(double action) const {
    const Place place = locate(action);
    return place.onBreakpoint ? breakpoints[place.index].on : stretch(place.index).lineAt(action);
}

PayoffCurve curveOf(const Game& game, std::size_t seat, std::span<const WeightedStrategy> mixture) {
    const Player& player = game.player(seat);
    const SplitPayoff split = splitPayoff(player.payoff);
    const Scale scale = scaleOf(game, seat);
    if (stakesAreLost(split.strategic, scale))
        throw std::range_error(
            "the payoff's terms are so large beside its stakes that rounding would hide the "
            "answer: lower any huge constant, or measure the types from a nearer origin");
    const double otherRounding = roundingOfOther(player.payoff, scale, scaleOf(game, seat + 1));
    const ActionDistribution other =
        distributionOf(game.opponent(seat).prior, mixture, otherRounding);

    PayoffCurve curve{strategicScaleOf(game, seat), player.prior.types(), player.actions};
    CurveSweep(curve, split.strategic, other, otherRounding).run();

    // Any one action gives the baseline.
    const double action = player.actions.clamp(0);
    PayoffCurve baseline{curve.scale, curve.types, {action, action}};
    CurveSweep(baseline, split.baseline, other, otherRounding).run();
    curve.baseline = baseline.breakpoints.front().on;
    curve.baselineSquare = split.baseline.shared.tt;
    curve.regretRounding = scale.payoffRounding;
    return curve;
}

} // namespace riposte::detail
