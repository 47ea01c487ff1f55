#pragma once

#include <riposte/io/templates.h>

#include <QDialog>

class QListWidget;

namespace riposte::app {

class AuctionFormEditor;
class TextLabel;

/// Offers the templates, with the short form of an auction or a tender.
class TemplateDialog : public QDialog {
    Q_OBJECT

public:
    explicit TemplateDialog(QWidget* parent);
    /// Valid once the dialog has been accepted.
    [[nodiscard]] const GameSpec& game() const { return game_; }
    /// Stays open, and says why, if the form does not make a game.
    void accept() override;

protected:
    bool focusNextPrevChild(bool next) override;

private:
    [[nodiscard]] const GameTemplate& chosen() const;
    void showChosen();

    std::vector<GameTemplate> templates_ = gameTemplates();
    GameSpec game_;
    QListWidget* list_;
    TextLabel* summary_;
    TextLabel* story_;
    AuctionFormEditor* form_;
    TextLabel* fault_;
};

} // namespace riposte::app
