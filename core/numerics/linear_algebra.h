#pragma once

#include <memory>
#include <span>
#include <vector>

// Eigen is slow to compile, so only linear_algebra.cpp includes it.
namespace riposte::numerics {

struct MatrixEntry {
    int row = 0;
    int column = 0;
    double value = 0;
};

/// LU factors of square sparse matrices that all list the same entries in the same order.
class SparseSolver {
public:
    SparseSolver();
    ~SparseSolver();
    SparseSolver(SparseSolver&&) noexcept;
    SparseSolver& operator=(SparseSolver&&) noexcept;

    /// Repeated entries add up. False if the matrix is singular.
    bool factor(int size, std::span<const MatrixEntry> entries);
    [[nodiscard]] std::vector<double> solve(std::span<const double> right) const;

private:
    struct Factors;
    std::unique_ptr<Factors> factors_;
};

/// The Levenberg-Marquardt step: the x that minimises |J·x + residual|² + damping·|x|², for a
/// Jacobian J given column by column.
std::vector<double> dampedStep(std::span<const double> jacobian, std::span<const double> residual,
                               double damping);

} // namespace riposte::numerics
