#pragma once

#include <cstddef>
#include <vector>

namespace riposte::numerics {

/// LU factors, with row pivoting, of a square matrix whose entries lie near its diagonal. Eigen has
/// no banded solver, and its general sparse one is ten times slower on these.
class BandSolver {
public:
    /// A matrix of zeros. Entries may lie up to `reach` columns to either side of the diagonal, so
    /// a reach of `size` makes it dense.
    void reset(std::size_t size, std::size_t reach);
    /// Different rows may be added to at the same time.
    void add(std::size_t row, std::size_t column, double value);

    /// False if the matrix is singular.
    bool factor();
    [[nodiscard]] std::vector<double> solve(std::vector<double> right) const;

private:
    [[nodiscard]] std::size_t indexOf(std::size_t row, std::size_t column) const {
        return row * stride_ + offset_ + column;
    }

    std::size_t size_ = 0;
    std::size_t reach_ = 0;
    std::size_t stride_ = 0;
    std::size_t offset_ = 0;
    std::vector<double> entries_;
    /// Each row's first entry, one past its last, and one past each column's.
    std::vector<std::size_t> rowStarts_;
    std::vector<std::size_t> rowEnds_;
    std::vector<std::size_t> columnEnds_;
    std::vector<std::size_t> pivots_;
};

} // namespace riposte::numerics
