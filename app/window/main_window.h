#pragma once

#include "session/session.h"
#include "window/commands/file_commands.h"

#include <QMainWindow>

class QTabWidget;

namespace riposte::app {

class FigureCommands;
class FormatsView;
class GalleryPanel;
class GameEditor;
class PlayPage;
class SweepView;

/// Puts the parts together: the game on the left, and what comes of it on the right.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Document& document() { return document_; }
    [[nodiscard]] Session& session() { return session_; }
    [[nodiscard]] FileCommands& files() { return files_; }

protected:
    bool focusNextPrevChild(bool next) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void arrange();
    void makeMenus();
    void addPanelCommands(QMenu& menu);
    void showEditor();
    void showTitle();
    void loadSweepPoint(const QString& parameter, const SweepRow& row);

    Document document_;
    Session session_{document_};
    FileCommands files_{document_, this};

    GalleryPanel* gallery_;
    GameEditor* editor_;
    PlayPage* play_;
    SweepView* sweep_;
    FormatsView* formats_;
    FigureCommands* figures_;
    QWidget* introduction_;
    QTabWidget* gameTabs_;
    QTabWidget* resultTabs_;
    QAction* undo_;
    QAction* redo_;
    QAction* plotOnly_;
};

} // namespace riposte::app
