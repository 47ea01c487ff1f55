#include "numerical/model/distributions.h"
#include "numerical/model/tabulation.h"

#include <cmath>
#include <stdexcept>

namespace riposte::numerical {
namespace {

using detail::FamilyArguments;
using detail::FamilyFormulas;
using detail::Tail;

/// One member of a family, truncated to a range.
class FamilyMember {
public:
    FamilyMember(const FamilyFormulas& family, const FamilyArguments& arguments, Interval range)
        : family_(family), arguments_(arguments),
          whole_(family.support(arguments)), support_{std::max(range.lo, whole_.lo),
                                                      std::min(range.hi, whole_.hi)} {}

    [[nodiscard]] Interval support() const { return support_; }

    [[nodiscard]] std::vector<double> breaks() const {
        return family_.kink ? numerics::pointsInside({arguments_[*family_.kink]}, support_)
                            : std::vector<double>();
    }

    [[nodiscard]] double chance(Tail tail, double x) const {
        if (!(x > support_.lo) || x >= support_.hi)
            return (x >= support_.hi) == (tail == Tail::Lower) ? 1 : 0;
        if (support_ == whole_)
            return family_.chance(arguments_, tail, x);
        return (tail == Tail::Lower ? between(support_.lo, x) : between(x, support_.hi)) / mass();
    }

    void densities(std::span<const double> positions, std::span<double> found) const {
        const double logFactor = family_.logFactor(arguments_), share = mass();
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const double x = positions[i];
            const double value =
                support_.contains(x) && std::isfinite(x)
                    ? std::exp(family_.logKernel(arguments_, x) + logFactor) / share
                    : 0;
            found[i] = std::isnan(value) ? 0 : value;
        }
    }

    [[nodiscard]] double quantile(Tail tail, double share) const {
        const bool lower = tail == Tail::Lower;
        if (share <= 0 || share >= 1)
            return (share <= 0) == lower ? support_.lo : support_.hi;
        const double near = wholeChance(tail, lower ? support_.lo : support_.hi) + share * mass();
        if (near <= 0.5)
            return wholeQuantile(tail, near);
        const Tail other = lower ? Tail::Upper : Tail::Lower;
        return wholeQuantile(other, wholeChance(other, lower ? support_.hi : support_.lo) +
                                        (1 - share) * mass());
    }

    /// The chance of the range before truncation.
    [[nodiscard]] double mass() const {
        return support_ == whole_ ? 1 : between(support_.lo, support_.hi);
    }

    /// It works from the logarithm of the density, so the range may lie however far out in a tail.
    [[nodiscard]] SharedDistribution table() const {
        constexpr int hintsEachSide = 24;
        if (!std::ranges::all_of(arguments_, [](double x) { return !std::isnan(x); }))
            throw std::invalid_argument("a distribution's parameters must be real numbers");
        if (const char* fault = family_.fault(arguments_))
            throw std::invalid_argument(fault);
        if (!(support_.lo < support_.hi))
            throw std::invalid_argument("the range holds none of this distribution's values");
        if (family_.meanFault != nullptr && std::isinf(support_.hi))
            if (const char* fault = family_.meanFault(arguments_))
                throw std::invalid_argument(fault);

        std::vector<double> points = numerics::scanPoints(support_);
        const Interval bulk = family_.bulk(arguments_);
        for (int i = -hintsEachSide; i <= hintsEachSide; ++i)
            points.push_back(bulk.middle() + i * bulk.width() / 6);
        points = numerics::pointsInside(std::move(points), support_);
        std::vector<double> values(points.size());
        double peak = -infinity;
        for (std::size_t i = 0; i < points.size(); ++i) {
            values[i] = family_.logKernel(arguments_, points[i]);
            peak = std::max(peak, values[i]);
        }
        if (!std::isfinite(peak))
            throw std::invalid_argument(
                "the distribution's parameters are too extreme for its range");
        for (double& value : values)
            value = std::exp(value - peak);
        const auto scaled = [&](double x) {
            return std::exp(family_.logKernel(arguments_, x) - peak);
        };
        // The logarithm is rounded in proportion to its size.
        const double accuracy =
            std::clamp(8 * std::numeric_limits<double>::epsilon() * std::abs(peak),
                       DensitySource().accuracy, 1e-8);
        return tabulated({scaled, support_, breaks(), landmarksFrom(points, values), 0, accuracy})
            .distribution;
    }

private:
    [[nodiscard]] double wholeChance(Tail tail, double x) const {
        if (x <= whole_.lo || x >= whole_.hi)
            return (x >= whole_.hi) == (tail == Tail::Lower) ? 1 : 0;
        return family_.chance(arguments_, tail, x);
    }

    [[nodiscard]] double wholeQuantile(Tail tail, double share) const {
        if (family_.quantile != nullptr)
            return support_.clamp(family_.quantile(arguments_, tail, share));
        const double sign = tail == Tail::Lower ? 1 : -1;
        return numerics::risingRoot([&](double x) { return sign * (wholeChance(tail, x) - share); },
                                    support_, family_.bulk(arguments_));
    }

    [[nodiscard]] double between(double lo, double hi) const {
        const double below = wholeChance(Tail::Lower, lo);
        return below < 0.5 ? wholeChance(Tail::Lower, hi) - below
                           : wholeChance(Tail::Upper, lo) - wholeChance(Tail::Upper, hi);
    }

    const FamilyFormulas& family_;
    FamilyArguments arguments_;
    Interval whole_;
    Interval support_;
};

class ConditionalFamily final : public ConditionalDistribution {
public:
    ConditionalFamily(const FamilyFormulas& family, std::vector<Expression> arguments,
                      RangeExpressions range)
        : family_(family), arguments_(std::move(arguments)), range_(std::move(range)) {
        if (!range_.usesState())
            fixedRange_ = range_.at(0);
    }

    [[nodiscard]] FamilyMember given(double state) const {
        return {family_, argumentsAt(state), fixedRange_ ? *fixedRange_ : range_.at(state)};
    }

    void check(double state) const override {
        const FamilyMember member = given(state);
        if (const char* fault = family_.fault(argumentsAt(state)))
            throw std::invalid_argument(fault);
        if (!(member.support().width() > 0) || !(member.mass() > 0) ||
            !std::isfinite(member.quantile(Tail::Lower, 0.5)))
            throw std::invalid_argument("the range holds none of this distribution's probability");
    }

    [[nodiscard]] Interval support(double state) const override { return given(state).support(); }
    [[nodiscard]] double cdf(double x, double state) const override {
        return given(state).chance(Tail::Lower, x);
    }
    [[nodiscard]] double survival(double x, double state) const override {
        return given(state).chance(Tail::Upper, x);
    }
    [[nodiscard]] double density(double x, double state) const override {
        double found = 0;
        given(state).densities({&x, 1}, {&found, 1});
        return found;
    }
    void densities(std::span<const double> positions, double state,
                   std::span<double> found) const override {
        given(state).densities(positions, found);
    }
    [[nodiscard]] double quantile(double below, double state) const override {
        return given(state).quantile(Tail::Lower, below);
    }
    [[nodiscard]] double upperQuantile(double above, double state) const override {
        return given(state).quantile(Tail::Upper, above);
    }
    [[nodiscard]] std::vector<double> breaks(double state) const override {
        return given(state).breaks();
    }

private:
    [[nodiscard]] FamilyArguments argumentsAt(double state) const {
        const Values values = valuesWith(state);
        FamilyArguments all{};
        for (std::size_t i = 0; i < arguments_.size(); ++i)
            all[i] = arguments_[i].at(values);
        return all;
    }

    const FamilyFormulas& family_;
    std::vector<Expression> arguments_;
    RangeExpressions range_;
    std::optional<Interval> fixedRange_;
};

} // namespace

SharedDistribution namedDistribution(const FamilyFormulas& family,
                                     std::vector<Expression> arguments,
                                     const RangeExpressions& range) {
    if (family.stretched)
        arguments.insert(arguments.end(), {range.lo, range.hi});
    const bool varies =
        range.usesState() ||
        std::ranges::any_of(arguments, [](const Expression& each) { return each.uses(State); });
    const auto conditional =
        std::make_shared<const ConditionalFamily>(family, std::move(arguments), range);
    return varies ? conditional : conditional->given(0).table();
}

} // namespace riposte::numerical
