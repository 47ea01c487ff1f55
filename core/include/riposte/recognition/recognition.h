#pragma once

#include <riposte/engine/engine.h>

#include <functional>
#include <string>

// Guesses closed forms from the numbers of an equilibrium, and checks them by their ε. What passes
// has been recognised and checked, not proved.
namespace riposte {

/// One formula, written three ways. All are empty if there is none.
struct ClosedForm {
    /// As in a game file, with every `*` written: "(t^2 + 1/4)/(2*t)".
    std::string text;
    /// For people: "(t² + 1/4)/(2t)".
    std::string readable;
    /// For LaTeX's mathematics mode.
    std::string latex;

    [[nodiscard]] bool empty() const { return text.empty(); }
    bool operator==(const ClosedForm&) const = default;
};

struct FormulaPiece {
    /// The type, or the draw, at which the piece ends. Empty in the last piece.
    ClosedForm upto;
    ClosedForm action;
    /// Whether these types lose nothing by many other actions, so that this is only a natural one.
    bool indifferent = false;
    /// For a listed type, the same as a part of the distribution of its action. A single action is
    /// `lowest`, and `chance` is its probability. A range runs from `lowest` to `highest`, and
    /// `chance` is the distribution function F(a) there. All are empty if that has no formula.
    ClosedForm chance;
    ClosedForm lowest;
    ClosedForm highest;
    bool operator==(const FormulaPiece&) const = default;
};

/// What one listed type does, as a function of `draw`, which is uniform on [0, 1].
struct TypeFormula {
    /// Its name or value. Empty if the role has no other type.
    ClosedForm type;
    std::vector<FormulaPiece> pieces;
    bool operator==(const TypeFormula&) const = default;
};

/// A strategy has `pieces` in t if its types are continuous, and `each` if they are listed.
struct StrategyFormula {
    std::vector<FormulaPiece> pieces;
    std::vector<TypeFormula> each;
    bool operator==(const StrategyFormula&) const = default;
};

struct Recognition {
    /// One for each strategy, or none: a profile is checked whole.
    std::vector<StrategyFormula> strategies;
    /// The ε of the formulas, taken as strategies. In a sweep, the largest of those checked.
    double epsilon = infinity;
    /// One for each measure, empty where it was not recognised. There may be none at all.
    std::vector<ClosedForm> measures;
    /// The formulas as the strategies that were checked, if some types act visibly otherwise in
    /// them than in the profile given, as indifferent types may. solve() then answers with these.
    Strategies tidied;

    [[nodiscard]] bool found() const { return !strategies.empty(); }
    bool operator==(const Recognition&) const = default;
};

/// The closed form of an equilibrium, if it has one whose ε is far below the profile's own, or
/// counts as zero. Its effort is bounded, and its result repeats. Throws Cancelled.
Recognition recognise(const Engine& engine, const Profile& equilibrium,
                      const std::stop_token& stop = {});

/// The equilibrium at one value of a parameter.
struct SweptEquilibrium {
    double value = 0;
    const Profile* profile = nullptr;
    /// Each measure with its error from the true equilibrium.
    std::vector<Bounded> measures;
};

/// Closed forms in t and the parameter, which hold at all the values given. It takes at least five.
/// The measures may be recognised where the strategies are not. `engineAt` gives the game at one of
/// the values. Throws Cancelled.
Recognition recogniseSweep(std::string_view parameter, std::span<const SweptEquilibrium> equilibria,
                           const std::function<Engine(double)>& engineAt,
                           const std::stop_token& stop = {});

/// On one line: "t²/2", or "t/2 if t ≤ 1/2, else (t² + 1/2)/(2t + 2)". A mixture is given by its
/// chances, or over a range by its distribution function: "F(a) = a/(2 − a) on [0, 1]".
std::string formulaText(const StrategyFormula& formula);

/// "a(t) = ..." for LaTeX's mathematics mode, with a `cases` environment if there are pieces.
std::string formulaLatex(const StrategyFormula& formula);

} // namespace riposte
