#include "editor/seed_form_editor.h"

#include "document/spec_changes.h"
#include "editor/grid_view.h"

#include <riposte/io/format.h>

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
    : PlayerPart(session, player, tr("Seed"), tr("The strategy from which the iteration starts."),
                 {tr("Formula"), tr("Pieces"), tr("Points")}) {
    FieldEdit* formula = makeEdit(Key::SeedAction, tr("seed formula"),
                                  tr("The action as a formula in the type t, such as t/2."));
    parts_.emplace_back(0, addRow({makeCaption("a(t) =", formula), formula}));
    std::size_t form = 0;
    for (const GridShape& shape : {seedPiecesShape(player), seedPointsShape(player)}) {
        auto* grid = new GridView(session, shape);
        column()->addWidget(grid);
        parts_.emplace_back(++form, grid);
        parts_.emplace_back(form, addRow({grid->makeRowButtons(), nullptr}));
    }
    column()->addWidget(new FieldMessage(session, Key::SeedType, Key::SeedAction, player));
    reload();
}

void SeedFormEditor::load(const PlayerSpec& player) {
    showForm(static_cast<int>(player.seed.index()));
    for (const auto& [form, part] : parts_)
        part->setVisible(form == player.seed.index());
}

void SeedFormEditor::convert(PlayerSpec& player, int form) {
    const Strategy present =
        compiled() ? compiled()->seeds[this->player()] : Strategy::linear({0, 1}, 1, 0);
    if (form == 2) {
        player.seed = seedPoints(knotsOf(present));
        return;
    }
    SeedPiecesSpec pieces = seedPieces(present);
    if (const auto* formula = std::get_if<std::string>(&player.seed))
        pieces = {{"", *formula}};
    else if (const auto* typed = std::get_if<SeedPiecesSpec>(&player.seed);
             typed && !typed->empty())
        pieces = *typed;
    if (form == 1) {
        player.seed = std::move(pieces);
        return;
    }
    if (pieces.size() > 1)
        remark(this, tr("The formula is that of the first piece. Undo brings the others back."));
    player.seed = pieces.front().action;
}

} // namespace riposte::app
