#pragma once

#include "session/session.h"

#include <QWidget>

class QTabBar;
class QToolButton;

namespace riposte::app {

/// The roles, and all that belongs to the one on show.
class PlayersEditor : public QWidget {
    Q_OBJECT

public:
    explicit PlayersEditor(Session& session);
    void showPlayer(std::size_t player);

private:
    void load();
    void loadTabs();
    void addRole();
    void removeRole();

    Session& session_;
    QToolButton* add_;
    QToolButton* remove_;
    QTabBar* tabs_;
    /// Null until a role is first shown.
    std::vector<QWidget*> pages_;
};

} // namespace riposte::app
