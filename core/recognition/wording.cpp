#include <riposte/recognition/recognition.h>

namespace riposte {
namespace {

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

} // namespace

std::string formulaText(const StrategyFormula& formula) {
    std::string text = piecesText(formula.pieces, "t");
    for (const TypeFormula& each : formula.each)
        text += (text.empty() ? "" : "; ") +
                (each.type.empty() ? "" : "type " + each.type.readable + ": ") +
                piecesText(each.pieces, "draw");
    return text;
}

std::string formulaLatex(const StrategyFormula& formula) {
    if (formula.each.empty())
        return "a(t) = " + piecesLatex(formula.pieces, "t");
    std::string latex;
    for (const TypeFormula& each : formula.each)
        latex += (latex.empty() ? "" : ", \\quad ") +
                 (each.type.empty() ? "a = " : "a(" + each.type.latex + ") = ") +
                 piecesLatex(each.pieces, "\\mathrm{draw}");
    return latex;
}

} // namespace riposte
