#pragma once

#include "session/session.h"

#include <QWidget>

class QComboBox;
class QMenu;

namespace riposte::app {

class PiecesModel;

/// The pieces of one strategy of the step on show, or of the best response to it.
class PiecesPanel : public QWidget {
    Q_OBJECT

public:
    explicit PiecesPanel(Session& session);
    void addCommandsTo(QMenu& menu) const;

private:
    enum class Format { Text, Latex, Csv };

    void load();
    void copy(Format format);
    /// The strategies of the step, or else the responses, as the choice says.
    [[nodiscard]] Strategies chosenProfile() const;

    Session& session_;
    QComboBox* whose_;
    QStringList choices_;
    PiecesModel* model_;
    QList<QAction*> copies_;
    SharedStep step_;
};

} // namespace riposte::app
