#pragma once

#include "session/session.h"

#include <QWidget>

class QScrollArea;

namespace riposte::app {

class PlayersEditor;
class SteadyColumn;
class RowList;

/// The whole game as one scrolling form.
class GameEditor : public QWidget {
    Q_OBJECT

public:
    explicit GameEditor(Session& session);
    /// Scrolls to the field and gives it the focus.
    void reveal(Field field);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void holdScrollPosition();
    void load();
    void addParameter();
    void addMeasure();

    Document& document_;
    RowList* parameters_;
    PlayersEditor* players_;
    RowList* measures_;
    SteadyColumn* form_;
    QScrollArea* scroller_;
};

} // namespace riposte::app
