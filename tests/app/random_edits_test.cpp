#include "app/window_driver.h"
#include "editor/fields/field_edit.h"
#include "editor/grid/grid_view.h"
#include "support/suite.h"

#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>

#include <QApplication>
#include <QSemaphore>
#include <QSlider>
#include <QToolButton>

#include <random>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

namespace {

/// Works the window's controls at random, without waiting for any result.
class Monkey {
public:
    explicit Monkey(WindowDriver& user) : user_(user) {}

    void act() {
        QUndoStack& history = user_.document.history();
        const std::size_t dice = below(100);
        if (dice < 14)
            typeInField();
        else if (dice < 30)
            typeInCell();
        else if (auto* slider = dice < 42 ? any<QSlider>(user_.window) : nullptr)
            slider->setValue(static_cast<int>(below(slider->maximum() + 1)));
        else if (auto* button = dice < 50 ? any<QToolButton>(editor()) : nullptr)
            button->click();
        else if (dice < 56)
            changeForm();
        else if (dice < 62)
            user_.document.openGallery(gallery()[below(gallery().size())]);
        else if (dice < 84)
            history.undo();
        else if (dice < 92)
            history.redo();
        else
            useSession(dice - 92);
    }

    std::size_t below(std::size_t count) { return random_() % count; }

private:
    template <class Widget>
    Widget* any(const QWidget& root) {
        QList<Widget*> all = root.findChildren<Widget*>();
        all.removeIf(
            [](const Widget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        return all.isEmpty() ? nullptr : all[static_cast<qsizetype>(below(all.size()))];
    }

    QWidget& editor() { return *user_.window.findChild<QTabWidget*>("gameTabs")->currentWidget(); }

    QString anyText() {
        static const QStringList texts{"0", "1",    "-1", "2",   ".5", "1/3", "t",
                                       "k", "a>a'", "(",  "1e9", "",   "up"};
        return texts[static_cast<qsizetype>(below(texts.size()))];
    }

    void typeInField() {
        auto* edit = any<FieldEdit>(editor());
        edit->selectAll();
        edit->insert(anyText());
    }

    /// Half of the time the cell's editor is left open, for whatever comes next to deal with.
    void typeInCell() {
        auto* grid = any<GridView>(editor());
        if (!grid)
            return;
        const QAbstractItemModel* model = grid->model();
        grid->setFocus();
        grid->setCurrentIndex(model->index(static_cast<int>(below(model->rowCount())),
                                           static_cast<int>(below(model->columnCount()))));
        QTest::keyClick(grid, Qt::Key_F2);
        if (auto* cell = qobject_cast<QLineEdit*>(user_.window.focusWidget())) {
            cell->insert(anyText());
            if (below(2) == 0)
                QTest::keyClick(cell, Qt::Key_Return);
        }
    }

    void changeForm() {
        auto* choice = any<QComboBox>(editor());
        choice->setCurrentIndex(static_cast<int>(below(choice->count())));
        emit choice->activated(choice->currentIndex());
    }

    void useSession(std::size_t what) {
        Session& session = user_.session;
        if (what < 2)
            session.findEquilibria(what == 0);
        else if (what < 4)
            session.simulation().setEnabled(below(4) == 0);
        else if (what == 4)
            session.cancel();
        else if (what == 5)
            session.showEquilibrium(0);
        else
            session.playback().seek(0);
    }

    WindowDriver& user_;
    std::mt19937_64 random_{2004};
};

/// Engines cannot be compared, so this compares what goes into them and a few of their payoffs.
bool sameGame(const PreparedGame& first, const PreparedGame& second) {
    if (first.parameters != second.parameters || first.seeds != second.seeds)
        return false;
    for (std::size_t seat = 0; seat < first.seeds.size(); ++seat) {
        const Role& role = first.engine.role(seat);
        const Role& other = second.engine.role(seat);
        if (role.prior != other.prior || role.actions != other.actions)
            return false;
        const ExpectedPayoff one = first.engine.facing(seat, first.seeds);
        const ExpectedPayoff two = second.engine.facing(seat, first.seeds);
        for (const double share : {0.1, 0.5, 0.9}) {
            const double type = role.prior.quantile(share);
            if (const double action = first.seeds[seat].at(type);
                one.at(type, action) != two.at(type, action))
                return false;
        }
    }
    return true;
}

} // namespace

class RandomEditsTest : public QObject {
    Q_OBJECT

private slots:
    void init() { forgetEarlierWindows(); }

    void onlyTheNewestJobIsHeard() {
        JobRunner runner;
        QSemaphore posted;
        QList<int> heard;
        for (int number = 0; number < 3; ++number) {
            runner.start([&, number](const Job& job) {
                job.post([&, number] { heard << number; });
                posted.release();
            });
            posted.acquire();
        }
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(heard, QList<int>{2});
    }

    void twoThousandActsAreUndoneExactly() {
        WindowDriver user("supply-chain");
        const Description original = user.document.spec();
        const QString verdict = user.verdict();
        const Strategy strategy = user.shown();
        user.session.simulation().setSamples(1000);
        // Painting every frame would take most of the time.
        user.window.setUpdatesEnabled(false);

        Monkey monkey(user);
        int duringWork = 0;
        for (int act = 0; act < 2000; ++act) {
            duringWork += user.session.busy() ? 1 : 0;
            monkey.act();
            // Whatever state the editor leaves, valid or not, a save must keep it whole.
            const std::string saved = formatGame(user.document.spec());
            QVERIFY2(described(parseGame(saved)) == user.document.spec(), saved.c_str());
            // No result arrives between these acts, however fast the machine.
            if (act % 2 == 1)
                continue;
            user.window.setUpdatesEnabled(act % 50 == 0);
            QApplication::processEvents();
            QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
            if (user.session.sceneIsCurrent())
                QVERIFY(sameGame(*user.session.scene().game, prepare(user.document.spec())));
        }
        QVERIFY(duringWork > 200);

        QUndoStack& history = user.document.history();
        user.find<QTabBar>("game").setFocus();
        const Description last = user.document.spec();
        const int steps = history.index();
        QVERIFY(steps > 200);
        history.setIndex(0);
        history.setIndex(steps);
        QVERIFY(user.document.spec() == last);
        history.setIndex(0);
        QVERIFY(user.document.spec() == original);
        QCOMPARE(formatGame(user.document.spec()), formatGame(original));
        QVERIFY(!user.window.isWindowModified());
        user.session.playback().followEnd();
        QCOMPARE(user.verdict(), verdict);
        QVERIFY(user.shown() == strategy);
    }
};

RIPOSTE_SUITE(RandomEditsTest)
#include "random_edits_test.moc"
