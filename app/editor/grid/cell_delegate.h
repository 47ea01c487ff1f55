#pragma once

#include <QStyledItemDelegate>

namespace riposte::app {

/// Edits a cell of a GridModel with every key, and outlines a cell that is at fault.
class CellDelegate : public QStyledItemDelegate {
    Q_OBJECT

public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                          const QModelIndex& index) const override;
    void setEditorData(QWidget* editor, const QModelIndex& index) const override;
    void setModelData(QWidget* editor, QAbstractItemModel* model,
                      const QModelIndex& index) const override;
    void updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                              const QModelIndex& index) const override;
    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override;

signals:
    /// Several cells were pasted into the editor of one.
    void blockPasted();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
};

} // namespace riposte::app
