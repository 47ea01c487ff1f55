#include "numerical/integration/scales.h"

#include "model/tolerance.h"
#include "numerical/integration/conduct.h"

namespace riposte::numerical::integration {
namespace {

/// The positions that matter: the support, less any long and thin tail.
Interval positionsThatMatter(const TypeDistribution& distribution) {
    const Interval support = distribution.support(0);
    const Interval bulk{distribution.quantile(tolerance::tail, 0),
                        distribution.upperQuantile(tolerance::tail, 0)};
    return support.width() > tolerance::longTail * bulk.width() && bulk.width() > 0 ? bulk
                                                                                    : support;
}

/// The lowest, a middle and the highest value that matter.
template <class ValueAt>
std::array<double, 3> rangeOfValues(const TypeDistribution& distribution, const ValueAt& valueAt) {
    const Interval range = positionsThatMatter(distribution);
    const Interval inner = inset(range, tolerance::step * range.width());
    return {valueAt(inner.lo), valueAt(distribution.quantile(0.5, 0)), valueAt(inner.hi)};
}

/// The distance from the highest value to the lowest, leaving out penalties far below the rest.
double spreadOf(Points values) {
    eraseIf(values, [](double x) { return !std::isfinite(x); });
    std::sort(values.rbegin(), values.rend());
    double spread = 0;
    for (const double value : values) {
        const double next = values[0] - value;
        if (next <= tolerance::rounding * std::abs(value))
            continue;
        if (spread > 0 && next > tolerance::penalty * std::max(spread, std::abs(values[0])))
            break;
        spread = next;
    }
    return spread;
}

/// Evaluates one role's payoff where all the others are alike.
class Stakes {
public:
    Stakes(const Model& model, std::size_t index)
        : role_(model.roles[index]), other_(model.roleOf(index + 1)),
          rule_(model.parts[index].payoff), others_(static_cast<double>(model.players() - 1)) {
        const auto typesOf = [&](std::size_t each) {
            return rangeOfValues(*model.parts[each].marginal, [&](double position) {
                return model.roles[each].typeAt(position);
            });
        };
        std::array<std::array<double, 3>, 3> ranges{typesOf(index),
                                                    typesOf((index + 1) % model.roles.size())};
        if (model.state)
            ranges[2] = rangeOfValues(*model.state->distribution, [&](double position) {
                return model.state->valueAt(position);
            });
        constexpr std::array variables{Type, OtherType, State};
        Values middle{};
        for (std::size_t i = 0; i < variables.size(); ++i)
            middle[variables[i]] = ranges[i][1];
        draws_.push_back(middle);
        for (std::size_t i = 0; i < variables.size(); ++i)
            for (const double end : {ranges[i][2], ranges[i][0]}) {
                draws_.push_back(middle);
                draws_.back()[variables[i]] = end;
            }
    }

    /// The natural sizes of a change of action and of payoff. Either is zero if nothing sets it.
    struct Units {
        double action = 0;
        double payoff = 0;
        /// A typical action.
        double centre = 0;
    };

    [[nodiscard]] Units ofListedActions() const {
        constexpr std::size_t mostTried = 12;
        const auto someOf = [&](const Role& role) {
            const std::vector<double>& values = role.listedActions.values;
            Points some{role.actions.clamp(role_.actions.lo), role.actions.clamp(role_.actions.hi)};
            for (std::size_t i = 0; i < values.size(); i += 1 + values.size() / mostTried)
                some.push_back(values[i]);
            return some;
        };
        double payoff = 0;
        for (const Values& draw : draws_) {
            // The spread of the payoff over own actions, or else over everybody's.
            Points all;
            for (const double theirs : someOf(other_)) {
                Points values;
                for (const double own : someOf(role_))
                    values.push_back(rule_.at(play(draw, own, theirs)));
                all.insert(all.end(), values.begin(), values.end());
                payoff = std::max(payoff, spreadOf(values));
            }
            if (others_ > 1 || spreadOf(all) < payoff)
                payoff = std::max(spreadOf(all),
                                  payoff > tolerance::penalty * spreadOf(all) ? 0 : payoff);
        }
        const std::vector<double>& values = role_.listedActions.values;
        return {values.back() - values.front(), payoff,
                std::max(std::abs(values.front()), std::abs(values.back()))};
    }

    [[nodiscard]] Units ofContinuousActions() const {
        const double origin = role_.actions.clamp(0);
        double centre = centreOfPlay();
        // Reject a centre so far out that the gap between cases at the origin is rounding beside
        // it.
        if (const double near = gapAt(origin);
            near > 0 && near < tolerance::rounding * gapAt(centre))
            centre = origin;
        // With several cases, the payoff unit is the gap between them, such as a prize, and the
        // action unit is the change that costs as much.
        double stake = gapAt(centre);
        // A gap that doubles over a relative step of 1e-9 is a rounded zero, perhaps magnified by a
        // root.
        constexpr double aside = 1e-9;
        const double step = aside * (centre - origin);
        if (stake == 0 || std::max(gapAt(centre - step), gapAt(centre + step)) > 2 * stake)
            stake = gapAt(origin);
        if (stake > 0) {
            const double unit =
                leastChange([&](double change) { return priceOf(centre, change) >= stake; });
            return {std::isfinite(unit) && unit <= role_.actions.width() ? unit : 0, stake, centre};
        }
        // Otherwise the action unit is how far the types move the best action: the change at which
        // the second-order term of the payoff overtakes the spread of the first-order term over
        // types.
        double unit = leastChange([&](double change) {
            const double swing = swingOf(centre, change);
            return swing > 0 && curvatureOf(centre, change) >= swing;
        });
        // If the curvature depends on the type, that may never happen, so the peaks are found
        // directly.
        constexpr double farBeyond = 16;
        if (unit > farBeyond * std::abs(centre - origin))
            if (const double moved = furthestPeakFrom(centre);
                moved > 0 && unit > farBeyond * moved)
                unit = moved;
        if (std::isinf(unit) || unit <= leastDistance ||
            unit < tolerance::search * std::abs(centre - origin))
            unit = centre != origin ? std::abs(centre - origin) : role_.actions.width();
        unit = std::min(unit, role_.actions.width());
        if (std::isinf(unit))
            unit = std::max(draws_[1][Type] - draws_[2][Type], 0.0);
        const double change = unit > 0 ? unit : 1;
        return {unit, std::max(priceOf(centre, change), swingOf(centre, change)), centre};
    }

    [[nodiscard]] double sizeAt(double action) const {
        double size = 0;
        for (const Values& draw : draws_)
            if (const double value = rule_.at(play(draw, action, action)); std::isfinite(value))
                size = std::max(size, std::abs(value));
        return size;
    }

private:
    [[nodiscard]] Values play(Values values, double action, double theirs) const {
        values[Action] = action;
        values[OtherAction] = theirs;
        values[Rank] = action >= values[OtherAction] ? 1 : others_ + 1;
        fillStatistics(rule_, static_cast<std::size_t>(others_), values);
        return values;
    }

    using CasePair = std::pair<std::size_t, std::size_t>;

    /// The sign of u(a + δ) − u(a − δ) when all others take a, and the cases on the two sides.
    struct Incentive {
        int sign = 0;
        CasePair cases;
    };

    [[nodiscard]] Incentive incentiveAt(const Values& draw, double action,
                                        std::optional<CasePair> cases = {}) const {
        constexpr double nudge = 1e-7;
        const double least = tolerance::arithmetic * std::abs(action);
        Values up = play(draw, action + least, action), down = play(draw, action - least, action);
        const auto [above, below] = cases.value_or(CasePair{rule_.match(up), rule_.match(down)});
        // If the payoff jumps at a tie, the two cases are compared at the same action.
        const bool jumps = above != below || rule_.cases[above].value.uses(Rank);
        const double step =
            jumps ? 0 : nudge * std::abs(action - role_.actions.clamp(0)) + 64 * least;
        up[Action] = action + step;
        down[Action] = action - step;
        const double high = rule_.cases[above].value.at(up),
                     low = rule_.cases[below].value.at(down);
        const double noise = tolerance::arithmetic * std::abs(high);
        return {std::isnan(high)  ? -1
                : std::isnan(low) ? 1
                                  : signWithin(high - low, noise),
                {above, below}};
    }

    /// The action at which that sign changes: a bid that breaks even, or a symmetric peak. The
    /// origin if there is none.
    [[nodiscard]] double centreOfPlay() const {
        for (const Values& draw : std::span(draws_).first(3))
            for (const double way : {1.0, -1.0})
                if (const std::optional<double> found = turningPoint(draw, way)) {
                    // A reserve may exclude the median type. Its break-even action between the same
                    // two cases is still the best centre.
                    const CasePair cases = incentiveAt(draw, *found).cases;
                    return turningPoint(draws_[0], way, cases).value_or(*found);
                }
        return role_.actions.clamp(0);
    }

    /// How far the ends of the types and of the state move that action.
    [[nodiscard]] double furthestPeakFrom(double centre) const {
        double furthest = 0;
        for (const Values& draw : draws_) {
            const std::optional<double> above = turningPoint(draw, 1);
            const double peak =
                above ? *above : turningPoint(draw, -1).value_or(role_.actions.clamp(0));
            furthest = std::max(furthest, std::abs(peak - centre));
        }
        return furthest > tolerance::search * std::abs(centre - role_.actions.clamp(0)) ? furthest
                                                                                        : 0;
    }

    /// The first action in this direction from the origin at which the incentive changes sign. A
    /// change that comes with a change of case is skipped, since rounding causes those at large
    /// actions.
    [[nodiscard]] std::optional<double> turningPoint(const Values& draw, double way,
                                                     std::optional<CasePair> cases = {}) const {
        const auto incentive = [&](double action) { return incentiveAt(draw, action, cases); };
        const double origin = role_.actions.clamp(0);
        std::optional<double> onward;
        for (double away = leastDistance; away < 1 / leastDistance; away *= 2) {
            double action = role_.actions.clamp(origin + way * away);
            const double push = action == origin ? 0 : way * incentive(action).sign;
            if (push < 0 && onward) {
                const auto onwardAt = [&](double x) { return way * incentive(x).sign > 0; };
                onward = numerics::lastGood(*onward, action, onwardAt);
                const double back = *onward;
                // Cancellation gives random signs. A true turn keeps its signs at 16 points on each
                // side.
                constexpr double aside = 1e-9;
                for (int i = 1; i <= 16; ++i)
                    if (const double off = 1e-5 * i * (back - origin);
                        !onwardAt(back - off) || way * incentive(back + off).sign >= 0)
                        return std::nullopt;
                if (incentive(*onward - aside * (back - origin)).cases == incentive(action).cases)
                    return onward;
                onward.reset();
            }
            onward = push > 0 ? action : onward;
            if (action != origin + way * away)
                break;
        }
        return std::nullopt;
    }

    /// The least change of action that passes the test, by bisection of its logarithm, or infinity.
    template <class Test>
    static double leastChange(const Test& passes) {
        constexpr double stride = 16;
        for (double change = leastDistance; change < 1 / leastDistance; change *= stride)
            if (passes(change))
                return std::exp2(numerics::lastGood(
                    std::log2(change), std::log2(change / stride),
                    [&](double x) { return passes(std::exp2(x)); }, 0x1p-24));
        return infinity;
    }

    /// The cases' values at one play, each at the first rank and the last.
    [[nodiscard]] Points casesAt(const Values& draw, double action) const {
        Values values = play(draw, action, action);
        Points found;
        for (const Rule::Case& each : rule_.cases)
            for (const double rank : {1.0, others_ + 1}) {
                values[Rank] = rank;
                found.push_back(each.value.at(values));
            }
        return found;
    }

    /// The spread of the cases' values: for the median type, or across the range of types.
    [[nodiscard]] double gapAt(double action) const {
        const double size = sizeAt(action) + sizeAt(role_.actions.clamp(0));
        std::vector<double> gaps;
        gaps.reserve(draws_.size());
        for (const Values& draw : draws_) {
            const double gap = spreadOf(casesAt(draw, action));
            gaps.push_back(gap > tolerance::rounding * size ? gap : 0);
        }
        // At a break-even bid the gap is zero for the median type and has opposite signs at the two
        // ends, so their sizes add.
        double gap = gaps[0];
        for (std::size_t i = 1; i < gaps.size(); i += 2)
            gap = std::max({gap, gaps[i], gaps[i + 1], gaps[i] + gaps[i + 1] - 2 * gaps[0]});
        return gap;
    }

    /// Calls `use` with each case, and the values at the centre and a change away to each side.
    template <class Use>
    void around(const Values& draw, double centre, double change, bool theirs,
                const Use& use) const {
        for (const Rule::Case& each : rule_.cases) {
            const auto at = [&](double action) {
                Values values = play(draw, theirs ? centre : action, theirs ? action : centre);
                values[Rank] = 1;
                return each.value.at(values);
            };
            use(at(centre - change), at(centre), at(centre + change));
        }
    }

    /// The most that a change of action changes any case: one's own, or else the others'.
    [[nodiscard]] double priceOf(double centre, double change) const {
        const bool own = std::ranges::any_of(
            rule_.cases, [](const Rule::Case& each) { return each.value.uses(Action); });
        double price = 0;
        around(draws_[0], centre, change, !own, [&](double below, double middle, double above) {
            for (const double side : {below, above})
                if (const double moved = std::abs(side - middle);
                    moved > tolerance::rounding * std::abs(middle) && std::isfinite(moved))
                    price = std::max(price, moved);
        });
        return price;
    }

    [[nodiscard]] double curvatureOf(double centre, double change) const {
        double curvature = 0;
        const double inside =
            std::max(centre, std::min(role_.actions.lo + change, role_.actions.hi));
        around(draws_[0], inside, change, false, [&](double below, double middle, double above) {
            const double bend = std::abs(below + above - 2 * middle) / 2;
            // Where the payoff stops being real, the range of sensible actions has ended.
            curvature = std::isnan(bend) ? (std::isfinite(middle) ? infinity : curvature)
                        : bend > tolerance::rounding * std::abs(middle) ? std::max(curvature, bend)
                                                                        : curvature;
        });
        return curvature;
    }

    /// The spread, over the types and the state, of the payoff's change under a change of action.
    [[nodiscard]] double swingOf(double centre, double change) const {
        Points gains;
        double size = 0, swing = 0;
        for (const Values& draw : draws_)
            around(draw, centre, change, false, [&](double below, double middle, double above) {
                gains.push_back(std::isfinite(above) ? above - middle : middle - below);
                for (const double value : {below, middle, above})
                    size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
            });
        const std::size_t cases = rule_.cases.size();
        for (std::size_t i = cases; i < gains.size(); i += 2 * cases)
            for (std::size_t j = i; j < i + cases; ++j)
                if (const double gap = std::abs(gains[j] - gains[j + cases]); std::isfinite(gap))
                    swing = std::max(swing, gap);
        return swing > tolerance::rounding * size ? swing : 0;
    }

    /// Units are sought between this and its inverse, about 1e±30.
    static constexpr double leastDistance = 0x1p-100;

    const Role& role_;
    const Role& other_;
    const Rule& rule_;
    double others_;
    /// All at their middles, and then the type, the other's type and the state at each end in turn.
    std::vector<Values> draws_;
};

} // namespace

Scale scaleOf(const Model& model, std::size_t role) {
    const Role& own = model.roles[role];
    const Interval types = positionsThatMatter(*model.parts[role].marginal);
    const Stakes stakes(model, role);
    const auto [action, payoff, centre] =
        own.listedActions.empty() ? stakes.ofContinuousActions() : stakes.ofListedActions();

    Scale scale;
    scale.types = types.width() > 0 ? types.width() : 1;
    const double bounded = own.actions.width();
    scale.actions = action > 0                              ? action
                    : bounded > 0 && std::isfinite(bounded) ? bounded
                                                            : scale.types;
    scale.payoffs = payoff > 0 ? payoff : 1;
    const double typeSize =
        std::max(std::abs(own.prior.types().lo), std::abs(own.prior.types().hi));
    const double actionSize = std::abs(centre) + scale.actions;
    scale.typeRounding = tolerance::rounding * scale.types + tolerance::arithmetic * typeSize;
    scale.actionRounding = tolerance::rounding * scale.actions + tolerance::arithmetic * actionSize;
    scale.payoffRounding =
        tolerance::tie * scale.payoffs +
        tolerance::arithmetic * std::max(stakes.sizeAt(own.actions.clamp(centre)),
                                         scale.payoffs * actionSize / scale.actions);
    return scale;
}

} // namespace riposte::numerical::integration
