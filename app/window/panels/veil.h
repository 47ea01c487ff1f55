#pragma once

#include "session/session.h"

#include <QWidget>

namespace riposte::app {

/// Dims its parent while the scene is not that of the game as it stands.
class Veil : public QWidget {
    Q_OBJECT

public:
    Veil(Session& session, QWidget* parent, bool captioned = false);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] QString caption() const;
    void load();
    void cover();

    Session& session_;
    bool captioned_;
    QTimer grace_;
    const PreparedGame* seen_ = nullptr;
};

} // namespace riposte::app
