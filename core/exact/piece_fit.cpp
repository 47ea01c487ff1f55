#include "exact/piece_fit.h"

#include "exact/exact_engine.h"
#include "model/tolerance.h"
#include "numerics/linear_algebra.h"

#include <riposte/model/scale.h>

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace riposte::detail {
namespace {

/// A step must leave at most this share of the squared residual, or the fit has stalled.
constexpr double leastProgress = 0.9;
/// Levenberg-Marquardt dampings, from Newton's step to a short one downhill.
constexpr std::array<double, 6> dampings{1e-14, 1e-6, 1e-3, 1e-1, 1e0, 1e1};

double squaredLength(const std::vector<double>& x) {
    return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

/// The unknowns are changes to the start, in units of the scales: for each piece its height and
/// slope, and for each but the last its cut.
class PieceProblem {
public:
    PieceProblem(const Search& search, const Strategies& start, Interval probes, bool keepAtoms)
        : search_(search), game_(gameOf(search)), start_(start), probes_(probes),
          keepAtoms_(keepAtoms) {}

    [[nodiscard]] std::size_t unknowns() const {
        std::size_t count = 0;
        for (const Strategy& strategy : start_)
            count += 3 * strategy.pieces.size() - 1;
        return count;
    }

    /// Empty if the cuts are out of order.
    [[nodiscard]] std::optional<Strategies> strategiesAt(const std::vector<double>& x) const {
        Strategies strategies = start_;
        auto next = x.begin();
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            const Scale scale = scaleOf(game_, seat);
            std::vector<Piece>& pieces = strategies[seat].pieces;
            double from = pieces.front().from;
            for (Piece& piece : pieces) {
                const double lift = *next++ * scale.actions;
                const double tilt = *next++ * scale.actions / scale.types;
                piece.intercept += lift;
                if (piece.slope != 0 || !keepAtoms_) {
                    piece.slope += tilt;
                    piece.intercept -= tilt * (piece.from + piece.to) / 2;
                }
                piece.to += &piece == &pieces.back() ? 0 : *next++ * scale.types;
                piece.from = std::exchange(from, piece.to);
                if (!(piece.to > piece.from + scale.typeRounding))
                    return {};
            }
        }
        return strategies;
    }

    /// Empty where it is not defined.
    [[nodiscard]] std::vector<double> residualAt(const std::vector<double>& x) const {
        search_.check();
        const std::optional<Strategies> strategies = strategiesAt(x);
        std::vector<double> residual;
        for (std::size_t seat = 0; strategies && seat < strategies->size(); ++seat) {
            const Strategy& own = (*strategies)[seat];
            const ExpectedPayoff payoff(game_, seat, opponentOf(*strategies, seat));
            const Response response = payoff.respond(own);
            if (response.unbounded)
                return {};
            if (response.strategy != own) {
                compare(seat, own, response.strategy, residual);
                continue;
            }
            // The tie rule returns a strategy unchanged if it is nearly best, so the residual would
            // be zero too soon. The response to break ties towards a distant strategy shows the
            // last digits. It also moves indifferent types a long way, and those are ignored.
            const std::size_t first = residual.size();
            const double far = own.actions().hi + scaleOf(game_, seat).actions;
            compare(seat, own, payoff.respond(Strategy::linear(own.types(), 0, far)).strategy,
                    residual);
            for (std::size_t i = first; i < residual.size(); ++i)
                residual[i] = std::abs(residual[i]) <= tolerance::convergence ? residual[i] : 0;
        }
        return residual;
    }

private:
    void compare(std::size_t seat, const Strategy& own, const Strategy& response,
                 std::vector<double>& residual) const {
        const Scale scale = scaleOf(game_, seat);
        const Prior& prior = game_.player(seat).prior;
        for (const Piece& piece : own.pieces) {
            const Interval ranks{prior.cdf(piece.from), prior.cdf(piece.to)};
            for (const double share : {probes_.lo, probes_.hi}) {
                const double type = prior.quantile(ranks.lo + share * ranks.width());
                residual.push_back(
                    ranks.width() > 0 ? (response.at(type) - piece.at(type)) / scale.actions : 0);
            }
            if (&piece == &own.pieces.back())
                break;
            const Piece& following = *(&piece + 1);
            const double height = std::abs(following.at(piece.to) - piece.at(piece.to));
            residual.push_back(cutError(piece.to, height, response) / scale.types);
        }
    }

    /// The signed distance to the response's nearest cut that jumps at least half as high, or else
    /// to any.
    static double cutError(double cut, double height, const Strategy& response) {
        for (const double least : {height / 2, 0.0}) {
            double error = infinity;
            for (std::size_t k = 1; k < response.pieces.size(); ++k) {
                const double type = response.pieces[k].from;
                if (std::abs(type - cut) < std::abs(error) &&
                    std::abs(response.pieces[k].at(type) - response.pieces[k - 1].at(type)) >=
                        least)
                    error = type - cut;
            }
            if (std::isfinite(error))
                return error;
        }
        return 0;
    }

    const Search& search_;
    const Game& game_;
    const Strategies& start_;
    Interval probes_;
    bool keepAtoms_;
};

/// By one-sided differences. The residual jumps where a tie begins, so a difference that is far
/// steeper than the scales allow is taken on the other side.
std::vector<double> jacobianAt(const PieceProblem& problem, std::vector<double> x,
                               const std::vector<double>& residual) {
    constexpr double steepest = 1e3;
    std::vector<double> jacobian;
    for (double& unknown : x) {
        const double at = unknown;
        std::vector<double> column(residual.size());
        for (const double step : {tolerance::difference, -tolerance::difference}) {
            unknown = at + step;
            std::vector<double> moved = problem.residualAt(x);
            for (std::size_t i = 0; i < moved.size(); ++i)
                moved[i] = (moved[i] - residual[i]) / step;
            if (!moved.empty() && squaredLength(moved) < steepest * steepest) {
                column = std::move(moved);
                break;
            }
        }
        unknown = at;
        jacobian.insert(jacobian.end(), column.begin(), column.end());
    }
    return jacobian;
}

} // namespace

std::optional<Strategies> fitPieces(const Search& search, const Strategies& start, Interval probes,
                                    bool keepAtoms) {
    constexpr int mostSteps = 20;
    const PieceProblem problem(search, start, probes, keepAtoms);
    std::vector<double> x(problem.unknowns());
    std::vector<double> residual = problem.residualAt(x);
    if (residual.empty())
        return {};
    bool improved = true;
    for (int step = 0; step < mostSteps && improved && squaredLength(residual) > 0; ++step) {
        const std::vector<double> jacobian = jacobianAt(problem, x, residual);
        improved = false;
        for (const double damping : dampings) {
            std::vector<double> moved = numerics::dampedStep(jacobian, residual, damping);
            std::transform(moved.begin(), moved.end(), x.begin(), moved.begin(), std::plus());
            std::vector<double> left = problem.residualAt(moved);
            improved =
                !left.empty() && squaredLength(left) < leastProgress * squaredLength(residual);
            if (improved) {
                x = std::move(moved);
                residual = std::move(left);
                break;
            }
        }
    }
    return std::sqrt(squaredLength(residual)) <= tolerance::difference ? problem.strategiesAt(x)
                                                                       : std::nullopt;
}

} // namespace riposte::detail
