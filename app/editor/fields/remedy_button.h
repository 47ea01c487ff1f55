#pragma once

#include "session/session.h"

#include <QPushButton>

namespace riposte::app {

/// Mends the fault in the game, where one press can. It is hidden otherwise, and stands wherever
/// the fault's cause is shown.
class RemedyButton : public QPushButton {
    Q_OBJECT

public:
    explicit RemedyButton(Session& session);

private:
    void load();
    void mend();

    Session& session_;
};

} // namespace riposte::app
