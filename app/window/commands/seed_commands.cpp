#include "window/commands/seed_commands.h"

#include "document/spec_changes.h"
#include "plot/views/strategy_plot.h"
#include "widgets/controls.h"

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
    const bool onSeeds = scene.shown == 0 && !scene.candidate;
    const bool usable = scene.onShow() && !session_.check().problem;
    draw_->setEnabled(usable || draw_->isChecked());
    adopt_->setEnabled(usable && !onSeeds);
    if (!onSeeds && plot_->seedEditing())
        draw_->setChecked(false);
}

void SeedCommands::setDrawing(bool drawing) {
    if (drawing) {
        session_.playback().seek(0);
        session_.showSteps();
        plot_->setFocus();
    }
    plot_->setSeedEditing(drawing);
}

void SeedCommands::drawn(std::size_t seat, const std::vector<Knot>& knots) {
    session_.document().adjust(plot_, tr("Draw Seed"), [&](GameSpec& spec) {
        spec.players[seat % spec.players.size()].seed = seedPoints(knots);
    });
}

void SeedCommands::adoptStep() {
    const SharedStep step = session_.scene().onShow();
    if (!step || !session_.sceneIsCurrent())
        return;
    Document& document = session_.document();
    const std::size_t roles = document.spec().players.size();
    session_.playback().seek(0);
    session_.showSteps();
    document.edit(tr("Use Step as Seed"),
                  [&](GameSpec& spec) { useAsSeeds(spec, step->profile.strategies); });
    if (document.spec().players.size() > roles)
        remark(plot_, tr("The two players' strategies differ, so the game now has two roles."));
}

} // namespace riposte::app
