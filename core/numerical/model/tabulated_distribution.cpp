#include "numerical/model/tabulation.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// Estrin's scheme, whose short chains of arithmetic run side by side where Horner's rule has one
/// long one.
inline double panelValue(const PanelPolynomial& p, double u) {
    static_assert(panelTerms == 16);
    const double u2 = u * u;
    const double u4 = u2 * u2;
    const auto cubic = [&](std::size_t k) {
        return (p[k] + p[k + 1] * u) + (p[k + 2] + p[k + 3] * u) * u2;
    };
    return (cubic(0) + cubic(4) * u4) + (cubic(8) + cubic(12) * u4) * (u4 * u4);
}

PanelPolynomial powersOfSeries(const PanelPolynomial& series) {
    // T₀ = 1, T₁ = 2u − 1, and Tₖ₊₁ = (4u − 2)·Tₖ − Tₖ₋₁.
    static const auto chebyshev = [] {
        std::array<PanelPolynomial, panelTerms> all{{{1}, {-1, 2}}};
        for (std::size_t k = 2; k < panelTerms; ++k)
            for (std::size_t j = 0; j <= k; ++j)
                all[k][j] = (j > 0 ? 4 * all[k - 1][j - 1] : 0) - 2 * all[k - 1][j] - all[k - 2][j];
        return all;
    }();
    PanelPolynomial powers{};
    for (std::size_t k = panelTerms; k-- > 0;)
        for (std::size_t j = 0; j <= k; ++j)
            powers[j] += series[k] * chebyshev[k][j];
    return powers;
}

/// The last of the first `count` rising values that is at most x, or else the first. It has no
/// branch that a processor could mispredict.
inline std::size_t lastNotAbove(const double* values, std::size_t count, double x) {
    std::size_t first = 0;
    for (; count > 1; count -= count / 2)
        first += values[first + count / 2] <= x ? count / 2 : 0;
    return first;
}

/// One panel's density f, its integral and that integral's inverse, as polynomials in u, the share
/// of the width from the lower edge. The integral is held as u times the mean of f up to u, which
/// keeps its relative accuracy near u = 0.
class TablePanel {
public:
    TablePanel(const PanelPolynomial& series, double width)
        : width_(width), perWidth_(1 / width), density_(powersOfSeries(series)) {
        for (std::size_t k = 0; k < panelTerms; ++k)
            meanDensity_[k] = density_[k] / static_cast<double>(k + 1);
        mass_ = std::max(massTo(width), 0.0);
        // The inverse is held as u/q for the share q of the panel's mass, for the same reason.
        PanelPolynomial ratios{};
        double u = 0;
        for (std::size_t i = 0; i < panelTerms && mass_ > 0; ++i) {
            const double share = panelNodes()[i];
            u = solve(share * mass_, i == 0 ? share : std::min(share * ratios[i - 1], 1.0));
            ratios[i] = u / share;
        }
        const PanelPolynomial inverse = chebyshevSeries(ratios);
        inverse_ = powersOfSeries(inverse);
        inverseIsExact_ = std::abs(inverse[panelTerms - 1]) + std::abs(inverse[panelTerms - 2]) <
                          1e-13 * inverse[0];
    }

    [[nodiscard]] double mass() const { return mass_; }
    [[nodiscard]] double density(double offset) const {
        return std::max(panelValue(density_, offset * perWidth_), 0.0);
    }
    [[nodiscard]] double massTo(double offset) const {
        return offset * panelValue(meanDensity_, offset * perWidth_);
    }
    [[nodiscard]] double offsetOf(double mass) const {
        if (!(mass < mass_))
            return width_;
        const double share = mass / mass_;
        const double u = std::clamp(share * panelValue(inverse_, share), 0.0, 1.0);
        return width_ * (inverseIsExact_ ? u : solve(mass, u));
    }

private:
    /// Newton's method, safeguarded by bisection.
    [[nodiscard]] double solve(double mass, double u) const {
        // The error after a step is about the square of the step.
        constexpr double lastStep = 1e-7;
        constexpr int mostSteps = 60;
        const double target = mass * perWidth_;
        Interval bracket{0, 1};
        for (int steps = 0; steps < mostSteps; ++steps) {
            const double excess = u * panelValue(meanDensity_, u) - target;
            const double step = excess / panelValue(density_, u);
            (excess > 0 ? bracket.hi : bracket.lo) = u;
            if (std::abs(step) <= lastStep * u)
                return std::min(u - step, 1.0);
            u = bracket.contains(u - step) ? u - step : bracket.middle();
        }
        return u;
    }

    double width_;
    double perWidth_;
    double mass_ = 0;
    bool inverseIsExact_ = false;
    PanelPolynomial density_;
    PanelPolynomial meanDensity_{};
    PanelPolynomial inverse_{};
};

/// Below the first edge x₀, F(x) = atom + tailMass·((x − origin)/(x₀ − origin))^exponent.
class HalfTable {
public:
    explicit HalfTable(const LowerHalf& half)
        : end_(half.end), atom_(half.atom), tailMass_(half.tailMass),
          edges_(half.edges), below_{half.atom + half.tailMass},
          origin_(std::isfinite(half.end) ? half.end : half.edges.back()) {
        panels_.reserve(half.series.size());
        for (std::size_t i = 0; i < half.series.size(); ++i) {
            panels_.emplace_back(half.series[i], edges_[i + 1] - edges_[i]);
            below_.push_back(below_.back() + panels_.back().mass());
        }
        // The exponent makes the density continuous at the first edge.
        if (tailMass_ > 0 && panels_[0].density(0) > 0)
            exponent_ = panels_[0].density(0) * (edges_[0] - origin_) / tailMass_;
        else
            exponent_ = std::isfinite(end_) ? 1 : -1;
    }

    [[nodiscard]] double end() const { return end_; }
    [[nodiscard]] double middle() const { return edges_.back(); }
    [[nodiscard]] double mass() const { return below_.back(); }

    [[nodiscard]] double cdf(double x) const {
        if (x < edges_[0])
            return x < end_ ? 0 : atom_ + tailMass_ * std::pow(tailShare(x), exponent_);
        const std::size_t i = lastNotAbove(edges_.data(), panels_.size(), x);
        return below_[i] + panels_[i].massTo(x - edges_[i]);
    }

    [[nodiscard]] double density(double x) const {
        if (x < edges_[0])
            return x < end_ ? 0
                            : tailMass_ * exponent_ / (edges_[0] - origin_) *
                                  std::pow(tailShare(x), exponent_ - 1);
        const std::size_t i = lastNotAbove(edges_.data(), panels_.size(), x);
        return panels_[i].density(x - edges_[i]);
    }

    [[nodiscard]] double quantile(double below) const {
        if (below <= atom_)
            return end_;
        if (below < below_[0])
            return origin_ +
                   (edges_[0] - origin_) * std::pow((below - atom_) / tailMass_, 1 / exponent_);
        const std::size_t i = lastNotAbove(below_.data(), panels_.size(), below);
        return edges_[i] + panels_[i].offsetOf(below - below_[i]);
    }

private:
    [[nodiscard]] double tailShare(double x) const { return (x - origin_) / (edges_[0] - origin_); }

    double end_;
    double atom_;
    double tailMass_;
    std::vector<double> edges_;
    std::vector<double> below_;
    /// The tail is a power of the distance from here: a finite end, or else the median.
    double origin_;
    double exponent_ = 1;
    std::vector<TablePanel> panels_;
};

class TabulatedDistribution final : public TypeDistribution {
public:
    TabulatedDistribution(const LowerHalf& lower, const LowerHalf& upper,
                          std::vector<double> breaks)
        : lower_(lower), upper_(upper),
          breaks_(numerics::pointsInside(std::move(breaks), support(0))) {}

    [[nodiscard]] Interval support(double /*state*/) const override {
        return {lower_.end(), 0 - upper_.end()};
    }
    [[nodiscard]] double cdf(double x, double /*state*/) const override {
        return x <= lower_.middle() ? lower_.cdf(x) : 1 - upper_.cdf(-x);
    }
    [[nodiscard]] double survival(double x, double /*state*/) const override {
        return x <= lower_.middle() ? 1 - lower_.cdf(x) : upper_.cdf(-x);
    }
    [[nodiscard]] double density(double x, double /*state*/) const override {
        return x <= lower_.middle() ? lower_.density(x) : upper_.density(-x);
    }
    [[nodiscard]] double quantile(double below, double /*state*/) const override {
        return below <= lower_.mass() ? lower_.quantile(below) : 0 - upper_.quantile(1 - below);
    }
    [[nodiscard]] double upperQuantile(double above, double /*state*/) const override {
        return above <= upper_.mass() ? 0 - upper_.quantile(above) : lower_.quantile(1 - above);
    }
    [[nodiscard]] std::vector<double> breaks(double /*state*/) const override { return breaks_; }

private:
    HalfTable lower_;
    HalfTable upper_;
    std::vector<double> breaks_;
};

} // namespace

SharedDistribution distributionOfHalves(const LowerHalf& lower, const LowerHalf& mirroredUpper,
                                        std::vector<double> breaks) {
    return std::make_shared<const TabulatedDistribution>(lower, mirroredUpper, std::move(breaks));
}

} // namespace riposte::numerical
