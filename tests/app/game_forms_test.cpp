#include "app/plot_support.h"
#include "app/window_driver.h"
#include "editor/fields/field_edit.h"
#include "editor/grid/grid_model.h"
#include "support/suite.h"

#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>

#include <QLabel>
#include <QScrollArea>
#include <QScrollBar>
#include <QSlider>
#include <QTabBar>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

/// The editors of listed types and actions, matrices, many players and correlation.
class GameFormsTest : public QObject {
    Q_OBJECT

    using Texts = std::vector<std::string>;

    static constexpr auto entryGame = R"(
        [[player]]
        name = "Incumbent"
        types = { values = [1, 4], weights = [2, 3] }
        actions = { names = ["expand", "hold"] }
        matrix = [["4 - t", "7 - t"], [2, 4]]
        seed = { each = ["expand", "hold"] }
        [[player]]
        name = "Entrant"
        actions = { names = ["enter", "abstain"] }
        matrix = [[-1, 2], [0, 0]]
        seed = "enter"
    )";

    static void open(WindowDriver& user, const char* text) {
        user.document.openNew(parseGame(text));
        user.awaitCheck();
    }

    /// The game as the editor has it. Throws if it is not valid, which fails the test.
    static Engine engineOf(WindowDriver& user) {
        user.awaitCheck();
        return prepare(user.document.spec()).engine;
    }

    static QStringList headings(const QTableView& table, Qt::Orientation orientation) {
        const QAbstractItemModel& model = *table.model();
        QStringList words;
        for (int i = 0; i < (orientation == Qt::Vertical ? model.rowCount() : model.columnCount());
             ++i)
            words << model.headerData(i, orientation).toString();
        return words;
    }

    /// How far down the window each field is.
    static QMap<QString, int> placesOfFields(WindowDriver& user) {
        user.awaitCheck();
        QTest::qWait(1);
        QMap<QString, int> places;
        for (const FieldEdit* edit : user.window.findChildren<FieldEdit*>()) {
            if (edit->isVisible() && edit->field().key != Key::Alpha)
                places[edit->accessibleName()] = edit->mapTo(&user.window, QPoint()).y();
        }
        return places;
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void rowsStayWhereTheyAre_data() {
        QTest::addColumn<QSize>("size");
        QTest::addColumn<bool>("scrolled");
        QTest::newRow("room to spare") << QSize(1920, 1600) << false;
        QTest::newRow("1920 by 1080") << QSize(1920, 1080) << false;
        QTest::newRow("scrolled to the end") << QSize(1280, 720) << true;
    }

    void rowsStayWhereTheyAre() {
        QFETCH(QSize, size);
        QFETCH(bool, scrolled);
        WindowDriver user("first-price");
        user.window.resize(size);
        user.type("seed formula", "nonsense");
        placesOfFields(user);
        QScrollBar* bar = user.find<QScrollArea>("gameForm").verticalScrollBar();
        bar->setValue(scrolled ? bar->maximum() : 0);
        const auto places = placesOfFields(user);
        const auto topOf = [&user](const char* table) {
            return user.find<QTableView>(table).mapTo(&user.window, QPoint()).y();
        };
        const int top = topOf("payoff table");
        QVERIFY(user.find<QLabel>("editorMessage").text().contains("nonsense"));

        user.type("seed formula", "t");
        QCOMPARE(placesOfFields(user), places);
        user.chooseForm("payoff", "Cases");
        QCOMPARE(placesOfFields(user), places);
        QCOMPARE(topOf("payoff cases"), top);
        user.typeInCell("payoff cases", 0, 1, "(");
        QCOMPARE(placesOfFields(user), places);
        QCOMPARE(topOf("payoff cases"), top);
    }

    void aFaultIsMarkedOnItsOwnCase() {
        WindowDriver user("procurement");
        const QAbstractItemModel& model = *user.find<QTableView>("payoff cases").model();
        for (const int row : {0, 1}) {
            for (const auto& [column, text] : {std::pair(0, "a >"), std::pair(1, "v - a")}) {
                user.typeInCell("payoff cases", row, column, text);
                user.awaitCheck();
                QVERIFY(model.index(row, column).data(GridModel::faultRole).isValid());
                user.press(Qt::Key_Z, Qt::ControlModifier);
            }
        }
        // A product in one case alone takes the game out of the paper's class, and is no fault.
        user.typeInCell("payoff cases", 0, 1, "(a - t)*(1 - a)");
        QCOMPARE(engineOf(user).accuracy(), Accuracy::Numerical);
    }

    void everyFormOfPriorIsAValidGame() {
        WindowDriver user("vickrey");
        const Description before = user.document.spec();
        const auto& forms = user.find<QComboBox>("form of the types");
        QCOMPARE(forms.count(), 15);
        for (int form = 1; form < forms.count(); ++form) {
            user.chooseForm("types", forms.itemText(form));
            QCOMPARE(forms.currentIndex(), form);
            // This payoff uses t, which has no meaning without types.
            QVERIFY2(user.session.check().problem.has_value() ==
                         (forms.currentText() == "Not private"),
                     qPrintable(forms.currentText()));
            user.press(Qt::Key_Z, Qt::ControlModifier);
            user.awaitCheck();
            QVERIFY(user.document.spec() == before);
        }
    }

    void aPriorIsTypedAsAFormula() {
        WindowDriver user("vickrey");
        user.chooseForm("types", "Cdf");
        user.type("formula of the types", "t^2");
        QVERIFY(within(engineOf(user).role(0).prior.cdf(0.5), 0.25, 1e-3));
        user.chooseForm("types", "Pdf");
        user.type("formula of the types", "exp(-t)");
        user.type("highest type", "inf");
        QVERIFY(within(engineOf(user).role(0).prior.cdf(2), 1 - std::exp(-2), 1e-3));
    }

    void typesAreListedOrKnown() {
        WindowDriver user("vickrey");
        user.chooseForm("types", "Listed");
        user.click("Add type");
        user.typeInCell("listed types", 2, 1, "2");
        const Role role = engineOf(user).role(0);
        QCOMPARE(role.listedTypes.values, (std::vector<double>{0, 1, 2}));
        QCOMPARE(role.prior.masses(), (std::vector<double>{0.25, 0.25, 0.5}));
        user.chooseForm("types", "Named");
        user.paste("listed types", 0, 0, "weak\t3\nstrong\t1\n");
        QCOMPARE(engineOf(user).role(0).listedTypes.names, (Texts{"weak", "strong"}));
        user.chooseForm("types", "Not private");
        user.type("known type", "7");
        QCOMPARE(engineOf(user).role(0).listedTypes.values, std::vector<double>{7});
    }

    void actionsAreSteppedListedOrNamed() {
        WindowDriver user("procurement");
        user.type("step of the actions", "1/4");
        const std::vector<double> quarters{0, 0.25, 0.5, 0.75, 1};
        QCOMPARE(engineOf(user).role(0).listedActions.values, quarters);
        user.chooseForm("actions", "Listed");
        QCOMPARE(engineOf(user).role(0).listedActions.values, quarters);
        user.chooseForm("actions", "Named");
        user.paste("listed actions", 0, 0, "low\nhigh\n");
        user.paste("listed actions", 0, 0, "fold\ncall\nraise\n");
        QCOMPARE(engineOf(user).role(0).listedActions.names, (Texts{"fold", "call", "raise"}));
        user.type("label of the actions", "Move");
        QCOMPARE(engineOf(user).role(0).actionLabel, "Move");
    }

    void aMatrixFollowsTheActions() {
        WindowDriver user("vickrey");
        open(user, entryGame);
        const auto& matrix = user.find<QTableView>("payoff matrix");
        QCOMPARE(headings(matrix, Qt::Horizontal), (QStringList{"enter", "abstain"}));
        user.typeInCell("listed actions", 0, 0, "build");
        QCOMPARE(headings(matrix, Qt::Vertical), (QStringList{"build", "hold"}));
        QVERIFY(std::get<EachSpec>(user.player().seed).types[0] == SeedSpec("build"));

        user.click("Add action");
        user.paste("payoff matrix", 1, 0, "5\t6");
        QCOMPARE(user.player().matrix()->rows[1], (Texts{"5", "6"}));
        QCOMPARE(user.document.spec().players[1].matrix()->rows[0], (Texts{"-1", "-1", "2"}));
        QCOMPARE(engineOf(user).role(0).listedActions.size(), 3U);
        user.typeInCell("payoff matrix", 2, 1, "oops");
        user.awaitCheck();
        QVERIFY(matrix.model()->index(2, 1).data(GridModel::faultRole).isValid());
        user.selectCell("listed actions", 1, 0);
        user.click("Remove action");
        QCOMPARE(user.document.spec().players[1].matrix()->rows[0], (Texts{"-1", "2"}));
    }

    void aMatrixIsFittedToSteppedActions() {
        WindowDriver user("procurement");
        user.chooseForm("payoff", "Matrix");
        QVERIFY(user.says("short list of actions") && !user.document.modified());
        user.type("step of the actions", "1");
        user.chooseForm("payoff", "Matrix");
        user.type("step of the actions", "0.5");
        user.click("Fit to the actions");
        QCOMPARE(headings(user.find<QTableView>("payoff matrix"), Qt::Horizontal),
                 (QStringList{"0", "0.5", "1"}));
        QCOMPARE(engineOf(user).role(0).listedActions.size(), 3U);
    }

    void otherFormsKeepTheEntryGamesEquilibrium() {
        WindowDriver user("vickrey");
        open(user, entryGame);
        const std::vector<std::pair<QString, QString>> changes{{"seed", "Pieces"},
                                                               {"seed", "By type"},
                                                               {"seed", "Points"},
                                                               {"payoff", "Cases"},
                                                               {"actions", "Listed"}};
        for (const auto& [part, form] : changes) {
            user.chooseForm(part, form);
            const PreparedGame game = prepare(user.document.spec());
            // The cheap type expands and gets 3, and the dear one holds and gets 2.
            const Profile profile = game.engine.evaluate(game.seeds);
            QVERIFY2(within(profile.expectedPayoffs[0], 2.4, 1e-9), qPrintable(form));
            QVERIFY2(within(profile.epsilon, 0, 1e-9), qPrintable(form));
        }
    }

    void seedsByTypeMixAndFollowTheTypes() {
        WindowDriver user("vickrey");
        user.chooseForm("types", "Listed");
        user.chooseForm("seed", "By type");
        user.typeInCell("seeds by type", 1, 0, "draw/2");
        user.selectCell("listed types", 0, 0);
        user.click("Add type");
        QCOMPARE(headings(user.find<QTableView>("seeds by type"), Qt::Vertical),
                 (QStringList{"0", "0.5", "1"}));
        QCOMPARE(prepare(user.document.spec()).seeds[0].at(2.5), 0.25);
    }

    void escapeBringsBackWhatACellOnlyImplied() {
        WindowDriver user("vickrey");
        open(user, R"([[player]]
            types = { values = [1, 2] }
            payoff = "-(a - t)^2"
            seed = { each = ["0", [{ upto = 0.5, action = "0" }, { action = "1" }]] })");
        for (const auto& [table, column] : {std::pair("listed types", 1), {"seeds by type", 0}}) {
            user.selectCell(table, 1, column);
            user.press(Qt::Key_7);
            QVERIFY(user.document.modified());
            user.press(Qt::Key_Escape);
            QVERIFY(!user.document.modified());
        }
    }

    void aThirdPlayerBringsTheOfferOfRanks() {
        WindowDriver user("first-price");
        user.click("One player more");
        user.awaitCheck();
        QVERIFY(user.says("a table is for two players"));
        user.click("Rewrite with rank");
        QCOMPARE(std::get<CasesSpec>(user.player().payoff).front().when, "rank = 1");
        user.type("seed formula", "2t/3");
        const PreparedGame game = prepare(user.document.spec());
        QCOMPARE(game.engine.players(), 3U);
        QVERIFY(within(game.engine.evaluate(game.seeds).epsilon, 0, 1e-9));
        const std::vector<Bounded> means = game.engine.measures(game.seeds);
        QVERIFY(within(means[0].value, 0.5, 1e-6) && within(means[1].value, 0.75, 1e-6));
    }

    void theNumberOfPlayersGoesOnAWholeSlider() {
        WindowDriver user("vickrey");
        open(user, "[[player]]\ntypes = { uniform = [0, 1] }\npayoff = \"-(a - t)^2\"");
        user.click("Put the number on a slider");
        user.awaitCheck();
        QTest::keyClick(&user.find<QSlider>("slider of n"), Qt::Key_Right);
        QCOMPARE(engineOf(user).players(), 3U);
        user.click("One player more");
        user.awaitCheck();
        QCOMPARE(user.find<QSlider>("slider of n").value(), 2);
        user.dragSlider("slider of n", 0.6);
        QCOMPARE(user.document.spec().parameters[0].value, "7");
    }

    void rolesAreAddedAndRemoved() {
        WindowDriver user("vickrey");
        open(user, "[[player]]\ncount = 3\ntypes = { uniform = [0, 1] }\npayoff = \"-(a - t)^2\"");
        for (const char* top : {"2", "3"}) {
            user.click("Add role");
            user.type("highest type", top);
        }
        QCOMPARE(engineOf(user).players(), 5U);
        QTest::keyClick(&user.find<QTabBar>("role"), Qt::Key_Left);
        user.click("Remove role");
        const Engine engine = engineOf(user);
        QCOMPARE(engine.roles().size(), 2U);
        QCOMPARE(engine.role(1).prior.types().hi, 3.0);
        QCOMPARE(user.find<FieldEdit>("highest type").text(), "3");
    }

    void aStateIsAddedRenamedAndBlamed() {
        WindowDriver user("vickrey");
        user.click("State");
        user.type("highest type", "1 + v");
        user.type("name of the state", "worth");
        QCOMPARE(user.find<FieldEdit>("highest type").text(), "1 + worth");
        QVERIFY(within(engineOf(user).role(0).prior.cdf(1), std::log(2), 1e-3));
        user.type("highest state", "-1");
        user.command("Gallery");
        user.awaitCheck();
        user.click("Show me where");
        QVERIFY(user.find<FieldEdit>("highest state").hasFocus());
        user.click("Remove the state");
        QVERIFY(!user.document.spec().state);
    }

    void aJointTableFollowsTheTypes() {
        WindowDriver user("vickrey");
        user.click("Joint weight");
        user.chooseForm("joint weight", "Table");
        QVERIFY(user.says("short lists of types"));
        user.chooseForm("types", "Listed");
        user.chooseForm("joint weight", "Table");
        user.typeInCell("joint table", 1, 1, "5");
        QVERIFY(within(engineOf(user).role(0).prior.masses()[1], 0.75, 1e-12));
        user.click("Add type");
        QCOMPARE(std::get<MatrixSpec>(*user.document.spec().joint).rows[2], (Texts{"1", "5", "5"}));
    }

    void aMeasureIsSummedOverThePlayers() {
        WindowDriver user("vickrey");
        user.click("Add measure");
        const QString number = QString::number(user.document.spec().measures.size());
        user.type("formula of measure " + number, "t");
        user.find<QAbstractButton>("total of measure " + number).click();
        const PreparedGame game = prepare(user.document.spec());
        QVERIFY(within(game.engine.measures(game.seeds).back().value, 1, 1e-9));
    }

    void anEditLeavesTheRestOfEveryGameAlone() {
        WindowDriver user("vickrey");
        for (const GalleryGame& game : gallery()) {
            user.document.openGallery(game);
            user.type("name of the role", "Mine");
            GameSpec expected = game.spec;
            expected.players.front().name = "Mine";
            QVERIFY2(parseGame(formatGame(user.document.spec())) == expected, game.name.c_str());
        }
    }
};

RIPOSTE_SUITE(GameFormsTest)
#include "game_forms_test.moc"
