#pragma once

#include <riposte/engine/engine.h>

#include <cstdint>

namespace riposte::numerical {

/// Randomised quasi-Monte Carlo on the unit cube, with a deliberately wide error.
///
/// First come the *ordinary* points: 16 batches of Sobol's sequence, each under its own random
/// digital shift, so that the batches' means are independent and give a standard error. That error
/// misses events too rare to be drawn. So *probes* follow, which lie ever further into the corners
/// of the cube. They have no weight in a mean, and only widen its error.
class QuasiRandom {
public:
    static constexpr std::size_t batches = 16;

    /// `batchSize` is a power of two. `rare` are further numbers from (0, 1) to probe, at which
    /// something happens that few ordinary points may meet.
    QuasiRandom(std::size_t dimensions, std::size_t batchSize, std::span<const double> rare);

    [[nodiscard]] std::size_t batchSize() const { return batchSize_; }
    [[nodiscard]] std::size_t ordinary() const { return batches * batchSize_; }
    [[nodiscard]] std::size_t size() const { return ordinary() + probes_.size(); }
    /// A coordinate of a point, in (0, 1).
    [[nodiscard]] double at(std::size_t point, std::size_t dimension) const;

    /// The mean of a value for each point, under `weights` unless they are empty. The first batch
    /// is left out, so that a caller may use it to choose what to measure. Among N points its error
    /// is
    ///
    ///     8·(standard error) + 4·(largest distance from the mean)/N + Σ chance·|probe − mean|,
    ///
    /// where the largest distance is at least `spread`. It is infinite unless every value is real.
    [[nodiscard]] Bounded mean(std::span<const double> values, std::span<const double> weights,
                               double spread) const;

private:
    struct Probe {
        /// Coordinate d is 1 − `number` if bit d mod 3 of `corner` is set, and otherwise `number`.
        double number = 0;
        unsigned corner = 0;
        /// The probability that it stands for in the error.
        double chance = 0;
    };

    std::size_t dimensions_;
    std::size_t batchSize_;
    /// Binary fractions, point by point and batch by batch.
    std::vector<std::uint32_t> points_;
    std::vector<std::uint32_t> shifts_;
    std::vector<Probe> probes_;
};

} // namespace riposte::numerical
