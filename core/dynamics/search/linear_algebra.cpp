#include "dynamics/search/linear_algebra.h"

#include <Eigen/SparseLU>

namespace riposte::detail {

struct SparseSolver::Factors {
    Eigen::SparseMatrix<double> matrix;
    /// Where each entry is kept among the matrix's values.
    std::vector<double*> slots;
    Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
};

SparseSolver::SparseSolver() = default;
SparseSolver::~SparseSolver() = default;
SparseSolver::SparseSolver(SparseSolver&&) noexcept = default;
SparseSolver& SparseSolver::operator=(SparseSolver&&) noexcept = default;

bool SparseSolver::factor(int size, std::span<const MatrixEntry> entries) {
    if (!factors_) {
        factors_ = std::make_unique<Factors>();
        std::vector<Eigen::Triplet<double>> pattern;
        pattern.reserve(entries.size());
        for (const MatrixEntry& entry : entries)
            pattern.emplace_back(entry.row, entry.column, 1);
        factors_->matrix.resize(size, size);
        factors_->matrix.setFromTriplets(pattern.begin(), pattern.end());
        for (const MatrixEntry& entry : entries)
            factors_->slots.push_back(&factors_->matrix.coeffRef(entry.row, entry.column));
        factors_->lu.analyzePattern(factors_->matrix);
    }
    factors_->matrix.coeffs().setZero();
    for (std::size_t k = 0; k < entries.size(); ++k)
        *factors_->slots[k] += entries[k].value;
    factors_->lu.factorize(factors_->matrix);
    return factors_->lu.info() == Eigen::Success;
}

std::vector<double> SparseSolver::solve(std::span<const double> right) const {
    const Eigen::VectorXd known = Eigen::VectorXd::Map(right.data(), std::ssize(right));
    const Eigen::VectorXd solution = factors_->lu.solve(known);
    return {solution.begin(), solution.end()};
}

std::vector<double> dampedStep(std::span<const double> jacobian, std::span<const double> residual,
                               double damping) {
    // The augmented system [I J; Jᵀ −damping·I] does not square the condition number.
    const int rows = static_cast<int>(residual.size());
    const int columns = static_cast<int>(jacobian.size()) / rows;
    std::vector<MatrixEntry> entries;
    std::vector<double> right(residual.size() + static_cast<std::size_t>(columns));
    for (int i = 0; i < rows; ++i) {
        entries.push_back({i, i, 1});
        right[static_cast<std::size_t>(i)] = -residual[static_cast<std::size_t>(i)];
    }
    auto value = jacobian.begin();
    for (int j = rows; j < rows + columns; ++j) {
        entries.push_back({j, j, -damping});
        for (int i = 0; i < rows; ++i, ++value) {
            entries.push_back({i, j, *value});
            entries.push_back({j, i, *value});
        }
    }
    SparseSolver solver;
    if (!solver.factor(rows + columns, entries))
        return std::vector<double>(static_cast<std::size_t>(columns));
    const std::vector<double> solution = solver.solve(right);
    return {solution.begin() + rows, solution.end()};
}

} // namespace riposte::detail
