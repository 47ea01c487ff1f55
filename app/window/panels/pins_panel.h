#pragma once

#include "session/session.h"

#include <QWidget>

class QLineEdit;
class QListWidget;
class QPushButton;

namespace riposte::app {

class TextLabel;

/// The user's formulas and kept curves, drawn over the strategies for comparison.
class PinsPanel : public QWidget {
    Q_OBJECT

public:
    explicit PinsPanel(Session& session);
    [[nodiscard]] QAction* keepAction() const { return keep_; }

private:
    [[nodiscard]] std::vector<AnySeedSpec> knownEquilibrium() const;
    void pinFormula();
    void pinKnown();
    void load();

    Session& session_;
    QLineEdit* formula_;
    TextLabel* fault_;
    QListWidget* list_;
    QPushButton* remove_;
    QPushButton* known_;
    QAction* keep_;
};

} // namespace riposte::app
