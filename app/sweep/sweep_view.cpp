#include "sweep/sweep_view.h"

#include "export/notice.h"
#include "jobs/job_runner.h"
#include "plot/views/figure_view.h"
#include "sweep/sweep_controls.h"
#include "sweep/sweep_figures.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QProgressBar>
#include <QPushButton>
#include <QSplitter>
#include <QTimer>

namespace riposte::app {

struct SweepView::State {
    SweepControls* controls = new SweepControls;
    FigureView* family = new FigureView;
    FigureView* curve = new FigureView;
    QComboBox* quantity = new QComboBox;
    QComboBox* goal = new QComboBox;
    QPushButton* exportFigures = new QPushButton(tr("Export…"));
    QPushButton* exportTable = new QPushButton(tr("Save Table…"));
    QProgressBar* progress = new QProgressBar;
    Notice* notice = new Notice;

    std::shared_ptr<const GameSpec> spec = std::make_shared<GameSpec>();
    /// It has no spec before the first sweep.
    SweepResults results;
    std::vector<Quantity> quantities;
    std::optional<std::size_t> chosen;
    bool outOfDate = false;
    /// Gathers the rows that arrive close together into one redrawing.
    QTimer pause;
    JobRunner jobs;

    [[nodiscard]] Figure dated(Figure figure) const {
        if (outOfDate)
            markOutOfDate(figure);
        return figure;
    }
    [[nodiscard]] Goal chosenGoal() const {
        return goal->currentIndex() == 0 ? Goal::Highest : Goal::Lowest;
    }
};

SweepView::SweepView(QWidget* parent) : QWidget(parent), state_(std::make_unique<State>()) {
    arrange();
    State& state = *state_;
    state.pause.setSingleShot(true);
    state.pause.setInterval(50);
    connect(&state.pause, &QTimer::timeout, this, &SweepView::refresh);
    connect(state.controls, &SweepControls::runAsked, this, &SweepView::run);
    connect(state.controls, &SweepControls::cancelAsked, this, &SweepView::cancel);
    connect(state.quantity, &QComboBox::currentIndexChanged, state.curve, &FigureView::resetView);
    for (QComboBox* box : {state.quantity, state.goal})
        connect(box, &QComboBox::currentIndexChanged, this, &SweepView::refresh);
    connect(state.curve, &FigureView::clicked, this, [this](QPointF at) { chooseNear(at.x()); });
    connect(state.family, &FigureView::clicked, this, &SweepView::chooseStrategyAt);
    for (FigureView* view : {state.curve, state.family})
        for (const Qt::Key key : {Qt::Key_Left, Qt::Key_Right})
            view->bindKey(key, [this, key] { chooseNext(key == Qt::Key_Right); });
    connect(state.exportFigures, &QPushButton::clicked, this,
            [this] { ExportDialog(figures(), baseName(), this).exec(); });
    connect(state.exportTable, &QPushButton::clicked, this, &SweepView::askAndSaveTable);
    connect(&state.jobs, &JobRunner::busyChanged, this, [this](bool busy) {
        refresh();
        if (!busy)
            emit finished();
    });
    connect(&state.jobs, &JobRunner::failed, this, [this](const QString& cause) {
        state_->notice->say(tr("The sweep failed: %1").arg(cause), true);
    });
    refresh();
}

SweepView::~SweepView() = default;

void SweepView::arrange() {
    State& state = *state_;
    const auto name = [](QWidget* widget, const char* object, const QString& accessible) {
        widget->setObjectName(object);
        widget->setAccessibleName(accessible);
    };
    name(state.family, "sweepFamily", tr("Strategies along the sweep"));
    name(state.curve, "sweepCurve", tr("Measure against the parameter"));
    name(state.quantity, "sweepQuantity", tr("What to plot against the parameter"));
    name(state.goal, "sweepGoal", tr("Which value is best"));
    name(state.progress, "sweepProgress", tr("Values finished"));
    state.notice->setObjectName("sweepNotice");
    state.goal->addItems({tr("Mark the highest"), tr("Mark the lowest")});
    state.quantity->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    state.quantity->setMinimumContentsLength(10);
    state.quantity->setToolTip(state.quantity->accessibleName());
    state.exportTable->setToolTip(tr("Every value's outcome, ε, payoffs and measures, as CSV"));
    state.progress->setFormat("%v/%m");

    auto* plots = new QSplitter;
    plots->addWidget(state.curve);
    plots->addWidget(state.family);
    plots->setChildrenCollapsible(false);
    auto* top = new QHBoxLayout;
    top->addWidget(state.controls);
    top->addWidget(state.progress, 1);
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(state.quantity, 1);
    bottom->addWidget(state.goal);
    bottom->addStretch(1);
    bottom->addWidget(state.exportFigures);
    bottom->addWidget(state.exportTable);
    auto* column = new QVBoxLayout(this);
    column->addLayout(top);
    column->addWidget(state.notice);
    column->addWidget(plots, 1);
    column->addLayout(bottom);
}

void SweepView::setSpec(const GameSpec& spec) {
    State& state = *state_;
    state.spec = std::make_shared<GameSpec>(spec);
    try {
        state.controls->setParameters(compileParameters(spec));
    } catch (const InputError&) {
        state.controls->setParameters({});
    }
    const bool outOfDate = state.results.spec && !state.results.holdFor(spec);
    if (std::exchange(state.outOfDate, outOfDate) != outOfDate || !state.results.spec)
        refresh();
}

void SweepView::run() {
    State& state = *state_;
    if (!state.controls->parameter())
        return;
    try {
        state.results = {state.spec, state.controls->parameter()->name, state.controls->values()};
    } catch (const InputError& error) {
        state.notice->say(QString::fromUtf8(error.what()), true);
        return;
    }
    state.results.rows.resize(state.results.values.size());
    state.outOfDate = false;
    state.chosen.reset();
    state.family->resetView();
    state.curve->resetView();
    state.jobs.start([this, asked = state.results](const Job& job) {
        const auto onRow = [&](std::size_t index, const SweepRow& row) {
            job.post([this, index, shared = std::make_shared<const SweepRow>(row)] {
                state_->results.rows[index] = shared;
                if (!state_->pause.isActive())
                    state_->pause.start();
            });
        };
        sweep(sweepSource(*asked.spec, asked.parameter), asked.values, {}, onRow, job.stop());
    });
    refresh();
}

void SweepView::cancel() {
    state_->jobs.interrupt();
}

void SweepView::offerQuantities() {
    State& state = *state_;
    std::vector<Quantity> quantities = state.results.quantities();
    if (quantities == state.quantities)
        return;
    state.quantities = std::move(quantities);
    const QSignalBlocker quiet(state.quantity);
    const QString before = state.quantity->currentText();
    state.quantity->clear();
    for (const Quantity& quantity : state.quantities)
        state.quantity->addItem(quantity.name);
    state.quantity->setCurrentIndex(std::max(0, state.quantity->findText(before)));
}

void SweepView::refresh() {
    State& state = *state_;
    const SweepResults& results = state.results;
    const bool busy = state.jobs.busy();
    state.pause.stop();
    state.controls->setRunning(busy);
    state.progress->setVisible(busy);
    for (QWidget* widget : std::initializer_list<QWidget*>{state.quantity, state.goal,
                                                           state.exportFigures, state.exportTable})
        widget->setEnabled(results.spec != nullptr);
    if (!results.spec) {
        state.notice->say(state.controls->parameter()
                              ? tr("Run finds an equilibrium at each value of the parameter.")
                              : tr("This game has no parameter to sweep. Add one to it first."),
                          false);
        state.curve->setFigure({.placeholder = tr("Measures and payoffs against the parameter")});
        state.family->setFigure({.placeholder = tr("The strategies at each value")});
        return;
    }
    offerQuantities();
    const auto waiting = std::count(results.rows.begin(), results.rows.end(), nullptr);
    state.progress->setMaximum(static_cast<int>(results.rows.size()));
    state.progress->setValue(state.progress->maximum() - static_cast<int>(waiting));
    if (state.outOfDate)
        state.notice->say(tr("Out of date: the game has changed since this sweep."), true);
    else
        state.notice->say((waiting > 0 && !busy ? tr("Stopped early. ") : QString()) +
                              results.summary() + tr(" Click a point to load it."),
                          results.flawed());
    const auto index = static_cast<std::size_t>(state.quantity->currentIndex());
    state.curve->setFigure(state.dated(
        quantityFigure(results, state.quantities[index], state.chosenGoal(), state.chosen)));
    state.family->setFigure(state.dated(familyFigure(results, state.chosen)));
}

void SweepView::choose(std::optional<std::size_t> row) {
    State& state = *state_;
    if (!row || state.outOfDate)
        return;
    state.chosen = row;
    refresh();
    const std::shared_ptr<const SweepRow> kept = state.results.rows[*row];
    emit pointChosen(QString::fromStdString(state.results.parameter), *kept);
}

void SweepView::chooseNear(double value) {
    choose(state_->results.nearest(
        [value](const SweepRow& row) { return std::abs(row.value - value); }));
}

void SweepView::chooseStrategyAt(QPointF point) {
    choose(state_->results.nearest([point](const SweepRow& row) {
        double least = infinity;
        for (const Strategy& strategy : row.profile.strategies)
            if (strategy.types().contains(point.x()))
                least = std::min(least, std::abs(strategy.at(point.x()) - point.y()));
        return least;
    }));
}

void SweepView::chooseNext(bool higher) {
    const SweepResults& results = state_->results;
    if (const auto chosen = state_->chosen)
        choose(results.nearest([higher, now = results.values[*chosen]](const SweepRow& row) {
            const double step = higher ? row.value - now : now - row.value;
            if (step <= 0)
                return infinity;
            return step;
        }));
    else if (results.spec)
        chooseNear(higher ? results.values.front() : results.values.back());
}

std::vector<ExportChoice> SweepView::figures() const {
    const State& state = *state_;
    std::vector<ExportChoice> choices;
    if (!state.results.spec)
        return choices;
    for (const Quantity& quantity : state.quantities)
        choices.push_back(
            {tr("Sweep: %1").arg(quantity.name),
             state.dated(quantityFigure(state.results, quantity, state.chosenGoal()))});
    // The one on show comes first.
    const auto shown = choices.begin() + state.quantity->currentIndex();
    std::rotate(choices.begin(), shown, shown + 1);
    choices.push_back(
        {tr("Sweep: strategies"), state.dated(familyFigure(state.results, state.chosen))});
    return choices;
}

QString SweepView::baseName() const {
    return "sweep-" + QString::fromStdString(state_->results.parameter);
}

void SweepView::saveTable(const QString& path) const {
    if (!state_->results.spec)
        throw ExportError(tr("there has been no sweep").toStdString());
    saveBytes(path, QByteArray::fromStdString(state_->results.csv()));
}

void SweepView::askAndSaveTable() {
    const QString path = askForExportPath(this, baseName(), tr("CSV table"), "csv");
    try {
        if (!path.isEmpty())
            saveTable(path);
    } catch (const ExportError& error) {
        state_->notice->say(QString::fromUtf8(error.what()), true);
    }
}

} // namespace riposte::app
