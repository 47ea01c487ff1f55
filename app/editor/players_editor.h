#pragma once

#include "session/session.h"

#include <QWidget>

#include <array>

class QComboBox;
class QTabBar;

namespace riposte::app {

/// One role or two, and all that belongs to the role on show.
class PlayersEditor : public QWidget {
    Q_OBJECT

public:
    explicit PlayersEditor(Session& session);
    void showPlayer(std::size_t player);

private:
    void load();
    void setRoles(int count);

    Document& document_;
    QComboBox* roles_;
    QTabBar* tabs_;
    std::array<QWidget*, 2> pages_{};
};

} // namespace riposte::app
