#include "sweep/sweep_view.h"

#include "export/notice.h"
#include "jobs/threads.h"
#include "plot/views/figure_view.h"
#include "sweep/sweep_controls.h"
#include "sweep/sweep_figures.h"
#include "sweep/sweep_job.h"
#include "widgets/controls.h"

#include <riposte/io/tables.h>

#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QProgressBar>
#include <QPushButton>
#include <QSplitter>

namespace riposte::app {

struct SweepView::State {
    SweepControls* controls = new SweepControls;
    FigureView* family = new FigureView;
    FigureView* curve = new FigureView;
    QComboBox* quantity = new QComboBox;
    QComboBox* goal = new QComboBox;
    QPushButton* keep = new QPushButton(tr("Keep this curve"));
    QPushButton* dropKept = new QPushButton(tr("Drop kept"));
    QPushButton* copyLatex = new QPushButton(tr("Copy LaTeX"));
    QPushButton* exportFigures = new QPushButton(tr("Export…"));
    QPushButton* exportTable = new QPushButton(tr("Save Table…"));
    QProgressBar* progress = new QProgressBar;
    Notice* notice = new Notice;

    std::shared_ptr<const GameSpec> spec = std::make_shared<GameSpec>();
    std::vector<Quantity> quantities;
    std::vector<KeptSweep> kept;
    std::optional<std::size_t> chosen;
    bool outOfDate = false;
    SweepJob job;
    const SweepResults& results = job.results();

    [[nodiscard]] Figure dated(Figure figure) const {
        if (outOfDate)
            markOutOfDate(figure);
        return figure;
    }
    [[nodiscard]] const Quantity& chosenQuantity() const {
        return quantities[static_cast<std::size_t>(quantity->currentIndex())];
    }
    [[nodiscard]] Figure figureOf(const Quantity& plotted,
                                  std::optional<std::size_t> marked) const {
        const Goal sought = goal->currentIndex() == 0 ? Goal::Highest : Goal::Lowest;
        Figure figure = dated(quantityFigure(results, plotted, sought, marked));
        addKeptSweeps(figure, kept, quantities);
        return figure;
    }
    [[nodiscard]] Figure keptAlone() const {
        Figure figure{.placeholder = tr("Measures and payoffs against the parameter")};
        addKeptSweeps(figure, kept, {});
        return figure;
    }
};

SweepView::SweepView(QWidget* parent) : QWidget(parent), state_(std::make_unique<State>()) {
    arrange();
    State& state = *state_;
    connect(state.controls, &SweepControls::runAsked, this, &SweepView::run);
    connect(state.controls, &SweepControls::cancelAsked, this, &SweepView::cancel);
    connect(state.quantity, &QComboBox::currentIndexChanged, state.curve, &FigureView::resetView);
    for (QComboBox* box : {state.quantity, state.goal})
        connect(box, &QComboBox::currentIndexChanged, this, &SweepView::refresh);
    connect(state.curve, &FigureView::clicked, this, [this](QPointF at) { chooseNear(at.x()); });
    connect(state.family, &FigureView::clicked, this,
            [this](QPointF at) { choose(rowNear(state_->results, at)); });
    connect(state.keep, &QPushButton::clicked, this, [this] {
        state_->kept.push_back(keptSweep(state_->results, state_->chosenQuantity()));
        refresh();
    });
    connect(state.dropKept, &QPushButton::clicked, this, [this] {
        state_->kept.clear();
        refresh();
    });
    connect(state.copyLatex, &QPushButton::clicked, this, [this] {
        QGuiApplication::clipboard()->setText(state_->results.latex(state_->chosenQuantity()));
        remark(this, tr("Copied to the clipboard."));
    });
    for (FigureView* view : {state.curve, state.family})
        for (const Qt::Key key : {Qt::Key_Left, Qt::Key_Right})
            view->bindKey(key, [this, key] { chooseNext(key == Qt::Key_Right); });
    connect(state.exportFigures, &QPushButton::clicked, this,
            [this] { ExportDialog(figures(), baseName(), this).exec(); });
    connect(state.exportTable, &QPushButton::clicked, this, &SweepView::askAndSaveTable);
    connect(&state.job, &SweepJob::advanced, this, &SweepView::refresh);
    connect(&state.job, &SweepJob::finished, this, &SweepView::finished);
    connect(&state.job, &SweepJob::failed, this, [this](const QString& cause) {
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
    state.keep->setToolTip(tr("Hold this curve on the plot, through edits and from game to game"));
    state.copyLatex->setToolTip(tr("Copy the formulas on show, or a short table of the curve"));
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
    bottom->addWidget(state.keep);
    bottom->addWidget(state.dropKept);
    bottom->addStretch(1);
    bottom->addWidget(state.copyLatex);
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

void SweepView::forget() {
    State& state = *state_;
    state.quantities.clear();
    state.chosen.reset();
    state.outOfDate = false;
    {
        const QSignalBlocker quiet(state.quantity);
        state.quantity->clear();
    }
    state.controls->setParameters({});
    state.family->resetView();
    state.curve->resetView();
    state.job.forget();
}

void SweepView::run() {
    State& state = *state_;
    if (!state.controls->parameter())
        return;
    std::vector<double> values;
    try {
        values = state.controls->values();
    } catch (const InputError& error) {
        state.notice->say(QString::fromUtf8(error.what()), true);
        return;
    }
    state.outOfDate = false;
    state.chosen.reset();
    state.family->resetView();
    state.curve->resetView();
    state.job.start({state.spec, *state.controls->parameter(), values});
}

void SweepView::cancel() {
    state_->job.interrupt();
}

void SweepView::offerQuantities() {
    State& state = *state_;
    std::vector<Quantity> quantities = state.results.quantities();
    if (quantities == state.quantities)
        return;
    state.quantities = std::move(quantities);
    const QSignalBlocker quiet(state.quantity);
    // Until a value has a valid game, ε may be all that is on offer.
    const QString before = state.quantity->count() > 1 ? state.quantity->currentText() : QString();
    state.quantity->clear();
    for (const Quantity& quantity : state.quantities)
        state.quantity->addItem(quantity.name);
    state.quantity->setCurrentIndex(std::max(0, state.quantity->findText(before)));
}

void SweepView::refresh() {
    State& state = *state_;
    const SweepResults& results = state.results;
    const bool busy = state.job.busy();
    state.controls->setRunning(busy);
    state.progress->setVisible(busy);
    for (QWidget* widget : std::initializer_list<QWidget*>{state.quantity, state.goal,
                                                           state.exportFigures, state.exportTable})
        widget->setEnabled(results.spec != nullptr);
    state.keep->setEnabled(!busy && std::any_of(results.rows.begin(), results.rows.end(),
                                                std::mem_fn(&SweepRow::met)));
    state.dropKept->setVisible(!state.kept.empty());
    state.copyLatex->setEnabled(state.keep->isEnabled());
    if (!results.spec) {
        state.notice->say(state.controls->parameter()
                              ? tr("Run finds an equilibrium at each value of the parameter.")
                              : tr("This game has no parameter to sweep. Add one to it first."),
                          false);
        state.curve->setFigure(state.keptAlone());
        state.family->setFigure({.placeholder = tr("The strategies at each value")});
        return;
    }
    offerQuantities();
    int waiting = 0;
    for (std::size_t row = 0; row < results.rows.size(); ++row)
        waiting += results.finished(row) ? 0 : 1;
    state.progress->setMaximum(static_cast<int>(results.rows.size()));
    state.progress->setValue(state.progress->maximum() - waiting);
    if (state.outOfDate)
        state.notice->say(tr("Out of date: the game has changed since this sweep."), true);
    else
        state.notice->say((waiting > 0 && !busy ? tr("Stopped early. ") : QString()) +
                              results.summary() + tr(" Click a point to load it."),
                          results.flawed());
    state.curve->setFigure(state.figureOf(state.chosenQuantity(), state.chosen));
    state.family->setFigure(state.dated(familyFigure(results, state.chosen)));
}

void SweepView::choose(std::optional<std::size_t> row) {
    State& state = *state_;
    if (!row || state.outOfDate)
        return;
    state.chosen = row;
    refresh();
    const SweepRow loaded = state.results.rows[*row];
    emit pointChosen(QString::fromStdString(state.results.parameter.name), loaded);
}

void SweepView::chooseNear(double value) {
    choose(state_->results.nearest(
        [&](std::size_t row) { return std::abs(state_->results.rows[row].value - value); }));
}

void SweepView::chooseNext(bool higher) {
    const SweepResults& results = state_->results;
    if (const auto chosen = state_->chosen)
        choose(results.nearest([higher, now = static_cast<double>(*chosen)](std::size_t row) {
            const double step = (static_cast<double>(row) - now) * (higher ? 1 : -1);
            if (step <= 0)
                return infinity;
            return step;
        }));
    else if (results.spec)
        chooseNear(higher ? results.rows.front().value : results.rows.back().value);
}

std::vector<ExportChoice> SweepView::figures() const {
    const State& state = *state_;
    std::vector<ExportChoice> choices;
    if (!state.results.spec) {
        if (!state.kept.empty())
            choices.push_back({tr("Kept sweeps"), state.keptAlone()});
        return choices;
    }
    for (const Quantity& quantity : state.quantities)
        choices.push_back({tr("Sweep: %1").arg(quantity.name), state.figureOf(quantity, {})});
    // The one on show comes first.
    const auto shown = choices.begin() + state.quantity->currentIndex();
    std::rotate(choices.begin(), shown, shown + 1);
    choices.push_back(
        {tr("Sweep: strategies"), state.dated(familyFigure(state.results, state.chosen))});
    return choices;
}

QString SweepView::baseName() const {
    return "sweep-" + QString::fromStdString(state_->results.parameter.name);
}

void SweepView::saveTable(const QString& path) const {
    const SweepResults& results = state_->results;
    if (!results.engine)
        throw ExportError(tr("no value has been solved").toStdString());
    // Copies, since a sweep under way goes on adding rows.
    runInBackground(
        [&path, name = results.parameter.name, engine = *results.engine, rows = results.rows] {
            saveBytes(path, QByteArray::fromStdString(sweepCsv(name, engine, rows)));
        });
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
