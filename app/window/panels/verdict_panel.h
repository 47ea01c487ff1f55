#pragma once

#include "session/session.h"
#include "widgets/card.h"
#include "widgets/controls.h"

class QMenu;
class QPlainTextEdit;
class QProgressBar;
class QPushButton;

namespace riposte::app {

class BriefText;

/// The result in three lines and in full on request, with what can be done about it.
class VerdictPanel : public Card {
    Q_OBJECT

public:
    explicit VerdictPanel(Session& session);
    void addCommandsTo(QMenu& menu) const;
    /// Words that can be read from the back of a room.
    void setLarge(bool large);

signals:
    void faultSought(riposte::Field field);

protected:
    void changeEvent(QEvent* event) override;

private:
    QPushButton* makeButton(QAction* action);
    void onStatusChanged();
    void load();
    void listEquilibria();

    Session& session_;
    QLabel* sign_;
    BriefText* words_;
    QPlainTextEdit* details_;
    QAction* find_;
    QAction* findAll_;
    QAction* cancel_;
    QPushButton* findButton_;
    QPushButton* findAllButton_;
    QPushButton* cancelButton_;
    QPushButton* again_;
    QPushButton* seek_;
    QComboBox* equilibria_;
    QProgressBar* progress_;

    std::vector<SharedFrame> listed_;
    bool showsWork_ = false;
    QTimer grace_;
};

} // namespace riposte::app
