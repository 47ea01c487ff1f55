#pragma once

#include "numerical/integration/conduct.h"

// The number N(y) of other players above a level y. They are independent, so with n players of a
// role who are each above y with probability q, N has the generating function
//
//     ∏ over roles of (1 − q + q·x)^n.
//
// Ties are broken by uniform draws. Given the own draw d, a tied player is above with probability 1
// − d, so the result is a polynomial in d, which a Gauss–Legendre rule integrates.
namespace riposte::numerical::integration {

/// A positive probability never underflows to zero, so that an action which it closes stays closed.
inline constexpr double leastChance = 1e-290;

inline double toPower(double base, std::size_t exponent) {
    double result = 1;
    for (; exponent > 0; exponent /= 2, base *= base) {
        // The square would be near the subnormal numbers, whose arithmetic is very slow.
        if (base < 1e-145)
            return base > 0 ? std::max(exponent == 1 ? result * base : 0, leastChance) : 0;
        result *= exponent % 2 == 1 ? base : 1;
    }
    return std::max(result, leastChance);
}

/// A level, with where one player of each role stands against it.
struct Level { // NOLINT(bugprone-exception-escape)
    double height = 0;
    Few<Chances, 4> chances;

    [[nodiscard]] bool tied() const {
        return std::ranges::any_of(chances, [](const Chances& each) { return each.at > 0; });
    }
};

/// Where a line is drawn through the players who are tied on a level.
enum class Cut { Under, Lottery, Over };

/// The event N < `most`, at one level.
struct CountBound {
    const Level* level = nullptr;
    Cut cut = Cut::Over;
    std::size_t most = 1;
};

class Counts {
public:
    explicit Counts(const std::vector<Conduct>& rivals);

    [[nodiscard]] std::size_t total() const { return total_; }
    /// The chances that 0, 1, ..., `size` − 1 players are above one who stands on the level.
    [[nodiscard]] Points ranks(const Level& level, std::size_t size) const;
    /// The probability that every bound holds. At most one may be a lottery. Equivalent sets of
    /// bounds give identical results, so that their difference is exactly zero.
    [[nodiscard]] double chanceOf(std::span<const CountBound> given) const;

private:
    [[nodiscard]] double chanceOfNone(const CountBound& line, double draw) const;
    [[nodiscard]] double chanceGiven(std::span<const CountBound> bounds, double draw) const;
    [[nodiscard]] double chanceOfSeveral(std::span<const CountBound> bounds, std::size_t first,
                                         double draw) const;
    /// The chances of each count under `size` between the lines, with nobody above the ceiling.
    void countsBetween(const CountBound* ceiling, const CountBound& floor, double draw,
                       Points& counts) const;

    /// The number of players of each role.
    Few<std::size_t, 4> players_;
    std::size_t total_ = 0;
};

} // namespace riposte::numerical::integration
