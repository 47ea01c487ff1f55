#include "analysis/spacing.h"
#include "model/tolerance.h"
#include "numerical/model/distributions.h"
#include "numerics/roots.h"

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte::numerical {
namespace {

/// Bins with the running sums of their chances from both ends.
class HistogramSums {
public:
    std::vector<double> edges;
    /// Relative, until sum() is called.
    std::vector<double> masses;

    void sum() {
        const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
        const std::size_t bins = masses.size();
        below_.assign(bins + 1, 0);
        above_.assign(bins + 1, 0);
        for (double& mass : masses)
            mass = total > 0 ? mass / total : 0;
        for (std::size_t i = 0; i < bins; ++i) {
            below_[i + 1] = below_[i] + masses[i];
            above_[bins - i - 1] = above_[bins - i] + masses[bins - i - 1];
        }
    }

    [[nodiscard]] double cdf(double x) const {
        if (x >= edges.back() || x <= edges.front())
            return x >= edges.back() ? 1 : 0;
        const std::size_t i = binOf(x);
        return below_[i] + masses[i] * ((x - edges[i]) / width(i));
    }

    [[nodiscard]] double survival(double x) const {
        if (x >= edges.back() || x <= edges.front())
            return x >= edges.back() ? 0 : 1;
        const std::size_t i = binOf(x);
        return above_[i + 1] + masses[i] * ((edges[i + 1] - x) / width(i));
    }

    [[nodiscard]] double density(double x) const {
        const std::size_t i = binOf(x);
        return x < edges.front() || x > edges.back() || !(width(i) > 0) ? 0 : masses[i] / width(i);
    }

    /// Neither quantile lies inside an empty bin.
    [[nodiscard]] double quantile(double below) const {
        if (below >= below_.back())
            return upperQuantile(0);
        const auto next = std::lower_bound(below_.begin() + 1, below_.end() - 1, positive(below));
        const auto i = static_cast<std::size_t>(next - below_.begin()) - 1;
        return edges[i] + width(i) * shareOf(below - below_[i], i);
    }

    [[nodiscard]] double upperQuantile(double above) const {
        const auto next = std::lower_bound(above_.rbegin() + 1, above_.rend() - 1,
                                           positive(std::min(above, above_.front())));
        const auto i = static_cast<std::size_t>(above_.rend() - next) - 1;
        return edges[i + 1] - width(i) * shareOf(above - above_[i + 1], i);
    }

private:
    static double positive(double x) { return std::max(x, std::numeric_limits<double>::min()); }
    [[nodiscard]] double width(std::size_t i) const { return edges[i + 1] - edges[i]; }
    [[nodiscard]] double shareOf(double mass, std::size_t i) const {
        return mass > 0 ? std::min(mass / masses[i], 1.0) : 0;
    }
    [[nodiscard]] std::size_t binOf(double x) const {
        const auto first = edges.begin() + 1;
        return static_cast<std::size_t>(std::lower_bound(first, edges.end() - 1, x) - first);
    }

    std::vector<double> below_;
    std::vector<double> above_;
};

/// `Bins` is a function from the state to HistogramSums, and `Base` a kind of distribution.
template <class Base, class Bins>
class HistogramOf : public Base {
public:
    explicit HistogramOf(Bins bins) : bins_(std::move(bins)) {}

    [[nodiscard]] Interval support(double state) const final {
        const std::vector<double>& edges = bins_(state).edges;
        return {edges.front(), edges.back()};
    }
    [[nodiscard]] double cdf(double x, double state) const final { return bins_(state).cdf(x); }
    [[nodiscard]] double survival(double x, double state) const final {
        return bins_(state).survival(x);
    }
    [[nodiscard]] double density(double x, double state) const final {
        return bins_(state).density(x);
    }
    [[nodiscard]] double quantile(double below, double state) const final {
        return bins_(state).quantile(below);
    }
    [[nodiscard]] double upperQuantile(double above, double state) const final {
        return bins_(state).upperQuantile(above);
    }
    [[nodiscard]] std::vector<double> breaks(double state) const final {
        const std::vector<double>& edges = bins_(state).edges;
        return {edges.begin() + 1, edges.end() - 1};
    }

protected:
    Bins bins_;
};

struct FixedBins {
    HistogramSums sums;
    const HistogramSums& operator()(double /*state*/) const { return sums; }
};

struct ConditionalBins {
    std::vector<Expression> edges;
    std::vector<Expression> weights;

    /// The result lasts until this thread's next call.
    const HistogramSums& operator()(double state) const {
        thread_local HistogramSums sums;
        const Values values = valuesWith(state);
        const auto at = [&values](const Expression& each) { return each.at(values); };
        sums.edges.resize(edges.size());
        sums.masses.resize(weights.size());
        std::ranges::transform(edges, sums.edges.begin(), at);
        std::ranges::transform(weights, sums.masses.begin(), at);
        sums.sum();
        return sums;
    }
};

struct ConditionalHistogram final : HistogramOf<ConditionalDistribution, ConditionalBins> {
    using HistogramOf::HistogramOf;
    void check(double state) const override {
        std::vector<double> weights;
        weights.reserve(bins_.weights.size());
        for (const Expression& weight : bins_.weights)
            weights.push_back(weight.at(valuesWith(state)));
        static_cast<void>(Prior(bins_(state).edges, std::move(weights)));
    }
};

/// A single bin. It is common, and needs no running sums.
class ConditionalUniform final : public ConditionalDistribution {
public:
    explicit ConditionalUniform(RangeExpressions range) : range_(std::move(range)) {}

    void check(double state) const override {
        const Interval range = support(state);
        if (!(range.lo < range.hi) || !std::isfinite(range.width()))
            throw std::invalid_argument("the range must be finite, with its lower end first");
    }
    [[nodiscard]] Interval support(double state) const override { return range_.at(state); }
    [[nodiscard]] double cdf(double x, double state) const override {
        const Interval range = support(state);
        return x >= range.hi ? 1 : x <= range.lo ? 0 : (x - range.lo) / range.width();
    }
    [[nodiscard]] double survival(double x, double state) const override {
        const Interval range = support(state);
        return x >= range.hi ? 0 : x <= range.lo ? 1 : (range.hi - x) / range.width();
    }
    [[nodiscard]] double density(double x, double state) const override {
        const Interval range = support(state);
        return range.contains(x) && range.width() > 0 ? 1 / range.width() : 0;
    }
    [[nodiscard]] double quantile(double below, double state) const override {
        const Interval range = support(state);
        return range.clamp(range.lo + below * range.width());
    }
    [[nodiscard]] double upperQuantile(double above, double state) const override {
        const Interval range = support(state);
        return range.clamp(range.hi - above * range.width());
    }
    [[nodiscard]] std::vector<double> breaks(double /*state*/) const override { return {}; }

private:
    RangeExpressions range_;
};

/// A difference in the smaller tail, so that a small probability keeps its digits.
double chanceOfBin(const TypeDistribution& distribution, Interval bin) {
    const double below = distribution.cdf(bin.lo, 0);
    return std::max(below < 0.5
                        ? distribution.cdf(bin.hi, 0) - below
                        : distribution.survival(bin.lo, 0) - distribution.survival(bin.hi, 0),
                    0.0);
}

Interval coveredTypes(const TypeDistribution& distribution) {
    const Interval support = distribution.support(0);
    const Interval bulk{distribution.quantile(tolerance::uncoveredTail, 0),
                        distribution.upperQuantile(tolerance::uncoveredTail, 0)};
    if (!(bulk.width() > 0))
        throw std::invalid_argument("nearly all the probability lies on a single point");
    return {bulk.lo - support.lo > bulk.width() ? bulk.lo : support.lo,
            support.hi - bulk.hi > bulk.width() ? bulk.hi : support.hi};
}

/// Halves bins until none has over 1/200 of the range or of the probability, and none in a tail has
/// over four times the probability beyond it.
class HistogramFitter {
public:
    HistogramFitter(const TypeDistribution& distribution, Interval covered)
        : distribution_(distribution), covered_(covered), edges_{covered.lo} {}

    Prior fit() {
        std::vector<double> cuts = numerics::pointsInside(distribution_.breaks(0), covered_);
        cuts.push_back(covered_.hi);
        for (const double cut : cuts)
            add({edges_.back(), cut});
        if (covered_.lo == distribution_.support(0).lo)
            masses_.front() += distribution_.cdf(covered_.lo, 0);
        return {std::move(edges_), std::move(masses_)};
    }

private:
    void add(Interval bin) {
        constexpr double largestShare = 1.0 / 200;
        const double mass = chanceOfBin(distribution_, bin);
        const double beyond =
            std::min(distribution_.cdf(bin.lo, 0), distribution_.survival(bin.hi, 0));
        const bool coarse = mass > largestShare || bin.width() > largestShare * covered_.width() ||
                            (beyond > 0 && mass > std::max(4 * beyond, tolerance::uncoveredTail));
        const double size = std::max(std::abs(bin.lo), std::abs(bin.hi));
        if (coarse && bin.width() > tolerance::rounding * std::max(size, covered_.width())) {
            add({bin.lo, bin.middle()});
            add({bin.middle(), bin.hi});
            return;
        }
        edges_.push_back(bin.hi);
        masses_.push_back(mass);
    }

    const TypeDistribution& distribution_;
    Interval covered_;
    std::vector<double> edges_;
    std::vector<double> masses_;
};

} // namespace

Interval RangeExpressions::at(double state) const {
    const Values values = valuesWith(state);
    return {lo.at(values), hi.at(values)};
}

SharedDistribution histogramDistribution(const Prior& prior) {
    FixedBins bins;
    bins.sums.edges = prior.edges();
    bins.sums.masses = prior.masses();
    bins.sums.sum();
    return std::make_shared<const HistogramOf<TypeDistribution, FixedBins>>(std::move(bins));
}

SharedDistribution conditionalHistogram(std::vector<Expression> edges,
                                        std::vector<Expression> weights) {
    if (weights.size() == 1)
        return std::make_shared<const ConditionalUniform>(RangeExpressions{edges[0], edges[1]});
    return std::make_shared<const ConditionalHistogram>(
        ConditionalBins{std::move(edges), std::move(weights)});
}

BinnedPrior evenBins(const TypeDistribution& distribution, std::size_t bins) {
    const auto massOf = [&](Interval bin) { return chanceOfBin(distribution, bin); };
    return analysis::evenBins(massOf, distribution.support(0), bins);
}

Prior closeHistogram(const TypeDistribution& distribution) {
    return HistogramFitter(distribution, coveredTypes(distribution)).fit();
}

} // namespace riposte::numerical
