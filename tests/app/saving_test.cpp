#include "app/window_driver.h"
#include "document/recent_files.h"
#include "support/suite.h"

#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>

#include <QDir>
#include <QDropEvent>
#include <QMenu>
#include <QMimeData>
#include <QTemporaryDir>

#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class SavingTest : public QObject {
    Q_OBJECT

    static constexpr auto typedGame = "# From the third lecture\n"
                                      "[parameters]\n"
                                      "top = \"4/2\" # in dollars\n"
                                      "[[player]]\n"
                                      "types = { uniform = [0, \"top\"] }\n"
                                      "cases = [{ when = \"a > a'\", payoff = \"t - a\" }, "
                                      "{ payoff = \"0\" }]\n";
    std::optional<QTemporaryDir> folder_;
    QString file_;

    /// Runs `work` in a process of its own, and returns its status as waitpid gives it.
    static int inChild(const std::function<int()>& work) {
        const pid_t child = fork();
        if (child == 0)
            _exit(work());
        int status = -1;
        waitpid(child, &status, 0);
        return status;
    }

    static void limitFileSize(void (*onExcess)(int)) {
        const rlimit small{64, 64};
        std::signal(SIGXFSZ, onExcess);
        setrlimit(RLIMIT_FSIZE, &small);
    }

    /// Whether saving an edit is refused once `obstruct` has run.
    bool saveIsRefused(const std::function<void()>& obstruct) {
        return 0 == inChild([&] {
                   Description spec = *loadGame(file_).spec;
                   spec.title = "Changed";
                   obstruct();
                   try {
                       storeGame(std::make_shared<Description>(spec), file_);
                   } catch (const InputError&) {
                       return 0;
                   }
                   return 1;
               });
    }

    static QStringList copies() { return QDir(Recovery::usualFolder()).entryList({"*.unsaved"}); }

private slots:
    void init() {
        forgetEarlierWindows();
        file_ = folder_.emplace().filePath("lecture ü.toml");
        fillFile(file_, typedGame);
    }

    void aSaveKeepsCommentsAndFormulas() {
        WindowDriver user("vickrey");
        const DialogScript script{DialogScript::chooseFile(file_)};
        user.press(Qt::Key_O, Qt::ControlModifier);
        QCOMPARE(user.shown().types().hi, 2.0);
        user.type("seed formula", "t/3");
        QVERIFY(user.window.isWindowModified());
        user.press(Qt::Key_S, Qt::ControlModifier);
        QVERIFY(!user.window.isWindowModified());
        for (const char* kept : {"# From the third lecture", "# in dollars", "4/2", "t/3"})
            QVERIFY2(bytesOfFile(file_).contains(kept), kept);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user.window.isWindowModified());
    }

    void aFileThatChangedOnDiskIsNotOverwrittenUnasked() {
        WindowDriver user("vickrey");
        user.window.files().openFile(file_);
        user.type("title", "Mine");
        const QByteArray theirs = QByteArray(typedGame).replace("4/2", "6/2");
        fillFile(file_, theirs);
        const DialogScript script{DialogScript::press("Cancel"), DialogScript::press("Overwrite")};
        user.command("Save");
        QCOMPARE(bytesOfFile(file_), theirs);
        QVERIFY(user.window.isWindowModified());
        user.command("Save");
        QVERIFY(script.finished());
        QVERIFY(bytesOfFile(file_).contains("Mine"));
        QVERIFY(!fileDiffers(file_, user.document.fileDigest()));
    }

    void closingAsksAboutUnsavedChanges() {
        WindowDriver user("vickrey");
        user.type("title", "Mine");
        const DialogScript script{DialogScript::press("Cancel"), DialogScript::press("Save"),
                                  DialogScript::chooseFile(folder_->filePath("mine"))};
        QVERIFY(!user.window.close());
        QVERIFY(user.window.close());
        QVERIFY(bytesOfFile(folder_->filePath("mine.toml")).contains("Mine"));
        QCOMPARE(recentFiles(), QStringList{folder_->filePath("mine.toml")});
        QVERIFY(copies().isEmpty());
    }

    void switchingGamesAsksAndCanBeUndone() {
        WindowDriver user("bargaining");
        user.dragSlider("slider of k", 0.8);
        user.chooseGame("vickrey");
        user.command("Game");
        user.type("title", "Mine");
        const DialogScript script{DialogScript::press("Cancel"), DialogScript::press("Don't Save")};
        user.chooseGame("cournot");
        QCOMPARE(user.document.spec().title, "Mine");
        user.chooseGame("cournot");
        QVERIFY(script.finished());
        QCOMPARE(user.document.galleryGame()->name, "cournot");
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.document.spec().title, "Mine");
        QVERIFY(user.window.isWindowModified());
    }

    void aMalformedFileChangesNothing() {
        WindowDriver user("vickrey");
        fillFile(file_, "title = \"x\"\nplayer = [");
        QString message;
        const DialogScript script{DialogScript::press("OK", &message)};
        user.window.files().openFile(file_);
        QVERIFY2(message.contains(file_ + ":2: "), qPrintable(message));
        QCOMPARE(user.document.galleryGame()->name, "vickrey");
    }

    void anImpossibleGameOpensWithoutAnotherGamesPlot() {
        WindowDriver user("vickrey");
        fillFile(file_, QByteArray(typedGame).replace("4/2", "-1"));
        user.window.files().openFile(file_);
        QVERIFY(user.verdict().contains("cannot be played"));
        QVERIFY(!user.session.scene().onShow());
        user.type("value of parameter 1", "3");
        QCOMPARE(user.shown().types().hi, 3.0);
    }

    void filesAreDroppedAndListedAsRecent() {
        WindowDriver user("vickrey");
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(file_)});
        QDragEnterEvent enter({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&user.window, &enter);
        QApplication::sendEvent(&user.window, &drop);
        QTRY_COMPARE(user.document.path(), file_);
        user.chooseGame("cournot");
        for (QMenu* menu : user.window.findChildren<QMenu*>())
            emit menu->aboutToShow();
        user.command("1  " + file_);
        QCOMPARE(user.document.path(), file_);
    }

    void theWindowStaysAliveWhileAFileIsReadOrWritten() {
        WindowDriver user("vickrey");
        int turns = 0;
        QTimer::singleShot(0, this, [&turns] { ++turns; });
        user.window.files().openFile(file_);
        QCOMPARE(turns, 1);
        QTimer::singleShot(0, this, [&turns] { ++turns; });
        user.command("Save");
        QCOMPARE(turns, 2);
    }

    void theHistoryKeepsTheNewestStepsThatFitItsBudget() {
        constexpr std::size_t stepBytes = 100'000;
        Document document(stepBytes * 11 / 2);
        const auto story = [](char letter) { return std::string(stepBytes, letter); };
        for (char letter = 'a'; letter <= 'z'; ++letter)
            document.edit("", [&](Description& spec) { spec.description = story(letter); });
        QCOMPARE(document.history().count(), 5);
        document.history().setIndex(0);
        QVERIFY(document.spec().description == story('u') && document.modified());
        document.history().setIndex(5);
        document.edit("", [](Description& spec) { spec.title.assign(10 * stepBytes, 'x'); });
        QCOMPARE(document.history().count(), 1);
        document.history().undo();
        QVERIFY(document.spec().description == story('z'));
    }

    void aFailedSaveSaysSo() {
        WindowDriver user("vickrey");
        user.window.files().openFile(file_);
        user.type("title", "Mine");
        folder_->remove();
        QString message;
        const DialogScript script{DialogScript::press("OK", &message)};
        user.command("Save");
        QVERIFY(message.contains("not saved") && message.contains(file_));
        QVERIFY(user.window.isWindowModified());
    }

    void aFullDiskLosesNothing() {
        QVERIFY(saveIsRefused([] { limitFileSize(SIG_IGN); }));
        QCOMPARE(bytesOfFile(file_), typedGame);
    }

    void aReadOnlyFolderLosesNothing() {
        const auto usual = QFile::permissions(folder_->path());
        QFile::setPermissions(folder_->path(), QFile::ReadOwner | QFile::ExeOwner);
        // Permissions do not bind root.
        const bool refused = saveIsRefused([] { std::ignore = setuid(65534); });
        QFile::setPermissions(folder_->path(), usual);
        QVERIFY(refused);
        QCOMPARE(bytesOfFile(file_), typedGame);
    }

    void aKillDuringASaveLosesNothing() {
        const int status = inChild([this] {
            limitFileSize([](int) { raise(SIGKILL); });
            storeGame(std::make_shared<Description>(described(blankGame())), file_);
            return 0;
        });
        QVERIFY(WIFSIGNALED(status));
        QCOMPARE(bytesOfFile(file_), typedGame);
    }

    void evenAnInvalidEditIsRecoveredAfterAKill() {
        Description lost;
        {
            WindowDriver user("vickrey");
            user.window.files().openFile(file_);
            user.type("seed formula", "t/(\"");
            lost = user.document.spec();
            QTRY_VERIFY(copies().size() == 1 &&
                        bytesOfFile(Recovery::usualFolder() + '/' + copies()[0]).contains("t/("));
            Document other;
            QVERIFY2(!Recovery(other).findLostWork(), "It belongs to an instance that is running.");
        }
        // A killed program leaves its lock behind too.
        inChild([] {
            QLockFile lock(Recovery::usualFolder() + '/' + copies()[0] + ".lock");
            return lock.tryLock() ? raise(SIGKILL) : 1;
        });
        WindowDriver user;
        const DialogScript script{DialogScript::press("Later"), DialogScript::press("Recover")};
        user.window.files().offerRecovery();
        QVERIFY(user.document.spec() != lost);
        user.window.files().offerRecovery();
        QVERIFY(user.document.spec() == lost);
        QCOMPARE(user.document.path(), file_);
        QVERIFY(user.window.isWindowModified());
        QVERIFY(!user.document.history().canUndo());
        QCOMPARE(copies().size(), 1);
        user.command("Save");
        QVERIFY(copies().isEmpty());
        QVERIFY(bytesOfFile(file_).contains("# in dollars"));
    }
};

RIPOSTE_SUITE(SavingTest)
#include "saving_test.moc"
