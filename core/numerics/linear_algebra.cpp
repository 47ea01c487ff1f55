#include "numerics/linear_algebra.h"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <Eigen/SparseLU>

namespace riposte::numerics {
namespace {

using Eigen::MatrixXd, Eigen::VectorXd;

/// In a column of length 1, less than this is rounding.
constexpr double negligibleEntry = 1e-15;

Eigen::Map<const VectorXd> viewOf(std::span<const double> numbers) {
    return {numbers.data(), std::ssize(numbers)};
}

MatrixXd matrixOf(const DenseMatrix& columns) {
    MatrixXd matrix(std::ssize(columns.front()), std::ssize(columns));
    for (Eigen::Index j = 0; j < matrix.cols(); ++j)
        matrix.col(j) = viewOf(columns[static_cast<std::size_t>(j)]);
    return matrix;
}

/// The R of a QR factorisation, with its diagonal kept off zero.
MatrixXd triangleOf(const MatrixXd& matrix) {
    MatrixXd r = Eigen::HouseholderQR<MatrixXd>(matrix).matrixQR().topRows(matrix.cols());
    for (Eigen::Index i = 0; i < r.cols(); ++i) {
        r.col(i).tail(r.rows() - i - 1).setZero();
        r(i, i) = std::abs(r(i, i)) < negligibleEntry ? negligibleEntry : r(i, i);
    }
    return r;
}

/// The entries' places, then some fixed entries. A dense row would fill the factors, so it becomes
/// a chain of short rows that pass a running sum along in new unknowns, which `size` grows by.
std::vector<Eigen::Triplet<double>> withDenseRowsChained(int& size,
                                                         std::span<const MatrixEntry> entries) {
    // A row is dense past this many entries, and each link of its chain then holds so many.
    constexpr int dense = 64;
    constexpr int link = 8;
    struct Row {
        int length = 0;
        int placed = 0;
        int current = 0;
    };
    std::vector<Row> rows(static_cast<std::size_t>(size));
    for (const MatrixEntry& entry : entries)
        ++rows[static_cast<std::size_t>(entry.row)].length;
    std::vector<Eigen::Triplet<double>> pattern, chains;
    pattern.reserve(entries.size());
    for (const MatrixEntry& entry : entries) {
        Row& row = rows[static_cast<std::size_t>(entry.row)];
        if (row.placed == 0) {
            row.current = entry.row;
        } else if (row.length > dense && row.placed % link == 0) {
            chains.emplace_back(row.current, size, 1);
            chains.emplace_back(size, size, -1);
            row.current = size++;
        }
        ++row.placed;
        pattern.emplace_back(row.current, entry.column, 0);
    }
    pattern.insert(pattern.end(), chains.begin(), chains.end());
    return pattern;
}

} // namespace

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
        Eigen::SparseMatrix<double>& matrix = factors_->matrix;
        const std::vector<Eigen::Triplet<double>> pattern = withDenseRowsChained(size, entries);
        matrix.resize(size, size);
        matrix.setFromTriplets(pattern.begin(), pattern.end());
        for (std::size_t k = 0; k < entries.size(); ++k)
            factors_->slots.push_back(&matrix.coeffRef(pattern[k].row(), pattern[k].col()));
        factors_->lu.analyzePattern(matrix);
    }
    for (double* slot : factors_->slots)
        *slot = 0;
    for (std::size_t k = 0; k < entries.size(); ++k)
        *factors_->slots[k] += entries[k].value;
    factors_->lu.factorize(factors_->matrix);
    return factors_->lu.info() == Eigen::Success;
}

std::vector<double> SparseSolver::solve(std::span<const double> right) const {
    Eigen::VectorXd known = Eigen::VectorXd::Zero(factors_->matrix.rows());
    std::copy(right.begin(), right.end(), known.begin());
    const Eigen::VectorXd solution = factors_->lu.solve(known);
    return {solution.begin(), solution.begin() + std::ssize(right)};
}

std::vector<double> nullVectorOf(const DenseMatrix& matrix) {
    // Inverse iteration. Where a null vector exists, each step gains many digits.
    constexpr int steps = 3;
    const MatrixXd whole = matrixOf(matrix);
    const VectorXd lengths = whole.colwise().norm().transpose().cwiseMax(negligibleEntry);
    const MatrixXd r = triangleOf(whole * lengths.cwiseInverse().asDiagonal());
    VectorXd vector = r.triangularView<Eigen::Upper>().solve(VectorXd::Ones(r.cols())).normalized();
    for (int step = 0; step < steps; ++step) {
        r.transpose().triangularView<Eigen::Lower>().solveInPlace(vector);
        r.triangularView<Eigen::Upper>().solveInPlace(vector);
        vector.normalize();
    }
    vector.array() /= lengths.array();
    return {vector.begin(), vector.end()};
}

LeastSquares leastSquares(const DenseMatrix& system) {
    const Eigen::Index count = std::ssize(system) - 1;
    const MatrixXd r = triangleOf(matrixOf(system));
    const MatrixXd inverse = r.topLeftCorner(count, count)
                                 .triangularView<Eigen::Upper>()
                                 .solve(MatrixXd::Identity(count, count));
    const VectorXd solution = inverse * r.col(count).head(count), norms = inverse.rowwise().norm();
    return {{solution.begin(), solution.end()}, {norms.begin(), norms.end()}};
}

void diagonalise(std::span<double> diagonal, std::span<double> beside) {
    using Small =
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, mostTridiagonal, mostTridiagonal>;
    Eigen::SelfAdjointEigenSolver<Small> solver;
    solver.computeFromTridiagonal(viewOf(diagonal), viewOf(beside.first(diagonal.size() - 1)));
    std::copy_n(solver.eigenvalues().begin(), diagonal.size(), diagonal.begin());
    std::copy_n(solver.eigenvectors().row(0).begin(), diagonal.size(), beside.begin());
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

} // namespace riposte::numerics
