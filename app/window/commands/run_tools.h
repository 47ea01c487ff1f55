#pragma once

#include "session/session.h"

#include <QWidget>

class QMenu;

namespace riposte::app {

/// The choice of dynamics and the Monte Carlo check.
class RunTools : public QWidget {
    Q_OBJECT

public:
    explicit RunTools(Session& session);
    void addCommandsTo(QMenu& menu) const;
    /// It stays on or off from one launch to the next.
    [[nodiscard]] QAction* monteCarlo() const { return monteCarlo_; }

private:
    QWidget* makeDynamics();
    QWidget* makeSamples();

    Session& session_;
    QAction* monteCarlo_;
    QAction* settings_;
};

} // namespace riposte::app
