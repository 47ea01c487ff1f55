#include "numerical/model/tabulation.h"

#include <cmath>
#include <numbers>
#include <optional>
#include <stdexcept>

namespace riposte::numerical {
namespace {

constexpr double roundoff = std::numeric_limits<double>::epsilon();
/// Relative to |x|. The outermost node is 1/400 of the width from the end, and so still ten
/// roundings clear of it.
constexpr double narrowestPanel = 4096 * roundoff;
constexpr const char* notIntegrable = "the density has no finite integral";

/// The density on one range, as a Chebyshev series.
struct FittedPanel {
    Interval range;
    PanelPolynomial series{};
    double mass = 0;
    /// The fit's error, estimated from its last two coefficients; the part of it that the rounding
    /// of the nodes explains; and the density's smaller value at the two ends.
    double error = 0;
    double noise = 0;
    double least = 0;
};

FittedPanel fitPanel(const numerics::Univariate& density, Interval range) {
    PanelPolynomial samples{};
    for (std::size_t i = 0; i < panelTerms; ++i)
        samples[i] = density(range.lo + panelNodes()[i] * range.width());
    FittedPanel panel{range, chebyshevSeries(samples)};
    double atLo = 0;
    double atHi = 0;
    for (std::size_t k = 0; k < panelTerms; k += 2) {
        panel.mass += panel.series[k] * range.width() / (1 - static_cast<double>(k * k));
        atLo += panel.series[k] - panel.series[k + 1];
        atHi += panel.series[k] + panel.series[k + 1];
    }
    if (!std::isfinite(panel.mass))
        throw std::invalid_argument(notIntegrable);
    panel.error = std::abs(panel.series[panelTerms - 1]) + std::abs(panel.series[panelTerms - 2]) +
                  4 * roundoff * panel.series[0];
    panel.least = std::max(std::min(atLo, atHi), 0.0);
    panel.noise = 16 * roundoff * std::max(std::abs(range.lo), std::abs(range.hi)) / range.width() *
                  std::min(std::abs(atHi - atLo), 4 * panel.least);
    return panel;
}

/// A panel's nodes keep clear of its ends, so one that is far wider than its neighbour could miss
/// the neighbour's tail. This adds knots until no gap is over `growth` times the one beside it.
std::vector<double> graded(std::vector<double> knots) {
    constexpr double growth = 32;
    for (int pass = 0; pass < 2; ++pass) {
        std::vector<double> finer;
        for (const double knot : knots) {
            while (finer.size() > 1) {
                const double step = growth * (finer.back() - finer[finer.size() - 2]);
                if (std::abs(knot - finer.back()) <= std::abs(step))
                    break;
                finer.push_back(finer.back() + step / 2);
            }
            finer.push_back(knot);
        }
        knots.assign(finer.rbegin(), finer.rend());
    }
    return knots;
}

/// What a table must achieve.
struct TableDemand {
    /// As DensitySource::accuracy, for chances above `negligible`. Smaller tails follow a power.
    double accuracy = 0;
    double negligible = 0;
    /// The error in a panel's chance that is allowed in any case.
    double absolute = 0;
};

/// Halves panels until each one's error in probability is under `accuracy` times the smaller of the
/// two tails beside it, which gives F and 1 − F their relative accuracy.
class Tabulator {
public:
    Tabulator(const DensitySource& source, TableDemand demand)
        : source_(source), demand_(demand),
          breaks_(numerics::pointsInside(source.breaks, source.support)) {}

    /// Empty if the density is too noisy to meet the demand.
    std::optional<Tabulated> run() {
        layOut();
        const std::size_t mostPanels = 4 * panels_.size() + 600;
        while (refine())
            if (panels_.size() > mostPanels)
                return {};
        LowerHalf lower = takeTail(1);
        mirror();
        LowerHalf upper = takeTail(-1);
        mirror();
        const double mass = total() + lower.tailMass + upper.tailMass;
        const double factor = (1 - source_.atom) / mass;
        lower.atom = source_.atom;
        std::size_t middle = 1;
        for (double below = lower.tailMass + panels_[0].mass;
             middle + 1 < panels_.size() && 2 * below + panels_[middle].mass < mass; ++middle)
            below += panels_[middle].mass;
        fill(lower, middle, factor);
        mirror();
        fill(upper, panels_.size() - middle, factor);
        return Tabulated{distributionOfHalves(lower, upper, breaks_), mass};
    }

private:
    [[nodiscard]] double total() const {
        double sum = 0;
        for (const FittedPanel& panel : panels_)
            sum += panel.mass;
        return sum;
    }

    void layOut() {
        const Interval support = source_.support;
        std::vector<double> knots = source_.landmarks;
        knots.insert(knots.end(), breaks_.begin(), breaks_.end());
        // An end panel must be wide enough that none of its nodes rounds to the end itself.
        std::erase_if(knots, [support](double x) {
            return std::min(x - support.lo, support.hi - x) < narrowestPanel * std::abs(x);
        });
        knots = graded(numerics::pointsInside(std::move(knots), support));
        if (knots.empty())
            throw std::invalid_argument("the density is zero throughout its range, or else has a "
                                        "peak too narrow to find there and needs a closer range");
        for (std::size_t i = 1; i < knots.size(); ++i)
            panels_.push_back(fitPanel(source_.density, {knots[i - 1], knots[i]}));
        outermost_ = {knots.front(), knots.back()};
        const std::size_t count = knots.size();
        const double lone = std::max(std::abs(knots[0]), 1.0) / 4;
        extend(knots.back(), support.hi, count > 1 ? knots.back() - knots[count - 2] : lone);
        extend(knots.front(), support.lo, count > 1 ? knots[0] - knots[1] : -lone);
        std::ranges::sort(panels_, {}, [](const FittedPanel& panel) { return panel.range.lo; });
        if (!(total() > 0))
            throw std::invalid_argument("the density is zero throughout its range, or else has a "
                                        "peak too narrow to find there and needs a closer range");
    }

    /// Adds panels of doubling width, as far as the end or as there is anything left.
    void extend(double from, double end, double step) {
        constexpr int mostDoublings = 200;
        double sum = total();
        for (int doublings = 0; from != end; ++doublings, step *= 2) {
            const double to = std::abs(end - from) < 2 * std::abs(step) ? end : from + step;
            if (to == from)
                continue;
            panels_.push_back(fitPanel(source_.density, {std::min(from, to), std::max(from, to)}));
            const double mass = panels_.back().mass;
            sum += mass;
            from = to;
            if (std::isfinite(end))
                continue;
            if (doublings >= mostDoublings && mass > demand_.accuracy * sum)
                throw std::invalid_argument(notIntegrable);
            if (doublings >= mostDoublings || mass < demand_.accuracy * demand_.negligible * sum)
                return;
        }
    }

    [[nodiscard]] bool fits(const FittedPanel& panel, double massOutside) const {
        return panel.error <=
               demand_.accuracy * (massOutside / panel.range.width() + panel.least) + panel.noise;
    }

    /// Near an end where the density behaves as a fractional power, no polynomial fits however
    /// narrow the panel. Halving stops there once takeTail()'s power law is accurate enough.
    [[nodiscard]] bool divisible(Interval range) const {
        const double size = std::max(std::abs(range.lo), std::abs(range.hi));
        const double reach = range.lo == source_.support.lo   ? outermost_.lo - range.lo
                             : range.hi == source_.support.hi ? range.hi - outermost_.hi
                                                              : 0;
        return range.width() > std::max({narrowestPanel * size, demand_.accuracy * reach / 10,
                                         std::min(1e-9 * size, 1e-7 * reach)});
    }

    /// Halves every panel that is not good enough, and returns whether there was one.
    bool refine() {
        std::vector<double> above(panels_.size() + 1);
        for (std::size_t i = panels_.size(); i-- > 0;)
            above[i] = above[i + 1] + panels_[i].mass;
        std::vector<FittedPanel> finer;
        finer.reserve(2 * panels_.size());
        double below = 0;
        for (std::size_t i = 0; i < panels_.size(); below += panels_[i++].mass) {
            const FittedPanel& panel = panels_[i];
            const double outside = std::min(below, above[i + 1]);
            const double allowed =
                std::max(demand_.negligible, demand_.absolute / demand_.accuracy);
            const bool good =
                fits(panel, std::max(outside, allowed * above[0])) && panel.mass < above[0] / 4;
            const Interval range = panel.range;
            if (good || !divisible(range)) {
                finer.push_back(panel);
                continue;
            }
            finer.push_back(fitPanel(source_.density, {range.lo, range.middle()}));
            finer.push_back(fitPanel(source_.density, {range.middle(), range.hi}));
        }
        const bool changed = finer.size() > panels_.size();
        panels_ = std::move(finer);
        return changed;
    }

    void mirror() {
        std::ranges::reverse(panels_);
        for (FittedPanel& panel : panels_) {
            panel.range = {-panel.range.hi, -panel.range.lo};
            for (std::size_t k = 1; k < panelTerms; k += 2)
                panel.series[k] = -panel.series[k];
        }
    }

    /// Replaces the first panels by a power law, if they are negligible or no polynomial fits them.
    /// `sign` is −1 while the panels are mirrored.
    LowerHalf takeTail(double sign) {
        constexpr double leastExponent = 1e-3;
        LowerHalf half{sign > 0 ? source_.support.lo : -source_.support.hi};
        const double negligible = demand_.negligible * total();
        auto kept = panels_.begin();
        for (; half.tailMass + kept->mass < negligible; ++kept)
            half.tailMass += kept->mass;
        const auto density = [&](double x) { return source_.density(sign * x); };
        if (kept == panels_.begin() && kept->range.lo == half.end && !divisible(kept->range) &&
            !fits(*kept, 0)) {
            const Interval range = (kept++)->range;
            const double outer = density(range.hi);
            const double inner = density(range.middle());
            const double exponent =
                1 + std::log(outer / inner) / std::log(range.width() / (range.middle() - range.lo));
            if (exponent < leastExponent && panels_[0].mass > demand_.accuracy * total())
                throw std::invalid_argument(notIntegrable);
            half.tailMass = exponent >= leastExponent && std::isfinite(exponent)
                                ? outer * range.width() / exponent
                                : panels_[0].mass;
        }
        panels_.erase(panels_.begin(), kept);
        if (panels_.size() < 2)
            throw std::invalid_argument("the distribution is too narrow for numbers of its size");
        if (half.tailMass == 0 && (sign < 0 || source_.atom == 0))
            half.end = panels_.front().range.lo;
        return half;
    }

    void fill(LowerHalf& half, std::size_t count, double factor) const {
        half.tailMass *= factor;
        half.edges.push_back(panels_.front().range.lo);
        for (const FittedPanel& panel : std::span(panels_).first(count)) {
            half.edges.push_back(panel.range.hi);
            half.series.push_back(panel.series);
            for (double& term : half.series.back())
                term *= factor;
        }
    }

    const DensitySource& source_;
    TableDemand demand_;
    std::vector<double> breaks_;
    /// The first and the last landmark or break.
    Interval outermost_;
    std::vector<FittedPanel> panels_;
};

/// A tail P(X > x) ~ x^−α has a finite mean only if α > 1. Here α is estimated as x·f(x)/P(X > x)
/// at P = 1e-9.
void requireFiniteMean(const TypeDistribution& distribution, double atom) {
    const double chance = 1e-9 * (1 - atom);
    const double median = distribution.upperQuantile((1 - atom) / 2, 0);
    const auto heavy = [&](double end, double far) {
        return std::isinf(end) &&
               distribution.density(far, 0) * std::abs(far - median) < 1.001 * chance;
    };
    const Interval support = distribution.support(0);
    if (heavy(support.lo, distribution.quantile(chance, 0)) ||
        heavy(support.hi, distribution.upperQuantile(chance, 0)))
        throw std::invalid_argument("the tail is so heavy that the mean is infinite, or nearly so; "
                                    "give the prior a finite range");
}

} // namespace

const PanelPolynomial& panelNodes() {
    static const PanelPolynomial nodes = [] {
        PanelPolynomial all{};
        for (std::size_t i = 0; i < panelTerms; ++i)
            all[i] = std::pow(std::sin(std::numbers::pi * (double(i) + 0.5) / (2 * panelTerms)), 2);
        return all;
    }();
    return nodes;
}

PanelPolynomial chebyshevSeries(const PanelPolynomial& samples) {
    static const auto cosines = [] {
        std::array<PanelPolynomial, panelTerms> all{};
        for (std::size_t i = 0; i < panelTerms; ++i)
            for (std::size_t k = 0; k < panelTerms; ++k) {
                const std::size_t turn = k * (2 * (panelTerms - i) - 1) % (4 * panelTerms);
                all[i][k] = std::cos(std::numbers::pi * double(turn) / (2 * panelTerms)) *
                            (k == 0 ? 1.0 : 2.0) / panelTerms;
            }
        return all;
    }();
    PanelPolynomial series{};
    for (std::size_t i = 0; i < panelTerms; ++i)
        for (std::size_t k = 0; k < panelTerms; ++k)
            series[k] += samples[i] * cosines[i][k];
    return series;
}

std::vector<double> landmarksFrom(std::span<const double> points, std::span<const double> values) {
    constexpr std::array tailShares{1e-9, 1e-5, 0.01, 0.1, 0.3, 0.5};
    std::vector<double> below(points.size());
    for (std::size_t i = 1; i < points.size(); ++i)
        below[i] = below[i - 1] + (values[i - 1] + values[i]) * (points[i] - points[i - 1]);
    std::vector<double> landmarks;
    if (points.empty() || !(below.back() > 0))
        return landmarks;
    const auto reaching = [&](double share) {
        const auto found = std::lower_bound(below.begin(), below.end(), share * below.back());
        return static_cast<std::size_t>(found - below.begin());
    };
    for (const double share : tailShares)
        landmarks.insert(landmarks.end(), {points[std::max<std::size_t>(reaching(share), 1) - 1],
                                           points[reaching(1 - share)]});
    // A narrow peak may hold too little probability to contain any of those quantiles.
    constexpr double prominence = 1.001;
    for (std::size_t i = 1; i + 1 < points.size(); ++i)
        if (2 * values[i] > prominence * (values[i - 1] + values[i + 1]) &&
            values[i] >= std::max(values[i - 1], values[i + 1]) &&
            below[i + 1] - below[i - 1] > tailShares[0] * below.back())
            landmarks.insert(landmarks.end(), {points[i - 1], points[i], points[i + 1]});
    return landmarks;
}

Tabulated tabulated(const DensitySource& source) {
    // A formula may lose digits to cancellation, in the far tails or throughout. The later demands
    // ask for no more than such a formula has.
    for (const TableDemand demand :
         {TableDemand{source.accuracy, source.accuracy * source.accuracy},
          TableDemand{1e-9, 1e-13, 1e-15}, TableDemand{1e-7, 1e-11, 1e-12}})
        if (std::optional<Tabulated> table = Tabulator(source, demand).run()) {
            requireFiniteMean(*table->distribution, source.atom);
            return std::move(*table);
        }
    throw std::invalid_argument("the density is too rough to be integrated accurately");
}

} // namespace riposte::numerical
