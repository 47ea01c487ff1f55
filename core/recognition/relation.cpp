#include "recognition/relation.h"

#include <Eigen/QR>

#include <cmath>

namespace riposte::recognition {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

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
/// In a column of length 1, less than this is rounding.
constexpr double negligible = 1e-15;

/// The R of a QR factorisation. It is never quite singular.
MatrixXd triangleOf(const MatrixXd& matrix) {
    MatrixXd r = Eigen::HouseholderQR<MatrixXd>(matrix).matrixQR().topRows(matrix.cols());
    for (Index i = 0; i < r.cols(); ++i) {
        r.col(i).tail(r.rows() - i - 1).setZero();
        r(i, i) = std::abs(r(i, i)) < negligible ? negligible : r(i, i);
    }
    return r;
}

/// The singular vector of the least singular value, by inverse iteration.
VectorXd nullVectorOf(const MatrixXd& matrix) {
    constexpr int steps = 3;
    const VectorXd lengths = matrix.colwise().norm().transpose().cwiseMax(negligible);
    const MatrixXd r = triangleOf(matrix * lengths.cwiseInverse().asDiagonal());
    VectorXd vector = r.triangularView<Eigen::Upper>().solve(VectorXd::Ones(r.cols())).normalized();
    for (int step = 0; step < steps; ++step) {
        r.transpose().triangularView<Eigen::Lower>().solveInPlace(vector);
        r.triangularView<Eigen::Upper>().solveInPlace(vector);
        vector.normalize();
    }
    return vector.cwiseQuotient(lengths);
}

class RelationFit {
public:
    RelationFit(std::span<const Monomial> monomials, std::span<const Observation> observations)
        : monomials_(monomials), values_(std::ssize(observations), std::ssize(monomials)),
          byY_(values_.rows(), values_.cols()) {
        for (Index i = 0; i < values_.rows(); ++i)
            for (Index j = 0; j < values_.cols(); ++j) {
                const auto& [symbols, y] = observations[static_cast<std::size_t>(i)];
                const int degree = monomialAt(j).degree;
                const double product = productOf(symbols, monomialAt(j).powers);
                values_(i, j) = product * (degree == 0 ? 1 : degree == 1 ? y : y * y);
                byY_(i, j) = product * (degree == 2 ? 2 * y : degree);
            }
    }

    std::optional<std::vector<Ratio>> run(Noise noise) {
        // The plain fit is cheap, and few relations come near enough to be worth a weighted one.
        constexpr double nearMiss = 30;
        VectorXd coefficients = nullVectorOf(values_);
        if (!(misfit(coefficients) <= nearMiss * noise.most))
            return {};
        coefficients = nullVectorOf(inUnitsOfY(coefficients));
        const double residual = misfit(coefficients);
        if (!(residual <= noise.most))
            return {};
        const Index pivot = pivotOf(coefficients);
        const MatrixXd matrix = inUnitsOfY(coefficients / coefficients[pivot]);
        // The least noise goes first, since it can tell longer numbers apart.
        for (double assumed = std::max(noisePerResidual * residual, noise.least);;
             assumed *= noiseRise) {
            auto ratios = rounded(matrix, pivot, std::min(assumed, noise.most));
            if (ratios || assumed >= noise.most || assumed == 0)
                return ratios;
        }
    }

private:
    [[nodiscard]] const Monomial& monomialAt(Index j) const {
        return monomials_[static_cast<std::size_t>(j)];
    }

    /// A residual over the sum's slope in y is the error in y. That slope may pass through zero.
    [[nodiscard]] MatrixXd inUnitsOfY(const VectorXd& coefficients) const {
        constexpr double leastSlope = 1e-2;
        const VectorXd slopes = (byY_ * coefficients).cwiseAbs();
        return slopes.cwiseMax(leastSlope * slopes.mean()).cwiseInverse().asDiagonal() * values_;
    }

    [[nodiscard]] double misfit(const VectorXd& coefficients) const {
        return inUnitsOfY(coefficients).lazyProduct(coefficients).norm() /
               std::sqrt(static_cast<double>(values_.rows()));
    }

    /// The weightiest term with y in it, whose coefficient is taken as 1.
    [[nodiscard]] Index pivotOf(const VectorXd& coefficients) const {
        Index pivot = 0;
        byY_.colwise().norm().transpose().cwiseProduct(coefficients.cwiseAbs()).maxCoeff(&pivot);
        return pivot;
    }

    [[nodiscard]] std::optional<std::vector<Ratio>> rounded(const MatrixXd& matrix, Index pivot,
                                                            double noise) const {
        const double length = noise * std::sqrt(static_cast<double>(matrix.rows()));
        std::vector<Ratio> ratios(monomials_.size());
        ratios[static_cast<std::size_t>(pivot)] = {1, 1};
        VectorXd known = VectorXd::Unit(matrix.cols(), pivot);
        std::vector<Index> open;
        for (Index j = 0; j < matrix.cols(); ++j)
            if (j != pivot)
                open.push_back(j);
        double chance = 1, allowed = chanceForAll / chancePerTerm;
        while (!open.empty()) {
            const Index count = std::ssize(open);
            MatrixXd system(matrix.rows(), count + 1);
            for (Index k = 0; k < count; ++k)
                system.col(k) = matrix.col(open[static_cast<std::size_t>(k)]);
            system.col(count) = -matrix * known;
            const MatrixXd r = triangleOf(system);
            const MatrixXd inverse = r.topLeftCorner(count, count)
                                         .triangularView<Eigen::Upper>()
                                         .solve(MatrixXd::Identity(count, count));
            const VectorXd solution = inverse * r.col(count).head(count);
            const VectorXd errors = length * inverse.rowwise().norm();

            // The coefficient whose simplest value is least likely to be a coincidence.
            Index chosen = -1;
            Ratio value;
            for (Index k = 0; k < count; ++k)
                if (const std::optional<Ratio> simplest = simplestWithin(solution[k], errors[k]))
                    if (chosen < 0 ||
                        simplest->density() * errors[k] < value.density() * errors[chosen]) {
                        chosen = k;
                        value = *simplest;
                    }
            if (chosen < 0)
                return {};
            const Index column = open[static_cast<std::size_t>(chosen)];
            if (value.numerator != 0 &&
                value.density() * length / matrix.col(column).norm() > chanceForEach)
                return {};
            chance *= std::min(1.0, value.density() * errors[chosen]);
            allowed *= chancePerTerm;
            ratios[static_cast<std::size_t>(column)] = value;
            known[column] = value.value();
            open.erase(open.begin() + chosen);
        }
        if (chance > allowed || !(misfit(known) <= noise))
            return {};
        return ratios;
    }

    std::span<const Monomial> monomials_;
    /// Each monomial at each observation, and its derivative by y.
    MatrixXd values_;
    MatrixXd byY_;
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
