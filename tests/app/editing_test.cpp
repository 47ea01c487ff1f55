#include "app/plot_support.h"
#include "app/window_driver.h"
#include "editor/fields/field_edit.h"
#include "editor/grid/grid_model.h"
#include "plot/views/prior_plot.h"
#include "plot/views/strategy_plot.h"
#include "support/suite.h"
#include "window/panels/veil.h"

#include <QClipboard>
#include <QPushButton>
#include <QSlider>
#include <QTemporaryDir>
#include <QTextEdit>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class EditingTest : public QObject {
    Q_OBJECT

    using Texts = std::vector<std::string>;
    static constexpr auto secondPriceVerdict = "Converged at step 0: a(t) = t, ε = 0";

private slots:
    void init() { forgetEarlierWindows(); }

    void editingCellsTurnsFirstPriceIntoSecondPrice() {
        WindowDriver user("first-price");
        user.typeInCell("payoff table", 2, 1, "0");
        user.typeInCell("payoff table", 2, 3, "-2/2");
        QCOMPARE(user.verdict(), secondPriceVerdict);
        QVERIFY(user.says("if a &gt; a′"));
        QCOMPARE(user.document.history().count(), 2);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(!user.window.isWindowModified());
        QVERIFY(user.verdict().contains("a(t) = t/2"));
    }

    void escapeTakesBackWhatWasTypedInACell() {
        WindowDriver user("first-price");
        user.selectCell("payoff table", 0, 4);
        user.press(Qt::Key_7);
        QCOMPARE(std::get<TableSpec>(user.player().payoff).regions[0][4], "7");
        user.press(Qt::Key_Escape);
        QVERIFY(!user.document.modified());
        QCOMPARE(user.document.history().count(), 0);
    }

    void undoWithACellOpenLeavesTheHistoryWhole() {
        WindowDriver user("first-price");
        user.choose("form of the payoff", "Cases");
        user.selectCell("payoff cases", 0, 1);
        user.press(Qt::Key_F2);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(!user.document.modified());
        QVERIFY(user.document.history().canRedo());
    }

    void anInvalidCellIsMarkedAndTheLastPlotStays() {
        WindowDriver user("first-price");
        user.typeInCell("payoff table", 2, 0, "nonsense");
        QCOMPARE(user.verdict(), "The game cannot be played as it stands");
        auto& table = user.find<QTableView>("payoff table");
        QVERIFY(
            table.model()->index(2, 0).data(GridModel::faultRole).toString().contains("nonsense"));
        QCOMPARE(user.shown().at(1), 0.5);
        const Veil* veil = user.find<StrategyPlot>("Strategies").findChild<Veil*>();
        QVERIFY(veil->isVisible());

        user.selectCell("payoff table", 0, 3);
        user.command("Gallery");
        user.click("Show me where");
        QVERIFY(table.hasFocus());
        QCOMPARE(table.currentIndex(), table.model()->index(2, 0));
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user.verdict().startsWith("Converged"));
        QVERIFY(!veil->isVisible());
    }

    void anInvalidFieldGivesItsCauseInPlace() {
        WindowDriver user("first-price");
        user.type("highest type", "-1");
        user.settle();
        QVERIFY(user.find<FieldEdit>("highest type").atFault());
        QCOMPARE(user.find<QLabel>("editorMessage").text(), user.session.check().problem->cause);
        // The text box must leave Undo to the document.
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.document.history().index(), 0);
        user.settle();
        QVERIFY(!user.find<FieldEdit>("highest type").atFault());
    }

    void aSliderDragIsOneUndoStep() {
        WindowDriver user("voluntary-participation");
        const Description before = user.document.spec();
        user.dragSlider("slider of C", 0.9);
        user.settle();
        QVERIFY(user.session.sceneIsCurrent());
        QVERIFY(user.session.check().parameters[0].value > 1);
        user.dragSlider("slider of C", 0.2);
        QCOMPARE(user.document.history().count(), 2);
        user.document.history().setIndex(0);
        QVERIFY(user.document.spec() == before);
    }

    void aNewNameIsCarriedIntoTheFormulas() {
        WindowDriver user("shared-good");
        user.type("seed formula", "A t + B");
        const Description before = user.document.spec();
        const QString verdict = user.verdict();
        const auto seed = [&user] { return std::get<std::string>(user.player().seed); };
        for (const char* name : {"top", "Big", "max2"}) {
            user.type("name of parameter 1", name);
            QCOMPARE(seed(), name + std::string(" t + B"));
            QCOMPARE(user.verdict(), verdict);
            user.press(Qt::Key_Z, Qt::ControlModifier);
            QVERIFY(user.document.spec() == before);
        }
        user.type("name of parameter 1", "B");
        QCOMPARE(seed(), "A t + B");
        user.type("name of parameter 1", "alpha");
        QCOMPARE(seed(), "alpha t + B");
        QCOMPARE(user.verdict(), verdict);
    }

    void parametersAreAddedUsedAndRemoved() {
        WindowDriver user("first-price");
        user.click("Add parameter");
        user.type("name of parameter 1", "top");
        user.type("highest type", "4top");
        user.settle();
        QCOMPARE(user.shown().types().hi, 2.0);
        QTest::keyClick(&user.find<QSlider>("slider of top"), Qt::Key_Right);
        QCOMPARE(user.document.spec().parameters[0].value, "0.51");
        user.click("Remove parameter 1");
        user.settle();
        QVERIFY(user.find<FieldEdit>("highest type").atFault());
    }

    void regionsAreAddedAndRemoved() {
        WindowDriver user("first-price");
        const AnyPayoffSpec before = user.player().payoff;
        user.click("Add region");
        QCOMPARE(std::get<TableSpec>(user.player().payoff).regions.size(), 4U);
        QCOMPARE(std::get<TableSpec>(user.player().payoff).beta.size(), 3U);
        user.selectCell("payoff table", 3, 0);
        user.press(Qt::Key_Delete, Qt::ControlModifier);
        QVERIFY(user.player().payoff == before);
    }

    void aTableBecomesCasesAndBack() {
        WindowDriver user("first-price");
        user.choose("form of the payoff", "Cases");
        QVERIFY(user.verdict().contains("a(t) = t/2"));
        const int last = user.find<QTableView>("payoff cases").model()->rowCount() - 1;
        user.typeInCell("payoff cases", last, 1, "t - a'");
        QCOMPARE(user.verdict(), secondPriceVerdict);
        user.choose("form of the payoff", "Table");
        QVERIFY(std::holds_alternative<TableSpec>(user.player().payoff));
        QCOMPARE(user.verdict(), secondPriceVerdict);
    }

    void productsDoNotFitATable() {
        WindowDriver user("cournot");
        user.choose("form of the payoff", "Table");
        QVERIFY(user.says("does not fit a table"));
        QCOMPARE(user.find<QComboBox>("form of the payoff").currentText(), "Formula");
        QVERIFY(!user.document.modified());
    }

    void aBlockIsPastedIntoTheTable() {
        WindowDriver user("first-price");
        user.paste("payoff table", 0, 0,
                   "theta\trho\ttheta'\trho'\r\n0\t\t\t\r\n0,5\t\t\t-0,5\r\n1\t\t\t-1\r\n");
        QCOMPARE(std::get<TableSpec>(user.player().payoff).regions[1][3], "-0.5");
        QCOMPARE(user.verdict(), secondPriceVerdict);
        QCOMPARE(user.document.history().count(), 1);

        QString refusal;
        const DialogScript script{DialogScript::press("OK", &refusal)};
        user.paste("payoff table", 0, 4, "1\t2\t3");
        QVERIFY(refusal.contains("3 columns wide"));
        QCOMPARE(user.document.history().count(), 1);
    }

    void binsArePasted_data() {
        QTest::addColumn<QString>("block");
        QTest::addColumn<Texts>("edges");
        QTest::addColumn<Texts>("weights");
        QTest::newRow("edges") << "0\t3\n0,5\t1\n1\t\n"
                               << Texts{"0", "0.5", "1"} << Texts{"3", "1"};
        QTest::newRow("ranges with a gap")
            << "from\tto\tn\n0\t1\t2\n1\t2\t5\n4\t5\t1" << Texts{"0", "1", "2", "4", "5"}
            << Texts{"2", "5", "0", "1"};
        QTest::newRow("no last edge") << "0\t3\n2\t1" << Texts{"0", "2", ""} << Texts{"3", "1"};
    }

    void binsArePasted() {
        QFETCH(QString, block);
        WindowDriver user("first-price");
        user.choose("form of the types", "Bins");
        user.paste("bins", 0, 0, block);
        QTEST(std::get<BinsSpec>(user.player().types).edges, "edges");
        QTEST(std::get<BinsSpec>(user.player().types).weights, "weights");
    }

    void binsArePastedOverAnotherForm() {
        WindowDriver user("vickrey");
        QApplication::clipboard()->setText("2\t3\t1\n3\t5\t3\n");
        user.click("Paste bins");
        user.settle();
        QVERIFY(user.session.scene().role(0).prior == Prior({2, 3, 5}, {1, 3}));
        QCOMPARE(user.document.history().count(), 1);
    }

    void aPayoffOfMereRoundingIsZero() {
        WindowDriver user("vicious-vickrey-theorem-5");
        user.type("value of parameter 1", "1/2");
        user.settle();
        user.command("Payoffs");
        // A bidder gains as much by its own profit as it loses by its rival's.
        const auto* table = user.find<QAbstractItemView>("payoffs and measures").model();
        QCOMPARE(table->index(0, 1).data().toString(), "0");
    }

    void anAmbiguousCommaIsAskedAbout() {
        WindowDriver user("first-price");
        const DialogScript script{DialogScript::press("Comma")};
        user.paste("payoff table", 0, 4, "1,234");
        QCOMPARE(std::get<TableSpec>(user.player().payoff).regions[0][4], "1.234");
    }

    void aHundredThousandBinsCanBeEdited() {
        WindowDriver user("vickrey");
        user.choose("form of the types", "Bins");
        QString block;
        for (int i = 0; i < 100'000; ++i)
            block += QString::number(i) + "\t1\n";
        user.paste("bins", 0, 0, block + "100000\t\n");
        user.typeInCell("bins", 99'999, 1, "7");
        QVERIFY(user.verdict().contains("a(t) = t,"));
        QCOMPARE(user.session.scene().role(0).prior.masses().back(), 7.0 / 100'006);
    }

    void aDistributionStatesItsBinningError() {
        WindowDriver user("vickrey");
        user.choose("form of the types", "Beta");
        QVERIFY(!user.says("binning error"));
        user.type("q", "1");
        user.type("number of bins", "2");
        user.settle();
        QVERIFY(user.says("binning error"));
        QVERIFY(within(user.session.scene().role(0).prior.masses()[0], 0.25, 1e-12));
        QVERIFY(user.find<QLabel>("verdictDetail").text().contains("binned game"));
    }

    void draggingABinIsOneUndoStep() {
        WindowDriver user("vickrey");
        user.choose("form of the types", "Bins");
        auto& plot = user.find<PriorPlot>("Prior");
        plot.grab();
        dragPointer(plot, pixelAt(plot, 0.125, 1), pixelAt(plot, 0.125, 0.5));
        user.settle();
        QVERIFY(within(user.session.scene().role(0).prior.masses()[0], 1.0 / 7, 0.02));
        QCOMPARE(user.document.history().count(), 2);
    }

    void observedValuesAreImported() {
        WindowDriver user("vickrey");
        const QTemporaryDir folder;
        fillFile(folder.filePath("bids.csv"),
                 "Lot;Value\r\n1;10,5\r\n2;12\r\n3;12,5\r\n4;19,5\r\n");
        const auto import = [](QWidget& dialog) {
            clickButton(dialog, "From a file…");
            auto& column = widgetNamed<QComboBox>(dialog, "column");
            QTRY_COMPARE(column.count(), 2);
            QCOMPARE(column.currentText(), "Value");
            QTRY_VERIFY(dialog.findChild<PriorPlot*>()->isVisible());
            clickButton(dialog, "Use these bins");
        };
        const DialogScript script{import, DialogScript::chooseFile(folder.filePath("bids.csv"))};
        user.click("Import values or bids…");
        const Interval types = user.shown().types();
        QVERIFY(5 < types.lo && types.lo <= 10.5 && 19.5 <= types.hi);
    }

    void aSeedKeepsItsMeaningInEveryForm() {
        WindowDriver user("supply-chain");
        user.click("First Step");
        const Strategy seed = user.shown();
        for (const char* form : {"Points", "Pieces"}) {
            user.choose("form of the seed", form);
            for (const double type : {0.0, 0.5, 0.6, 1.0})
                QVERIFY(within(user.shown().at(type), seed.at(type), 1e-12));
        }
        user.typeInCell("seed pieces", 1, 1, "9");
        user.type("highest action", "1.25");
        QCOMPARE(user.shown().at(1), 1.25);
        QVERIFY(user.says("clamped"));
    }

    void aGameGetsASecondRole() {
        WindowDriver user("vickrey");
        user.click("Add role");
        user.type("name of the role", "Rich");
        user.type("highest type", "2");
        user.settle();
        QCOMPARE(user.session.scene().role(0).prior.types().hi, 1.0);
        QCOMPARE(user.session.scene().role(1).prior.types().hi, 2.0);
        QTest::keyClick(&user.find<QTabBar>("role"), Qt::Key_Left);
        user.click("Remove role");
        QCOMPARE(user.player().name, "Rich");
    }

    void aMeasureIsAFormulaOrCases() {
        WindowDriver user("first-price");
        user.click("Add measure");
        user.type("formula of measure 3", "0");
        user.click("Add a case to measure 3");
        user.typeInCell("cases of measure 3", 0, 0, "t > 3/4");
        user.typeInCell("cases of measure 3", 0, 1, "1");
        user.command("Payoffs");
        const QAbstractItemModel* table =
            user.find<QAbstractItemView>("payoffs and measures").model();
        QTRY_COMPARE(table->index(3, 1).data().toString(), "1/4");
    }

    void wordsAloneRecomputeNothing() {
        WindowDriver user("first-price");
        const SharedFrame step = user.session.scene().onShow();
        user.type("title", "<b>Mine</b>");
        auto& story = user.find<QTextEdit>("description");
        story.selectAll();
        QTest::keyClicks(&story, "A story");
        QCOMPARE(user.document.spec().description, "A story");
        QCOMPARE(user.document.history().count(), 2);
        QVERIFY(user.window.windowTitle().startsWith("<b>Mine</b>"));
        QVERIFY(!user.session.busy() && user.session.scene().onShow() == step);
    }
};

RIPOSTE_SUITE(EditingTest)
#include "editing_test.moc"
