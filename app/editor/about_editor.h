#pragma once

#include "session/session.h"

#include <QWidget>

class QTextEdit;

namespace riposte::app {

/// The game's title and story.
class AboutEditor : public QWidget {
    Q_OBJECT

public:
    explicit AboutEditor(Session& session);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void load();
    void fit();

    Document& document_;
    QTextEdit* story_;
    /// The description that story_ stands for. Reading a QTextEdit back changes some characters.
    std::string shown_;
};

} // namespace riposte::app
