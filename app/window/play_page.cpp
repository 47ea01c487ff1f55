#include "window/play_page.h"

#include "plot/views/convergence_plot.h"
#include "plot/views/strategy_plot.h"
#include "window/commands/run_tools.h"
#include "window/commands/seed_commands.h"
#include "window/panels/payoffs_panel.h"
#include "window/panels/pins_panel.h"
#include "window/panels/strategy_panel.h"
#include "window/panels/veil.h"
#include "window/panels/verdict_panel.h"
#include "window/panels/why_panel.h"
#include "window/transport_bar.h"

#include <QMenu>
#include <QScrollArea>
#include <QSplitter>
#include <QTabBar>
#include <QTabWidget>
#include <QToolButton>

namespace riposte::app {

namespace {

constexpr int whyTab = 2;

} // namespace

PlayPage::PlayPage(Session& session)
    : session_(session), verdict_(new VerdictPanel(session)), plot_(new StrategyPlot),
      convergence_(new ConvergencePlot), seeds_(new SeedCommands(session, plot_)),
      transport_(new TransportBar(session)), tools_(new RunTools(session)),
      strategy_(new StrategyPanel(session)), pins_(new PinsPanel(session)),
      details_(new QTabWidget), side_(makeSide()) {
    auto* splitter = new QSplitter;
    splitter->setObjectName("playSplitter");
    splitter->setChildrenCollapsible(false);
    splitter->setHandleWidth(8);
    splitter->addWidget(makeCentre());
    splitter->addWidget(side_);
    splitter->setStretchFactor(0, 3);
    splitter->setStretchFactor(1, 1);
    splitter->setSizes({560, 300});
    makeColumn(this)->addWidget(splitter);
    transport_->acceptSpaceIn(plot_);
    transport_->acceptSpaceIn(convergence_);

    connect(&session, &Session::sceneChanged, this, [this](int milliseconds) {
        plot_->setScene(session_.scene(), milliseconds);
        convergence_->setScene(session_.scene());
    });
    connect(&session.document(), &Document::switched, this, [this] {
        plot_->resetView();
        convergence_->resetView();
    });
    connect(plot_, &StrategyPlot::typePicked, this, [this](Pick pick) {
        session_.pick(pick);
        details_->setCurrentIndex(whyTab);
    });
    connect(convergence_, &ConvergencePlot::stepChosen, this,
            [this](std::size_t step) { session_.playback().seek(static_cast<int>(step)); });
}

QWidget* PlayPage::makeCentre() {
    auto* centre = new QWidget;
    QVBoxLayout* column = makeColumn(centre);
    column->addWidget(verdict_);
    column->addWidget(plot_, 1);
    column->addWidget(transport_);
    column->addWidget(tools_);
    plot_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    plot_->setMinimumHeight(160);
    new Veil(session_, plot_, true);
    return centre;
}

QWidget* PlayPage::makeSide() {
    details_->setDocumentMode(true);
    details_->setObjectName("detailTabs");
    details_->tabBar()->setAccessibleName(tr("details"));
    details_->addTab(strategy_, tr("Strategy"));
    details_->addTab(new PayoffsPanel(session_), tr("Payoffs"));
    details_->addTab(makeScroller(new WhyPanel(session_)), tr("Why"));
    for (int tab = 0; tab < details_->count(); ++tab)
        new Veil(session_, details_->widget(tab));
    details_->addTab(pins_, tr("Compare"));
    convergence_->setFixedHeight(fontMetrics().height() * 13);
    new Veil(session_, convergence_);

    auto* side = new QWidget;
    QVBoxLayout* column = makeColumn(side);
    column->addWidget(convergence_);
    column->addWidget(details_, 1);

    return side;
}

QWidget* PlayPage::makeSeedButtons() const {
    auto* buttons = new QWidget;
    buttons->setLayout(
        makeRow({makeFramedButton(pins_->keepAction()), makeFramedButton(seeds_->draw()),
                 makeFramedButton(seeds_->adopt())}));
    buttons->layout()->setContentsMargins(0, 0, 18, 0);
    return buttons;
}

void PlayPage::turnOnMonteCarlo() {
    tools_->monteCarlo()->setChecked(true);
}

void PlayPage::addEditCommandsTo(QMenu& menu) const {
    strategy_->addCommandsTo(menu);
    menu.addSeparator();
    menu.addActions({pins_->keepAction(), seeds_->draw(), seeds_->adopt()});
}

void PlayPage::addRunCommandsTo(QMenu& menu) const {
    transport_->addCommandsTo(menu);
    menu.addSeparator();
    verdict_->addCommandsTo(menu);
    menu.addSeparator();
    tools_->addCommandsTo(menu);
}

} // namespace riposte::app
