#include "numerics/cumulative.h"

#include "numerics/quadrature.h"

#include <numbers>

namespace riposte::numerics {
namespace {

constexpr std::size_t degree = Octic().size() - 1;

double lobatto(double i) {
    return -std::cos(std::numbers::pi * i / degree);
}

} // namespace

const Octic& lobattoNodes() {
    static const Octic nodes{-1,         lobatto(1), lobatto(2), lobatto(3), 0,
                             lobatto(5), lobatto(6), lobatto(7), 1};
    return nodes;
}

// Björck and Pereyra: Newton's divided differences, which are then expanded in powers.
Octic interpolant(Octic values) {
    const Octic& nodes = lobattoNodes();
    for (std::size_t k = 1; k <= degree; ++k)
        for (std::size_t i = degree; i >= k; --i)
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - k]);
    for (std::size_t k = degree; k-- > 0;)
        for (std::size_t i = k; i < degree; ++i)
            values[i] -= nodes[k] * values[i + 1];
    return values;
}

Cumulative::Cumulative(const Univariate& below, Points edges, FitLimits limits) {

    std::vector<double> errors;
    const auto fit = [&](std::size_t cell) {
        const auto valueAt = [&](double u) {
            return below(edges_[cell] + (edges_[cell + 1] - edges_[cell]) * (1 + u) / 2);
        };
        std::ranges::transform(lobattoNodes(), cells_[cell].begin(), valueAt);
        cells_[cell] = interpolant(cells_[cell]);
        errors[cell] = 0;
        // The error is sampled between some of the nodes, and doubled for the gaps that are not.
        for (const double u : {lobatto(0.5), lobatto(2.5), lobatto(4.5), lobatto(7.5)})
            errors[cell] =
                std::max(errors[cell], 2 * std::abs(valueAt(u) - horner(cells_[cell], u)));
    };
    sortApart(edges);
    if (edges.size() < 2)
        return;
    edges_.assign(edges.begin(), edges.end());
    cells_.resize(edges_.size() - 1);
    errors.resize(cells_.size());
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
        fit(cell);
    for (std::size_t added = 0;; ++added) {
        const auto worst = std::max_element(errors.begin(), errors.end()) - errors.begin();
        const auto cell = static_cast<std::size_t>(worst);
        const double middle = (edges_[cell] + edges_[cell + 1]) / 2;
        error_ = errors[cell];
        if (error_ <= limits.error || added >= limits.cells || middle <= edges_[cell] ||
            middle >= edges_[cell + 1])
            return;
        edges_.insert(edges_.begin() + worst + 1, middle);
        cells_.insert(cells_.begin() + worst, Octic{});
        errors.insert(errors.begin() + worst, 0);
        fit(cell);
        fit(cell + 1);
    }
}

double Cumulative::at(std::size_t cell, double x) const {
    return horner(cells_[cell], 2 * (x - edges_[cell]) / (edges_[cell + 1] - edges_[cell]) - 1);
}

double Cumulative::at(double x) const {
    if (empty() || x <= edges_.front())
        return 0;
    const auto after = std::upper_bound(edges_.begin(), edges_.end() - 1, x);
    return at(static_cast<std::size_t>(after - edges_.begin()) - 1, std::min(x, edges_.back()));
}

double Cumulative::density(std::size_t cell, double x) const {
    const double half = (edges_[cell + 1] - edges_[cell]) / 2;
    const double u = (x - edges_[cell]) / half - 1;
    double slope = 0;
    for (std::size_t power = degree; power > 0; --power)
        slope = slope * u + static_cast<double>(power) * cells_[cell][power];
    return slope / half;
}

double Cumulative::sumBelow(const Cumulative& other, double x) const {
    if (empty() || other.empty())
        return 0;
    // Between the edges of both, the integrand is a polynomial, for which this rule is exact.
    const std::vector<WeightedPoint>& rule = gaussLegendre(degree);
    double from = x - other.edges_.back();
    double sum = at(from) * other.at(other.edges_.back());
    from = std::max(from, edges_.front());
    std::size_t cell = 0;
    for (std::size_t theirs = other.cells_.size(); theirs > 0 && cell < cells_.size();) {
        const double ownEnd = edges_[cell + 1], theirEnd = x - other.edges_[theirs - 1];
        const double to = std::min(ownEnd, theirEnd);
        if (to > from) {
            for (const auto& [share, weight] : rule) {
                const double y = from + share * (to - from);
                sum += weight * (to - from) * density(cell, y) * other.at(theirs - 1, x - y);
            }
            from = to;
        }
        cell += ownEnd <= to ? 1 : 0;
        theirs -= theirEnd <= to ? 1 : 0;
    }
    return sum;
}

} // namespace riposte::numerics
