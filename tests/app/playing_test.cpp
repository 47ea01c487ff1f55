#include "app/plot_support.h"
#include "app/window_driver.h"
#include "plot/views/strategy_plot.h"
#include "support/suite.h"
#include "sweep/sweep_view.h"

#include <QClipboard>
#include <QLabel>
#include <QListWidget>
#include <QProgressBar>
#include <QSignalSpy>
#include <QSlider>
#include <QSpinBox>
#include <QTemporaryDir>
#include <QTextBrowser>
#include <QTreeWidget>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class PlayingTest : public QObject {
    Q_OBJECT

private slots:
    void init() { forgetEarlierWindows(); }

    void theFirstLaunchConvergesUnderTheMonteCarloCheck() {
        {
            WindowDriver user;
            QVERIFY(user.says("private type t"));
            QVERIFY2(user.verdict().contains("Seller: a(t) ≈ 2/3 t + 1/4"),
                     qPrintable(user.verdict()));
            QVERIFY(user.verdict().startsWith("Converged") && user.session.scene().frames() > 5);
            QVERIFY(user.session.playback().playing() && user.session.scene().sampling);
            const auto& tree = user.find<QTreeWidget>("gallery");
            QCOMPARE(tree.itemAt(20, 2), tree.topLevelItem(0));
            user.click("Monte Carlo");
            QVERIFY(user.window.close());
        }
        QVERIFY(!WindowDriver().session.scene().sampling);
    }

    void anArrowKeyOpensTheGameWhoseStoryIsTold() {
        WindowDriver user;
        auto& story = user.find<QTextBrowser>("story, known answer and source");
        user.find<QTreeWidget>("gallery").setFocus();
        // The last press ends on the group's heading, which is no game.
        for (const auto& [key, name] : {std::pair{Qt::Key_Down, "first-price"},
                                        {Qt::Key_Up, "bargaining"},
                                        {Qt::Key_Up, "all-pay"},
                                        {Qt::Key_Up, "all-pay"}}) {
            user.press(key);
            user.settle();
            const GameSpec& game = findGalleryGame(name)->spec;
            QCOMPARE(user.session.scene().title.toStdString(), game.title);
            QVERIFY(story.toPlainText().startsWith(QString::fromStdString(game.description)));
        }
    }

    void theSupplyChainPlaysToItsCycle() {
        WindowDriver user;
        user.chooseGame("supply-chain");
        QVERIFY(user.verdict().startsWith("Cycle of period 2"));
        QVERIFY(user.verdict().endsWith("an asymmetric equilibrium"));
        QVERIFY(user.session.playback().playing());
        user.choose("speed", "8");
        QTRY_VERIFY_WITH_TIMEOUT(!user.session.playback().playing(), 30'000);
        const Scene& scene = user.find<StrategyPlot>("Strategies").scene();
        QCOMPARE(scene.period, 2U);
        QCOMPARE(scene.shown, scene.cycleStart + 2);

        // Theorem 2: low types ask for 3/4 and for v − 3/4.
        user.choose("equilibria", "Equilibrium 1");
        const Strategies& pair = scene.onShow()->profile.strategies;
        QVERIFY(within(pair[0].at(0.1) + pair[1].at(0.1), (10 - std::sqrt(5)) / 5, 1e-9));
        QVERIFY(within(std::min(pair[0].at(0.1), pair[1].at(0.1)), 0.75, 1e-9));
    }

    void aGameIsChosenPlayedAndExported() {
        WindowDriver user;
        user.chooseGame("first-price");
        QCOMPARE(user.verdict(), "Converged at step 1: a(t) = t/2, ε = 0");
        QTRY_VERIFY(user.says("Step 1 of 1"));
        QTRY_VERIFY_WITH_TIMEOUT(!user.session.simulation().busy(), 30'000);
        const QTemporaryDir folder;
        const DialogScript script{DialogScript::press("Save…"),
                                  DialogScript::chooseFile(folder.filePath("bids.png"))};
        user.click("Export…");
        QVERIFY(!QImage(folder.filePath("bids.png")).isNull());
        user.command("Copy Figure");
        QVERIFY(!QApplication::clipboard()->image().isNull());
    }

    void theDetailsFitASmallScreen() {
        WindowDriver user("first-price-reserve");
        user.session.findEquilibria(false);
        user.settle();
        auto& pieces = user.find<QAbstractButton>("list the pieces");
        user.click(pieces.text());
        const auto& table = user.find<QTableView>("strategy table");
        QVERIFY(table.columnWidth(0) + table.columnWidth(1) <= table.viewport()->width());
        const int row = table.rowAt(table.viewport()->height() / 2);
        const QRect needed = table.fontMetrics().boundingRect(
            {0, 0, table.columnWidth(1) - 6, 0}, table.wordWrap() ? Qt::TextWordWrap : 0,
            table.model()->index(row, 1).data().toString());
        QVERIFY(needed.width() <= table.columnWidth(1) && needed.height() <= table.rowHeight(row));

        user.command("Why");
        user.window.resize(1272, 600);
        const auto& upper = user.find<QWidget>("Expected payoff by action");
        const auto& lower = user.find<QWidget>("Regret by type");
        QTest::qWait(50);
        QVERIFY(upper.geometry().bottom() < lower.geometry().top());
    }

    void theTransportStepsAndScrubs() {
        WindowDriver user("first-price");
        user.type("seed formula", "t + 1/4");
        user.settle();
        user.find<StrategyPlot>("Strategies").setFocus();
        user.press(Qt::Key_Home, Qt::AltModifier);
        QCOMPARE(user.shown().at(1), 1.25);
        user.click("Step Forward");
        user.press(Qt::Key_Right, Qt::AltModifier);
        user.click("Step Back");
        QVERIFY(user.says("Step 1 of"));
        QVERIFY(within(user.shown().at(1), 0.625, 1e-12));
        user.dragSlider("step", 1);
        QVERIFY(within(user.shown().at(1), 0.5, 1e-6));
        user.press(Qt::Key_Space);
        QVERIFY(user.session.playback().playing());
        QVERIFY(user.says("Step 0 of"));
        user.click("Pause");
        QVERIFY(!user.session.playback().playing());
    }

    void monteCarloChecksTheStepOnShow() {
        WindowDriver user("first-price");
        const Scene& scene = user.find<StrategyPlot>("Strategies").scene();
        user.click("First Step");
        user.click("Monte Carlo");
        user.choose("samples", "10k");
        QTRY_COMPARE_WITH_TIMEOUT(scene.estimates.size(), 1U, 30'000);
        for (const Estimate& estimate : scene.estimates[0]) {
            if (estimate.type > 0.3)
                QVERIFY(within(estimate.action, estimate.type / 2, 0.08));
        }
        user.click("Step Forward");
        QVERIFY(scene.estimates.empty());
        QTRY_COMPARE_WITH_TIMEOUT(scene.estimates.size(), 1U, 30'000);
        user.click("Monte Carlo");
        QVERIFY(scene.estimates.empty());
    }

    void theDynamicsCanBeChosen() {
        WindowDriver user("first-price");
        user.choose("dynamics", "Damped");
        user.click("First Step");
        user.click("Step Forward");
        QVERIFY(within(user.shown().at(1), 0.75, 1e-12));
        user.choose("dynamics", "Alternating");
        QCOMPARE(user.session.scene().steps.back()->profile.strategies.size(), 2U);
        user.choose("dynamics", "Fictitious");
        QCOMPARE(user.session.iterationOptions().dynamics, Dynamics::Fictitious);
    }

    void theEquilibriumFollowsASlider() {
        WindowDriver user("vicious-vickrey");
        user.type("value of parameter 1", "0.25");
        QVERIFY2(user.verdict().startsWith("Equilibrium found"), qPrintable(user.verdict()));
        QVERIFY(within(user.shown().at(0.5), 0.75 / 1.25, 1e-6));

        user.dragSlider("slider of k", 0.5);
        user.settle();
        const double k = user.session.check().parameters[0].value;
        QVERIFY(k > 0.3);
        QVERIFY(within(user.shown().at(0.5), (k + 0.5) / (k + 1), 1e-6));
        user.click("Step Back");
        QVERIFY(!user.session.scene().showsAnswer());
    }

    void allEquilibriaAreListed() {
        WindowDriver user("supply-chain");
        user.click("Find all");
        user.settle();
        QVERIFY(user.find<QComboBox>("equilibria").count() >= 3);
        const SharedFrame first = user.session.scene().onShow();
        user.choose("equilibria", "Equilibrium 2");
        QVERIFY(user.verdict().startsWith("Equilibrium 2 of"));
        QVERIFY(user.session.scene().onShow() != first);
    }

    void longWorkShowsProgressAndCanBeCancelled() {
        WindowDriver user("all-pay");
        user.choose("dynamics", "Fictitious");
        const DialogScript script{[](QWidget& dialog) {
            dialog.findChild<QSpinBox*>()->setValue(10'000);
            clickButton(dialog, "OK");
        }};
        user.command("Limits and Tolerances…");
        QTRY_VERIFY(user.says("Iterating"));
        QCOMPARE(user.find<QProgressBar>("progress").maximum(), 100);
        user.click("Cancel");
        QVERIFY(user.verdict().startsWith("Cancelled at step"));
    }

    void aStepBecomesTheSeed() {
        WindowDriver user("first-price");
        user.click("Use this step as the seed");
        QVERIFY(user.verdict().startsWith("Converged at step 0: a(t) = t/2"));
    }

    void anAsymmetricSeedNeedsTwoRoles() {
        WindowDriver user("supply-chain");
        user.choose("equilibria", "Equilibrium 1");
        user.click("Use this step as the seed");
        QVERIFY(user.verdict().startsWith("Converged at step 0"));
        QCOMPARE(user.document.spec().players.size(), 2U);
    }

    void drawingTheSeedIsOneUndoStep() {
        WindowDriver user("first-price");
        user.click("Draw seed");
        auto& plot = user.find<StrategyPlot>("Strategies");
        plot.repaint();
        dragPointer(plot, pixelAt(plot, 1, 1), pixelAt(plot, 1, 0.8));
        QVERIFY(within(user.shown().at(1), 0.8, 0.02));
        QCOMPARE(user.document.history().count(), 1);
        user.click("Step Forward");
        QVERIFY(!plot.seedEditing());
    }

    void piecesAreListedAndCopied() {
        WindowDriver user("supply-chain");
        user.click("First Step");
        user.choose("strategy to list", "Producer: best response");
        const QAbstractItemModel* pieces = user.find<QTableView>("strategy table").model();
        QCOMPARE(pieces->rowCount(), 3);
        QCOMPARE(pieces->index(1, 0).data().toString(), "(0.3354, 0.4736]");
        QCOMPARE(pieces->index(1, 1).data().toString(), "3/4");
        for (const auto& [button, part] :
             {std::pair{"Text", "t/2 + 0.5822949"}, std::pair{"LaTeX", "\\begin{cases}"},
              std::pair{"CSV", "slope,intercept"}}) {
            user.click(button);
            QVERIFY2(QApplication::clipboard()->text().contains(part), part);
        }
    }

    void payoffsAndMeasuresAreShown() {
        WindowDriver user("first-price");
        user.command("Payoffs");
        const auto& table = user.find<QTreeWidget>("payoffs and measures");
        QCOMPARE(table.topLevelItem(0)->text(1), "1/6");
        QCOMPARE(table.topLevelItem(1)->text(0), "revenue");
        QTRY_COMPARE(table.topLevelItem(1)->text(1), "1/3");
    }

    void pickingATypeExplainsIt() {
        WindowDriver user("first-price");
        user.type("seed formula", "1/4");
        user.settle();
        user.click("First Step");
        auto& plot = user.find<StrategyPlot>("Strategies");
        plot.repaint();
        QTest::mouseClick(&plot, Qt::LeftButton, {},
                          QPoint(pixelAt(plot, 0.8, 0).x(), plot.height() / 2));
        QVERIFY(plot.scene().pick && within(plot.scene().pick->type, 0.8, 0.01));
        QVERIFY(user.says("just above 1/4"));
        user.command("Heat Map of Regret");
        QVERIFY(plot.scene().options.regretMap);
    }

    void pinnedFormulasFollowTheParameters() {
        WindowDriver user("first-price-reserve");
        const Scene& scene = user.find<StrategyPlot>("Strategies").scene();
        user.command("Compare");
        user.type("formula to pin", "q*t");
        QVERIFY(user.session.pins().formulas().empty());
        user.type("formula to pin", "r*t");
        user.click("Pin the known answer");
        user.type("value of parameter 1", "0.2");
        user.settle();
        QTRY_VERIFY(scene.references.size() == 2 && scene.references[0].curve->at(1) == 0.2);
        QVERIFY(within(scene.references[1].curve->at(1), 0.52, 1e-6));
        user.click("Unpin");
        QTRY_COMPARE(scene.references.size(), 1U);
    }

    void aPointOfASweepIsLoaded() {
        WindowDriver user("bargaining");
        user.command("Sweep");
        auto* sweep = user.window.findChild<SweepView*>();
        QSignalSpy finished(sweep, &SweepView::finished);
        sweep->run();
        QVERIFY(finished.wait(60'000));
        auto& curve = user.find<FigureView>("sweepCurve");
        curve.repaint();
        QTest::mouseClick(&curve, Qt::LeftButton, {},
                          QPoint(pixelAt(curve, 0.3, 0).x(), curve.height() / 2));
        QCOMPARE(user.document.spec().parameters[0].value, "0.3");
        user.press(Qt::Key_3, Qt::ControlModifier);
        QVERIFY(user.verdict().startsWith("Equilibrium found"));
        // In the linear equilibrium the seller asks t/(2 − k) + (1 − k)/2.
        QVERIFY(within(user.shown().at(0.2), 0.2 / 1.7 + 0.35, 2e-3));
    }
};

RIPOSTE_SUITE(PlayingTest)
#include "playing_test.moc"
