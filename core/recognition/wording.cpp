// Recognised formulas as a line of text, and as LaTeX.
#include <riposte/recognition/recognition.h>

#include "recognition/letters.h"
#include "recognition/notation.h"

namespace riposte {
namespace {

using recognition::drawSymbol;

std::string piecesText(const std::vector<FormulaPiece>& pieces, const std::string& variable) {
    std::string text;
    for (const FormulaPiece& piece : pieces)
        if (piece.upto.empty())
            text += (text.empty() ? "" : "else ") + piece.action.readable;
        else
            text += piece.action.readable + " if " + variable + " ≤ " + piece.upto.readable + ", ";
    return text;
}

std::string piecesLatex(const std::vector<FormulaPiece>& pieces, const std::string& variable) {
    if (pieces.size() == 1)
        return pieces.front().action.latex;
    std::string latex = "\\begin{cases}\n";
    for (const FormulaPiece& piece : pieces)
        latex += "  " + piece.action.latex +
                 (piece.upto.empty()
                      ? " & \\text{otherwise}\n"
                      : " & \\text{if } " + variable + " \\le " + piece.upto.latex + " \\\\\n");
    return latex + "\\end{cases}";
}

bool isRange(const FormulaPiece& piece) {
    return !piece.highest.empty();
}

/// How a listed type's action is given.
enum class Form {
    Certain,
    Chances,
    Distribution,
    /// By the action as a function of F(a), where that could not be inverted.
    Implicit
};

Form formOf(const std::vector<FormulaPiece>& pieces) {
    if (std::ranges::any_of(pieces, isRange))
        return Form::Distribution;
    if (pieces.size() == 1 && pieces.front().action.readable.find(drawSymbol) == std::string::npos)
        return Form::Certain;
    return pieces.empty() || pieces.front().chance.empty() ? Form::Implicit : Form::Chances;
}

/// An atom is "at 0", but "just above 0".
bool needsAt(const FormulaPiece& atom) {
    return atom.lowest == atom.action;
}

std::string distributionText(const std::vector<FormulaPiece>& pieces) {
    std::string ranges;
    std::string atoms;
    for (const FormulaPiece& piece : pieces)
        if (isRange(piece))
            ranges += (ranges.empty() ? "F(a) = " : " and ") + piece.chance.readable + " on [" +
                      piece.lowest.readable + ", " + piece.highest.readable + "]";
        else
            atoms += (atoms.empty() ? ", with an atom of " : " and one of ") +
                     piece.chance.readable + (needsAt(piece) ? " at " : " ") +
                     piece.lowest.readable;
    return ranges + atoms;
}

std::string listedTypeText(const std::vector<FormulaPiece>& pieces) {
    std::string chances;
    switch (formOf(pieces)) {
    case Form::Certain:
        return pieces.front().action.readable;
    case Form::Distribution:
        return distributionText(pieces);
    case Form::Implicit:
        return "F(a) solves a = " + piecesText(pieces, drawSymbol);
    case Form::Chances:
        break;
    }
    for (const FormulaPiece& piece : pieces) {
        if (!chances.empty())
            chances += &piece == &pieces.back() ? " or " : ", ";
        chances += piece.lowest.readable + " (chance " + piece.chance.readable + ")";
    }
    return chances;
}

std::string distributionLatex(const std::vector<FormulaPiece>& pieces) {
    std::string ranges;
    std::string atoms;
    for (const FormulaPiece& piece : pieces)
        if (isRange(piece))
            ranges += (ranges.empty() ? "" : " \\text{ and } ") + piece.chance.latex +
                      " \\text{ on } \\left[" + piece.lowest.latex + ", " + piece.highest.latex +
                      "\\right]";
        else
            atoms += (atoms.empty() ? ", \\text{ with an atom of } " : " \\text{ and one of } ") +
                     piece.chance.latex + (needsAt(piece) ? " \\text{ at } " : "\\ ") +
                     piece.lowest.latex;
    return ranges + atoms;
}

std::string listedTypeLatex(const TypeFormula& each) {
    const std::string action = each.type.empty() ? "a = " : "a(" + each.type.latex + ") = ";
    const std::string given = each.type.empty() ? "" : " \\mid t = " + each.type.latex;
    switch (formOf(each.pieces)) {
    case Form::Certain:
        return action + each.pieces.front().action.latex;
    case Form::Distribution:
        return "F(a" + given + ") = " + distributionLatex(each.pieces);
    case Form::Implicit:
        return "F(a" + given + ") \\text{ solves } a = " + piecesLatex(each.pieces, drawSymbol);
    case Form::Chances:
        break;
    }
    std::string latex = action + "\\begin{cases}\n";
    for (const FormulaPiece& piece : each.pieces)
        latex += "  " + piece.lowest.latex + " & \\text{with probability } " + piece.chance.latex +
                 (&piece == &each.pieces.back() ? "\n" : " \\\\\n");
    return latex + "\\end{cases}";
}

} // namespace

std::string formulaText(const StrategyFormula& formula) {
    std::string text = piecesText(formula.pieces, "t");
    for (const TypeFormula& each : formula.each)
        text += (text.empty() ? "" : "; ") +
                (each.type.empty() ? "" : "type " + each.type.readable + ": ") +
                listedTypeText(each.pieces);
    return text;
}

std::string formulaLatex(const StrategyFormula& formula) {
    if (formula.each.empty())
        return "a(t) = " + piecesLatex(formula.pieces, "t");
    std::vector<std::string> lines;
    lines.reserve(formula.each.size());
    for (const TypeFormula& each : formula.each)
        lines.push_back(listedTypeLatex(each));
    return recognition::latexLines(lines);
}

} // namespace riposte
