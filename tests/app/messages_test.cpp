#include "app/window_driver.h"
#include "session/window_words.h"
#include "support/suite.h"
#include "window/panels/verdict_panel.h"

#include <riposte/io/game_file.h>

#include <QLabel>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

/// The window's messages are for someone who has never seen a game file.
class MessagesTest : public QObject {
    Q_OBJECT

    /// The fault of a game, or else its notes, or else the verdict on its seeds.
    static std::string messageOn(const QString& text) {
        const GameSpec spec = parseGame(text.toStdString());
        try {
            const PreparedGame game = prepare(spec);
            return game.notes.empty()
                       ? verdictOf(game.engine, iterate(game.engine, game.seeds)).detail
                       : game.notes.front().text;
        } catch (const InputError& error) {
            return error.cause();
        }
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void aMessageNamesTheControl_data() {
        QTest::addColumn<QString>("game");
        const auto add = [](const char* words, const QString& game) {
            QTest::newRow(words) << game;
        };
        const QString player = "[[player]]\npayoff = '-(a - t)^2'\n";
        const QString uniform = "types = { uniform = [0, 1] }\n";
        const QString typed = player + uniform;
        const QString state = "[state]\nv = { uniform = [0, 1] }\n";
        add("type n in Number", "[parameters]\nn = 3\n" + typed);
        add("number of players: ", typed + "count = 1.5");
        add("θ′ of region 2: ", "[[player]]\n" + uniform +
                                    "table = { alpha = -1, beta = [0], theta_other = [0, 'q'] }");
        add("with Add role", "joint = '1 + t'\n" + typed);
        add("a State, under Correlation", "joint = '1'\n" + typed + "count = 3");
        add("Cases, such as t - a when rank = 1",
            "[[player]]\ncount = 3\n" + uniform +
                "table = { alpha = -1, beta = [0], theta = [0, 1] }");
        add("its When must be empty",
            "[[player]]\n" + uniform + "cases = [{ when = 'a > 0', payoff = '0' }]");
        add("a condition under When",
            "[[player]]\n" + uniform + "cases = [{ payoff = '1' }, { payoff = '0' }]");
        add("under Types, choose a distribution", player);
        add("no other player has types", "[[player]]\npayoff = \"a - t'\"");
        add("in “from” and “to”", player + "types = { normal = [0, 1], bins = 8 }");
        add("only its name, v, as its type", state + player + "types = '2*v'");
        add("choose Not private and enter 1", player + "types = { uniform = [1, 1] }");
        add("the lowest value must be below", player + "types = { triangular = [0, 2, 1] }");
        add("a Pareto distribution has", player + "types = { pareto = [1, 0.5] }");
        add("choose Listed or Named", "[[player]]\nmatrix = [[0, 1], [1, 0]]");
        add("choose Named under Actions", typed + "actions = ['up', 'down']");
        add("“from” is the lowest", typed + "actions = [inf, inf]");
        add("choose Listed under Actions", "[[player]]\n" + uniform +
                                               "actions = [0, 1]\nseed = '1e-9'\ncases = [{ when = "
                                               "'a = 0', payoff = '0' }, { payoff = '1 - a' }]");
        add("the seed has rows for 1, but",
            player + "types = { values = [1, 2] }\nseed = { each = ['0'] }");
        add("choose Formula", typed + "seed = { each = ['0'] }");
        add("an entry under Up to type", typed + "seed = [{ action = '0' }, { action = '1' }]");
        add("empty the last entry", typed + "seed = [{ upto = 0.5, action = '0' }]");
        add("Up to type is out of order", typed + "seed = [{ upto = 0.5, action = '0' }, { upto = "
                                                  "0.2, action = '0' }, { action = '1' }]");
    }

    void aMessageNamesTheControl() {
        QFETCH(QString, game);
        const QString words = inWindowWords(messageOn(game));
        QVERIFY2(words.contains(QString::fromUtf8(QTest::currentDataTag())), qPrintable(words));
        for (const char* ofFiles : {"[", "{", "\"when", "\"upto", "\"each", "\"types"})
            QVERIFY2(!words.contains(ofFiles), qPrintable(words));
    }

    void theRemedyStandsBesideTheCause() {
        WindowDriver user("first-price");
        user.click("One player more");
        user.awaitCheck();
        for (const char* name : {"editorMessage", "verdictDetail"})
            QVERIFY(user.find<QLabel>(name).text().endsWith(
                "Cases, such as t - a when rank = 1, and max(a') for a'"));
        user.command("Gallery");
        clickButton(user.find<VerdictPanel>("verdict"), "Rewrite with rank");
        user.awaitCheck();
        QVERIFY(!user.session.check().problem);
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, user.click("Rewrite with rank"));
    }
};

RIPOSTE_SUITE(MessagesTest)
#include "messages_test.moc"
