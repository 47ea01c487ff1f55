#include "numerical/integration/calculus/cumulative.h"

#include <Eigen/LU>

#include <algorithm>
#include <numbers>

namespace riposte::numerical::integration {
namespace {

template <std::size_t Count>
double powerSeries(const std::array<double, Count>& coefficients, double u) {
    double sum = 0;
    for (std::size_t i = Count; i-- > 0;)
        sum = sum * u + coefficients[i];
    return sum;
}

} // namespace

Cumulative::Cumulative(const Function& below, Points edges, FitLimits limits) {
    constexpr int count = degree + 1;
    using Vector = Eigen::Matrix<double, count, 1>;
    // Chebyshev points include both ends, so the fit is continuous.
    const auto chebyshev = [](double i) { return -std::cos(std::numbers::pi * i / degree); };
    static const Eigen::Matrix<double, count, count> fromValues = [&] {
        Eigen::Matrix<double, count, count> powers;
        for (int i = 0; i < count; ++i)
            for (int power = 0; power < count; ++power)
                powers(i, power) = std::pow(chebyshev(i), power);
        return powers.inverse().eval();
    }();

    std::vector<double> errors;
    const auto fit = [&](std::size_t cell) {
        const auto valueAt = [&](double u) {
            return below(edges_[cell] + (edges_[cell + 1] - edges_[cell]) * (1 + u) / 2);
        };
        Vector values;
        for (int i = 0; i < count; ++i)
            values[i] = valueAt(chebyshev(i));
        Eigen::Map<Vector>(cells_[cell].data()) = fromValues * values;
        errors[cell] = 0;
        for (const double between : {0.5, 2.5, 4.5, 7.5}) {
            const double u = chebyshev(between);
            errors[cell] = std::max(errors[cell], //
                                    2 * std::abs(valueAt(u) - powerSeries(cells_[cell], u)));
        }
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
        cells_.insert(cells_.begin() + worst, Polynomial{});
        errors.insert(errors.begin() + worst, 0);
        fit(cell);
        fit(cell + 1);
    }
}

double Cumulative::at(std::size_t cell, double x) const {
    return powerSeries(cells_[cell],
                       2 * (x - edges_[cell]) / (edges_[cell + 1] - edges_[cell]) - 1);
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

} // namespace riposte::numerical::integration
