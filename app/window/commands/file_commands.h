#pragma once

#include "document/recovery.h"

class QMenu;

namespace riposte::app {

/// The gallery's game that a first launch shows.
inline constexpr auto firstExample = "bargaining";

/// Opening, saving and recovering games, with the questions that keep work from being lost.
class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(Document& document, QWidget* window);
    void addCommandsTo(QMenu& menu);

    /// Offers the templates.
    void newGame();
    /// Opens a game that has no file yet. False if the user stays with the present one.
    bool openNew(const GameSpec& game);
    void openFile(const QString& path);
    void openGallery(const GalleryGame& game);
    /// Opens the game of the last launch, or else the first example.
    void openLast();
    /// Offers the work that a crash left behind, if there is any.
    void offerRecovery();
    /// Whether the window may close. It asks first if there are unsaved changes.
    bool close();

signals:
    /// A game that the user means to edit, and not one from the gallery.
    void ownGameOpened();
    /// There was no earlier game to go back to.
    void firstExampleOpened();

private:
    bool mayLeaveGame();
    bool askToSave();
    void chooseFile();
    void load(const QString& path);
    /// Each returns why it failed, or nothing.
    QString read(const QString& path);
    QString attempt(const QString& caption, const std::function<void()>& work);
    bool save();
    bool askToOverwrite();
    bool saveAs();
    bool saveTo(const QString& path);
    void listRecent(QMenu& menu);

    Document& document_;
    QWidget* window_;
    Recovery recovery_;
};

} // namespace riposte::app
