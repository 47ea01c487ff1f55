#pragma once

#include "export/export_dialog.h"

#include <QWidget>

namespace riposte {
struct GameSpec;
}

namespace riposte::app {

struct FormatChoice;

/// Compares auction formats for the game's bidders, and plots each against the reserve.
class FormatsView : public QWidget {
    Q_OBJECT

public:
    explicit FormatsView(QWidget* parent = nullptr);
    ~FormatsView() override;

    /// Call after every edit. Results are marked out of date unless the game is the one that they
    /// came from, or one that was opened from them.
    void setSpec(const GameSpec& spec);
    /// The same when another game is opened, which drops results that do not hold for it.
    void switchTo(const GameSpec& spec);
    /// For the export dialog, the one on show first. None before the first comparison.
    [[nodiscard]] std::vector<ExportChoice> figures() const;

public slots:
    void run();

signals:
    /// The host opens this game.
    void gameChosen(const riposte::GameSpec& game);
    void finished();

private:
    void arrange();
    void refresh();
    void showTable();
    void choose(const FormatChoice& choice);
    void chooseRow(int row);
    void askAndSaveTable();

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
