#include "app/window_driver.h"
#include "support/suite.h"
#include "widgets/appearance.h"

#include <riposte/io/gallery.h>

#include <QAccessible>
#include <QApplication>
#include <QHeaderView>
#include <QProcess>
#include <QScrollArea>
#include <QScrollBar>
#include <QSplitter>
#include <QTemporaryDir>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class DesktopTest : public QObject {
    Q_OBJECT

    struct Ending {
        int status;
        QString output;
        QString errors;
    };

    static Ending runWithoutDisplay(const QStringList& arguments, bool fromDesktop = false) {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM",
                                 "DESKTOP_STARTUP_ID", "XDG_ACTIVATION_TOKEN"})
            environment.remove(name);
        if (fromDesktop)
            environment.insert("DESKTOP_STARTUP_ID", "test");
        QProcess program;
        program.setProcessEnvironment(environment);
        program.start(QApplication::applicationDirPath() + "/riposte", arguments);
        const bool ended =
            program.waitForFinished(60'000) && program.exitStatus() == QProcess::NormalExit;
        return {ended ? program.exitCode() : -1, program.readAllStandardOutput(),
                program.readAllStandardError()};
    }

    static bool isControl(const QWidget* widget) {
        const bool kind =
            qobject_cast<const QAbstractButton*>(widget) || widget->focusPolicy() != Qt::NoFocus;
        return kind && widget->isVisible() && widget->isEnabled() && !widget->focusProxy() &&
               !widget->inherits("QLabel") && !widget->inherits("QTableCornerButton");
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void everyControlHasANameAndIsReachedByTab() {
        WindowDriver user("supply-chain");
        for (const char* panel : {"Game", "Gallery", "Payoffs", "Why", "Compare"}) {
            user.command(panel);
            QSet<QWidget*> reached;
            for (int i = 0; i < 90; ++i) {
                user.press(panel[0] == 'G' ? Qt::Key_Tab : Qt::Key_Backtab);
                reached << user.window.focusWidget();
            }
            for (QWidget* widget : user.window.findChildren<QWidget*>()) {
                if (!isControl(widget))
                    continue;
                const QString name =
                    QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name);
                QVERIFY2(!name.isEmpty(), widget->metaObject()->className());
                QVERIFY2(reached.contains(widget), qPrintable(name));
            }
        }
    }

    void noTwoCommandsShareAShortcut() {
        WindowDriver user;
        QSet<QKeySequence> taken;
        for (const QAction* action : user.window.findChildren<QAction*>()) {
            for (const QKeySequence& keys : action->shortcuts()) {
                if (action->shortcutContext() != Qt::WindowShortcut)
                    continue;
                QVERIFY2(!taken.contains(keys), qPrintable(keys.toString()));
                taken << keys;
            }
        }
        QVERIFY(taken.contains(QKeySequence::Save));
    }

    void everyGalleryGameFitsASmallScreen_data() {
        QTest::addColumn<int>("points");
        QTest::newRow("small type") << 9;
        QTest::newRow("large type") << 11;
    }

    void everyGalleryGameFitsASmallScreen() {
        QFETCH(int, points);
        const auto restore =
            qScopeGuard([usual = QApplication::font()] { QApplication::setFont(usual); });
        QApplication::setFont(QFont(QApplication::font().family(), points));
        WindowDriver user("vickrey");
        user.session.setIterationOptions({.maxIterations = 12});
        for (const GalleryGame& game : gallery()) {
            user.window.files().openGallery(game);
            // Whatever there is by now will do: solving every game would take long.
            QVERIFY(QTest::qWaitFor([&] { return user.session.checkIsCurrent(); }, 60'000));
            user.session.cancel();
            user.settle();
            QApplication::processEvents();
            QCOMPARE(user.window.size(), QSize(1272, 680));
            for (const QScrollArea* area : user.window.findChildren<QScrollArea*>())
                QVERIFY2(!area->horizontalScrollBar()->isVisible(), game.name.c_str());
            for (const QWidget* widget : user.window.findChildren<QWidget*>()) {
                if (!widget->isVisible() || !widget->inherits("QLabel"))
                    continue;
                const bool fits = widget->hasHeightForWidth()
                                      ? widget->heightForWidth(widget->width()) <= widget->height()
                                      : widget->sizeHint().width() <= widget->width();
                QVERIFY2(fits, qPrintable(game.name.c_str() +
                                          (": " + widget->property("text").toString())));
            }
        }
    }

    void theLayoutAndTheGameAreRemembered() {
        QList<int> widths;
        {
            WindowDriver user("cournot");
            user.click("Got it");
            user.command("Payoffs");
            user.find<QSplitter>("mainSplitter").setSizes({470, 780});
            widths = user.find<QSplitter>("mainSplitter").sizes();
            QVERIFY(user.window.close());
        }
        WindowDriver user;
        QCOMPARE(user.document.galleryGame()->name, "cournot");
        QCOMPARE(user.find<QSplitter>("mainSplitter").sizes(), widths);
        QCOMPARE(user.find<QTabWidget>("detailTabs").currentIndex(), 1);
        QVERIFY(!user.says("private type t"));
    }

    void thePaletteCanBeDarkOrLight() {
        WindowDriver user;
        QVERIFY(!user.window.windowIcon().isNull());
        QVERIFY(user.window.windowIcon().pixmap(32).toImage().pixelColor(16, 16).alpha() > 0);
        const auto plotLightness = [&] {
            QApplication::processEvents();
            return user.find<QWidget>("Strategies").grab().toImage().pixelColor(5, 5).lightness();
        };
        user.command("Dark");
        QVERIFY(plotLightness() < 60);
        QCOMPARE(appearance(), Appearance::Dark);
        user.command("Light");
        QCOMPARE(plotLightness(), 255);
    }

    void helpVersionAndExportNeedNoDisplay() {
        QVERIFY(runWithoutDisplay({"--help"}).output.contains("--export"));
        QVERIFY(runWithoutDisplay({"--version"}).output.startsWith("riposte "));
        const QTemporaryDir folder;
        const Ending ending = runWithoutDisplay(
            {"first-price", "--export", folder.filePath("a.png"), "--size", "640x400"});
        QCOMPARE(ending.status, 0);
        QVERIFY(ending.output.startsWith("Converged at step 1"));
        QCOMPARE(QImage(folder.filePath("a.png")).size(), QSize(640, 400));
    }

    void aFileManagerLeavesAFaultToTheWindow() {
        QVERIFY(bytesOfFile(RIPOSTE_SOURCE_DIR "/resources/packaging/riposte.desktop")
                    .contains("\nStartupNotify=true\n"));
        const QTemporaryDir folder;
        fillFile(folder.filePath("bad.toml"), "player = [");
        // It gets as far as opening the window.
        QVERIFY(
            runWithoutDisplay({folder.filePath("bad.toml")}, true).errors.contains("no display"));
    }

    void badInputGivesItsCauseAndStatusTwo() {
        const QTemporaryDir folder;
        const QString bad = folder.filePath("bad.toml");
        fillFile(bad, "[[player]]\ntypes = { uniform = [1, 0] }\ncases = [{ payoff = \"0\" }]\n");
        const std::vector<std::pair<QStringList, QString>> attempts{
            {{bad}, bad + ":2: "},
            {{bad, "--export", folder.filePath("a.png")}, bad + ":2: "},
            {{"frist-price"}, "first-price"},
            {{"vickrey", "--size", "big"}, "--size"},
            {{"--exprot"}, "exprot"},
            {{"vickrey", "--export", folder.filePath("none/a.svg")}, "none/a.svg"},
            {{"vickrey"}, "no display"}};
        for (const auto& [arguments, cause] : attempts) {
            const Ending ending = runWithoutDisplay(arguments);
            QCOMPARE(ending.status, 2);
            QVERIFY2(ending.errors.contains(cause), qPrintable(ending.errors));
        }
    }
};

RIPOSTE_SUITE(DesktopTest)
#include "desktop_test.moc"
