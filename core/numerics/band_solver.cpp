#include "numerics/band_solver.h"

#include <algorithm>
#include <cmath>

namespace riposte::numerics {

void BandSolver::reset(std::size_t size, std::size_t reach) {
    size_ = size;
    reach_ = std::min(reach, size);
    // Exchanging rows can double the reach to the right.
    const bool dense = 3 * reach_ >= size;
    stride_ = dense ? size : 3 * reach_;
    offset_ = dense ? 0 : reach_;
    entries_.assign(size * (stride_ + 1) + offset_, 0);
    rowStarts_.assign(size, size - 1);
    rowEnds_.assign(size, 0);
    columnEnds_.assign(size, 0);
    pivots_.resize(size);
}

void BandSolver::add(std::size_t row, std::size_t column, double value) {
    if (value == 0)
        return;
    entries_[indexOf(row, column)] += value;
    rowEnds_[row] = std::max(rowEnds_[row], column + 1);
    rowStarts_[row] = std::min(rowStarts_[row], column);
}

bool BandSolver::factor() {
    for (std::size_t row = 0; row < size_; ++row)
        columnEnds_[rowStarts_[row]] = row + 1;
    std::size_t lastRow = 0;
    for (std::size_t k = 0; k < size_; ++k) {
        lastRow = columnEnds_[k] = std::max({lastRow, columnEnds_[k], k + 1});
        std::size_t pivot = k;
        for (std::size_t row = k + 1; row < lastRow; ++row)
            if (std::abs(entries_[indexOf(row, k)]) > std::abs(entries_[indexOf(pivot, k)]))
                pivot = row;
        if (!std::isnormal(entries_[indexOf(pivot, k)]))
            return false;
        pivots_[k] = pivot;
        double* const top = &entries_[indexOf(k, k)];
        if (pivot != k) {
            std::swap_ranges(top, top + (std::max(rowEnds_[k], rowEnds_[pivot]) - k),
                             &entries_[indexOf(pivot, k)]);
            std::swap(rowEnds_[k], rowEnds_[pivot]);
        }
        const std::size_t length = rowEnds_[k] - k;
        for (std::size_t row = k + 1; row < lastRow; ++row) {
            double* const below = &entries_[indexOf(row, k)];
            if (*below == 0)
                continue;
            const double multiple = *below /= *top;
            for (std::size_t i = 1; i < length; ++i)
                below[i] -= multiple * top[i];
            rowEnds_[row] = std::max(rowEnds_[row], rowEnds_[k]);
        }
    }
    return true;
}

std::vector<double> BandSolver::solve(std::vector<double> right) const {
    for (std::size_t k = 0; k < size_; ++k) {
        std::swap(right[k], right[pivots_[k]]);
        for (std::size_t row = k + 1; row < columnEnds_[k]; ++row)
            right[row] -= entries_[indexOf(row, k)] * right[k];
    }
    for (std::size_t k = size_; k-- > 0;) {
        for (std::size_t column = k + 1; column < rowEnds_[k]; ++column)
            right[k] -= entries_[indexOf(k, column)] * right[column];
        right[k] /= entries_[indexOf(k, k)];
    }
    return right;
}

} // namespace riposte::numerics
