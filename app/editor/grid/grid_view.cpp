#include "editor/grid/grid_view.h"

#include "editor/grid/cell_delegate.h"
#include "editor/grid/grid_paste.h"
#include "widgets/appearance.h"
#include "widgets/controls.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QScrollBar>
#include <QToolButton>

#include <numeric>

namespace riposte::app {

namespace {

constexpr int mostRowsInSight = 8;
/// More columns than these scroll, rather than be squeezed.
constexpr int mostSqueezedColumns = 6;

} // namespace

GridView::GridView(Session& session, GridShape shape)
    : document_(session.document()), model_(new GridModel(session, std::move(shape), this)) {
    const QString& rowName = model_->shape().rowName;
    if (model_->shape().add) {
        add_ = addCommand(tr("Add %1").arg(rowName), Qt::Key_Insert, &GridView::addRow);
        remove_ = addCommand(tr("Remove %1").arg(rowName), Qt::CTRL | Qt::Key_Delete,
                             &GridView::removeRows);
        add_->setIcon(glyphIcon(Glyph::Add));
        remove_->setIcon(glyphIcon(Glyph::Remove));
    } else {
        refit_ = addCommand(tr("Fit to the %1s").arg(rowName), {}, &GridView::refit);
    }
    addCommand(tr("Copy"), QKeySequence::Copy, &GridView::copyCells);
    addCommand(tr("Paste"), QKeySequence::Paste, &GridView::pasteCells);
    setContextMenuPolicy(Qt::ActionsContextMenu);

    auto* delegate = new CellDelegate(this);
    setItemDelegate(delegate);
    setModel(model_);
    setAccessibleName(model_->shape().name);
    setSelectionMode(ContiguousSelection);
    setEditTriggers(DoubleClicked | SelectedClicked | EditKeyPressed | AnyKeyPressed);
    setTabKeyNavigation(false);
    setWordWrap(model_->shape().wordy);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setCornerButtonEnabled(false);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    horizontalHeader()->setStretchLastSection(true);
    horizontalHeader()->setHighlightSections(false);
    verticalHeader()->setHighlightSections(false);
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setDefaultAlignment(Qt::AlignCenter);
    verticalHeader()->setMinimumSectionSize(fontMetrics().height() + 10);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 10);

    connect(delegate, &CellDelegate::closeEditor, &document_, &Document::finishGesture);
    connect(delegate, &CellDelegate::blockPasted, this, &GridView::pasteCells);
    connect(model_, &GridModel::modelReset, this, &GridView::fit);
    connect(model_, &GridModel::headerDataChanged, this, &GridView::fit);
    fit();
}

QAction* GridView::addCommand(const QString& text, const QKeySequence& shortcut,
                              void (GridView::*command)()) {
    QAction* action = makeAction(this, text, shortcut);
    action->setShortcutContext(Qt::WidgetShortcut);
    connect(action, &QAction::triggered, this, command);
    addAction(action);
    return action;
}

QWidget* GridView::makeRowButtons() {
    auto* buttons = new QWidget;
    if (add_) {
        buttons->setLayout(makeRow({makeToolButton(add_, true), makeToolButton(remove_, true)}));
        return buttons;
    }
    // It is seldom needed, and must not move the rows below when it comes.
    QToolButton* button = makeFramedButton(refit_);
    QSizePolicy policy = button->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    button->setSizePolicy(policy);
    buttons->setLayout(makeRow({button}));
    button->setVisible(refit_->isEnabled());
    connect(refit_, &QAction::enabledChanged, button, &QWidget::setVisible);
    return buttons;
}

bool GridView::reveal(Field field) {
    const QModelIndex index = model_->indexOf(field);
    if (index.isValid())
        moveTo(index.row(), index.column());
    return index.isValid();
}

void GridView::moveTo(int row, int column) {
    setFocus();
    setCurrentIndex(model_->index(std::min(row, model_->rowCount() - 1), std::max(column, 0)));
}

void GridView::addRow() {
    const int row = currentIndex().isValid() ? currentIndex().row() : model_->rowCount() - 1;
    document_.edit(add_->text(), [&](Description& spec) { model_->shape().add(spec, row); });
    moveTo(row, 0);
}

void GridView::removeRows() {
    const GridShape& shape = model_->shape();
    const QItemSelection selection = selectionModel()->selection();
    const int last = selection.isEmpty() ? model_->rowCount() - 1 : selection.front().bottom();
    const int first = selection.isEmpty() ? last : selection.front().top();
    document_.edit(remove_->text(), [&](Description& spec) {
        for (int row = last; row >= first && shape.rows(spec) > shape.fewestRows; --row)
            shape.remove(spec, row);
    });
    moveTo(first, 0);
}

void GridView::refit() {
    document_.edit(refit_->text(), model_->shape().refit);
}

void GridView::copyCells() {
    const QItemSelection selection = selectionModel()->selection();
    if (selection.isEmpty())
        return;
    const QItemSelectionRange& range = selection.front();
    QString text;
    for (int row = range.top(); row <= range.bottom(); ++row) {
        for (int column = range.left(); column <= range.right(); ++column) {
            text += model_->index(row, column).data(Qt::EditRole).toString();
            text += column < range.right() ? '\t' : '\n';
        }
    }
    QGuiApplication::clipboard()->setText(text);
}

void GridView::pasteCells() {
    const QItemSelection selection = selectionModel()->selection();
    const int row = selection.isEmpty() ? 0 : selection.front().top();
    const int column = selection.isEmpty() ? 0 : selection.front().left();
    if (pasteFromClipboard(this, document_, model_->shape(), row, column))
        moveTo(row, column);
}

// Each column gets the width that its first rows need, and an equal part of what is left over.
bool GridView::shareWidth() {
    const int columns = model_->columnCount();
    QList<int> needs;
    for (int column = 0; column < columns; ++column) {
        int need = horizontalHeader()->sectionSizeHint(column);
        for (int row = 0; row < std::min(model_->rowCount(), mostRowsInSight); ++row) {
            const QString text = model_->index(row, column).data().toString().left(60);
            need = std::max(need, fontMetrics().horizontalAdvance(text) + 12);
        }
        needs << need;
    }
    const int room = viewport()->width();
    const int total = std::accumulate(needs.begin(), needs.end(), 0);
    const bool scrolls = total > room && columns > mostSqueezedColumns;
    for (int column = 0; column < columns; ++column) {
        setColumnWidth(column, total <= room ? needs[column] + (room - total) / columns
                               : scrolls     ? needs[column]
                                             : needs[column] * room / total);
    }
    return scrolls;
}

void GridView::fit() {
    const GridShape& shape = model_->shape();
    const int rows = model_->rowCount();
    if (add_) {
        add_->setEnabled(rows > 0 && std::cmp_less(rows, shape.mostRows));
        remove_->setEnabled(std::cmp_greater(rows, shape.fewestRows));
    } else {
        refit_->setEnabled(model_->needsRefit());
    }
    int height = horizontalHeader()->sizeHint().height() + 2 * frameWidth();
    const bool scrolls = shareWidth();
    setHorizontalScrollBarPolicy(scrolls ? Qt::ScrollBarAlwaysOn : Qt::ScrollBarAlwaysOff);
    height += scrolls ? horizontalScrollBar()->sizeHint().height() : 0;
    if (shape.wordy)
        resizeRowsToContents();
    for (int row = 0; row < std::min(rows, mostRowsInSight); ++row)
        height += rowHeight(row);
    setVerticalScrollBarPolicy(rows > mostRowsInSight ? Qt::ScrollBarAlwaysOn
                                                      : Qt::ScrollBarAlwaysOff);
    setFixedHeight(height);
}

void GridView::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    document_.finishGesture();
}

void GridView::dataChanged(const QModelIndex& first, const QModelIndex& last,
                           const QList<int>& roles) {
    QTableView::dataChanged(first, last, roles);
    fit();
}

// Only the table that has the focus shows its selection strongly.
void GridView::initViewItemOption(QStyleOptionViewItem* option) const {
    QTableView::initViewItemOption(option);
    if (hasFocus())
        return;
    option->palette.setColor(QPalette::Highlight, toneGround(Tone::Neutral, palette()));
    option->palette.setBrush(QPalette::HighlightedText, palette().text());
}

void GridView::keyPressEvent(QKeyEvent* event) {
    const bool enters = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (enters && state() != EditingState && model_->flags(currentIndex()) & Qt::ItemIsEditable)
        edit(currentIndex());
    else
        QTableView::keyPressEvent(event);
}

void GridView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    fit();
}

} // namespace riposte::app
