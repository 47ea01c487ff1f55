#pragma once

#include "session/session.h"

#include <QWidget>

class QLabel;
class QMenu;
class QSlider;

namespace riposte::app {

/// Play, pause, step, scrub and speed.
class TransportBar : public QWidget {
    Q_OBJECT

public:
    explicit TransportBar(Session& session);
    void addCommandsTo(QMenu& menu) const;
    /// Lets the space bar play and pause while `widget` has the focus.
    void acceptSpaceIn(QWidget* widget);

private:
    void toggle();
    void load();

    Session& session_;
    QAction* play_;
    QAction* first_;
    QAction* back_;
    QAction* forward_;
    QAction* last_;
    QSlider* scrubber_;
    QLabel* place_;
    std::optional<bool> showsPause_;
};

} // namespace riposte::app
