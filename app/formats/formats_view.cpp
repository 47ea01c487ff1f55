#include "formats/formats_view.h"

#include "export/notice.h"
#include "formats/formats_figures.h"
#include "jobs/job_runner.h"
#include "plot/views/figure_view.h"
#include "sweep/sweep_figures.h"
#include "widgets/controls.h"

#include <riposte/io/compile.h>

#include <QComboBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QTableWidget>

namespace riposte::app {

struct FormatsView::State {
    static constexpr std::size_t curvePoints = 20;

    QComboBox* side = makeChoice(tr("sale or tender"),
                                 {tr("Sale: types are values"), tr("Tender: types are costs")});
    QLineEdit* buyerValue = new QLineEdit;
    QLabel* buyerCaption = nullptr;
    QPushButton* start = new QPushButton;
    QProgressBar* progress = new QProgressBar;
    Notice* notice = new Notice;
    Notice* warnings = new Notice;
    FigureView* plot = new FigureView;
    QTableWidget* table = new QTableWidget;
    QComboBox* quantity = makeChoice(tr("What to plot against the reserve"), {});
    QPushButton* exportTable = new QPushButton(tr("Save Table…"));

    GameSpec spec;
    /// The games that the results hold for: the one compared, and those opened from them.
    std::vector<GameSpec> holdFor;
    std::optional<FormatComparison> results;
    QString failure;
    std::optional<FormatChoice> chosen;
    bool outOfDate = false;
    JobRunner jobs;

    [[nodiscard]] FormatQuantity shown() const {
        return static_cast<FormatQuantity>(quantity->currentIndex());
    }
    [[nodiscard]] Figure figureOf(FormatQuantity which,
                                  std::optional<FormatChoice> marked = {}) const {
        if (!results)
            return {.placeholder = tr("Revenue against the reserve, for each format")};
        Figure figure = formatsFigure(*results, which, marked);
        if (outOfDate)
            markOutOfDate(figure);
        return figure;
    }
};

FormatsView::FormatsView(QWidget* parent) : QWidget(parent), state_(std::make_unique<State>()) {
    arrange();
    State& state = *state_;
    connect(state.start, &QPushButton::clicked, this, [this] {
        if (state_->jobs.busy())
            state_->jobs.interrupt();
        else
            run();
    });
    connect(state.buyerValue, &QLineEdit::returnPressed, this, &FormatsView::run);
    connect(state.quantity, &QComboBox::currentIndexChanged, state.plot, &FigureView::resetView);
    for (QComboBox* box : {state.side, state.quantity})
        connect(box, &QComboBox::currentIndexChanged, this, &FormatsView::refresh);
    connect(state.plot, &FigureView::clicked, this, [this](QPointF place) {
        const State& now = *state_;
        if (!now.results)
            return;
        if (const auto choice =
                choiceNear(*now.results, now.shown(), now.plot->drawn(), place, now.chosen))
            choose(*choice);
    });
    connect(state.table, &QTableWidget::cellClicked, this, &FormatsView::chooseRow);
    connect(state.table, &QTableWidget::cellActivated, this, &FormatsView::chooseRow);
    connect(state.exportTable, &QPushButton::clicked, this, &FormatsView::askAndSaveTable);
    connect(&state.jobs, &JobRunner::busyChanged, this, [this](bool busy) {
        refresh();
        if (!busy)
            emit finished();
    });
    connect(&state.jobs, &JobRunner::failed, this, [this](const QString& cause) {
        state_->failure = cause.left(1).toUpper() + cause.mid(1) + ".";
        refresh();
    });
    refresh();
}

FormatsView::~FormatsView() = default;

void FormatsView::arrange() {
    State& state = *state_;
    state.plot->setAccessibleName(tr("Formats against the reserve"));
    state.table->setAccessibleName(tr("Formats compared"));
    state.progress->setAccessibleName(tr("Games solved"));
    state.progress->setFormat("%v/%m");
    state.notice->setObjectName("formatsNotice");
    state.buyerValue->setAccessibleName(tr("buyer's value"));
    state.buyerValue->setPlaceholderText(tr("highest cost"));
    state.buyerValue->setToolTip(tr("What the buyer pays elsewhere if nothing is awarded."));
    state.buyerValue->setMaximumWidth(fontMetrics().height() * 7);
    state.buyerCaption = makeCaption(tr("Buyer's value"), state.buyerValue);
    for (const auto each :
         {FormatQuantity::Revenue, FormatQuantity::Surplus, FormatQuantity::Efficiency})
        state.quantity->addItem(quantityName(each, false));
    state.exportTable->setToolTip(tr("Every point of every format, with its errors, as CSV"));
    state.table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    state.table->setSelectionBehavior(QAbstractItemView::SelectRows);
    state.table->setSelectionMode(QAbstractItemView::SingleSelection);
    state.table->setTabKeyNavigation(false);
    state.table->setShowGrid(false);
    state.table->setWordWrap(false);
    state.table->verticalHeader()->hide();
    state.table->verticalHeader()->setMinimumSectionSize(0);
    state.table->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
    state.table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    state.table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    state.table->horizontalHeader()->setHighlightSections(false);

    auto* column = new QVBoxLayout(this);
    column->addLayout(makeRow({state.side, state.buyerCaption, state.buyerValue, state.start,
                               state.progress, nullptr, state.quantity, state.exportTable}));
    column->addWidget(state.notice);
    column->addWidget(state.warnings);
    column->addWidget(state.plot, 1);
    column->addWidget(state.table);
}

void FormatsView::setSpec(const GameSpec& spec) {
    State& state = *state_;
    state.spec = spec;
    const bool outOfDate =
        !state.holdFor.empty() && std::ranges::find(state.holdFor, spec) == state.holdFor.end();
    if (std::exchange(state.outOfDate, outOfDate) != outOfDate)
        refresh();
}

void FormatsView::switchTo(const GameSpec& spec) {
    setSpec(spec);
    State& state = *state_;
    if (!std::exchange(state.outOfDate, false))
        return;
    state.jobs.abandon();
    state.holdFor.clear();
    state.results.reset();
    state.failure.clear();
    refresh();
}

void FormatsView::run() {
    State& state = *state_;
    state.holdFor = {state.spec};
    state.outOfDate = false;
    state.results.reset();
    state.failure.clear();
    state.chosen.reset();
    state.plot->resetView();
    state.jobs.start([this, spec = state.spec, tender = state.side->currentIndex() == 1,
                      worth = state.buyerValue->text().trimmed().toStdString()](const Job& job) {
        FormatOptions options{.tender = tender, .points = State::curvePoints};
        if (tender && !worth.empty())
            options.buyerValue = compileNumber(worth);
        const auto show = [&](const FormatComparison& soFar) {
            job.post([this, soFar] {
                state_->results = soFar;
                refresh();
            });
        };
        show(compareFormats(spec, options, show, job.stop()));
    });
    refresh();
}

void FormatsView::refresh() {
    State& state = *state_;
    const bool busy = state.jobs.busy();
    state.start->setText(busy ? tr("Cancel") : tr("Compare"));
    state.progress->setVisible(busy);
    state.progress->setMaximum(state.results ? static_cast<int>(state.results->planned) : 0);
    state.progress->setValue(state.results ? static_cast<int>(state.results->done) : 0);
    for (QWidget* widget : std::initializer_list<QWidget*>{state.buyerCaption, state.buyerValue})
        widget->setVisible(state.side->currentIndex() == 1);
    state.quantity->setEnabled(state.results.has_value());
    state.exportTable->setEnabled(state.results && !busy);
    state.plot->setFigure(state.figureOf(state.shown(), state.chosen));
    showTable();

    QStringList words;
    QStringList warnings;
    if (state.results) {
        state.quantity->setItemText(
            0, quantityName(FormatQuantity::Revenue, state.results->form.tender));
        for (const std::string& sentence : formatsSummary(*state.results))
            words << QString::fromStdString(sentence);
        words = busy || state.results->cancelled ? words.first(1) : words;
        words << tr("Click a point or a row to open that game.");
        for (const std::string& warning : state.results->warnings)
            warnings << QString::fromStdString(warning);
        if (state.results->cancelled)
            warnings << tr("Stopped early.");
    } else {
        words << tr("Compare takes this game's bidders, with their counts and priors, and solves "
                    "first price, second price and all-pay for them at each reserve.");
    }
    if (state.outOfDate && state.results)
        warnings = {tr("Out of date: the game has changed since this comparison.")};
    else if (!state.outOfDate && !state.failure.isEmpty())
        warnings = {state.failure};
    state.notice->say(words.join(' '), false);
    state.warnings->say(warnings.join(' '), true);
    state.warnings->setVisible(!warnings.isEmpty());
}

void FormatsView::showTable() {
    const State& state = *state_;
    QTableWidget& table = *state.table;
    table.setVisible(state.results.has_value());
    table.setEnabled(!state.outOfDate);
    if (!state.results)
        return;
    const std::vector<std::vector<std::string>> rows = formatsTable(*state.results);
    table.setRowCount(static_cast<int>(rows.size()) - 1);
    table.setColumnCount(static_cast<int>(rows[0].size()));
    for (std::size_t row = 0; row < rows.size(); ++row)
        for (std::size_t column = 0; column < rows[0].size(); ++column) {
            auto* item = new QTableWidgetItem(
                column < rows[row].size() ? QString::fromStdString(rows[row][column]) : QString());
            if (row == 0)
                table.setHorizontalHeaderItem(static_cast<int>(column), item);
            else
                table.setItem(static_cast<int>(row) - 1, static_cast<int>(column), item);
        }
    table.horizontalHeader()->setSectionResizeMode(1, QHeaderView::Fixed);
    table.resizeColumnToContents(1);
    table.setColumnWidth(1, table.columnWidth(1) + fontMetrics().height());
    table.setFixedHeight(table.horizontalHeader()->sizeHint().height() +
                         table.verticalHeader()->length() + 2 * table.frameWidth());
}

void FormatsView::chooseRow(int row) {
    const std::optional<FormatComparison>& results = state_->results;
    if (!results || row / 2 >= std::ssize(results->formats))
        return;
    const FormatResult& format = results->formats[row / 2];
    if (const std::optional<FormatPoint>& point = row % 2 == 0 ? format.unreserved : format.best)
        choose({format.rule, point->reserve});
}

void FormatsView::choose(const FormatChoice& choice) {
    State& state = *state_;
    if (!state.results || state.outOfDate)
        return;
    try {
        const GameSpec game = state.results->game(choice.rule, choice.reserve);
        if (game == state.spec)
            return;
        state.holdFor.push_back(game);
        emit gameChosen(game);
        if (game == state.spec)
            state.chosen = choice;
        refresh();
    } catch (const InputError& error) {
        showFailure(this, tr("That game cannot be opened."), QString::fromUtf8(error.what()));
    }
}

std::vector<ExportChoice> FormatsView::figures() const {
    const State& state = *state_;
    std::vector<ExportChoice> choices;
    for (int i = 0; state.results && i < state.quantity->count(); ++i) {
        const int index = (state.quantity->currentIndex() + i) % state.quantity->count();
        choices.push_back({tr("Formats: %1").arg(state.quantity->itemText(index)),
                           state.figureOf(static_cast<FormatQuantity>(index))});
    }
    return choices;
}

void FormatsView::askAndSaveTable() {
    const QString path = askForExportPath(this, "formats", tr("CSV table"), "csv");
    try {
        if (const std::optional<FormatComparison>& results = state_->results;
            results && !path.isEmpty())
            saveBytes(path, QByteArray::fromStdString(formatsCsv(*results)));
    } catch (const ExportError& error) {
        showFailure(this, tr("The table was not saved."), QString::fromUtf8(error.what()));
    }
}

} // namespace riposte::app
