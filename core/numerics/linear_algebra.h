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

/// Column by column. The solvers need at least as many rows as columns.
using DenseMatrix = std::vector<std::vector<double>>;

/// The right singular vector of the least singular value, once the columns are scaled to length 1.
std::vector<double> nullVectorOf(const DenseMatrix& matrix);

struct LeastSquares {
    std::vector<double> solution;
    /// The most that each unknown moves if the right side moves by a vector of length 1.
    std::vector<double> sensitivities;
};

/// Minimises |A·x − b|, where b is the last column of `system` and A is the rest.
LeastSquares leastSquares(const DenseMatrix& system);

inline constexpr int mostTridiagonal = 10;

/// Overwrites the diagonal of a symmetric tridiagonal matrix with its eigenvalues, and the
/// subdiagonal, which needs room for as many, with the first components of its unit eigenvectors.
void diagonalise(std::span<double> diagonal, std::span<double> beside);

/// The Levenberg-Marquardt step: the x that minimises |J·x + residual|² + damping·|x|², for a
/// Jacobian J given column by column.
std::vector<double> dampedStep(std::span<const double> jacobian, std::span<const double> residual,
                               double damping);

} // namespace riposte::numerics
