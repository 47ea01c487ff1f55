#pragma once

#include "numerics/points.h"

#include <array>
#include <vector>

namespace riposte::numerics {

/// A polynomial of degree 8 on [−1, 1], from the constant term up, or its values at the nodes.
using Octic = std::array<double, 9>;

/// The Chebyshev–Lobatto nodes −cos(π·i/8), which include both ends.
const Octic& lobattoNodes();
/// The polynomial that takes these values at the nodes.
Octic interpolant(Octic values);

template <std::size_t Count>
double horner(const std::array<double, Count>& coefficients, double u) {
    double sum = 0;
    for (std::size_t i = Count; i-- > 0;)
        sum = sum * u + coefficients[i];
    return sum;
}

/// How closely a Cumulative is fitted.
struct FitLimits {
    double error = 0;
    std::size_t cells = 0;
};

/// A continuous distribution function F, interpolated at the Chebyshev–Lobatto nodes of cells that
/// are halved adaptively. Its total mass may be less than 1, or zero.
class Cumulative {
public:
    Cumulative() = default;
    /// Fits `below` between the first and last of `edges`, which are where it may kink.
    Cumulative(const Univariate& below, Points edges, FitLimits limits);

    [[nodiscard]] bool empty() const { return cells_.empty(); }
    [[nodiscard]] double at(double x) const;
    [[nodiscard]] double density(std::size_t cell, double x) const;
    /// One more than the cells.
    [[nodiscard]] const std::vector<double>& edges() const { return edges_; }
    /// The largest error of the fit.
    [[nodiscard]] double error() const { return error_; }

    /// The convolution P(X + Y ≤ x) = ∫ G(x − y) dF(y), where G is `other`.
    [[nodiscard]] double sumBelow(const Cumulative& other, double x) const;

private:
    [[nodiscard]] double at(std::size_t cell, double x) const;

    std::vector<double> edges_;
    std::vector<Octic> cells_;
    double error_ = 0;
};

} // namespace riposte::numerics
