#pragma once

#include "document/document.h"

#include <QTextEdit>

namespace riposte::app {

/// The game's title or its description, in a box that is as tall as the words.
class ProseEdit : public QTextEdit {
    Q_OBJECT

public:
    ProseEdit(Document& document, std::string Description::*part, const QString& name);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void load();
    void fit();

    Document& game_;
    std::string Description::*part_;
    /// The text that the box stands for. Reading a QTextEdit back changes some characters.
    std::string shown_;
};

} // namespace riposte::app
