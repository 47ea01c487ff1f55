#include "recognition/relation.h"

#include "numerics/linear_algebra.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace riposte::recognition {
namespace {

using numerics::DenseMatrix;
using Column = std::vector<double>;

/// The greatest chance of a coincidence that is borne for each coefficient, given all the others.
constexpr double chanceForEach = 2e-3;
/// The same for all together. It falls by `chancePerTerm` with each further one, since there are
/// ever more relations to try.
constexpr double chanceForAll = 1e-3;
constexpr double chancePerTerm = 0.1;
/// The noise is taken to be this many times what the fit leaves of it.
constexpr double noisePerResidual = 3;
/// If no simple numbers fit, it is taken to be this many times more.
constexpr double noiseRise = 5;

double lengthOf(const Column& column) {
    return std::sqrt(std::inner_product(column.begin(), column.end(), column.begin(), 0.0));
}

/// The sum of the columns, each times its weight.
Column combined(const DenseMatrix& matrix, const Column& weights) {
    Column sum(matrix.front().size());
    for (std::size_t j = 0; j < matrix.size(); ++j)
        for (std::size_t i = 0; i < sum.size(); ++i)
            sum[i] += weights[j] * matrix[j][i];
    return sum;
}

class RelationFit {
public:
    RelationFit(std::span<const Monomial> monomials, std::span<const Observation> observations)
        : rows_(static_cast<double>(observations.size())),
          values_(monomials.size(), Column(observations.size())), byY_(values_) {
        for (std::size_t i = 0; i < observations.size(); ++i)
            for (std::size_t j = 0; j < monomials.size(); ++j) {
                const auto& [symbols, y] = observations[i];
                const int degree = monomials[j].degree;
                const double product = productOf(symbols, monomials[j].powers);
                values_[j][i] = product * (degree == 0 ? 1 : degree == 1 ? y : y * y);
                byY_[j][i] = product * (degree == 2 ? 2 * y : degree);
            }
    }

    std::optional<std::vector<Ratio>> run(Noise noise) {
        // The plain fit is cheap, and few relations come near enough to be worth a weighted one.
        constexpr double nearMiss = 30;
        Column coefficients = numerics::nullVectorOf(values_);
        if (!(misfit(coefficients) <= nearMiss * noise.most))
            return {};
        coefficients = numerics::nullVectorOf(inUnitsOfY(coefficients));
        const double residual = misfit(coefficients);
        if (!(residual <= noise.most))
            return {};
        const std::size_t pivot = pivotOf(coefficients);
        const DenseMatrix matrix = inUnitsOfY(coefficients, std::abs(coefficients[pivot]));
        // The least noise goes first, since it can tell longer numbers apart.
        for (double assumed = std::max(noisePerResidual * residual, noise.least);;
             assumed *= noiseRise) {
            auto ratios = rounded(matrix, pivot, std::min(assumed, noise.most));
            if (ratios || assumed >= noise.most || assumed == 0)
                return ratios;
        }
    }

private:
    /// A residual over the sum's slope in y is the error in y. That slope may pass through zero.
    [[nodiscard]] DenseMatrix inUnitsOfY(const Column& coefficients, double factor = 1) const {
        constexpr double leastSlope = 1e-2;
        Column slopes = combined(byY_, coefficients);
        std::ranges::transform(slopes, slopes.begin(),
                               [&](double x) { return std::abs(x) / factor; });
        const double least = leastSlope * std::reduce(slopes.begin(), slopes.end()) / rows_;
        DenseMatrix matrix = values_;
        for (Column& column : matrix)
            for (std::size_t i = 0; i < column.size(); ++i)
                column[i] /= std::max(slopes[i], least);
        return matrix;
    }

    [[nodiscard]] double misfit(const Column& coefficients) const {
        return lengthOf(combined(inUnitsOfY(coefficients), coefficients)) / std::sqrt(rows_);
    }

    /// The weightiest term with y in it, whose coefficient is taken as 1.
    [[nodiscard]] std::size_t pivotOf(Column coefficients) const {
        for (std::size_t j = 0; j < byY_.size(); ++j)
            coefficients[j] = std::abs(coefficients[j]) * lengthOf(byY_[j]);
        return static_cast<std::size_t>(std::ranges::max_element(coefficients) -
                                        coefficients.begin());
    }

    [[nodiscard]] std::optional<std::vector<Ratio>> rounded(const DenseMatrix& matrix,
                                                            std::size_t pivot, double noise) const {
        const double length = noise * std::sqrt(rows_);
        std::vector<Ratio> ratios(matrix.size());
        ratios[pivot] = {1, 1};
        Column known(matrix.size());
        known[pivot] = 1;
        std::vector<std::size_t> open(matrix.size());
        std::iota(open.begin(), open.end(), 0);
        std::erase(open, pivot);
        double chance = 1, allowed = chanceForAll / chancePerTerm;
        while (!open.empty()) {
            // The fit is to the known terms, so the open coefficients are minus its solution.
            DenseMatrix system(open.size() + 1, combined(matrix, known));
            for (std::size_t k = 0; k < open.size(); ++k)
                system[k] = matrix[open[k]];
            const auto [solution, sensitivities] = numerics::leastSquares(system);

            // The coefficient whose simplest value is least likely to be a coincidence.
            std::size_t column = pivot;
            Ratio value;
            double least = 0;
            for (std::size_t k = 0; k < open.size(); ++k) {
                const double error = length * sensitivities[k];
                if (const std::optional<Ratio> simplest = simplestWithin(-solution[k], error);
                    simplest && (column == pivot || simplest->density() * error < least)) {
                    column = open[k];
                    value = *simplest;
                    least = value.density() * error;
                }
            }
            if (column == pivot ||
                (value.numerator != 0 &&
                 value.density() * length / lengthOf(matrix[column]) > chanceForEach))
                return {};
            chance *= std::min(1.0, least);
            allowed *= chancePerTerm;
            ratios[column] = value;
            known[column] = value.value();
            std::erase(open, column);
        }
        if (chance > allowed || !(misfit(known) <= noise))
            return {};
        return ratios;
    }

    double rows_;
    /// Each monomial at each observation, and its derivative by y.
    DenseMatrix values_;
    DenseMatrix byY_;
};

} // namespace

std::optional<std::vector<Ratio>> findRelation(std::span<const Monomial> monomials,
                                               std::span<const Observation> observations,
                                               Noise noise) {
    if (std::ssize(observations) < std::ssize(monomials))
        return {};
    return RelationFit(monomials, observations).run(noise);
}

} // namespace riposte::recognition
