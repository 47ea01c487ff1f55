#include "window/panels/strategy_table.h"

#include "widgets/controls.h"

#include <riposte/io/answer_text.h>
#include <riposte/io/format.h>

#include <QHeaderView>
#include <QResizeEvent>
#include <QScrollBar>

namespace riposte::app {

namespace {

/// "(0.25, 1/2]", with as many digits as it takes to tell the ends apart.
QString rangeText(const Piece& piece, bool first, int digits) {
    constexpr int allDigits = 17;
    while (digits < allDigits &&
           decimalNumber(piece.from, digits) == decimalNumber(piece.to, digits))
        ++digits;
    return QString::fromStdString((first ? "[" : "(") + readableNumber(piece.from, digits) + ", " +
                                  readableNumber(piece.to, digits) + "]");
}

QString columnHeading(const std::string& heading) {
    const QString word = QString::fromStdString(heading);
    return word.left(1).toUpper() + word.mid(1);
}

QString pieceAction(const Role& role, const Piece& piece) {
    return QString::fromStdString(role.listedActions.empty() ? lineText(piece)
                                                             : actionText(role, piece.intercept));
}

} // namespace

/// Its cells are worded when they come into sight, since there may be a million.
class StrategyTable::Model : public QAbstractTableModel {
public:
    /// `full` asks for the text of a tooltip.
    using Cells = std::function<QString(std::size_t row, int column, bool full)>;
    using QAbstractTableModel::QAbstractTableModel;

    void fill(QStringList headings, std::size_t rows, Cells cells) {
        beginResetModel();
        headings_ = std::move(headings);
        rows_ = static_cast<int>(rows);
        cells_ = std::move(cells);
        endResetModel();
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : rows_;
    }
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : 2;
    }
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation /*orientation*/,
                                      int role) const override {
        return role == Qt::DisplayRole ? headings_.value(section) : QVariant();
    }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
        if (role != Qt::DisplayRole && role != Qt::ToolTipRole)
            return {};
        const QString text =
            cells_(static_cast<std::size_t>(index.row()), index.column(), role == Qt::ToolTipRole);
        return role == Qt::ToolTipRole ? plainTip(text) : text;
    }

private:
    QStringList headings_;
    int rows_ = 0;
    Cells cells_;
};

StrategyTable::StrategyTable() : model_(new Model(this)) {
    setModel(model_);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setTabKeyNavigation(false);
    setAlternatingRowColors(true);
    setShowGrid(false);
    setSelectionBehavior(QAbstractItemView::SelectRows);
    verticalHeader()->hide();
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setStretchLastSection(true);
    // Only the rows in sight and near it are measured.
    horizontalHeader()->setResizeContentsPrecision(30);
    verticalHeader()->setResizeContentsPrecision(30);
    connect(model_, &QAbstractItemModel::modelReset, this, &StrategyTable::fit);
    connect(verticalScrollBar(), &QScrollBar::valueChanged, this, [this] {
        if (!wordWrap())
            fit();
    });
}

void StrategyTable::showSummary(const Role& role, const Strategy& strategy) {
    std::vector<std::vector<std::string>> table = strategyTable(role, strategy);
    QStringList headings;
    for (const std::string& heading : table.front())
        headings << columnHeading(heading);
    const std::size_t rows = table.size() - 1;
    model_->fill(headings, rows, [table = std::move(table)](std::size_t row, int column, bool) {
        return QString::fromStdString(table[row + 1][static_cast<std::size_t>(column)]);
    });
}

void StrategyTable::showPieces(const Role& role, std::shared_ptr<const Strategy> strategy) {
    constexpr int fewDigits = 4;
    constexpr int manyDigits = 12;
    if (role.listedTypes.empty()) {
        const std::size_t rows = strategy->pieces.size();
        model_->fill(
            {columnHeading(typeHeading(role)) + " t", columnHeading(actionHeading(role)) + " a(t)"},
            rows, [role, strategy = std::move(strategy)](std::size_t row, int column, bool full) {
                const Piece& piece = strategy->pieces[row];
                return column == 1 ? pieceAction(role, piece)
                                   : rangeText(piece, row == 0, full ? manyDigits : fewDigits);
            });
        return;
    }
    std::vector<std::pair<double, Piece>> pieces;
    for (const Mixture& mixture : role.mixtures(*strategy))
        for (const Piece& piece : mixture.actions.pieces)
            pieces.emplace_back(role.positionOf(mixture.type), piece);
    const std::size_t rows = pieces.size();
    model_->fill(
        {columnHeading(role.listedTypes.size() > 1 ? typeHeading(role) + " → " + actionHeading(role)
                                                   : actionHeading(role)),
         tr("Distribution")},
        rows,
        [role, pieces = std::move(pieces)](std::size_t row, int column, bool full) -> QString {
            const auto& [position, piece] = pieces[row];
            const auto [actions, chance] =
                mixturePieceText(role, piece, full ? manyDigits : fewDigits);
            const std::string type =
                role.listedTypes.size() > 1 ? typeText(role, position) + " → " : "";
            return QString::fromStdString(column == 1 ? chance : type + actions);
        });
}

void StrategyTable::clear() {
    model_->fill({}, 0, {});
}

void StrategyTable::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    if (event->size().width() != event->oldSize().width())
        fit();
}

void StrategyTable::fit() {
    setWordWrap(false);
    const int room = viewport()->width();
    const int types = std::max(sizeHintForColumn(0), horizontalHeader()->sectionSizeHint(0)) +
                      fontMetrics().averageCharWidth();
    setWordWrap(types + sizeHintForColumn(1) > room);
    setColumnWidth(0, wordWrap() ? std::min(types, room / 2) : types);
    const int height = fontMetrics().height() * (wordWrap() ? 2 : 1) + 6;
    if (height != verticalHeader()->defaultSectionSize())
        verticalHeader()->setDefaultSectionSize(height);
}

} // namespace riposte::app
