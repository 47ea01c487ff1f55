#include "numerics/anderson.h"

#include "numerics/band_solver.h"

namespace riposte::numerics {
namespace {

/// Older points than this describe the map somewhere else.
constexpr std::size_t rememberedPoints = 8;
/// Of each diagonal entry: keeps the normal equations solvable when past steps are in line.
constexpr double ridge = 1e-11;

} // namespace

std::vector<double> Anderson::next(const std::vector<double>& point,
                                   const std::vector<double>& step) {
    const std::size_t count = past_.size();
    BandSolver normal;
    normal.reset(count, count);
    std::vector<double> shares(count);
    for (std::size_t p = 0; p < count; ++p) {
        for (std::size_t q = 0; q < count; ++q) {
            double sum = 0;
            for (std::size_t i = 0; i < step.size(); ++i)
                sum += (step[i] - past_[p].step[i]) * (step[i] - past_[q].step[i]);
            normal.add(p, q, p == q ? sum * (1 + ridge) : sum);
        }
        for (std::size_t i = 0; i < step.size(); ++i)
            shares[p] += (step[i] - past_[p].step[i]) * step[i];
    }
    shares = normal.factor() ? normal.solve(shares) : std::vector<double>(count);

    std::vector<double> result(point.size());
    for (std::size_t i = 0; i < point.size(); ++i) {
        const double here = point[i] + damping_ * step[i];
        result[i] = here;
        for (std::size_t p = 0; p < count; ++p)
            result[i] += shares[p] * (past_[p].point[i] + damping_ * past_[p].step[i] - here);
    }
    if (count == rememberedPoints)
        past_.pop_front();
    past_.push_back({point, step});
    return result;
}

} // namespace riposte::numerics
