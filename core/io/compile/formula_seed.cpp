#include <riposte/io/formula_seed.h>

namespace riposte {
namespace {

template <class Seed>
Seed seedOfPieces(const std::vector<FormulaPiece>& pieces) {
    if (pieces.size() == 1)
        return pieces.front().action.text;
    SeedPiecesSpec typed;
    typed.reserve(pieces.size());
    for (const FormulaPiece& piece : pieces)
        typed.push_back({piece.upto.text, piece.action.text});
    return typed;
}

} // namespace

AnySeedSpec formulaSeed(const StrategyFormula& formula) {
    if (formula.each.size() <= 1)
        return seedOfPieces<AnySeedSpec>(formula.each.empty() ? formula.pieces
                                                              : formula.each.front().pieces);
    EachSpec each;
    each.types.reserve(formula.each.size());
    for (const TypeFormula& type : formula.each)
        each.types.push_back(seedOfPieces<SeedSpec>(type.pieces));
    return each;
}

} // namespace riposte
