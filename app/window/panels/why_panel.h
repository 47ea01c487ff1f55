#pragma once

#include "session/session.h"

#include <QWidget>

namespace riposte::app {

/// Why a type acts as it does: its payoff from each action, and the regret of every type.
class WhyPanel : public QWidget {
    Q_OBJECT

public:
    explicit WhyPanel(Session& session);
};

} // namespace riposte::app
