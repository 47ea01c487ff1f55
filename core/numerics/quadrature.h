#pragma once

#include "numerics/points.h"

#include <array>
#include <cmath>
#include <optional>

// Adaptive Gauss–Kronrod quadrature, with the pairs G3–K7 and G7–K15. Boost supplies the nodes. Its
// own driver takes one point at a time on one interval, and the integrands here are evaluated a row
// at a time, on many intervals that share one tolerance.
namespace riposte::numerics {

/// An integral. Its value is not finite if the integrand is not finite on a set of positive weight.
struct Estimate {
    double value = 0;
    double error = 0;
    /// The integral of the absolute value.
    double size = 0;
    /// How many points were evaluated. It stands in for time, which would not be repeatable.
    std::size_t work = 0;

    static Estimate of(double value) { return {value, 0, std::abs(value), 1}; }
    [[nodiscard]] bool real() const { return std::isfinite(value); }
    /// A part of weight zero is left out, even if it is not finite.
    void add(const Estimate& part, double weight = 1) {
        work += part.work;
        if (weight > 0) {
            value += weight * part.value;
            error += weight * part.error;
            size += weight * part.size;
        }
    }
};

/// The error aimed at: `share` of an integral's size, or of `stakes` if that is less.
struct Aim {
    double share = 0;
    double stakes = infinity;
    /// The size of what the integral is to be added to.
    double rest = 0;

    /// Whether fewer than six digits are wanted, so that K7 on few panels is worth trying.
    [[nodiscard]] bool rough() const { return share > 1e-6; }
    [[nodiscard]] double finiteStakes() const { return std::isfinite(stakes) ? stakes : 0; }
};

struct WeightedPoint {
    double point = 0;
    double weight = 0;
};

/// The share of a panel's known probability that its rule may miss before the density counts as
/// unresolved.
inline constexpr double mostMassMissed = 0.01;

/// A range over which the integrand is smooth. Its ends may be infinite.
struct Panel {
    double lo = 0;
    double hi = 0;
    /// Whether to try K7 before K15.
    bool brief = false;
    /// For the caller. Both halves keep it.
    std::size_t tag = 0;
    /// The natural size of the variable. Where an end is infinite, half of the nodes lie within
    /// this distance of the other.
    double reach = 1;

    /// Its error is that of the integrand itself, which no splitting reduces.
    Estimate sum;
    /// The estimated error of the rule: |Kronrod − Gauss|, plus the guards' term.
    double doubt = 0;
    /// The integral of the density alone.
    double mass = 0;
    /// Where to split it, as a share of its width.
    double split = 0.5;
    /// Set if the nodes missed its mass: the point at which to split it instead.
    std::optional<double> cut;

    /// The change of variable x(u) for u in [0, 1), and dx/du. An infinite range has x = lo +
    /// reach·u/(1 − u), or its mirror image.
    [[nodiscard]] WeightedPoint pointAt(double share) const {
        if (std::isfinite(hi - lo))
            return {lo + share * (hi - lo), hi - lo};
        const double distance = reach * share / (1 - share);
        return {std::isinf(hi) ? lo + distance : hi - distance,
                reach / ((1 - share) * (1 - share))};
    }
};

using Panels = Few<Panel, 12>;

inline constexpr std::size_t mostNodes = 17;
/// A number for each node of a panel.
using Row = std::array<double, mostNodes>;

/// A panel's nodes. No Gauss rule sees a jump or a kink between its last node and the end. So two
/// *guards* may follow the nodes, just inside the ends, where the integrand is compared with the
/// polynomial through the nodes.
class Nodes {
public:
    Nodes(const Panel& panel, bool guarded);

    [[nodiscard]] std::size_t size() const { return count_ + (guarded_ ? 2 : 0); }
    /// Without the guards.
    [[nodiscard]] std::size_t inner() const { return count_; }
    [[nodiscard]] double operator[](std::size_t i) const { return points_[i]; }
    [[nodiscard]] const double* data() const { return points_.data(); }
    [[nodiscard]] double weight(std::size_t i) const;

    /// Sets the panel to the integral of `values`, times `density` if that is given.
    void sum(Panel& panel, const Row& values, const Row* density = nullptr) const;
    /// The same for a density p whose integral `mass` is known, as mass·Σ wpf / Σ wp. That is exact
    /// for a constant f even if p is singular, and Σ wp ≠ mass reveals a peak between the nodes.
    /// Returns false if the nodes missed the mass, and the error estimate then means nothing.
    [[nodiscard]] bool sumOver(double mass, Panel& panel, const Row& values,
                               const Row& density) const;

    struct Kronrod;

private:
    [[nodiscard]] double guardDoubt(const Row& terms) const;

    const Kronrod* rule_;
    std::size_t count_;
    bool guarded_;
    Row points_;
    /// dx/du at each node.
    Row stretch_;
};

/// Gives the panel more nodes, or else splits it and returns its upper part.
std::optional<Panel> refinePanel(Panel& panel);

/// Globally adaptive quadrature: the panel with the largest error is refined until the sum meets
/// the aim or stops converging. `rule` sets one panel's results. With `mostRounds`, it gives up
/// only after so many refinements.
Estimate integrate(Panels& panels, Aim aim, const std::function<void(Panel&)>& rule,
                   std::optional<std::size_t> mostRounds);

/// The same for a lambda, which is passed by reference so that no allocation is made.
template <class Rule>
Estimate integrate(Panels& panels, Aim aim, const Rule& rule) {
    return integrate(panels, aim, std::cref(rule), std::nullopt);
}

/// The integral from the first cut to the last, to about 1e-11 of ∫|f| if `f` is smooth between.
double integralOver(const Univariate& f, std::span<const double> cuts);

/// The Gauss–Legendre rule on [0, 1] with at least `order` nodes, or with 128 if that is fewer.
const std::vector<WeightedPoint>& gaussLegendre(std::size_t order);

/// Appends the Gauss rule of a discrete measure, with at most `order` nodes, which is at most 10.
/// It keeps the moments below 2·order.
void appendGaussRule(std::span<const WeightedPoint> measure, std::size_t order,
                     std::vector<WeightedPoint>& rule);

} // namespace riposte::numerics
