#include "window/commands/file_commands.h"

#include "document/recent_files.h"
#include "editor/templates/template_dialog.h"
#include "jobs/threads.h"
#include "widgets/controls.h"

#include <riposte/io/gallery.h>
#include <riposte/io/input_error.h>

#include <QFileDialog>
#include <QGuiApplication>
#include <QMenu>
#include <QPushButton>
#include <QSettings>

namespace riposte::app {

namespace {

constexpr auto lastGameKey = "files/last";

QString gameFilter() {
    return QObject::tr("Games (*.toml);;All files (*)");
}

QString lastFolder() {
    const QStringList recent = recentFiles();
    return recent.isEmpty() ? QDir::currentPath() : QFileInfo(recent.front()).path();
}

} // namespace

FileCommands::FileCommands(Document& document, QWidget* window)
    : document_(document), window_(window), recovery_(document) {
    connect(&recovery_, &Recovery::failed, this, [this](const QString& cause) {
        remark(window_, tr("Unsaved changes would not survive a crash: %1").arg(cause));
    });
}

void FileCommands::addCommandsTo(QMenu& menu) {
    menu.addAction(tr("&New…"), QKeySequence::New, this, &FileCommands::newGame);
    menu.addAction(tr("&Open…"), QKeySequence::Open, this, &FileCommands::chooseFile);
    QMenu* recent = menu.addMenu(tr("Open &Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { listRecent(*recent); });
    menu.addSeparator();
    menu.addAction(tr("&Save"), QKeySequence::Save, this, &FileCommands::save);
    menu.addAction(tr("Save &As…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, this, &FileCommands::saveAs);
    menu.addAction(tr("Re&vert"), this, [this] {
        if (!document_.path().isEmpty())
            load(document_.path());
        else if (const GalleryGame* game = document_.galleryGame())
            document_.openGallery(*game);
        else
            return;
        remark(window_, tr("Undo brings your changes back."));
    });
}

void FileCommands::listRecent(QMenu& menu) {
    menu.clear();
    for (const QString& path : recentFiles()) {
        const QString shown = QDir::toNativeSeparators(path).replace('&', "&&");
        menu.addAction(QStringLiteral("&%1  %2").arg(menu.actions().size() + 1).arg(shown), this,
                       [this, path] { openFile(path); });
    }
    const bool any = !menu.isEmpty();
    menu.addSeparator();
    menu.addAction(tr("&Clear the List"), this, forgetRecentFiles)->setEnabled(any);
}

void FileCommands::newGame() {
    TemplateDialog dialog(window_);
    if (dialog.exec() == QDialog::Accepted)
        openNew(dialog.game());
}

bool FileCommands::openNew(const GameSpec& game) {
    if (!mayLeaveGame())
        return false;
    document_.openNew(game);
    emit ownGameOpened();
    return true;
}

void FileCommands::chooseFile() {
    const QString path =
        QFileDialog::getOpenFileName(window_, tr("Open a Game"), lastFolder(), gameFilter());
    if (!path.isEmpty())
        openFile(path);
}

void FileCommands::openFile(const QString& path) {
    if (mayLeaveGame())
        load(path);
}

// The disk may be slow, so `work` runs on a thread of its own.
QString FileCommands::attempt(const QString& caption, const std::function<void()>& work) {
    QGuiApplication::setOverrideCursor(Qt::WaitCursor);
    remark(window_, caption);
    QString cause;
    try {
        runInBackground(work);
    } catch (const std::exception& error) {
        cause = QString::fromUtf8(error.what());
    }
    remark(window_, {});
    QGuiApplication::restoreOverrideCursor();
    return cause;
}

QString FileCommands::read(const QString& path) {
    StoredGame game;
    QString cause = attempt(tr("Opening %1…").arg(path), [&] { game = loadGame(path); });
    if (cause.isEmpty())
        document_.openStored(game);
    return cause;
}

void FileCommands::load(const QString& path) {
    if (const QString cause = read(path); !cause.isEmpty()) {
        showFailure(window_, tr("The game could not be opened."), cause);
        return;
    }
    rememberFile(document_.path());
    emit ownGameOpened();
}

void FileCommands::openGallery(const GalleryGame& game) {
    if (mayLeaveGame())
        document_.openGallery(game);
}

void FileCommands::openLast() {
    const QString last = QSettings().value(lastGameKey).toString();
    if (QDir::isAbsolutePath(last) && read(last).isEmpty())
        return;
    const GalleryGame* game = findGalleryGame(last.toStdString());
    document_.openGallery(game ? *game : *findGalleryGame(firstExample));
    if (!QSettings().contains(lastGameKey))
        emit firstExampleOpened();
}

bool FileCommands::save() {
    if (document_.path().isEmpty())
        return saveAs();
    bool changed = false;
    attempt(tr("Saving…"), [&changed, path = document_.path(), digest = document_.fileDigest()] {
        changed = fileDiffers(path, digest);
    });
    return changed ? askToOverwrite() : saveTo(document_.path());
}

bool FileCommands::askToOverwrite() {
    const auto box = makeMessage(
        window_, QMessageBox::Warning,
        tr("“%1” has changed on disk since you opened or saved it.").arg(document_.displayName()),
        tr("Overwriting it loses those changes. File > Revert would load them."));
    const QPushButton* overwrite = box->addButton(tr("&Overwrite"), QMessageBox::DestructiveRole);
    const QPushButton* elsewhere = box->addButton(tr("Save &As…"), QMessageBox::AcceptRole);
    box->setDefaultButton(box->addButton(QMessageBox::Cancel));
    box->exec();
    if (box->clickedButton() == overwrite)
        return saveTo(document_.path());
    return box->clickedButton() == elsewhere && saveAs();
}

bool FileCommands::saveAs() {
    QFileDialog dialog(window_, tr("Save the Game"), lastFolder(), gameFilter());
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix("toml");
    dialog.selectFile(document_.path().isEmpty() ? document_.baseName() + ".riposte.toml"
                                                 : document_.path());
    return dialog.exec() == QDialog::Accepted && saveTo(dialog.selectedFiles().value(0));
}

bool FileCommands::saveTo(const QString& path) {
    StoredGame stored;
    const auto store = [&, spec = document_.snapshot()] { stored = storeGame(spec, path); };
    if (const QString cause = attempt(tr("Saving…"), store); !cause.isEmpty()) {
        showFailure(window_,
                    tr("The game was not saved. Your changes are still here, and any "
                       "older file is as it was."),
                    cause);
        return false;
    }
    document_.markSaved(stored);
    rememberFile(document_.path());
    remark(window_, tr("Saved %1").arg(QDir::toNativeSeparators(document_.path())));
    return true;
}

// Trying a gallery game's sliders is not work to be asked about, and Undo brings it back.
bool FileCommands::mayLeaveGame() {
    return !document_.modified() || document_.onlyExplored() || askToSave();
}

bool FileCommands::askToSave() {
    const auto box = makeMessage(window_, QMessageBox::Question,
                                 tr("Save the changes to “%1”?").arg(document_.displayName()),
                                 tr("They will be lost if you do not."));
    box->setStandardButtons(QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
    box->button(QMessageBox::Discard)->setText(tr("&Don't Save"));
    box->setDefaultButton(QMessageBox::Save);
    const int answer = box->exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool FileCommands::close() {
    if (document_.modified() && !askToSave())
        return false;
    recovery_.discard();
    const GalleryGame* game = document_.galleryGame();
    QSettings().setValue(lastGameKey, game ? QString::fromStdString(game->name) : document_.path());
    return true;
}

void FileCommands::offerRecovery() {
    while (std::optional<LostWork> work = recovery_.findLostWork()) {
        const QString title = QString::fromStdString(work->spec.title);
        const QString name = work->path.isEmpty() ? title : QFileInfo(work->path).fileName();
        const auto box = makeMessage(
            window_, QMessageBox::Question,
            tr("Recover the unsaved changes to “%1”?").arg(name.isEmpty() ? tr("Untitled") : name),
            tr("Riposte did not close properly. They date from %1.")
                .arg(QLocale().toString(work->time, QLocale::ShortFormat)));
        QPushButton* recover = box->addButton(tr("&Recover"), QMessageBox::AcceptRole);
        const QPushButton* discard = box->addButton(tr("&Discard"), QMessageBox::DestructiveRole);
        box->addButton(tr("&Later"), QMessageBox::RejectRole);
        box->setDefaultButton(recover);
        box->exec();
        if (box->clickedButton() == recover) {
            recovery_.restore(std::move(*work));
            emit ownGameOpened();
        }
        if (box->clickedButton() != discard || !QFile::remove(work->copy))
            return;
    }
}

} // namespace riposte::app
