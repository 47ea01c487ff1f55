#pragma once

#include "session/session.h"

#include <QWidget>

namespace riposte::app {

/// How long an old result may stand unmarked while the new one is computed, in milliseconds.
/// Marking it at once would make every drag flicker.
inline constexpr int graceTime = 150;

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
    const CompiledGame* seen_ = nullptr;
};

} // namespace riposte::app
