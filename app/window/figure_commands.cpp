#include "window/figure_commands.h"

#include "export/export.h"
#include "formats/formats_view.h"
#include "plot/views/convergence_plot.h"
#include "plot/views/strategy_plot.h"
#include "sweep/sweep_view.h"
#include "widgets/controls.h"
#include "window/play_page.h"

#include <QAction>
#include <QDir>

namespace riposte::app {

FigureCommands::FigureCommands(Session& session, PlayPage* play, SweepView* sweep,
                               FormatsView* formats, QWidget* window)
    : QObject(window), session_(session), play_(play), sweep_(sweep), formats_(formats),
      window_(window), export_(makeAction(this, tr("&Export…"), Qt::CTRL | Qt::Key_E,
                                          tr("Save a figure, its data or the animation"))),
      copy_(makeAction(this, tr("Copy &Figure"), Qt::CTRL | Qt::SHIFT | Qt::Key_C)) {
    export_->setIcon(glyphIcon(Glyph::Export));
    export_->setIconText(tr("Export…"));
    connect(export_, &QAction::triggered, this,
            [this] { onceChecked(&FigureCommands::exportFigures); });
    connect(copy_, &QAction::triggered, this, [this] { onceChecked(&FigureCommands::copyFirst); });
    connect(&session.simulation(), &SimulationJob::busyChanged, this, &FigureCommands::resume,
            Qt::QueuedConnection);
    connect(&session.document(), &Document::changed, this, [this] {
        if (std::exchange(waiting_, nullptr))
            remark(window_, tr("The game has changed, so no figure was made."));
    });
    connect(&session, &Session::statusChanged, this, [this] {
        for (QAction* action : {export_, copy_})
            action->setEnabled(!session_.check().problem);
    });
}

std::vector<ExportChoice> FigureCommands::choices() const {
    std::vector<ExportChoice> all;
    if (session_.sceneIsCurrent()) {
        all = {{tr("Strategies"), play_->plot()->figure(), session_.scene()},
               {tr("Convergence"), play_->convergence()->figure()}};
        // The other plots are kept up to date only while they are visible.
        for (const FigureView* view : window_->findChildren<FigureView*>()) {
            const bool listed = view == play_->plot() || view == play_->convergence() ||
                                sweep_->isAncestorOf(view) || formats_->isAncestorOf(view);
            if (view->isVisible() && !listed)
                all.push_back({view->accessibleName(), view->figure()});
        }
    }
    const std::vector<ExportChoice> swept = sweep_->figures();
    all.insert(sweep_->isVisible() ? all.begin() : all.end(), swept.begin(), swept.end());
    const std::vector<ExportChoice> compared = formats_->figures();
    all.insert(formats_->isVisible() ? all.begin() : all.end(), compared.begin(), compared.end());
    if (all.empty())
        remark(window_, tr("There is no figure of the game as it stands yet."));
    return all;
}

void FigureCommands::onceChecked(Command command) {
    // Whichever step happens to be passing is unlikely to be the one wanted.
    if (session_.playback().playing())
        session_.playback().followEnd();
    if (!session_.simulation().busy()) {
        (this->*command)();
        return;
    }
    waiting_ = command;
    remark(window_, tr("The figure waits for the Monte Carlo check. Untick that to do without."));
}

void FigureCommands::resume() {
    if (!waiting_ || session_.simulation().busy())
        return;
    remark(window_, {});
    (this->*std::exchange(waiting_, nullptr))();
}

void FigureCommands::exportFigures() {
    std::vector<ExportChoice> offered = choices();
    if (offered.empty())
        return;
    ExportDialog dialog(std::move(offered), session_.document().baseName(), window_);
    connect(&dialog, &ExportDialog::exported, this, [this](const QString& path) {
        remark(window_, tr("Exported %1").arg(QDir::toNativeSeparators(path)));
    });
    dialog.exec();
}

void FigureCommands::copyFirst() {
    const std::vector<ExportChoice> offered = choices();
    if (offered.empty())
        return;
    try {
        copyFigure(offered.front().figure);
        remark(window_, tr("Copied the figure to the clipboard."));
    } catch (const ExportError& error) {
        showFailure(window_, tr("The figure was not copied."), QString::fromUtf8(error.what()));
    }
}

} // namespace riposte::app
