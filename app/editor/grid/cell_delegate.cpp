#include "editor/grid/cell_delegate.h"

#include "editor/fields/field_edit.h"
#include "editor/grid/grid_model.h"
#include "widgets/appearance.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QPainter>

namespace riposte::app {

namespace {

bool clipboardHoldsBlock() {
    const QString text = QGuiApplication::clipboard()->text();
    return text.contains('\t') || text.contains('\n');
}

} // namespace

QWidget* CellDelegate::createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                                    const QModelIndex& index) const {
    QWidget* editor = QStyledItemDelegate::createEditor(parent, option, index);
    auto* self = const_cast<CellDelegate*>(this);
    connect(static_cast<QLineEdit*>(editor), &QLineEdit::textEdited, self,
            [self, editor] { emit self->commitData(editor); });
    return editor;
}

void CellDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
    auto* line = static_cast<QLineEdit*>(editor);
    const QString text = index.data(Qt::EditRole).toString();
    if (line->text() != text)
        line->setText(text);
}

// Qt also commits when the editor loses the focus, which may be because the game has just changed
// under it. By then every key has been committed, and there is nothing to write.
void CellDelegate::setModelData(QWidget* editor, QAbstractItemModel* model,
                                const QModelIndex& index) const {
    auto* line = static_cast<QLineEdit*>(editor);
    if (!line->isModified())
        return;
    line->setModified(false);
    model->setData(index, line->text());
}

// The cell's outline stays in sight around the editor.
void CellDelegate::updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                                        const QModelIndex& /*index*/) const {
    editor->setGeometry(option.rect.adjusted(2, 2, -2, -2));
}

void CellDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                         const QModelIndex& index) const {
    QStyledItemDelegate::paint(painter, option, index);
    if (!index.data(GridModel::faultRole).isValid())
        return;
    painter->save();
    painter->setPen(QPen(toneColour(Tone::Bad, option.palette), 2));
    painter->drawRect(option.rect.adjusted(1, 1, -1, -1));
    painter->restore();
}

bool CellDelegate::eventFilter(QObject* watched, QEvent* event) {
    auto* editor = qobject_cast<QLineEdit*>(watched);
    if (claimsUndoKeys(event))
        return true;
    if (editor && event->type() == QEvent::KeyPress) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if (key->matches(QKeySequence::Paste) && clipboardHoldsBlock()) {
            emit closeEditor(editor);
            emit blockPasted();
            return true;
        }
    }
    return QStyledItemDelegate::eventFilter(watched, event);
}

} // namespace riposte::app
