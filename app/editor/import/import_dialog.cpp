#include "editor/import/import_dialog.h"

#include "editor/import/import_rows.h"
#include "export/export_dialog.h"
#include "plot/views/prior_plot.h"
#include "session/window_words.h"
#include "widgets/controls.h"

#include <riposte/io/game_file.h>

#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QGuiApplication>
#include <QHeaderView>
#include <QPushButton>
#include <QSpinBox>
#include <QTableView>

namespace riposte::app {

namespace {

Figure bidFitFigure(const RecoveredValues& recovered) {
    const QString seen = ImportDialog::tr("Observed");
    const QString expected = ImportDialog::tr("Predicted");
    Series observed{.name = seen, .legend = seen, .width = 3};
    Series predicted{
        .name = expected, .legend = expected, .ink = Ink::Second, .stroke = Stroke::Dashed};
    Interval bids = emptyRange;
    for (const FitPoint& point : recovered.fit) {
        observed.points.emplace_back(point.observed, point.share);
        predicted.points.emplace_back(point.predicted, point.share);
        extend(bids, point.observed);
        extend(bids, point.predicted);
    }
    return {.title = ImportDialog::tr("Observed bids, and those of the recovered game"),
            .x = {.label = ImportDialog::tr("Bid"), .symbol = "bid", .range = axisRange(bids)},
            .y = {.label = ImportDialog::tr("Share below"), .symbol = "share"},
            .series = {std::move(observed), std::move(predicted)}};
}

/// Offers the columns after the first `kept` entries. The choice stays if it is still there, and
/// is otherwise `usual`.
void offerColumns(QComboBox* box, int kept, const std::vector<std::pair<QString, int>>& columns,
                  int usual) {
    const QString name = box->currentText();
    const QVariant number = box->currentData();
    while (box->count() > kept)
        box->removeItem(kept);
    for (const auto& [each, itsNumber] : columns)
        box->addItem(each, itsNumber);
    const int same = box->findData(number);
    box->setCurrentIndex(same >= 0 && box->itemText(same) == name ? same : usual);
}

} // namespace

ImportDialog::ImportDialog(QWidget* parent, GameSpec game, std::size_t role)
    : QDialog(parent), game_(std::move(game)), role_(role), column_(makeChoice(tr("column"), {})),
      kind_(makeChoice(tr("what the numbers are"),
                       {tr("Values or costs"), tr("First-price bids"), tr("Bids in a tender"),
                        tr("Second-price bids")})),
      sale_(makeChoice(tr("column of sales"), {tr("None: as many bidders as the game")})),
      winningOnly_(new QCheckBox(tr("Only the &price of each sale"))),
      scale_(makeChoice(tr("column to divide by"), {tr("Nothing")})),
      mark_(makeChoice(tr("decimal mark"), {tr("Detect"), tr("Point: 0.5"), tr("Comma: 0,5")})),
      encoding_(
          makeChoice(tr("encoding"), {tr("Detect"), "UTF-8", "CP1250", "CP1251", "CP1252", "CP1253",
                                      "CP1254", "CP1255", "CP1256", "CP1257", "CP874", "CP932",
                                      "CP949", "CP950", "GBK", "MACINTOSH"})),
      binCount_(new QSpinBox), form_(new QFormLayout), preview_(new PriorPlot),
      fit_(new FigureView), rows_(new ImportRows(this)), table_(new QTableView),
      message_(new TextLabel), warnings_(new TextLabel(TextLabel::Style::Error)) {
    setWindowTitle(tr("Import Values or Bids"));
    arrange();
    for (QComboBox* box : {mark_, encoding_, sale_})
        connect(box, &QComboBox::activated, this, &ImportDialog::read);
    for (QComboBox* box : {column_, kind_, scale_})
        connect(box, &QComboBox::activated, this, &ImportDialog::count);
    connect(winningOnly_, &QCheckBox::toggled, this, &ImportDialog::count);
    connect(binCount_, &QSpinBox::valueChanged, this, &ImportDialog::count);
    connect(rows_, &ImportRows::useAsked, this, [this](std::size_t line, bool use) {
        if ((use ? options_.skip : options_.keep).erase(line) == 0)
            (use ? options_.keep : options_.skip).insert(line);
        read();
    });
    connect(&runner_, &JobRunner::failed, this, [this](const QString& why) {
        report(why, true);
        if (sheet_)
            showRows({});
    });
    report(tr("Choose a CSV file, or copy a column from a spreadsheet. The bins are saved with "
              "the game, and the data are not."),
           false);
    count();
}

void ImportDialog::arrange() {
    auto* file = new QPushButton(tr("From a &file…"));
    auto* clipboard = new QPushButton(tr("From the clip&board"));
    binCount_->setRange(0, 10'000);
    binCount_->setSpecialValueText(tr("Automatic"));
    binCount_->setAccessibleName(tr("number of bins"));
    kind_->setToolTip(tr("Bidders bid less than their values. From bids, Riposte works out the "
                         "values that make them an equilibrium."));
    sale_->setToolTip(
        tr("The column that names each bid's sale, so that its bidders are counted."));
    scale_->setToolTip(tr("An appraisal or estimate, which makes unlike items comparable."));
    for (QComboBox* box : {column_, sale_, scale_}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(24);
    }
    preview_->setAttribute(Qt::WA_TransparentForMouseEvents);
    preview_->setFocusPolicy(Qt::NoFocus);
    QSizePolicy keepsRoom = preview_->sizePolicy();
    keepsRoom.setRetainSizeWhenHidden(true);
    preview_->setSizePolicy(keepsRoom);
    fit_->setAccessibleName(tr("observed and predicted bids"));
    table_->setModel(rows_);
    table_->setAccessibleName(tr("lines of the table"));
    table_->setTabKeyNavigation(false);
    table_->setWordWrap(false);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    table_->horizontalHeader()->setStretchLastSection(true);
    table_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    accept_ = buttons->addButton(tr("&Use these bins"), QDialogButtonBox::AcceptRole);
    exportFit_ = buttons->addButton(tr("E&xport the fit…"), QDialogButtonBox::ResetRole);

    form_->addRow(tr("C&olumn:"), column_);
    form_->addRow(tr("The numbers &are:"), kind_);
    form_->addRow(tr("Divide b&y:"), scale_);
    form_->addRow(tr("&Sale named in:"), sale_);
    form_->addRow(QString(), winningOnly_);
    form_->addRow(tr("Bi&ns:"), binCount_);
    form_->addRow(tr("&Decimal mark:"), mark_);
    form_->addRow(tr("&Encoding:"), encoding_);
    auto* top = new QHBoxLayout;
    top->setSpacing(12);
    top->addLayout(form_);
    top->addWidget(table_, 1);
    table_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    QVBoxLayout* layout = makeColumn(this, 12, 10);
    layout->addLayout(makeRow({file, clipboard, nullptr}));
    layout->addLayout(top);
    layout->addWidget(message_);
    layout->addWidget(warnings_);
    layout->addLayout(makeRow({preview_, fit_}), 1);
    layout->addWidget(buttons);
    resize(900, 660);

    connect(file, &QPushButton::clicked, this, &ImportDialog::chooseFile);
    connect(clipboard, &QPushButton::clicked, this, [this] {
        pasted_ = QGuiApplication::clipboard()->text().toStdString();
        path_.clear();
        readAfresh();
    });
    connect(exportFit_, &QPushButton::clicked, this, [this] {
        ExportDialog({{tr("Fit of the bids"), fit_->figure()}}, "fit", this).exec();
    });
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void ImportDialog::chooseFile() {
    const QString path = QFileDialog::getOpenFileName(
        this, windowTitle(), path_, tr("Tables (*.csv *.tsv *.txt);;All files (*)"));
    if (path.isEmpty())
        return;
    path_ = path;
    pasted_.reset();
    readAfresh();
}

void ImportDialog::readAfresh() {
    options_ = {};
    for (QComboBox* box : {sale_, scale_, encoding_})
        box->setCurrentIndex(0);
    rows_->present({}, 0, {});
    fresh_ = true;
    read();
}

void ImportDialog::read() {
    if (path_.isEmpty() && !pasted_)
        return;
    sheet_.reset();
    report(tr("Reading…"), false);
    options_.mark = static_cast<DecimalMark>(mark_->currentIndex());
    options_.encoding =
        pasted_ || encoding_->currentIndex() == 0 ? "" : encoding_->currentText().toStdString();
    options_.groupBy = sale_->currentIndex() == 0 ? "" : sale_->currentText().toStdString();
    runner_.start([this, path = path_, pasted = pasted_, options = options_](const Job& job) {
        const QFileInfo file(path);
        const auto sheet = std::make_shared<const Sheet>(
            pasted ? readSheet(*pasted, "clipboard", options)
                   : readSheet(readFile(file.filesystemFilePath()), file.fileName().toStdString(),
                               options));
        job.post([this, sheet] { showSheet(sheet); });
    });
}

void ImportDialog::showSheet(const std::shared_ptr<const Sheet>& sheet) {
    sheet_ = sheet;
    std::vector<std::pair<QString, int>> columns;
    columns.reserve(sheet->names.size());
    for (const std::string& name : sheet->names)
        columns.emplace_back(QString::fromStdString(name), static_cast<int>(columns.size()) + 1);
    offerColumns(sale_, 1, columns, 0);
    columns.clear();
    for (const ObservedColumn& column : sheet->columns)
        columns.emplace_back(QString::fromStdString(column.name), static_cast<int>(column.number));
    offerColumns(scale_, 1, columns, 0);
    offerColumns(column_, 0, columns, static_cast<int>(sheet->likeliestColumn()));
    count();
}

void ImportDialog::count() {
    const bool bids = kind_->currentIndex() > 0;
    for (QWidget* widget :
         std::initializer_list<QWidget*>{sale_, form_->labelForField(sale_), winningOnly_})
        widget->setEnabled(bids);
    if (!sheet_)
        return;
    report(tr("Counting…"), false);
    const ImportOptions options{
        .column = column_->currentData().toUInt(),
        .scaleBy = scale_->currentData().toUInt(),
        .bids =
            bids ? std::optional(static_cast<BidFormat>(kind_->currentIndex() - 1)) : std::nullopt,
        .winningOnly = bids && winningOnly_->isChecked(),
        .bins = static_cast<std::size_t>(binCount_->value()),
        .role = role_};
    runner_.start([this, sheet = sheet_, game = game_, options](const Job& job) {
        job.post([this, imported = importPrior(*sheet, game, options)] { showPrior(imported); });
    });
}

void ImportDialog::showPrior(const ImportedPrior& imported) {
    bins_ = imported.bins;
    QString summary = QString::fromStdString(imported.summary) + ".";
    summary[0] = summary[0].toUpper();
    constexpr std::size_t mostListed = 8;
    QStringList lines;
    for (const SheetLine& line :
         std::span(imported.skipped).first(std::min(mostListed, imported.skipped.size())))
        lines << QString::number(line.line);
    if (imported.skipped.size() > mostListed)
        lines << tr("and %1 more").arg(imported.skipped.size() - mostListed);
    if (!lines.isEmpty())
        summary += tr(" Lines skipped: %1. Tick one to take it back.").arg(lines.join(", "));
    if (imported.recovered) {
        summary += "\n" + QString::fromStdString(imported.recovered->assumptions);
        fit_->setFigure(bidFitFigure(*imported.recovered));
    }
    report(summary, false);
    QStringList warnings;
    if (!imported.recovered && kind_->currentIndex() == 0 &&
        column_->currentText().contains("bid", Qt::CaseInsensitive))
        warnings << tr("If these are bids, say so above: taken as values, they understate them.");
    for (const std::string& warning : imported.warnings)
        warnings << inWindowWords(warning);
    warnings_->present(warnings.join('\n'));
    showRows(imported.skipped);
    preview_->setPrior(imported.prior);
    preview_->show();
    fit_->setVisible(imported.recovered.has_value());
    exportFit_->setVisible(imported.recovered.has_value());
    accept_->setEnabled(true);
    accept_->setDefault(true);
}

void ImportDialog::showRows(const std::vector<SheetLine>& skipped) {
    rows_->present(*sheet_, column_->currentData().toUInt(), skipped);
    if (!std::exchange(fresh_, false))
        return;
    // A title or a comment must not push the numbers out of sight.
    table_->resizeColumnsToContents();
    for (int column = 0; column < rows_->columnCount({}); ++column)
        table_->setColumnWidth(column,
                               std::min(table_->columnWidth(column), fontMetrics().height() * 7));
    table_->scrollTo(rows_->lastSkipped());
}

void ImportDialog::report(const QString& text, bool failed) {
    message_->setForegroundRole(failed ? QPalette::BrightText : QPalette::WindowText);
    message_->present(text);
    warnings_->present({});
    for (QWidget* widget : std::initializer_list<QWidget*>{preview_, fit_, exportFit_})
        widget->hide();
    accept_->setEnabled(false);
    column_->setEnabled(sheet_ != nullptr);
}

} // namespace riposte::app
