#include "window/commands/seed_commands.h"

#include "document/spec_changes.h"
#include "plot/views/strategy_plot.h"
#include "widgets/controls.h"

#include <riposte/io/formula_seed.h>
#include <riposte/io/spec_edit.h>

#include <QAction>

namespace riposte::app {

SeedCommands::SeedCommands(Session& session, StrategyPlot* plot)
    : QObject(plot), session_(session), plot_(plot),
      draw_(makeAction(this, tr("&Draw the Seed"), Qt::CTRL | Qt::Key_D,
                       tr("Drag the starting strategy on the plot"))),
      adopt_(makeAction(this, tr("Use This Step as the &Seed"), Qt::CTRL | Qt::Key_U,
                        tr("Start the iteration from the strategies on show"))) {
    draw_->setCheckable(true);
    draw_->setIcon(glyphIcon(Glyph::Draw));
    draw_->setIconText(tr("Draw seed"));
    adopt_->setIconText(tr("Use this step as the seed"));
    Document& document = session.document();
    connect(draw_, &QAction::toggled, this, &SeedCommands::setDrawing);
    connect(adopt_, &QAction::triggered, this, &SeedCommands::adoptStep);
    connect(plot, &StrategyPlot::seedEdited, this, &SeedCommands::drawn);
    connect(plot, &StrategyPlot::editFinished, &document, &Document::finishGesture);
    connect(&document, &Document::switched, this, [this] { draw_->setChecked(false); });
    connect(&session, &Session::statusChanged, this, &SeedCommands::load);
}

void SeedCommands::load() {
    const Scene& scene = session_.scene();
    const bool onSeeds = scene.shown == 0 && !scene.showsAnswer();
    const bool usable = scene.onShow() && !session_.check().problem;
    draw_->setEnabled(usable || draw_->isChecked());
    adopt_->setEnabled(usable && !onSeeds);
    const bool formula = usable && scene.onShow()->formulas.found();
    adopt_->setIconText(formula ? tr("Use the formula as the seed")
                                : tr("Use this step as the seed"));
    if (!onSeeds && plot_->seedEditing())
        draw_->setChecked(false);
}

void SeedCommands::setDrawing(bool drawing) {
    if (drawing) {
        session_.playback().seek(0);
        plot_->setFocus();
    }
    plot_->setSeedEditing(drawing);
}

void SeedCommands::drawn(std::size_t seat, const std::vector<Knot>& knots) {
    const Role& role = session_.scene().role(seat);
    AnySeedSpec seed = seedPoints(knots);
    if (!role.listedTypes.empty() || !role.listedActions.empty())
        seed = toRoleSeed(role.nearestAllowed(Strategy::through(knots)), role);
    session_.document().adjust(plot_, tr("Draw Seed"), [&](Description& spec) {
        spec.players[seat % spec.players.size()].seed = seed;
    });
}

void SeedCommands::adoptStep() {
    const Scene& scene = session_.scene();
    const SharedFrame frame = scene.onShow();
    if (!frame || !session_.sceneIsCurrent())
        return;
    std::vector<AnySeedSpec> seeds;
    seeds.reserve(scene.seats());
    for (std::size_t seat = 0; seat < scene.seats(); ++seat)
        seeds.push_back(frame->formulas.found()
                            ? formulaSeed(frame->formulas.strategies[seat])
                            : toRoleSeed(frame->profile.strategies[seat], scene.role(seat)));
    Document& document = session_.document();
    const std::size_t roles = document.spec().players.size();
    session_.playback().seek(0);
    document.edit(tr("Use Step as Seed"), [&](Description& spec) { useAsSeeds(spec, seeds); });
    if (document.spec().players.size() > roles)
        remark(plot_, tr("The two players' strategies differ, so the game now has two roles."));
}

} // namespace riposte::app
