#include "editor/roles/seed_form_editor.h"

#include "document/lists.h"
#include "document/spec_changes.h"

#include <riposte/io/format.h>
#include <riposte/io/spec_edit.h>

#include <numeric>

namespace riposte::app {

namespace {

SeedPiecesSpec seedPieces(const Strategy& strategy) {
    SeedPiecesSpec pieces;
    for (const Piece& piece : strategy.pieces) {
        const std::string constant = exactNumber(std::abs(piece.intercept));
        pieces.push_back({exactNumber(piece.to),
                          piece.slope == 0 ? exactNumber(piece.intercept)
                                           : exactNumber(piece.slope) + "*t" +
                                                 (piece.intercept < 0 ? " - " : " + ") + constant});
    }
    pieces.back().upto.clear();
    return pieces;
}

} // namespace

SeedFormEditor::SeedFormEditor(Session& session, std::size_t player)
    : FormPart(session, player, tr("Seed"), tr("The strategy from which the iteration starts."),
               {tr("Formula"), tr("Pieces"), tr("Points"), tr("By type")}) {
    FieldEdit* formula =
        makeEdit(Key::SeedAction, tr("seed formula"),
                 tr("The action as a formula in the type t, such as t/2. With listed types it may "
                    "mix, through draw, which is uniform on [0, 1]."));
    addRow({Formula}, {makeCaption("a(t) =", formula), formula});
    addGrid({Pieces}, seedPiecesShape(player));
    addGrid({Points}, seedPointsShape(player));
    addGrid({ByType}, seedByTypeShape(player));
    reload();
}

std::optional<int> SeedFormEditor::formIn(const Description& spec) const {
    if (owner() >= spec.players.size())
        return std::nullopt;
    return static_cast<int>(spec.players[owner()].seed.index());
}

Strategy SeedFormEditor::presentSeed() const {
    if (!role())
        return Strategy::linear({0, 1}, 1, 0);
    const Strategy& seed = session().check().game->seeds[owner()];
    const std::vector<double>& types = role()->listedTypes.values;
    if (types.empty())
        return seed;
    // Each type lies well inside its own step, where no rule for ends can matter.
    Strategy steps;
    double from = types.front() - 1;
    for (std::size_t i = 0; i < types.size(); ++i) {
        const double to =
            i + 1 < types.size() ? std::midpoint(types[i], types[i + 1]) : types[i] + 1;
        steps.pieces.push_back({.from = std::exchange(from, to),
                                .to = to,
                                .slope = 0,
                                .intercept = seed.at(role()->positionOf(types[i]))});
    }
    return steps;
}

void SeedFormEditor::convert(Description& spec, int form) {
    PlayerDescription& player = spec.players[owner()];
    if (form == ByType) {
        convertToEach(spec);
        return;
    }
    if (form == Points) {
        player.seed = seedPoints(knotsOf(presentSeed()));
        return;
    }
    SeedPiecesSpec pieces = seedPieces(presentSeed());
    const auto* typed = seedAs<SeedPiecesSpec>(spec, owner());
    const std::string* first = textAt(std::as_const(spec), {Key::SeedEach, owner()});
    if (const auto* formula = seedAs<std::string>(spec, owner()))
        pieces = {{"", *formula}};
    else if (typed && !typed->empty())
        pieces = *typed;
    else if (first && (form == Formula || pieces.size() == 1))
        pieces.front().action = *first;
    if (form == Pieces) {
        player.seed = std::move(pieces);
        return;
    }
    if (pieces.size() > 1)
        remark(this, tr("The formula is that of the first row. Undo brings the others back."));
    player.seed = pieces.front().action;
}

void SeedFormEditor::convertToEach(Description& spec) {
    const std::size_t types = typeWords(spec, owner()).size();
    if (types == 0) {
        refuse(tr("A seed for each type needs a list of types. List or name them under Types."));
        return;
    }
    const auto* formula = seedAs<std::string>(spec, owner());
    AnySeedSpec seed = EachSpec{std::vector<SeedSpec>(types, formula ? *formula : "t")};
    if (!formula && role() && role()->listedTypes.size() == types)
        seed = toRoleSeed(session().check().game->seeds[owner()], *role());
    spec.players[owner()].seed = std::move(seed);
}

} // namespace riposte::app
