#pragma once

#include <riposte/io/verdict.h>

// Results to take away: as lines of plain text, and for LaTeX's mathematics mode with amsmath.
// Each is a formula where there is one, and otherwise a short table.
namespace riposte {

/// An equilibrium as its headline gives it.
struct AnswerText {
    /// For each seat, "a(t) = t²/2" or "a(t) ≈ 2/3 t + 1/4". Empty where it has no formula.
    std::vector<std::string> formulas;
    /// Whether those round the pieces of an exact strategy, such as 0.24999999935 to 1/4.
    bool rounded = false;
    /// All the seats, each under its name if there are several.
    std::string text;
    std::string latex;
};

AnswerText answerText(const Engine& engine, const Candidate& candidate);

/// Whether the strategy has so few pieces, exact or of listed actions, that they say more than a
/// table would.
bool piecesAreLegible(const Engine& engine, std::size_t seat, const Strategy& strategy);

/// Any strategy, without rounding: its pieces if they are legible, or else a short table.
std::string shortText(const Engine& engine, std::size_t seat, const Strategy& strategy);
std::string shortLatex(const Engine& engine, std::size_t seat, const Strategy& strategy);

/// formulaText() as an equation: "a(t) = t/2", "a = 3", or "F(a) = a/1000 on [0, 1000]".
std::string formulaEquation(const Role& role, const StrategyFormula& formula);

/// One piece of Mixture::actions as its actions and their chance: "2" and "chance 5/11", or
/// "0 to 0.25" and "F(a) = 2 a".
std::pair<std::string, std::string> mixturePieceText(const Role& role, const Piece& piece,
                                                     int digits);

/// A quantity along a sweep.
struct SweptQuantity {
    std::string name;
    /// Empty unless it was recognised.
    ClosedForm formula;
    /// The values of the parameter that were solved, in order, each with the quantity there.
    std::vector<std::pair<double, Bounded>> points;
};

/// The quantity, and under it the strategies' formulas if they were recognised.
std::string sweepLatex(const Engine& engine, std::string_view parameter,
                       const SweptQuantity& quantity, const Recognition& formulas);

/// A name or a formula, with the names of Greek letters as those letters: "ρ" for "rho", and
/// "2*θ₁" for "2*theta1". A parameter named epsilon keeps its name, since ε has another meaning.
std::string greekLetters(std::string_view formula);

} // namespace riposte
