#pragma once

#include "editor/grid_model.h"

#include <QTableView>

namespace riposte::app {

/// A list in the document as a small spreadsheet. It is as tall as its rows, up to a screenful.
class GridView : public QTableView {
    Q_OBJECT

public:
    GridView(Session& session, GridShape shape);

    /// Buttons that add and remove rows, for the owner to place.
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
    void copyCells();
    void pasteCells();
    void shareWidth();
    void fit();
    void moveTo(int row, int column);

    Document& document_;
    GridModel* model_;
    QAction* add_;
    QAction* remove_;
};

} // namespace riposte::app
