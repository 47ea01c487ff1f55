#include "window/main_window.h"

#include "editor/game_editor.h"
#include "formats/formats_view.h"
#include "plot/views/strategy_plot.h"
#include "sweep/sweep_view.h"
#include "widgets/tab_order.h"
#include "window/commands/view_commands.h"
#include "window/figure_commands.h"
#include "window/help.h"
#include "window/layout_memory.h"
#include "window/panels/gallery_panel.h"
#include "window/panels/verdict_panel.h"
#include "window/play_page.h"

#include <riposte/io/format.h>

#include <QCloseEvent>
#include <QMenuBar>
#include <QMimeData>
#include <QSplitter>
#include <QStatusBar>
#include <QTabBar>
#include <QTabWidget>
#include <QToolButton>

namespace riposte::app {

namespace {

QString droppedFile(const QMimeData* data) {
    return data->urls().size() == 1 ? data->urls().constFirst().toLocalFile() : QString();
}

QTabWidget* makeTabs(const QString& name, std::initializer_list<QWidget*> corner) {
    auto* tabs = new QTabWidget;
    tabs->setDocumentMode(true);
    tabs->tabBar()->setAccessibleName(name);
    tabs->tabBar()->setDrawBase(false);
    auto* tools = new QWidget;
    tools->setLayout(makeRow(corner));
    tabs->setCornerWidget(tools);
    return tabs;
}

} // namespace

MainWindow::MainWindow()
    : gallery_(new GalleryPanel(document_)), editor_(new GameEditor(session_)),
      play_(new PlayPage(session_)), sweep_(new SweepView), formats_(new FormatsView),
      figures_(new FigureCommands(session_, play_, sweep_, formats_, this)),
      introduction_(makeIntroduction()), undo_(document_.history().createUndoAction(this)),
      redo_(document_.history().createRedoAction(this)),
      plotOnly_(new QAction(tr("&Plot Only"), this)) {
    undo_->setShortcut(QKeySequence::Undo);
    redo_->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    undo_->setIcon(glyphIcon(Glyph::Undo));
    redo_->setIcon(glyphIcon(Glyph::Redo));
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    arrange();
    makeMenus();
    restoreLayout(*this);

    play_->plot()->setFocus();

    connect(&document_, &Document::changed, this, &MainWindow::showTitle);
    connect(&document_, &Document::saved, this, &MainWindow::showTitle);
    connect(&files_, &FileCommands::ownGameOpened, this, &MainWindow::showEditor);
    connect(&files_, &FileCommands::firstExampleOpened, play_, &PlayPage::turnOnMonteCarlo);
    connect(gallery_, &GalleryPanel::editAsked, this, &MainWindow::showEditor);
    connect(gallery_, &GalleryPanel::newGameAsked, &files_, &FileCommands::newGame);
    connect(gallery_, &GalleryPanel::chosen, this, [this](const GalleryGame& game) {
        files_.openGallery(game);
        gallery_->followDocument();
    });
    connect(play_->verdict(), &VerdictPanel::faultSought, this, [this](Field field) {
        showEditor();
        editor_->reveal(field);
    });
    connect(&document_, &Document::changed, this,
            [this] { sweep_->setSpec(specOf(document_.spec())); });
    connect(&document_, &Document::switched, sweep_, &SweepView::forget);
    connect(sweep_, &SweepView::pointChosen, this, &MainWindow::loadSweepPoint);
    connect(&document_, &Document::changed, this,
            [this] { formats_->setSpec(specOf(document_.spec())); });
    connect(&document_, &Document::switched, this,
            [this] { formats_->switchTo(specOf(document_.spec())); });
    connect(formats_, &FormatsView::gameChosen, this, [this](const GameSpec& game) {
        if (files_.openNew(game))
            remark(this, tr("Opened \"%1\". Its strategies are under Play, and Undo goes back.")
                             .arg(QString::fromStdString(game.title)));
    });
    showTitle();
}

// The widgets refer to the session and the document, and so must go before them.
MainWindow::~MainWindow() {
    disconnect(&document_, nullptr, this, nullptr);
    delete figures_;
    delete takeCentralWidget();
}

void MainWindow::arrange() {
    gameTabs_ = makeTabs(tr("game"), {makeToolButton(undo_), makeToolButton(redo_)});
    gameTabs_->setObjectName("gameTabs");
    gameTabs_->addTab(gallery_, tr("Gallery"));
    gameTabs_->addTab(editor_, tr("Game"));
    gameTabs_->setMinimumWidth(std::min(fontMetrics().height() * 22, 380));
    QWidget* seedButtons = play_->makeSeedButtons();
    resultTabs_ =
        makeTabs(tr("results"), {seedButtons, makeFramedButton(figures_->exportAction())});
    resultTabs_->addTab(play_, tr("Play"));
    resultTabs_->addTab(sweep_, tr("Sweep"));
    resultTabs_->addTab(formats_, tr("Formats"));
    connect(resultTabs_, &QTabWidget::currentChanged, seedButtons, [this, seedButtons] {
        seedButtons->setVisible(resultTabs_->currentWidget() == play_);
    });
    play_->layout()->setContentsMargins(0, 8, 0, 0);

    auto* splitter = new QSplitter;
    splitter->setObjectName("mainSplitter");
    splitter->setChildrenCollapsible(false);
    splitter->setHandleWidth(8);
    splitter->addWidget(gameTabs_);
    splitter->addWidget(resultTabs_);
    splitter->setStretchFactor(1, 1);
    splitter->setSizes({std::max(385, fontMetrics().height() * 22), 1});
    auto* central = new QWidget;
    QVBoxLayout* column = makeColumn(central);
    column->setContentsMargins(6, 4, 8, 0);
    column->addWidget(introduction_);
    column->addWidget(splitter, 1);
    setCentralWidget(central);
    statusBar()->setSizeGripEnabled(false);
}

void MainWindow::makeMenus() {
    QMenu& file = *menuBar()->addMenu(tr("&File"));
    files_.addCommandsTo(file);
    file.addSeparator();
    file.addAction(figures_->exportAction());
    file.addSeparator();
    file.addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close)
        ->setMenuRole(QAction::QuitRole);

    QMenu& edit = *menuBar()->addMenu(tr("&Edit"));
    edit.addActions({undo_, redo_});
    edit.addSeparator();
    edit.addAction(figures_->copyAction());
    play_->addEditCommandsTo(edit);

    play_->addRunCommandsTo(*menuBar()->addMenu(tr("&Run")));

    QMenu& view = *menuBar()->addMenu(tr("&View"));
    addLayerCommands(view, session_);
    view.addSeparator();
    addZoomCommands(view, play_->plot());
    view.addSeparator();
    addPanelCommands(view);
    addAppearanceCommands(*view.addMenu(tr("&Appearance")));

    addHelpCommands(*menuBar()->addMenu(tr("&Help")), introduction_);
}

void MainWindow::addPanelCommands(QMenu& menu) {
    plotOnly_->setShortcut(Qt::Key_F9);
    plotOnly_->setCheckable(true);
    connect(plotOnly_, &QAction::toggled, gameTabs_, &QWidget::setHidden);
    connect(plotOnly_, &QAction::toggled, play_->side(), &QWidget::setHidden);
    connect(plotOnly_, &QAction::toggled, this, [this](bool large) {
        play_->verdict()->setLarge(large);
        for (FigureView* view : resultTabs_->findChildren<FigureView*>())
            view->setLarge(large && !play_->side()->isAncestorOf(view));
    });

    QMenu* panels = menu.addMenu(tr("&Go To"));
    for (QTabWidget* tabs : {gameTabs_, resultTabs_, play_->details()}) {
        for (int tab = 0; tab < tabs->count(); ++tab) {
            const QKeySequence keys(QStringLiteral("Ctrl+%1").arg(panels->actions().size() + 1));
            panels->addAction(tabs->tabText(tab), keys, this, [this, tabs, tab] {
                if (tabs != resultTabs_)
                    plotOnly_->setChecked(false);
                if (tabs == play_->details())
                    resultTabs_->setCurrentWidget(play_);
                tabs->setCurrentIndex(tab);
                tabs->setFocus();
            });
        }
    }
    menu.addAction(plotOnly_);
    menu.addAction(tr("&Full Screen"), Qt::Key_F11, this,
                   [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
}

void MainWindow::showEditor() {
    plotOnly_->setChecked(false);
    gameTabs_->setCurrentWidget(editor_);
}

void MainWindow::showTitle() {
    // A doubled placeholder stands for itself.
    setWindowTitle(document_.displayName().replace("[*]", "[*][*]") + "[*] — Riposte");
    setWindowModified(document_.modified());
}

void MainWindow::loadSweepPoint(const QString& parameter, const SweepRow& row) {
    document_.edit(tr("Load Point of Sweep"), [&](Description& spec) {
        for (ParameterSpec& entry : spec.parameters) {
            if (entry.name == parameter.toStdString())
                entry.value = exactNumber(row.value);
        }
    });
    if (!row.profile.strategies.empty())
        session_.showSolutionOf(row);
    remark(this, tr("The game now has %1 = %2, and its strategies are under Play.")
                     .arg(parameter, QString::fromStdString(exactNumber(row.value))));
}

bool MainWindow::focusNextPrevChild(bool next) {
    return tabThrough(*this, next);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_.close());
    if (!event->isAccepted())
        return;
    plotOnly_->setChecked(false);
    rememberLayout(*this);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(event->mimeData()).isEmpty())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->accept();
    // A question asked before the drop has ended would hold up the program that it came from.
    QTimer::singleShot(0, this,
                       [this, path = droppedFile(event->mimeData())] { files_.openFile(path); });
}

} // namespace riposte::app
