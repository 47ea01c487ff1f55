#include "numerical/model/distributions.h"
#include "numerical/model/program.h"
#include "numerical/model/tabulation.h"
#include "numerics/quadrature.h"

#include <riposte/text/numbers.h>

#include <cmath>
#include <stdexcept>

// Priors that are given by the formula of a cdf or a pdf.
namespace riposte::numerical {
namespace {

/// How far a cdf may be from 0 or 1, or a density below zero, through rounding in its formula.
constexpr double curveSlack = 1e-9;

struct Curve {
    Expression formula;
    bool isDensity = false;
    Expression density = isDensity ? formula : formula.derivative(Type);
    std::vector<Expression> kinks = formula.kinks();

    [[nodiscard]] std::vector<double> breaksAmong(std::span<const double> points,
                                                  double state) const {
        std::vector<double> all;
        for (const Expression& kink : kinks) {
            const std::vector<double> roots = numerics::rootsAmong(
                [&](double x) { return kink.at(valuesWith(state, x)); }, points);
            all.insert(all.end(), roots.begin(), roots.end());
        }
        return all;
    }

    /// Points at which to sample the density. A peak too narrow for scanPoints() is expected at the
    /// root of an affine subexpression, such as t − 5 in exp(−1e6·(t − 5)²). Points are added
    /// there, at the distance over which the density falls by a tenth.
    [[nodiscard]] std::vector<double> pointsToScan(Interval range, double state) const {
        const auto densityAt = [&](double x) { return density.at(valuesWith(state, x)); };
        std::vector<double> points = numerics::scanPoints(range);
        ExpressionBuilder builder;
        for (const NodeId id : builder.include(formula)) {
            const Expression part = builder.finish(id);
            if (!part.uses(Type) || !part.affineIn({Type}))
                continue;
            const double centre =
                -part.at(valuesWith(state)) / part.derivative(Type).at(valuesWith(state));
            if (centre == 0 || !range.contains(centre) || !std::isnormal(densityAt(centre)))
                continue;
            constexpr double narrowest = 1e-12, widest = 0.1, fall = 0.9;
            constexpr int stepsEachSide = 24;
            double width = narrowest * std::abs(centre);
            while (width < widest * std::abs(centre) &&
                   densityAt(centre + width) >= fall * densityAt(centre))
                width *= 2;
            for (int i = -stepsEachSide; i <= stepsEachSide && width < widest * std::abs(centre);
                 ++i)
                points.push_back(centre + i * width);
        }
        return numerics::pointsInside(std::move(points), range);
    }
};

/// Checks a curve in one state, and tabulates it.
class CurveTabulator {
public:
    CurveTabulator(const Curve& curve, Interval range, double state)
        : curve_(curve), range_(range), state_(state), points_(curve.pointsToScan(range, state)),
          values_(points_.size()) {}

    SharedDistribution run() {
        if (points_.empty())
            throw std::invalid_argument("the range must have its lower end first");
        scan();
        const double atom = curve_.isDensity ? 0 : checkedAtom();
        const Tabulated table =
            tabulated({[this](double x) { return checkedDensity(x); }, range_,
                       curve_.breaksAmong(points_, state_), landmarksFrom(points_, values_), atom});
        if (!curve_.isDensity && std::abs(atom + table.mass - 1) > 100 * curveSlack)
            throw std::invalid_argument("the cdf jumps, or rises too steeply to follow; only the "
                                        "lowest value may have a chance of its own");
        return table.distribution;
    }

private:
    [[noreturn]] static void refuse(const std::string& what, double where) {
        throw std::invalid_argument(what + " at " + decimalNumber(where, 3));
    }

    [[nodiscard]] std::string name() const { return curve_.isDensity ? "the pdf" : "the cdf"; }
    [[nodiscard]] double formulaAt(double x) const {
        return curve_.formula.at(valuesWith(state_, x));
    }

    /// Samples the density. A value that is not finite counts as zero if the density has faded
    /// before it: exp(t)/(1 + exp(t))² overflows in a tail, and a formula may be 0/0 at an end.
    void scan() {
        Columns columns{};
        columns[Type] = points_.data();
        curve_.density.evaluate(valuesWith(state_), columns, values_);
        double weakest = 0;
        std::size_t worst = 0;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (!std::isfinite(values_[i]))
                continue;
            real_ = {std::min(real_.lo, points_[i]), points_[i]};
            size_ += std::abs(massNear(i));
            if (massNear(i) < weakest) {
                weakest = massNear(i);
                worst = i;
            }
        }
        if (real_.lo > real_.hi)
            throw std::invalid_argument(name() + " is not a real number anywhere in its range");
        if (weakest < -curveSlack * size_)
            refuseNegative(points_[worst]);
        requireFadedBeforeUnreal();
        for (double& value : values_)
            value = std::isfinite(value) ? std::max(value, 0.0) : 0;
    }

    void requireFadedBeforeUnreal() const {
        const auto indexOf = [this](double x) {
            return static_cast<std::size_t>(std::ranges::lower_bound(points_, x) - points_.begin());
        };
        const std::size_t first = indexOf(real_.lo);
        const std::size_t last = indexOf(real_.hi);
        const auto faded = [this](std::size_t i, std::size_t inner) {
            return massNear(i) + massNear(inner) <= 1000 * curveSlack * size_;
        };
        if (first > 0 && !faded(first, std::min(first + 1, last)))
            refuse(name() + " is not a real number", points_[first - 1]);
        if (last + 1 < points_.size() && !faded(last, last > first ? last - 1 : last))
            refuse(name() + " is not a real number", points_[last + 1]);
    }

    [[nodiscard]] double massNear(std::size_t i) const {
        return values_[i] *
               (points_[std::min(i + 1, points_.size() - 1)] - points_[i > 0 ? i - 1 : 0]) / 2;
    }

    [[noreturn]] void refuseNegative(double x) const {
        refuse(curve_.isDensity ? "a density cannot be negative, but this pdf is negative"
                                : "a cdf must rise, but this one falls",
               x);
    }

    [[nodiscard]] double checkedDensity(double x) const {
        const double value = curve_.density.at(valuesWith(state_, x));
        if (std::isnan(value) && real_.contains(x) && std::isnan(nextDensity(x)))
            refuse(name() + " is not a real number", x);
        if (value < 0) {
            const auto next = std::upper_bound(points_.begin() + 1, points_.end() - 1, x);
            if (value * (*next - *(next - 1)) < -curveSlack * size_)
                refuseNegative(x);
        }
        return std::isfinite(value) ? std::max(value, 0.0) : 0;
    }

    [[nodiscard]] double nextDensity(double x) const {
        return curve_.density.at(valuesWith(state_, std::nextafter(x, infinity)));
    }

    /// The cdf at an end, or else as near to it as it is real.
    [[nodiscard]] double limitAt(double end, double inner) const {
        const double value = formulaAt(end);
        return std::isfinite(value) ? value : formulaAt(inner);
    }

    [[nodiscard]] double checkedAtom() const {
        const double first = limitAt(range_.lo, real_.lo);
        const double last = limitAt(range_.hi, real_.hi);
        if (!(first >= -curveSlack) || (std::isinf(range_.lo) && first > curveSlack))
            throw std::invalid_argument("a cdf starts from 0, but this one starts from " +
                                        readableNumber(first));
        if (!(std::abs(last - 1) <= curveSlack))
            throw std::invalid_argument(
                "a cdf must reach 1 at the top of its range, but this one ends at " +
                readableNumber(last, 10) + "; a pdf, in contrast, is normalised for you");
        if (first > 1 - curveSlack)
            throw std::invalid_argument("a cdf must rise, but this one starts from 1");
        return first > 16 * std::numeric_limits<double>::epsilon() && std::isfinite(range_.lo)
                   ? first
                   : 0;
    }

    const Curve& curve_;
    Interval range_;
    double state_;
    std::vector<double> points_;
    std::vector<double> values_;
    /// The first and last points where the density is finite, and the integral of its size.
    Interval real_{infinity, -infinity};
    double size_ = 0;
};

/// A curve that depends on the state cannot be tabulated once. A pdf f is normalised at each call,
/// F(x) = ∫ f over [lo, x] / ∫ f over [lo, hi], and quantiles are roots of F(x) − p.
class ConditionalCurve final : public ConditionalDistribution {
public:
    ConditionalCurve(Curve curve, RangeExpressions range)
        : curve_(std::move(curve)), range_(std::move(range)) {}

    void check(double state) const override {
        if (curve_.isDensity && std::isinf(support(state).width()))
            throw std::invalid_argument(
                "a pdf that uses the state needs a finite range; a cdf or a named prior does not");
        CurveTabulator(curve_, support(state), state).run();
    }

    [[nodiscard]] Interval support(double state) const override { return range_.at(state); }

    [[nodiscard]] double cdf(double x, double state) const override {
        const Interval range = support(state);
        if (x < range.lo || x >= range.hi)
            return x >= range.hi ? 1 : 0;
        const double value = curve_.isDensity ? massIn({range.lo, x}, state) / massIn(range, state)
                                              : curve_.formula.at(valuesWith(state, x));
        return value > 0 ? std::min(value, 1.0) : 0;
    }

    [[nodiscard]] double survival(double x, double state) const override {
        const Interval range = support(state);
        return curve_.isDensity && range.lo < x && x < range.hi
                   ? massIn({x, range.hi}, state) / massIn(range, state)
                   : 1 - cdf(x, state);
    }

    [[nodiscard]] double density(double x, double state) const override {
        const Interval range = support(state);
        if (!range.contains(x))
            return 0;
        const double value =
            curve_.density.at(valuesWith(state, x)) / (curve_.isDensity ? massIn(range, state) : 1);
        return value > 0 ? value : 0;
    }

    [[nodiscard]] double quantile(double below, double state) const override {
        return root([&](double x) { return cdf(x, state) - below; }, state);
    }

    [[nodiscard]] double upperQuantile(double above, double state) const override {
        return root([&](double x) { return above - survival(x, state); }, state);
    }

    [[nodiscard]] std::vector<double> breaks(double state) const override {
        constexpr int steps = 16;
        if (curve_.kinks.empty())
            return {};
        const Interval range = support(state);
        std::vector<double> points;
        if (std::isinf(range.width()))
            points = numerics::scanPoints(range);
        for (int i = 0; i <= steps && std::isfinite(range.width()); ++i)
            points.push_back(std::lerp(range.lo, range.hi, double(i) / steps));
        return numerics::pointsInside(curve_.breaksAmong(points, state), range);
    }

private:
    [[nodiscard]] double massIn(Interval part, double state) const {
        std::vector<double> cuts = numerics::pointsInside(breaks(state), part);
        cuts.insert(cuts.begin(), part.lo);
        cuts.push_back(part.hi);
        return numerics::integralOver(
            [&](double x) { return curve_.density.at(valuesWith(state, x)); }, cuts);
    }

    [[nodiscard]] double root(const numerics::Univariate& excess, double state) const {
        const Interval range = support(state);
        const double start = range.clamp(0);
        return numerics::risingRoot(
            excess, range, std::isfinite(range.width()) ? range : Interval{start - 1, start + 1});
    }

    Curve curve_;
    RangeExpressions range_;
};

} // namespace

SharedDistribution curveDistribution(const Expression& formula, bool isDensity,
                                     const RangeExpressions& range) {
    Curve curve{formula, isDensity};
    if (formula.uses(State) || range.usesState())
        return std::make_shared<const ConditionalCurve>(std::move(curve), range);
    return CurveTabulator(curve, range.at(0), 0).run();
}

} // namespace riposte::numerical
