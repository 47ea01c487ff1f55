#include "app/plot_support.h"
#include "support/suite.h"

#include "plot/views/seed_knots.h"
#include "plot/views/strategy_plot.h"

#include <QMenu>
#include <QRandomGenerator>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class SeedDrawingTest : public QObject {
    Q_OBJECT

    /// Answers each edit with a new scene, as the window does.
    struct Host {
        explicit Host(const std::string& game = "first-price") {
            Scene first = iteratedScene(game, {}, 1);
            seeds = first.steps.front()->profile.strategies;
            connect(&plot, &StrategyPlot::seedEdited,
                    [this, game](std::size_t edited, const std::vector<Knot>& drawn) {
                        seat = edited;
                        knots = drawn;
                        seeds[seat] = Strategy::through(knots);
                        plot.setScene(iteratedScene(game, seeds, 1));
                    });
            connect(&plot, &StrategyPlot::editFinished, [this] { ++undoSteps; });
            plot.setScene(first);
            plot.setSeedEditing(true);
            showPlot(plot);
        }
        StrategyPlot plot;
        Strategies seeds;
        std::size_t seat = 0;
        std::vector<Knot> knots;
        int undoSteps = 0;
    };

private slots:
    void aDragIsOneStepAndTheResponseFollows() {
        Host host;
        // Ten pixels off still takes hold of the knot.
        const QPoint off(-7, 7);
        dragPointer(host.plot, pixelAt(host.plot, 0, 0) - off, pixelAt(host.plot, 0.3, 0.25) - off);
        QCOMPARE(host.undoSteps, 1);
        QCOMPARE(host.knots.size(), 2U);
        QCOMPARE(host.knots[0].type, 0.0);
        QVERIFY(within(host.knots[0].action, 0.25, 0.004));
        // Against bids uniform on [b, 1], type 1 bids (1 + b)/2.
        QCOMPARE(seriesNamed(host.plot.figure(), "Best response").strategy->at(1),
                 (1 + host.knots[0].action) / 2);
    }

    void theAxesHoldStillDuringADrag() {
        Host host;
        const QPoint knot = pixelAt(host.plot, 1, 1);
        const QPoint middle = pixelAt(host.plot, 0.5, 0.5);
        QTest::mousePress(&host.plot, Qt::LeftButton, {}, knot);
        movePointer(host.plot, pixelAt(host.plot, 1, 0.2), Qt::LeftButton);
        QCOMPARE(pixelAt(host.plot, 0.5, 0.5), middle);
        QCOMPARE(host.undoSteps, 0);
        QTest::mouseRelease(&host.plot, Qt::LeftButton, {}, pixelAt(host.plot, 1, 0.2));
        QVERIFY(host.plot.drawn().y.range.hi < 0.5);
    }

    void knotsAreAddedSplitAndRemovedByMouse() {
        Host host;
        dragPointer(host.plot, pixelAt(host.plot, 0.5, 0.5), pixelAt(host.plot, 0.6, 0.3));
        QCOMPARE(host.knots.size(), 3U);
        QVERIFY(within(host.knots[1].type, 0.6, 0.004) && within(host.knots[1].action, 0.3, 0.005));
        QTest::mouseDClick(&host.plot, Qt::LeftButton, {}, pixelAt(host.plot, 0.6, 0.3));
        QCOMPARE(host.knots.size(), 4U);
        QVERIFY(host.knots[2].action > host.knots[1].action);

        const Knot low = host.knots[1];
        dragPointer(host.plot, pixelAt(host.plot, 0.6, host.knots[2].action),
                    pixelAt(host.plot, 0.4, 0.8));
        QVERIFY(within(host.knots[2].type, 0.4, 0.004));
        QCOMPARE(host.knots[1], (Knot{host.knots[2].type, low.action}));

        const QPoint at = pixelAt(host.plot, 0.4, 0.8);
        QContextMenuEvent event(QContextMenuEvent::Mouse, at, at);
        QApplication::sendEvent(&host.plot, &event);
        host.plot.findChild<QMenu*>()->actions().last()->trigger();
        QCOMPARE(host.knots.size(), 3U);
        QCOMPARE(host.knots[1].action, low.action);
        QCOMPARE(host.undoSteps, 4);
    }

    void everythingWorksByKeyboard() {
        Host host("bargaining");
        QTest::keyClicks(&host.plot, "nna");
        QCOMPARE(host.undoSteps, 0);
        QTest::keyClick(&host.plot, Qt::Key_Down);
        QCOMPARE(host.seat, 1U);
        QCOMPARE(host.knots.at(1).type, 0.5);
        QVERIFY(host.knots[1].action < 0.5);
        QTest::keyClick(&host.plot, Qt::Key_Left, Qt::ControlModifier);
        QVERIFY(within(host.knots[1].type, 0.498, 0.0015));
        QTest::keyClick(&host.plot, Qt::Key_J);
        QCOMPARE(host.knots.size(), 4U);
        QTest::keyClick(&host.plot, Qt::Key_J);
        QCOMPARE(host.knots.size(), 3U);
        QTest::keyClick(&host.plot, Qt::Key_Delete);
        QCOMPARE(host.knots, (std::vector<Knot>{{0, 0}, {1, 1}}));
        QTest::keyClick(&host.plot, Qt::Key_Delete);
        QCOMPARE(host.undoSteps, 5);
    }

    void handlesFollowAnUndoAndStayOutOfExports() {
        Host host;
        dragPointer(host.plot, pixelAt(host.plot, 0.5, 0.5), pixelAt(host.plot, 0.5, 0.2));
        host.plot.setScene(iteratedScene("first-price"));
        QCOMPARE(host.plot.figure().series.size(), 2U);
        QTest::keyClick(&host.plot, Qt::Key_Up);
        QCOMPARE(host.knots.size(), 2U);
    }

    void onlyTheSeedCanBeDrawn() {
        Host host;
        Scene later = iteratedScene("first-price");
        later.shown = 1;
        host.plot.setScene(later);
        dragPointer(host.plot, pixelAt(host.plot, 1, 0.5), pixelAt(host.plot, 1, 0.2));
        QVERIFY(host.knots.empty());
    }

    void aFinelySampledSeedGetsFewHandles() {
        const Strategy curve = compileStrategy(std::string("t^2"), {0, 1});
        const SeedKnots seed(curve, Interval{});
        QVERIFY(seed.knots().size() < 30);
        QVERIFY(within(Strategy::through(seed.knots()).at(0.37), 0.37 * 0.37, 0.005));
    }

    void randomEditsKeepTheKnotsValid() {
        QRandomGenerator random(7);
        const auto wild = [&random] { return 3 * random.generateDouble() - 1; };
        SeedKnots seed(Strategy::linear({0, 1}, 1, 0), Interval{0, 1});
        for (int edit = 0; edit < 2000; ++edit) {
            const std::size_t knot = random.bounded(static_cast<quint32>(seed.knots().size()));
            const int kind = random.bounded(4);
            if (kind == 0)
                seed.add(wild());
            else if (kind == 1)
                seed.move(knot, {wild(), wild()});
            else if (kind == 2)
                seed.makeJump(knot, 0.3);
            else
                seed.remove(knot);
            const std::vector<Knot>& knots = seed.knots();
            QCOMPARE(Strategy::through(knots).types(), (Interval{0, 1}));
            for (std::size_t i = 1; i < knots.size(); ++i)
                QVERIFY(knots[i].type >= knots[i - 1].type && knots[i].action >= 0 &&
                        knots[i].action <= 1 && (i < 2 || knots[i].type > knots[i - 2].type));
        }
    }
};

RIPOSTE_SUITE(SeedDrawingTest)
#include "seed_drawing_test.moc"
