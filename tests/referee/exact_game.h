#pragma once

#include <riposte/model/game.h>

#include <gmpxx.h>

#include <array>
#include <iosfwd>
#include <optional>

namespace riposte::referee {

using Rational = mpq_class;

/// Indices of t, a, t′, a′ and the constant.
enum Variable : std::size_t { T, A, U, B, One };
using ExactTerms = std::array<Rational, 5>;

struct ExactComparison {
    Rational own, other, constant;
    Relation relation = Relation::Equal;
};

struct ExactCase {
    std::vector<ExactComparison> when;
    ExactTerms terms;
};

struct ExactPiece {
    Rational from, to, slope, intercept;
    /// If not zero, the piece is flat and stands for the limit from that side of its action.
    int side = 0;

    [[nodiscard]] Rational at(const Rational& type) const { return slope * type + intercept; }
};
using ExactStrategy = std::vector<ExactPiece>;

struct ExactPlayer {
    std::vector<Rational> edges;
    std::vector<Rational> masses;
    std::optional<Rational> lowest, highest;
    std::vector<ExactCase> cases;
    /// products[i][j] multiplies variables i and j, for i ≤ j.
    std::array<std::array<Rational, 4>, 4> products;
    ExactStrategy strategy;
    /// If it has pieces, the other seat meets this a third of the time instead.
    ExactStrategy alternative;
};

/// One player for a symmetric game, or two.
using ExactGame = std::vector<ExactPlayer>;

/// Types and actions x become factor·x + shift, and payoffs are multiplied by the factor.
struct Units {
    const char* name = "";
    Rational factor = 1;
    Rational shift = 0;

    [[nodiscard]] double out(const Rational& x) const;
    [[nodiscard]] Rational in(double x) const { return (x - shift) / factor; }
    [[nodiscard]] Rational payoffIn(double x) const { return x / factor; }
};

/// The game in other units, with every number rounded to the nearest double.
Game toDoubles(const ExactGame& game, const Units& units);
Strategy toDoubles(const ExactStrategy& strategy, const Units& units);
ExactStrategy toRationals(const Strategy& strategy, const Units& units);

void print(std::ostream& out, const Strategy& strategy);
void print(std::ostream& out, const ExactGame& game);

} // namespace riposte::referee
