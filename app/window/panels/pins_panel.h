#pragma once

#include "session/session.h"

#include <QWidget>

class QLineEdit;
class QListWidget;
class QPushButton;

namespace riposte::app {

class TextLabel;

/// Formulas of the user's own, drawn behind the strategies for comparison.
class PinsPanel : public QWidget {
    Q_OBJECT

public:
    explicit PinsPanel(Session& session);

private:
    [[nodiscard]] const std::vector<SeedSpec>& knownEquilibrium() const;
    void pinFormula();
    void pinKnown();
    void load();

    Session& session_;
    QLineEdit* formula_;
    TextLabel* fault_;
    QListWidget* list_;
    QPushButton* remove_;
    QPushButton* known_;
};

} // namespace riposte::app
