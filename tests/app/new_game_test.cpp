#include "app/plot_support.h"
#include "app/window_driver.h"
#include "support/suite.h"

#include <riposte/io/gallery.h>
#include <riposte/io/templates.h>

#include <QLabel>
#include <QListWidget>
#include <QTreeWidget>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class NewGameTest : public QObject {
    Q_OBJECT

    static void chooseTemplate(QWidget& dialog, const std::string& name) {
        auto& list = widgetNamed<QListWidget>(dialog, "template");
        const QListWidgetItem* item = list.findItems(name.c_str(), Qt::MatchExactly).at(0);
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(item).center());
    }

    static void typeOver(QWidget& dialog, const QString& name, const QString& text) {
        QApplication::processEvents();
        auto& box = widgetNamed<QLineEdit>(dialog, name);
        box.selectAll();
        QTest::keyClicks(&box, text);
    }

    static QStringList shownGames(QTreeWidget& tree) {
        QStringList names;
        using Items = QTreeWidgetItemIterator;
        for (Items item(&tree, Items::NotHidden | Items::NoChildren); *item; ++item)
            names << (*item)->data(0, Qt::UserRole).toString();
        return names;
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void everyTemplateOpensInTheEditor() {
        WindowDriver user("vickrey");
        for (const GameTemplate& each : gameTemplates()) {
            user.command("Gallery");
            const DialogScript script{[&each](QWidget& dialog) {
                chooseTemplate(dialog, each.name);
                clickButton(dialog, "Create");
            }};
            user.command("New…");
            QVERIFY2(specOf(user.document.spec()) == each.spec, each.name.c_str());
            QVERIFY(user.find<QWidget>("name of the role").isVisible());
            QVERIFY(!user.document.modified());
        }
    }

    void fiveAverseBiddersAndAReserveNeedNoFormula() {
        WindowDriver user;
        const DialogScript script{[](QWidget& dialog) {
            QTest::keyClicks(dialog.focusWidget(), "5");
            clickButton(dialog, "Reserve price");
            clickButton(dialog, "Averse (CRRA)");
            QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
        }};
        user.click("New game…");
        QVERIFY(specOf(user.document.spec()) ==
                auctionGame(
                    {.bidders = {{.count = "5"}}, .reserve = "0.5", .risk = RiskAttitude::Power}));
        // With m = 4/rho = 8, the first-order condition and b(r) = r give the bid
        // (m·t + r·(r/t)^m)/(m + 1).
        user.session.playback().followEnd();
        const Strategy bids = user.shown();
        for (const double t : {0.55, 0.75, 0.95})
            QVERIFY(within(bids.at(t), (8 * t + 0.5 * std::pow(0.5 / t, 8)) / 9, 1e-4));
    }

    void aTenderTakesUnlikeBiddersAndReportsAFaultInPlace() {
        WindowDriver user("vickrey");
        QString fault;
        const DialogScript script{[&fault](QWidget& dialog) {
            chooseTemplate(dialog, "Tender");
            clickButton(dialog, "Add unlike bidders");
            QApplication::processEvents();
            QTest::keyClicks(&widgetNamed<QComboBox>(dialog, "distribution of bidders 2"), "n");
            typeOver(dialog, "sd", "-1");
            clickButton(dialog, "Averse (CRRA)");
            clickButton(dialog, "All-pay");
            clickButton(dialog, "Create");
            fault = widgetNamed<QLabel>(dialog, "templateFault").text();
            typeOver(dialog, "sd", "0.3");
            clickButton(dialog, "Create");
        }};
        user.command("New…");
        QVERIFY(!fault.isEmpty());
        const DistributionSpec normal{"normal", {"0.5", "0.3"}, "0", "1"};
        QVERIFY(specOf(user.document.spec()) ==
                auctionGame({.bidders = {{.count = "2"}, {.count = "1", .types = normal}},
                             .rule = PaymentRule::AllPay,
                             .tender = true,
                             .risk = RiskAttitude::Exponential}));
    }

    void cancellingKeepsTheGame() {
        WindowDriver user("vickrey");
        user.type("title", "Mine");
        const DialogScript script{DialogScript::press("Cancel"), DialogScript::press("Create"),
                                  DialogScript::press("Cancel")};
        user.command("New…");
        user.command("New…");
        QVERIFY(script.finished());
        QCOMPARE(user.document.spec().title, "Mine");
    }

    void theGalleryIsSearched() {
        WindowDriver user("vickrey");
        user.command("Gallery");
        auto& tree = user.find<QTreeWidget>("gallery");
        user.type("search the gallery", "FEE first price");
        QCOMPARE(shownGames(tree), QStringList{"first-price-entry-fee"});
        QCOMPARE(user.document.galleryGame()->name, "first-price-entry-fee");
        user.type("search the gallery", "zebra");
        QVERIFY(shownGames(tree).isEmpty());
        user.find<QLineEdit>("search the gallery").clear();
        QCOMPARE(shownGames(tree).size(), std::ssize(gallery()));
    }
};

RIPOSTE_SUITE(NewGameTest)
#include "new_game_test.moc"
