#pragma once

#include <riposte/model/interval.h>

#include <span>
#include <vector>

namespace riposte {

/// action = slope·t + intercept, for t in (from, to].
struct Piece {
    double from = 0;
    double to = 0;
    double slope = 0;
    double intercept = 0;

    [[nodiscard]] double at(double type) const { return slope * type + intercept; }
    bool operator==(const Piece&) const = default;
};

struct Knot {
    double type = 0;
    double action = 0;
    bool operator==(const Knot&) const = default;
};

/// A piecewise-linear map from types to actions, which may jump. The pieces cover the player's
/// types in order, without gaps; the first also owns the lowest type.
struct Strategy {
    std::vector<Piece> pieces;

    static Strategy linear(Interval types, double slope, double intercept);
    /// Joins knots given in order of type. A repeated type is a jump.
    static Strategy through(std::span<const Knot> knots);

    /// The action of `type`. The end pieces extend beyond the types.
    [[nodiscard]] double at(double type) const;
    [[nodiscard]] Interval types() const { return {pieces.front().from, pieces.back().to}; }
    /// The lowest and highest action taken or approached.
    [[nodiscard]] Interval actions() const;
    bool operator==(const Strategy&) const = default;
};

/// The strategy with every action outside `bounds` moved to the nearer bound.
Strategy clamped(const Strategy& strategy, Interval bounds);

/// (1 − share)·first + share·second, type by type. Both must cover the same types.
Strategy blend(const Strategy& first, const Strategy& second, double share);

/// Merges neighbouring pieces where that moves no action by more than `tolerance`.
Strategy simplified(Strategy strategy, double tolerance);

/// Whether the action jumps from one piece to the next by more than rounding.
bool jumps(const Piece& left, const Piece& right);

/// The inverse of Strategy::through: one knot at a kink and two at a jump.
std::vector<Knot> knotsOf(const Strategy& strategy);

} // namespace riposte
