#include "window/panels/pieces_panel.h"

#include "widgets/controls.h"

#include <riposte/io/format.h>

#include <QAction>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QHeaderView>
#include <QMenu>
#include <QResizeEvent>
#include <QScrollBar>
#include <QTableView>
#include <QToolButton>

namespace riposte::app {

class PiecesModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void setStrategy(std::shared_ptr<const Strategy> strategy) {
        if (strategy == strategy_)
            return;
        beginResetModel();
        strategy_ = std::move(strategy);
        endResetModel();
    }
    [[nodiscard]] const Strategy* strategy() const { return strategy_.get(); }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return strategy_ && !parent.isValid() ? static_cast<int>(strategy_->pieces.size()) : 0;
    }
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : 2;
    }
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation /*orientation*/,
                                      int role) const override {
        if (role != Qt::DisplayRole)
            return {};
        return section == 0 ? PiecesPanel::tr("Types t") : PiecesPanel::tr("Action a(t)");
    }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
        if (role != Qt::DisplayRole && role != Qt::ToolTipRole)
            return {};
        const Piece& piece = strategy_->pieces[index.row()];
        if (index.column() == 1)
            return QString::fromStdString(lineText(piece));
        // With as many digits as it takes to tell the ends apart.
        int digits = role == Qt::DisplayRole ? 4 : 12;
        while (digits < 17 && decimalNumber(piece.from, digits) == decimalNumber(piece.to, digits))
            ++digits;
        return QString::fromStdString((index.row() == 0 ? "[" : "(") +
                                      readableNumber(piece.from, digits) + ", " +
                                      readableNumber(piece.to, digits) + "]");
    }

private:
    std::shared_ptr<const Strategy> strategy_;
};

namespace {

/// Gives each piece two lines where one is too narrow, so that no part of a formula is out of
/// sight.
class PiecesTable : public QTableView {
public:
    explicit PiecesTable(QAbstractItemModel* pieces) {
        setModel(pieces);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        horizontalHeader()->setStretchLastSection(true);
        // Only the rows in sight and near it are measured.
        horizontalHeader()->setResizeContentsPrecision(30);
        verticalHeader()->setResizeContentsPrecision(30);
        connect(pieces, &QAbstractItemModel::modelReset, this, &PiecesTable::fit);
        connect(verticalScrollBar(), &QScrollBar::valueChanged, this, [this] {
            if (!wordWrap())
                fit();
        });
    }

protected:
    void resizeEvent(QResizeEvent* event) override {
        QTableView::resizeEvent(event);
        if (event->size().width() != event->oldSize().width())
            fit();
    }

private:
    void fit() {
        setWordWrap(false);
        const int room = viewport()->width();
        const int types = std::max(sizeHintForColumn(0), fontMetrics().averageCharWidth() * 14);
        setWordWrap(types + sizeHintForColumn(1) > room);
        setColumnWidth(0, wordWrap() ? std::min(types, room / 2) : types);
        const int height = fontMetrics().height() * (wordWrap() ? 2 : 1) + 8;
        if (height != verticalHeader()->defaultSectionSize())
            verticalHeader()->setDefaultSectionSize(height);
    }
};

} // namespace

PiecesPanel::PiecesPanel(Session& session)
    : session_(session), whose_(makeChoice(tr("strategy to list"), {})),
      model_(new PiecesModel(this)) {
    whose_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    auto* table = new PiecesTable(model_);
    table->setAccessibleName(tr("pieces"));
    table->setTabKeyNavigation(false);
    table->setAlternatingRowColors(true);
    table->setShowGrid(false);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->verticalHeader()->hide();
    table->horizontalHeader()->setHighlightSections(false);
    table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);

    QHBoxLayout* buttons = makeRow({new QLabel(tr("Copy as"))});
    for (const auto& [format, name] :
         {std::pair{Format::Text, tr("Text")}, std::pair{Format::Latex, tr("LaTeX")},
          std::pair{Format::Csv, tr("CSV")}}) {
        QAction* action = makeAction(this, tr("Copy Strategy as %1").arg(name));
        action->setIconText(name);
        connect(action, &QAction::triggered, this, [this, as = format] { copy(as); });
        copies_ << action;
        QToolButton* button = makeFramedButton(action);
        button->setAccessibleName(action->text());
        buttons->addWidget(button);
    }
    buttons->addStretch();
    table->addActions(copies_);
    table->setContextMenuPolicy(Qt::ActionsContextMenu);
    QVBoxLayout* column = makeColumn(this, 6);
    column->addWidget(whose_);
    column->addWidget(table);
    column->addLayout(buttons);

    connect(whose_, &QComboBox::activated, this, &PiecesPanel::load);
    connect(&session, &Session::sceneChanged, this, &PiecesPanel::load);
}

void PiecesPanel::addCommandsTo(QMenu& menu) const {
    menu.addActions(copies_);
}

void PiecesPanel::load() {
    const Scene& scene = session_.scene();
    step_ = scene.onShow();
    const std::size_t seats = step_ ? step_->profile.strategies.size() : 0;
    QStringList choices;
    for (const QString& pattern : {tr("%1: strategy"), tr("%1: best response")}) {
        for (std::size_t seat = 0; seat < seats; ++seat)
            choices << pattern.arg(QString::fromStdString(seatName(*scene.game, seat, seats)));
    }
    if (choices != choices_) {
        choices_ = choices;
        whose_->clear();
        whose_->addItems(choices);
    }
    const auto chosen = static_cast<std::size_t>(std::max(0, whose_->currentIndex()));
    if (chosen < seats)
        model_->setStrategy({step_, &step_->profile.strategies[chosen]});
    else if (step_ && chosen - seats < step_->responses.size())
        model_->setStrategy({step_, &step_->responses[chosen - seats].strategy});
    else
        model_->setStrategy(nullptr);
    for (QAction* action : std::as_const(copies_))
        action->setEnabled(model_->rowCount({}) > 0 && !session_.check().problem);
}

Strategies PiecesPanel::chosenProfile() const {
    if (std::cmp_less(whose_->currentIndex(), step_->profile.strategies.size()))
        return step_->profile.strategies;
    Strategies responses;
    for (const Response& response : step_->responses)
        responses.push_back(response.strategy);
    return responses;
}

void PiecesPanel::copy(Format format) {
    if (!session_.sceneIsCurrent()) {
        remark(this, tr("Nothing was copied: these strategies are out of date."));
        return;
    }
    const Strategy& strategy = *model_->strategy();
    const std::string text = format == Format::Text ? strategyText(strategy)
                             : format == Format::Latex
                                 ? strategyLatex(strategy)
                                 : strategiesCsv(*session_.scene().game, chosenProfile());
    QGuiApplication::clipboard()->setText(QString::fromStdString(text));
    remark(this, tr("Copied to the clipboard."));
}

} // namespace riposte::app
