#pragma once

#include "dynamics/search/search.h"

#include <stdexcept>

namespace riposte::detail {

/// One level of the schedule that every refining method follows. Its mesh size h is about the most
/// probability in one cell. The schemes are of the second order, so halving h from level to level
/// divides the error by four, and the changes between levels estimate it.
struct Level {
    /// Where the allowance is under the default aim of the search.
    static constexpr double usualSize = 1.0 / 256;

    double size = 1;
    /// The size at which the method is expected to stop. It goes on if ε needs that.
    double lastSize = usualSize;

    /// The regret allowed within a cell, as a share of the payoff scale. A type that is off by h of
    /// the actions loses about h² of that scale, and a cell's worst type is off by a tenth of that.
    [[nodiscard]] double allowance() const { return 0.01 * size * size; }
    /// The barrier μ = h⁵, which soon falls far below the allowance. Under 1e-14 it would be lost
    /// in the rounding of the masses.
    [[nodiscard]] double barrier() const;
    /// The error at this level, as a multiple of that at the usual size.
    [[nodiscard]] double relativeError() const { return size * size / (usualSize * usualSize); }
    [[nodiscard]] double coarseness() const { return size / lastSize; }
    [[nodiscard]] bool final() const { return size <= lastSize; }
};

/// Thrown by a method that can go no further.
struct Lost : std::range_error {
    Lost() : std::range_error("the path is lost") {}
};

/// A method that solves for one equilibrium at any level.
struct Refinable {
    std::string_view description;
    double firstSize = Level::usualSize * 4;
    /// It is called for each level in turn, and may throw Lost.
    std::function<Strategies(Level)> solve;
    /// Search::certify, after any mending of types that are too rare for a mesh to place.
    std::function<Profile(Strategies, Level)> certify;
    /// Whether only levels two apart show the error, because it falls more slowly than h².
    bool slow = false;
    /// Evidence::doubt for the level last solved, if there may be any.
    std::function<Strategies()> doubt;
};

/// Solves level after level until ε meets the target or stops falling, and offers the results. A
/// numerical ε costs more than most levels do, so early levels are then only previewed. Returns the
/// best profile that it offered, if any.
std::optional<Profile> refineByLevels(Search& search, const Refinable& method);

} // namespace riposte::detail
