#include "numerical/integration/calculus/quadrature.h"

#include "model/tolerance.h"

#include <Eigen/Eigenvalues>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <mutex>

namespace riposte::numerical::integration {

/// A Kronrod rule on [0, 1], with the Gauss rule that it extends.
struct Nodes::Kronrod {
    Row points{};
    Row weights{};
    Row gaussWeights{};
    /// The nodes' shares in the rule's polynomial at the lower guard. The upper's are the reverse.
    Row atGuard{};
};

namespace {

/// Of a panel's width: near enough to the end to miss nothing, yet clear of a jump that lies on it.
constexpr double guardInset = 1e-8;
/// Where the integrand is this much larger at one end than in the middle, the split is near it.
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
        // The two rules may agree by chance across a kink, but not about the first moment too.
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

std::optional<std::size_t> Refinement::next(const Panels& panels) {
    // Mass that no node has seen comes first, until it is too slight to matter.
    double mass = 0;
    for (const Panel& panel : panels)
        mass += panel.mass;
    constexpr std::size_t mostCuts = 64;
    for (std::size_t i = 0; i < panels.size() && cuts_ < mostCuts; ++i)
        if (panels[i].cut && panels[i].mass > aim_.share * mass) {
            ++cuts_;
            return i;
        }

    Estimate total{.size = aim_.rest};
    double doubt = 0, largest = 0;
    std::optional<std::size_t> worst;
    for (std::size_t i = 0; i < panels.size(); ++i) {
        const Panel& panel = panels[i];
        total.add(panel.sum);
        // Narrower than this, the nodes run together.
        if (panel.hi - panel.lo < 16 * tolerance::arithmetic * std::abs(panel.lo))
            continue;
        doubt += panel.doubt;
        if (panel.doubt > largest) {
            largest = panel.doubt;
            worst = i;
        }
    }
    const double allowed = aim_.share * std::min(total.size, aim_.stakes) +
                           tolerance::arithmetic * total.size + total.error;
    if (!total.real() || doubt <= allowed)
        return std::nullopt;
    // Noise in the integrand, or an integral that diverges, would be refined for ever.
    constexpr std::size_t patience = 24;
    constexpr double progress = 0.6;
    if (rounds_++ == review_) {
        if (doubt > progress * doubt_)
            return std::nullopt;
        doubt_ = doubt;
        review_ += patience + panels.size() / 2;
    }
    return worst;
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
    constexpr int mostOrder = 10;
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostOrder, 1>;
    using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, mostOrder, mostOrder>;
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

    // Stieltjes's recurrence for the orthonormal polynomials, each times the root of the weight.
    const auto size = static_cast<Eigen::Index>(measure.size());
    Eigen::ArrayXd x(size), current(size), previous = Eigen::ArrayXd::Zero(size);
    for (Eigen::Index i = 0; i < size; ++i) {
        const auto& [point, weight] = measure[static_cast<std::size_t>(i)];
        x[i] = radius > 0 ? (point - centre) / radius : 0;
        current[i] = std::sqrt(weight / mass);
    }
    Vector diagonal(mostOrder), beside(mostOrder);
    Eigen::Index count = 0;
    for (double norm = 0; count < static_cast<Eigen::Index>(order);) {
        diagonal[count] = (x * current.square()).sum();
        previous = (x - diagonal[count]) * current - norm * previous;
        norm = beside[count++] = std::sqrt(previous.square().sum());
        // The measure has no more distinct points than this.
        if (norm < tolerance::difference)
            break;
        previous /= norm;
        previous.swap(current);
    }
    // Golub and Welsch: the nodes are the eigenvalues, and the weights come from the vectors.
    Eigen::SelfAdjointEigenSolver<Matrix> solver;
    solver.computeFromTridiagonal(diagonal.head(count), beside.head(count - 1));
    for (Eigen::Index i = 0; i < count; ++i)
        rule.push_back({centre + radius * solver.eigenvalues()[i],
                        mass * solver.eigenvectors()(0, i) * solver.eigenvectors()(0, i)});
}

} // namespace riposte::numerical::integration
