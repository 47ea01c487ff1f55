#pragma once

#include "editor/grid/grid_model.h"

#include <QTableView>

namespace riposte::app {

/// A list in the document as a small spreadsheet. It is as tall as its rows, up to a screenful.
class GridView : public QTableView {
    Q_OBJECT

public:
    GridView(Session& session, GridShape shape);

    /// Buttons that add and remove rows, or fit the table to its lists, for the owner to place.
    [[nodiscard]] QWidget* makeRowButtons();
    /// Puts the cursor on the field, if it is in this table.
    bool reveal(Field field);

protected:
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    void dataChanged(const QModelIndex& first, const QModelIndex& last,
                     const QList<int>& roles) override;
    void initViewItemOption(QStyleOptionViewItem* option) const override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QAction* addCommand(const QString& text, const QKeySequence& shortcut,
                        void (GridView::*command)());
    void addRow();
    void removeRows();
    void refit();
    void copyCells();
    void pasteCells();
    /// Returns whether the columns need more than the width.
    bool shareWidth();
    void fit();
    void moveTo(int row, int column);

    Document& document_;
    GridModel* model_;
    /// Either the first two or the last.
    QAction* add_ = nullptr;
    QAction* remove_ = nullptr;
    QAction* refit_ = nullptr;
};

} // namespace riposte::app
