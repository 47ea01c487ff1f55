#pragma once

#include "numerical/integration/calculus/roots.h"

namespace riposte::numerical::integration {

/// How closely a Cumulative is fitted.
struct FitLimits {
    double error = 0;
    std::size_t cells = 0;
};

/// A continuous distribution function, as a polynomial on each of some cells. Its mass may be less
/// than 1, or nothing.
class Cumulative {
public:
    Cumulative() = default;
    /// Fits `below` between the first and last of `edges`, which are where it may kink.
    Cumulative(const Function& below, Points edges, FitLimits limits);

    [[nodiscard]] bool empty() const { return cells_.empty(); }
    [[nodiscard]] double at(double x) const;
    [[nodiscard]] double density(std::size_t cell, double x) const;
    /// One more than the cells.
    [[nodiscard]] const std::vector<double>& edges() const { return edges_; }
    /// The largest error of the fit.
    [[nodiscard]] double error() const { return error_; }

    /// The chance that the sum of one draw from each is at most x.
    [[nodiscard]] double sumBelow(const Cumulative& other, double x) const;

private:
    static constexpr std::size_t degree = 8;
    /// In powers of a variable that runs from −1 to 1.
    using Polynomial = std::array<double, degree + 1>;

    [[nodiscard]] double at(std::size_t cell, double x) const;

    std::vector<double> edges_;
    std::vector<Polynomial> cells_;
    double error_ = 0;
};

} // namespace riposte::numerical::integration
