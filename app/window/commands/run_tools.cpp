#include "window/commands/run_tools.h"

#include "widgets/controls.h"
#include "window/commands/limits_dialog.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QMenu>
#include <QProgressBar>
#include <QSettings>

namespace riposte::app {

namespace {

constexpr auto monteCarloKey = "run/monteCarlo";

} // namespace

RunTools::RunTools(Session& session)
    : session_(session),
      monteCarlo_(
          makeAction(this, tr("&Monte Carlo Check"), Qt::CTRL | Qt::Key_M,
                     tr("Estimate the best response by sampling, as an independent check"))),
      settings_(makeAction(this, tr("Limits and &Tolerances…"), Qt::CTRL | Qt::Key_Comma)) {
    monteCarlo_->setCheckable(true);
    auto* check = new QCheckBox(tr("Monte Carlo"));
    check->setToolTip(monteCarlo_->toolTip());
    QWidget* samples = makeSamples();
    samples->setEnabled(false);
    auto* progress = new QProgressBar;
    progress->setAccessibleName(tr("Monte Carlo progress"));
    progress->setTextVisible(false);
    progress->setMaximumSize(70, 8);
    progress->setMinimumWidth(10);
    progress->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    progress->hide();
    QWidget* dynamics = makeDynamics();
    setLayout(makeRow(
        {check, samples, progress, nullptr, makeCaption(tr("Dynamics"), dynamics), dynamics}));

    SimulationJob& simulation = session.simulation();
    connect(check, &QCheckBox::toggled, monteCarlo_, &QAction::setChecked);
    connect(monteCarlo_, &QAction::toggled, check, &QCheckBox::setChecked);
    connect(monteCarlo_, &QAction::toggled, samples, &QWidget::setEnabled);
    connect(monteCarlo_, &QAction::toggled, &simulation, &SimulationJob::setEnabled);
    connect(&simulation, &SimulationJob::busyChanged, progress, &QWidget::setVisible);
    connect(&simulation, &SimulationJob::progressed, progress, &QProgressBar::setValue);
    connect(&simulation, &SimulationJob::failed, this, [this](const QString& cause) {
        remark(this, tr("The Monte Carlo check failed: %1").arg(cause));
    });
    connect(settings_, &QAction::triggered, this, [this] { editLimits(session_, this); });
    monteCarlo_->setChecked(QSettings().value(monteCarloKey).toBool());
    connect(monteCarlo_, &QAction::toggled, this,
            [](bool on) { QSettings().setValue(monteCarloKey, on); });
}

void RunTools::addCommandsTo(QMenu& menu) const {
    menu.addActions({monteCarlo_, settings_});
}

QWidget* RunTools::makeSamples() {
    QComboBox* samples = makeChoice(tr("samples"), {});
    samples->setToolTip(tr("How many times the other players' types are drawn"));
    qulonglong count = 10;
    for (const char* label : {"100", "1k", "10k", "100k", "1M", "10M"})
        samples->addItem(tr("%1 samples").arg(label), count *= 10);
    samples->setCurrentIndex(samples->findData(qulonglong{MonteCarloOptions{}.samples}));
    connect(samples, &QComboBox::currentIndexChanged, this, [this, samples] {
        session_.simulation().setSamples(samples->currentData().toULongLong());
    });
    return samples;
}

QWidget* RunTools::makeDynamics() {
    // In the order of Dynamics.
    QComboBox* dynamics = makeChoice(tr("dynamics"), {tr("Simultaneous"), tr("Alternating"),
                                                      tr("Damped"), tr("Fictitious play")});
    const QStringList tips{tr("All players switch to their best responses at once."),
                           tr("The roles respond in turn, each to the latest strategies."),
                           tr("Each type moves only part of the way to its best action."),
                           tr("Each player responds to the mixture of all the others' past play.")};
    for (int i = 0; i < dynamics->count(); ++i)
        dynamics->setItemData(i, tips[i], Qt::ToolTipRole);
    dynamics->setToolTip(tr("How the players revise their strategies from one step to the next"));
    connect(dynamics, &QComboBox::currentIndexChanged, this, [this](int index) {
        IterationOptions options = session_.iterationOptions();
        options.dynamics = static_cast<Dynamics>(index);
        session_.setIterationOptions(options);
        session_.playback().playFromStart();
    });
    return dynamics;
}

} // namespace riposte::app
