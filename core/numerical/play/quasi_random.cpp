#include "numerical/play/quasi_random.h"

#include "engine/pointwise.h"

#include <boost/random/sobol.hpp>

#include <array>
#include <cmath>

namespace riposte::numerical {
namespace {

/// Student's t with 14 degrees of freedom passes this about once in a million.
constexpr double standardErrors = 8;
/// An event that is expected this many times is missed by independent points with probability e^−4,
/// or 2%.
constexpr double unseenPoints = 4;
/// The probes' distances from the faces of the cube, as shares of 1/(points·dimensions), which is
/// about the least that an ordinary point has.
constexpr std::array depths{1.0, 1e-1, 1e-2, 1e-4, 1e-7, 1e-11};
constexpr unsigned corners = 8;

} // namespace

QuasiRandom::QuasiRandom(std::size_t dimensions, std::size_t batchSize,
                         std::span<const double> rare)
    : dimensions_(dimensions), batchSize_(batchSize), points_(dimensions * batchSize),
      shifts_(dimensions * batches) {
    // Boost's sequence leaves out the first point, which is the origin.
    boost::random::sobol_engine<std::uint32_t, 32> sobol(dimensions);
    sobol.generate(points_.begin() + static_cast<std::ptrdiff_t>(dimensions), points_.end());
    for (std::size_t i = 0; i < shifts_.size(); ++i)
        shifts_[i] = static_cast<std::uint32_t>(std::ldexp(uniformDraw(batchSize, i), 32));

    const double each = 1 / static_cast<double>(ordinary());
    double beyond = unseenPoints;
    for (const double depth : depths) {
        const double number = std::max(depth * each / static_cast<double>(dimensions), 1e-16);
        for (unsigned corner = 0; corner < corners; ++corner)
            probes_.push_back({number, corner, beyond * each / 2});
        beyond = depth;
    }
    for (const double number : rare)
        probes_.push_back({number, 0, unseenPoints * each / static_cast<double>(rare.size())});
}

double QuasiRandom::at(std::size_t point, std::size_t dimension) const {
    if (point >= ordinary()) {
        const Probe& probe = probes_[point - ordinary()];
        return (probe.corner >> dimension % 3 & 1U) != 0 ? 1 - probe.number : probe.number;
    }
    const std::uint32_t bits = points_[point % batchSize_ * dimensions_ + dimension] ^
                               shifts_[point / batchSize_ * dimensions_ + dimension];
    return (bits + 0.5) * 0x1p-32;
}

Bounded QuasiRandom::mean(std::span<const double> values, std::span<const double> weights,
                          double spread) const {
    const auto weightOf = [&](std::size_t i) { return weights.empty() ? 1 : weights[i]; };
    std::array<double, batches> sums{}, masses{};
    double sum = 0, mass = 0, heaviest = 0;
    Interval range{infinity, -infinity};
    for (std::size_t batch = 1; batch < batches; ++batch) {
        for (std::size_t i = batch * batchSize_; i < (batch + 1) * batchSize_; ++i)
            if (const double weight = weightOf(i); weight > 0) {
                sums[batch] += weight * values[i];
                masses[batch] += weight;
                heaviest = std::max(heaviest, weight);
                range = {std::min(range.lo, values[i]), std::max(range.hi, values[i])};
            }
        sum += sums[batch];
        mass += masses[batch];
    }
    const double centre = sum / mass;

    constexpr auto counted = static_cast<double>(batches - 1);
    double squares = 0;
    for (std::size_t batch = 1; batch < batches; ++batch)
        squares += std::pow((sums[batch] - centre * masses[batch]) / mass, 2);
    double error =
        standardErrors * std::sqrt(squares * counted / (counted - 1)) +
        unseenPoints * heaviest / mass * std::max({spread, range.hi - centre, centre - range.lo});
    const double usualWeight = mass / (counted * static_cast<double>(batchSize_));
    for (std::size_t i = ordinary(); i < size(); ++i)
        if (weightOf(i) > 0)
            error += probes_[i - ordinary()].chance * weightOf(i) / usualWeight *
                     std::abs(values[i] - centre);
    // A floor, so that rounding and the error of quadrature raise no objection.
    constexpr double slight = 1e-8;
    error += slight * std::abs(centre);
    // With an effective sample size of 16 or less, the standard error is not trusted.
    const bool known = std::isfinite(error) && unseenPoints * unseenPoints * heaviest < mass;
    return {centre, known ? error : +infinity};
}

} // namespace riposte::numerical
