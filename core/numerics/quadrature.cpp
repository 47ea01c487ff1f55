#include "numerics/quadrature.h"

#include "model/tolerance.h"
#include "numerics/linear_algebra.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <mutex>

namespace riposte::numerics {

/// A Kronrod rule on [0, 1], with the Gauss rule that it extends.
struct Nodes::Kronrod {
    Row points{};
    Row weights{};
    Row gaussWeights{};
    /// The Lagrange basis at the lower guard. At the upper one it is the same in reverse.
    Row atGuard{};
};

namespace {

/// Of a panel's width: near enough to the end to miss nothing, yet clear of a jump that lies on it.
constexpr double guardInset = 1e-8;
/// If the integrand is `steepEnd` times larger at one end than in the middle, the panel is split at
/// `nearEnd` of its width from there, which closes in on a singularity faster than halving.
constexpr double steepEnd = 6;
constexpr double nearEnd = 0.2;

template <unsigned Count>
Nodes::Kronrod kronrodRule() {
    using Fine = boost::math::quadrature::gauss_kronrod<double, Count>;
    using Coarse = boost::math::quadrature::gauss<double, Count / 2>;
    constexpr std::size_t middle = Count / 2;
    Nodes::Kronrod rule;
    for (std::size_t i = 0; i < Count; ++i) {
        const std::size_t away = i < middle ? middle - i : i - middle;
        rule.points[i] = (1 + (i < middle ? -1 : 1) * Fine::abscissa()[away]) / 2;
        rule.weights[i] = Fine::weights()[away] / 2;
        rule.gaussWeights[i] = away % 2 == 0 ? Coarse::weights()[away / 2] / 2 : 0;
    }
    for (std::size_t i = 0; i < Count; ++i) {
        rule.atGuard[i] = 1;
        for (std::size_t j = 0; j < Count; ++j)
            if (j != i)
                rule.atGuard[i] *=
                    (guardInset - rule.points[j]) / (rule.points[i] - rule.points[j]);
    }
    rule.points[Count] = guardInset;
    rule.points[Count + 1] = 1 - guardInset;
    return rule;
}

constexpr unsigned briefCount = 7;
constexpr unsigned fullCount = 15;

const Nodes::Kronrod& kronrodFor(const Panel& panel) {
    static const std::array rules{kronrodRule<fullCount>(), kronrodRule<briefCount>()};
    return rules[panel.brief ? 1 : 0];
}

double splitFor(double first, double middle, double last) {
    const double lower = std::abs(first), upper = std::abs(last);
    if (lower > steepEnd * std::max(std::abs(middle), upper))
        return nearEnd;
    return upper > steepEnd * std::max(std::abs(middle), lower) ? 1 - nearEnd : 0.5;
}

/// The first panel whose nodes missed a probability that is large enough to matter.
Panel* unseenAmong(Panels& panels, Aim aim) {
    double mass = 0;
    for (const Panel& panel : panels)
        mass += panel.mass;
    for (Panel& panel : panels)
        if (panel.cut && panel.mass > aim.share * mass)
            return &panel;
    return nullptr;
}

/// The panel with the largest error, or null if the aim is met, and the sum of the errors.
std::pair<Panel*, double> worstAmong(Panels& panels, Aim aim) {
    Estimate total{.size = aim.rest};
    double doubt = 0;
    Panel* worst = nullptr;
    for (Panel& panel : panels) {
        total.add(panel.sum);
        // The nodes of a narrower panel would be only a few roundings apart.
        if (panel.hi - panel.lo < 16 * tolerance::arithmetic * std::abs(panel.lo))
            continue;
        doubt += panel.doubt;
        worst = panel.doubt > (worst != nullptr ? worst->doubt : 0) ? &panel : worst;
    }
    const double allowed = aim.share * std::min(total.size, aim.stakes) +
                           tolerance::arithmetic * total.size + total.error;
    return {!total.real() || doubt <= allowed ? nullptr : worst, doubt};
}

} // namespace

Nodes::Nodes(const Panel& panel, bool guarded)
    : rule_(&kronrodFor(panel)), count_(panel.brief ? briefCount : fullCount), guarded_(guarded) {
    // A guard at infinity would only overflow, so it repeats the last node.
    const std::size_t distinct = std::isinf(panel.hi - panel.lo) ? count_ + 1 : mostNodes;
    for (std::size_t i = 0; i < size(); ++i) {
        const auto [point, stretch] = panel.pointAt(rule_->points[i < distinct ? i : count_ - 1]);
        points_[i] = point;
        stretch_[i] = stretch;
    }
    // On a very narrow panel, a guard must still be clear of the rounding in the end's position.
    if (guarded_ && distinct == mostNodes) {
        const double margin = std::min(tolerance::arithmetic * (std::abs(panel.lo) + panel.reach),
                                       points_[0] - panel.lo);
        points_[count_] = std::max(points_[count_], panel.lo + margin);
        points_[count_ + 1] = std::min(points_[count_ + 1], panel.hi - margin);
    }
}

double Nodes::weight(std::size_t i) const {
    return rule_->weights[i] * stretch_[i];
}

double Nodes::guardDoubt(const Row& terms) const {
    if (!guarded_)
        return 0;
    double lower = -terms[count_], upper = -terms[count_ + 1], lopsided = 0;
    for (std::size_t i = 0; i < count_; ++i) {
        // Across a kink the two rules may agree on ∫f by accident, but hardly on ∫u·f as well.
        lopsided +=
            (rule_->weights[i] - rule_->gaussWeights[i]) * (2 * rule_->points[i] - 1) * terms[i];
        lower += rule_->atGuard[i] * terms[i];
        upper += rule_->atGuard[count_ - 1 - i] * terms[i];
    }
    const auto miss = [](double gap) { return std::isfinite(gap) ? std::abs(gap) : 0; };
    const bool endless = points_[count_ + 1] == points_[count_ - 1];
    return 2 * std::abs(lopsided) + rule_->points[0] * (miss(lower) + (endless ? 0 : miss(upper)));
}

void Nodes::sum(Panel& panel, const Row& values, const Row* density) const {
    Row terms;
    for (std::size_t i = 0; i < size(); ++i) {
        const double weight = stretch_[i] * (density != nullptr ? (*density)[i] : 1);
        terms[i] = weight > 0 ? weight * values[i] : 0;
    }
    double coarse = 0;
    panel.sum = {.work = size()};
    panel.mass = 0;
    for (std::size_t i = 0; i < count_; ++i) {
        panel.sum.value += rule_->weights[i] * terms[i];
        panel.sum.size += rule_->weights[i] * std::abs(terms[i]);
        panel.mass += density != nullptr ? weight(i) * (*density)[i] : 0;
        coarse += rule_->gaussWeights[i] * terms[i];
    }
    panel.doubt = std::abs(panel.sum.value - coarse) + guardDoubt(terms);
    panel.split = splitFor(terms[0], terms[count_ / 2], terms[count_ - 1]);
}

bool Nodes::sumOver(double mass, Panel& panel, const Row& values, const Row& density) const {
    sum(panel, values, &density);
    const double found = panel.mass;
    const double mean = found > 0 ? panel.sum.value / found : values[count_ / 2];
    const double meanSize = found > 0 ? panel.sum.size / found : std::abs(mean);
    Row centred;
    double spread = 0;
    for (std::size_t i = 0; i < size(); ++i) {
        centred[i] = values[i] - mean;
        if (i < count_ && std::isfinite(centred[i]))
            spread = std::max(spread, std::abs(centred[i]));
    }
    sum(panel, centred, &density);
    // Far out in a tail the values may be huge where there is next to no mass.
    if (std::isinf(panel.hi - panel.lo) && found > mass / 2)
        spread = std::min(spread, fullCount * panel.sum.size / found);
    panel.doubt += std::abs(mass - found) * spread;
    panel.sum.value = mass * mean;
    panel.sum.size = mass * meanSize;
    panel.mass = mass;
    panel.split = splitFor(density[0], density[count_ / 2], density[count_ - 1]);
    const bool everywhere =
        std::isfinite(panel.hi - panel.lo) &&
        std::all_of(density.begin(), density.begin() + static_cast<std::ptrdiff_t>(count_),
                    [](double x) { return x > 0; });
    return everywhere || std::abs(mass - found) <= mostMassMissed * mass;
}

std::optional<Panel> refinePanel(Panel& panel) {
    // Each step into a tail is this much longer than the last.
    constexpr double stride = 4;
    if (std::exchange(panel.brief, false) && !panel.cut)
        return std::nullopt;
    const double cut = panel.cut              ? *std::exchange(panel.cut, std::nullopt)
                       : std::isinf(panel.hi) ? panel.lo + panel.reach
                       : std::isinf(panel.lo) ? panel.hi - panel.reach
                                              : panel.lo + panel.split * (panel.hi - panel.lo);
    Panel upper = panel;
    panel.hi = upper.lo = cut;
    for (Panel* part : {&panel, &upper})
        part->reach *= std::isinf(part->hi - part->lo) ? stride : 1;
    return upper;
}

Estimate integrate(Panels& panels, Aim aim, const std::function<void(Panel&)>& rule,
                   std::optional<std::size_t> mostRounds) {
    // Setting up a panel costs about as much as `panelWork` evaluations.
    constexpr std::size_t panelWork = 5, mostUnseen = 64;
    // A noisy or divergent integral would be refined for ever. So the error must fall to `progress`
    // of itself every so many rounds: `patience`, plus one for every two panels.
    constexpr std::size_t patience = 24;
    constexpr double progress = 0.6;
    std::size_t work = 0, unseenCuts = 0, rounds = 0, review = mostRounds.value_or(0);
    const auto apply = [&](Panel& panel) {
        rule(panel);
        work += panel.sum.work + panelWork;
    };
    for (Panel& panel : panels)
        apply(panel);
    for (double reviewed = mostRounds ? 0 : infinity;;) {
        Panel* next = unseenCuts < mostUnseen ? unseenAmong(panels, aim) : nullptr;
        if (next != nullptr) {
            ++unseenCuts;
        } else {
            const auto [worst, doubt] = worstAmong(panels, aim);
            if (worst == nullptr || (rounds == review && doubt > progress * reviewed))
                break;
            if (rounds++ == review) {
                reviewed = doubt;
                review += patience + panels.size() / 2;
            }
            next = worst;
        }
        const std::optional<Panel> upper = refinePanel(*next);
        apply(*next);
        if (upper)
            apply(panels.emplace_back(*upper));
    }
    Estimate total;
    double seen = 0, unseen = 0;
    for (const Panel& panel : panels) {
        total.add(panel.sum);
        total.error += panel.doubt;
        (panel.cut ? unseen : seen) += panel.mass;
    }
    // Probability that no node has seen counts as error, at the mean |f| of the rest.
    total.error += unseen > 0 ? total.size * unseen / std::max(seen, unseen) : 0;
    total.work = work;
    return total;
}

double integralOver(const Univariate& f, std::span<const double> cuts) {
    constexpr double accuracy = 1e-11;
    // The error of ∫dx/x from near 0 does not fall until the halving gets there, so it is given
    // time.
    constexpr std::size_t mostRounds = 120;
    Panels panels;
    for (std::size_t i = 1; i < cuts.size(); ++i)
        if (cuts[i] > cuts[i - 1])
            panels.push_back({cuts[i - 1], cuts[i]});
    // At this accuracy G10–K21 needs far fewer panels than the rules of Nodes.
    const auto rule = [&f](Panel& panel) {
        const double middle = (panel.lo + panel.hi) / 2, half = (panel.hi - panel.lo) / 2;
        double gap = 0, size = 0;
        const double value = boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
            [&](double u) { return f(middle + u * half); }, -1.0, 1.0, 0, 0, &gap, &size);
        // QUADPACK's estimate, since the Kronrod rule is far better than its Gauss rule.
        const double share = size > 0 ? std::min(200 * gap / size, 1.0) : 0;
        panel.sum = {half * value, 0, half * size};
        panel.doubt = half * size * share * std::sqrt(share);
    };
    return integrate(panels, {accuracy}, std::cref(rule), mostRounds).value;
}

const std::vector<WeightedPoint>& gaussLegendre(std::size_t order) {
    constexpr std::array<int, 10> orders{1, 2, 4, 6, 8, 12, 16, 32, 64, 128};
    static std::array<std::once_flag, orders.size()> made;
    static std::array<std::vector<WeightedPoint>, orders.size()> rules;
    std::size_t which = 0;
    while (which + 1 < orders.size() && static_cast<std::size_t>(orders[which]) < order)
        ++which;
    std::call_once(made[which], [count = orders[which], &rule = rules[which]] {
        for (const double zero : boost::math::legendre_p_zeros<double>(count)) {
            const double slope = boost::math::legendre_p_prime(count, zero);
            const double weight = 1 / ((1 - zero * zero) * slope * slope);
            rule.push_back({(1 + zero) / 2, weight});
            if (zero != 0)
                rule.insert(rule.begin(), {(1 - zero) / 2, weight});
        }
    });
    return rules[which];
}

void appendGaussRule(std::span<const WeightedPoint> measure, std::size_t order,
                     std::vector<WeightedPoint>& rule) {
    if (measure.size() <= order) {
        rule.insert(rule.end(), measure.begin(), measure.end());
        return;
    }
    double mass = 0, centre = 0, radius = 0;
    for (const auto& [point, weight] : measure) {
        mass += weight;
        centre += weight * point;
    }
    centre /= mass;
    for (const WeightedPoint& each : measure)
        radius = std::max(radius, std::abs(each.point - centre));

    // Stieltjes's procedure gives the Jacobi matrix of the orthonormal polynomials, for which
    // β[k+1]·p[k+1] = (x − α[k])·p[k] − β[k]·p[k−1]. A term holds x, β[k]·p[k]·√w and p[k−1]·√w.
    std::vector<std::array<double, 3>> terms;
    terms.reserve(measure.size());
    double alpha = 0, beta = 1;
    for (const auto& [point, weight] : measure) {
        terms.push_back({radius > 0 ? (point - centre) / radius : 0, std::sqrt(weight / mass), 0});
        alpha += terms.back()[0] * weight / mass;
    }
    std::array<double, mostTridiagonal> diagonal{}, beside{};
    std::size_t count = 0;
    // β vanishes once there are as many polynomials as the measure has distinct points.
    for (; count < order && beta >= tolerance::difference; ++count) {
        const double perBeta = 1 / beta;
        double square = 0, moment = 0;
        for (auto& [x, scaled, previous] : terms) {
            const double current = scaled * perBeta;
            scaled = (x - alpha) * current - beta * std::exchange(previous, current);
            square += scaled * scaled;
            moment += x * scaled * scaled;
        }
        diagonal[count] = std::exchange(alpha, moment / square);
        beside[count] = beta = std::sqrt(square);
    }
    // Golub and Welsch: the nodes are its eigenvalues, and the weights come from the eigenvectors.
    diagonalise(std::span(diagonal).first(count), beside);
    for (std::size_t i = 0; i < count; ++i)
        rule.push_back({centre + radius * diagonal[i], mass * beside[i] * beside[i]});
}

} // namespace riposte::numerics
