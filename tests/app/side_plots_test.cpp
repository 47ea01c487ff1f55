#include "app/plot_support.h"
#include "support/suite.h"

#include "plot/views/convergence_plot.h"
#include "plot/views/prior_plot.h"
#include "plot/views/why_plot.h"

#include <QSignalSpy>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class SidePlotsTest : public QObject {
    Q_OBJECT

    struct PriorHost {
        explicit PriorHost(const Prior& first) {
            connect(&plot, &PriorPlot::priorEdited,
                    [this](const std::vector<double>& edges, const std::vector<double>& weights) {
                        prior = Prior(edges, weights);
                        plot.setPrior(prior);
                    });
            connect(&plot, &PriorPlot::editFinished, [this] { ++undoSteps; });
            plot.setPrior(prior = first);
            showPlot(plot);
        }
        PriorPlot plot;
        Prior prior;
        int undoSteps = 0;
    };

private slots:
    void zeroAndInfinityHavePlacesOnTheLogScale() {
        Scene scene = iteratedScene("first-price");
        scene.steps.clear();
        for (const double epsilon : {infinity, 0.25, 1e-7, 0.0})
            scene.steps.push_back(std::make_shared<Frame>(
                Frame{.profile = {{Strategy::linear({0, 1}, 1, 0)}, epsilon}, .distance = 0.5}));
        ConvergencePlot plot;
        plot.setScene(scene);
        showPlot(plot, {500, 200});
        int above = -100;
        for (const QPointF& point : seriesNamed(plot.figure(), "ε").points) {
            const QPoint at = pixelAt(plot, point.x(), point.y());
            QVERIFY(plot.mapping().shows(at) && at.y() > above + 10);
            above = at.y();
        }
        movePointer(plot, pixelAt(plot, 3, 0));
        QCOMPARE(plot.hoverText(), "ε\nstep = 3, value = 0");
    }

    void theLogPlotMarksTheCycleAndGoesToAStep() {
        Scene scene = iteratedScene("supply-chain");
        scene.shown = 2;
        ConvergencePlot plot;
        plot.setScene(scene);
        showPlot(plot, {500, 200});
        const std::vector<Band> bands = plot.figure().bands;
        const auto start = static_cast<double>(scene.cycleStart);
        QVERIFY(bands.at(0).x.contains(start) && bands[0].x.contains(start + 1));
        QVERIFY(!bands[0].x.contains(start + 2));
        QCOMPARE(bands.at(1).x, (Interval{2, 2}));
        std::vector<std::size_t> chosen;
        connect(&plot, &ConvergencePlot::stepChosen, [&](std::size_t s) { chosen.push_back(s); });
        QTest::mouseClick(&plot, Qt::LeftButton, {},
                          {pixelAt(plot, 4.2, 1).x(), qRound(plot.mapping().area.center().y())});
        for (const Qt::Key key : {Qt::Key_Left, Qt::Key_Right, Qt::Key_Home, Qt::Key_End})
            QTest::keyClick(&plot, key);
        QCOMPARE(chosen, (std::vector<std::size_t>{4, 1, 3, 0, scene.steps.size() - 1}));
    }

    void thePayoffPlotMarksTheMaximumAndTheAction() {
        // Against truthful bids EU = (t − a)·a.
        Scene scene = iteratedScene("first-price");
        scene.pick = {0, 0.8};
        WhyPlot plot(Why::PayoffByAction);
        plot.setScene(scene);
        showPlot(plot);
        QCOMPARE(seriesNamed(plot.drawn(), "Best: 0.4").points.at(0), QPointF(0.4, 0.16));
        QCOMPARE(seriesNamed(plot.drawn(), "Plays 0.8").points.at(0), QPointF(0.8, 0));
        QCOMPARE(plot.drawn().subtitle, "Type 0.8, regret 0.16");
    }

    void thePayoffPlotSaysJustAbove() {
        const Scene scene = iteratedScene("first-price", {Strategy::linear({0, 1}, 0, 0.25)}, 1);
        const Series best = seriesNamed(whyFigure(Why::PayoffByAction, scene), "Best");
        QCOMPARE(best.name, "Best: just above 0.25");
        QVERIFY(within(best.points.at(0).y(), 0.25, 1e-8));
    }

    void regretAndPayoffByTypeAreTheClosedForms() {
        // Truthful bidding forgoes t²/4, and the equilibrium earns t²/2.
        Scene scene = iteratedScene("first-price");
        const Series regret = seriesNamed(whyFigure(Why::RegretByType, scene), "Regret");
        scene.shown = 1;
        const Series payoff = seriesNamed(whyFigure(Why::PayoffByType, scene), "Expected");
        QVERIFY(regret.points.size() > 10 && payoff.points.size() > 10);
        for (const QPointF& point : regret.points)
            QVERIFY(within(point.y(), point.x() * point.x() / 4, 1e-9));
        for (const QPointF& point : payoff.points)
            QVERIFY(within(point.y(), point.x() * point.x() / 2, 1e-9));
    }

    void aHeavySceneNeverLeavesTheOldFigureOnShow() {
        WhyPlot plot(Why::RegretByType);
        showPlot(plot);
        plot.setScene(iteratedScene("first-price"));
        QVERIFY(!plot.drawn().series.empty());
        Strategy fine;
        for (int i = 0; i < 4096; ++i)
            fine.pieces.push_back({i / 4096.0, (i + 1) / 4096.0, 1, 0});
        Scene heavy = iteratedScene("first-price");
        heavy.steps = {std::make_shared<Frame>(Frame{.profile = {{fine}}})};
        plot.setScene(heavy);
        QVERIFY(plot.drawn().series.empty());
        QTRY_VERIFY(!plot.drawn().series.empty());
        const QSignalSpy picks(&plot, &WhyPlot::typePicked);
        QTest::mouseClick(&plot, Qt::LeftButton, {}, pixelAt(plot, 0.7, 0.1));
        QVERIFY(within(picks.at(0).at(0).value<Pick>().type, 0.7, 0.003));
    }

    void aBinIsDraggedInOneStep() {
        PriorHost host(Prior({0, 0.5, 1}, {1, 1}));
        dragPointer(host.plot, pixelAt(host.plot, 0.25, 1), pixelAt(host.plot, 0.25, 0.25));
        QVERIFY(within(host.prior.masses().at(0), 0.2, 0.003));
        QCOMPARE(host.undoSteps, 1);
        dragPointer(host.plot, pixelAt(host.plot, 0.5, 0.2), pixelAt(host.plot, 0.7, 0.2));
        QVERIFY(within(host.prior.edges().at(1), 0.7, 0.005));
        QVERIFY(within(host.prior.masses()[0], 0.2, 0.003));
        QCOMPARE(host.undoSteps, 2);
    }

    void aStrokeShapesAUniformPriorButCannotEmptyIt() {
        PriorHost host({});
        QTest::mouseClick(&host.plot, Qt::LeftButton, {}, pixelAt(host.plot, 0.3, 0.5));
        QCOMPARE(host.undoSteps, 0);
        dragPointer(host.plot, pixelAt(host.plot, 0.06, 0.1), pixelAt(host.plot, 0.94, 1.2));
        QCOMPARE(host.prior.bins(), 8U);
        QVERIFY(std::is_sorted(host.prior.masses().begin(), host.prior.masses().end()));
        QVERIFY(host.prior.masses().back() > 5 * host.prior.masses().front());

        QTest::mousePress(&host.plot, Qt::LeftButton, {}, pixelAt(host.plot, 0.06, 0.1));
        for (const double type : {0.06, 0.5, 0.94})
            movePointer(host.plot, pixelAt(host.plot, type, -0.2), Qt::LeftButton);
        QTest::mouseRelease(&host.plot, Qt::LeftButton);
        QCOMPARE(host.prior.masses().front(), 0.0);
        QVERIFY(host.prior.masses().back() > 0);
    }

    void hoveringReadsTheBinAndNotThePointer() {
        PriorHost host(Prior({0, 0.5, 1}, {1, 3}));
        movePointer(host.plot, pixelAt(host.plot, 0.7, 0.2));
        QVERIFY(host.plot.hoverText().endsWith("density = 1.5"));
    }

    void binsAreEditedByKeyboard() {
        PriorHost host(Prior({0, 0.5, 1}, {1, 1}));
        QTest::keyClick(&host.plot, Qt::Key_Right);
        QTest::keyClick(&host.plot, Qt::Key_Up);
        QCOMPARE(host.prior.masses().at(1), 0.55 / 1.05);
        QTest::keyClick(&host.plot, Qt::Key_S);
        QCOMPARE(host.prior.edges(), (std::vector{0.0, 0.5, 0.75, 1.0}));
        QTest::keyClick(&host.plot, Qt::Key_Right, Qt::ControlModifier);
        QVERIFY(host.prior.edges()[2] > 0.75);
        QTest::keyClick(&host.plot, Qt::Key_Delete);
        QCOMPARE(host.prior.bins(), 2U);
        QCOMPARE(host.prior.masses()[1], 0.55 / 1.05);
        QCOMPARE(host.undoSteps, 4);
    }
};

RIPOSTE_SUITE(SidePlotsTest)
#include "side_plots_test.moc"
