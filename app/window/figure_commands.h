#pragma once

#include "export/export_dialog.h"
#include "session/session.h"

class QAction;

namespace riposte::app {

class FormatsView;
class PlayPage;
class SweepView;

/// Exporting and copying the figures on show.
class FigureCommands : public QObject {
    Q_OBJECT

public:
    FigureCommands(Session& session, PlayPage* play, SweepView* sweep, FormatsView* formats,
                   QWidget* window);
    [[nodiscard]] QAction* exportAction() const { return export_; }
    [[nodiscard]] QAction* copyAction() const { return copy_; }

private:
    using Command = void (FigureCommands::*)();

    /// The figure in front comes first. Those that are out of date are left out.
    [[nodiscard]] std::vector<ExportChoice> choices() const;
    /// Ends the animation, and runs `command` when the frame on show has its Monte Carlo check.
    void onceChecked(Command command);
    void resume();
    void exportFigures();
    void copyFirst();

    Session& session_;
    PlayPage* play_;
    SweepView* sweep_;
    FormatsView* formats_;
    QWidget* window_;
    QAction* export_;
    QAction* copy_;
    Command waiting_ = nullptr;
};

} // namespace riposte::app
