#include "editor/import_dialog.h"

#include "plot/views/prior_plot.h"
#include "widgets/controls.h"

#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>

#include <QClipboard>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QGuiApplication>
#include <QPushButton>
#include <QSpinBox>

namespace riposte::app {

namespace {

Prior priorOfCounts(const BinsSpec& bins) {
    const auto values = [](const std::vector<std::string>& texts) {
        std::vector<double> numbers;
        numbers.reserve(texts.size());
        for (const std::string& text : texts)
            numbers.push_back(compileNumber(text));
        return numbers;
    };
    return {values(bins.edges), values(bins.weights)};
}

} // namespace

ImportDialog::ImportDialog(QWidget* parent)
    : QDialog(parent), column_(makeChoice(tr("column"), {})),
      mark_(makeChoice(tr("decimal mark"), {tr("Detect"), tr("Point: 0.5"), tr("Comma: 0,5")})),
      binCount_(new QSpinBox), preview_(new PriorPlot), message_(new TextLabel) {
    setWindowTitle(tr("Import Observed Values"));
    auto* file = new QPushButton(tr("From a &file…"));
    auto* clipboard = new QPushButton(tr("From the clip&board"));
    binCount_->setRange(0, 10'000);
    binCount_->setSpecialValueText(tr("Automatic"));
    binCount_->setAccessibleName(tr("number of bins"));
    preview_->setAttribute(Qt::WA_TransparentForMouseEvents);
    preview_->setFocusPolicy(Qt::NoFocus);
    QSizePolicy keepsRoom = preview_->sizePolicy();
    keepsRoom.setRetainSizeWhenHidden(true);
    preview_->setSizePolicy(keepsRoom);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    accept_ = buttons->addButton(tr("&Use these bins"), QDialogButtonBox::AcceptRole);

    auto* form = new QFormLayout;
    form->addRow(tr("&Column:"), column_);
    form->addRow(tr("&Decimal mark:"), mark_);
    form->addRow(tr("Bi&ns:"), binCount_);
    QVBoxLayout* layout = makeColumn(this, 12, 10);
    layout->addLayout(makeRow({file, clipboard, nullptr}));
    layout->addLayout(form);
    layout->addWidget(message_);
    layout->addWidget(preview_, 1);
    layout->addWidget(buttons);
    resize(480, 440);

    connect(file, &QPushButton::clicked, this, &ImportDialog::chooseFile);
    connect(clipboard, &QPushButton::clicked, this, [this] {
        pasted_ = QGuiApplication::clipboard()->text().toStdString();
        path_.clear();
        read();
    });
    connect(mark_, &QComboBox::activated, this, &ImportDialog::read);
    connect(column_, &QComboBox::activated, this, &ImportDialog::count);
    connect(binCount_, &QSpinBox::valueChanged, this, &ImportDialog::count);
    connect(&runner_, &JobRunner::failed, this, [this](const QString& why) { report(why, true); });
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    report(tr("Choose a CSV file, or copy a column from a spreadsheet. The bins are saved with "
              "the game, and the values are not."),
           false);
}

void ImportDialog::chooseFile() {
    const QString path = QFileDialog::getOpenFileName(
        this, windowTitle(), path_, tr("Tables (*.csv *.tsv *.txt);;All files (*)"));
    if (path.isEmpty())
        return;
    path_ = path;
    pasted_.reset();
    read();
}

void ImportDialog::read() {
    if (path_.isEmpty() && !pasted_)
        return;
    columns_.reset();
    report(tr("Reading…"), false);
    runner_.start([this, path = path_, pasted = pasted_,
                   mark = static_cast<DecimalMark>(mark_->currentIndex())](const Job& job) {
        const QFileInfo file(path);
        const Columns columns = std::make_shared<const std::vector<ObservedColumn>>(
            pasted ? readObservations(*pasted, "clipboard", mark)
                   : readObservations(readFile(file.filesystemFilePath()),
                                      file.fileName().toStdString(), mark));
        job.post([this, columns] { showColumns(columns); });
    });
}

void ImportDialog::showColumns(const Columns& columns) {
    const QString chosen = column_->currentText();
    columns_ = columns;
    column_->setEnabled(true);
    column_->clear();
    for (const ObservedColumn& column : *columns)
        column_->addItem(QString::fromStdString(column.name));
    column_->setCurrentIndex(std::max(0, column_->findText(chosen)));
    count();
}

void ImportDialog::count() {
    if (!columns_ || column_->currentIndex() < 0)
        return;
    report(tr("Counting…"), false);
    runner_.start([this, columns = columns_, index = column_->currentIndex(),
                   wanted = binCount_->value()](const Job& job) {
        const ObservedColumn& column = columns->at(index);
        if (!column.problem.empty())
            throw InputError(column.problem);
        const BinsSpec bins = binObservations(column.values, wanted);
        QString summary =
            (bins.weights.size() == 1 ? tr("%1 values in %2 bin.") : tr("%1 values in %2 bins."))
                .arg(column.values.size())
                .arg(bins.weights.size());
        if (column.missing > 0)
            summary += tr(" Cells without a value: %1.").arg(column.missing);
        job.post([this, bins, summary, prior = priorOfCounts(bins)] {
            bins_ = bins;
            report(summary, false);
            preview_->setPrior(prior);
            preview_->show();
            accept_->setEnabled(true);
            accept_->setDefault(true);
        });
    });
}

void ImportDialog::report(const QString& text, bool failed) {
    message_->setForegroundRole(failed ? QPalette::BrightText : QPalette::WindowText);
    message_->present(text);
    preview_->hide();
    accept_->setEnabled(false);
    column_->setEnabled(columns_ != nullptr);
}

} // namespace riposte::app
