#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/io/gallery.h>

#include <QDir>
#include <QStringEncoder>
#include <QTemporaryDir>

#include <csignal>
#include <sys/resource.h>

using namespace riposte;

class GameFileTest : public QObject {
    Q_OBJECT

    static GameSpec everyForm() { return readGame(test::fixturePath("format-1.toml")); }

    /// `top` is line 1, and the player's entries start on line 3.
    static std::string gameWith(const std::string& entries, const std::string& top = "") {
        const auto has = [&entries](const char* key) { return entries.find(key) != entries.npos; };
        return top + "\n[[player]]\n" + entries +
               (has("types") ? "" : "\ntypes = { uniform = [0, 1] }") +
               (has("table") || has("cases") ? "" : "\ncases = [{ payoff = 0 }]");
    }

    static void refused(const char* name, const std::string& text, int line, const char* cause) {
        QTest::newRow(name) << QByteArray::fromStdString(text) << line << cause;
    }

    static void refusedForSize() {
        using test::repeated;
        std::string parameters;
        for (int i = 0; i <= 1000; ++i)
            parameters += "p" + std::to_string(i) + " = 1\n";
        refused("parameters", gameWith("", "[parameters]\n" + parameters), 1002,
                "1,000 parameters");
        refused(
            "cases",
            gameWith("cases = [" + repeated("{when = 'a > 0', payoff = 0},", 64) + "{payoff = 0}]"),
            3, "64 cases");
        refused("comparisons",
                gameWith("cases = [{when = 'a > 0" + repeated(" and a > 0", 64) +
                         "', payoff = 0}, {payoff = 0}]"),
                3, "64 comparisons");
        refused("kinks", gameWith("cases = [{payoff = '0" + repeated(" + abs(a)", 50) + "'}]"), 3,
                "64 cases");
        refused("regions", gameWith("table = {alpha = 1, beta = [" + repeated("0,", 64) + "]}"), 3,
                "64 cases");
        refused("bins", gameWith("types = { beta = [1, 1], bins = 1000001 }"), 3, "1,000,000 bins");
        refused("edges", gameWith("types = { edges = [" + repeated("0,", 1'000'002) + "] }"), 3,
                "1,000,000 bins");
        refused("brackets", "x = " + repeated("[", 100'000), 1, "levels of nesting");
        refused("dotted key", "\n" + repeated("a.", 100'000) + "a = 1", 2, "levels of nesting");
        refused("dotted header", "[" + repeated("'a'.", 100'000) + "a]", 1, "levels of nesting");
        refused("dotted keys", gameWith("seed = [" + repeated("{a.b.c.d.e.f = 1},", 60'000) + "]"),
                3, "250,000 entries");
        refused("size", gameWith("types = { uniform = [0, 1e300] }"), 3, "limit of 1e50");
    }

private slots:
    void formatOneStillReads() {
        const CompiledGame compiled = compile(everyForm());
        QCOMPARE(compiled.parameters[0].value, 0.25);
        const Player& first = compiled.game.players[0];
        QVERIFY(first.prior == Prior({0, 0.5, 1}, {0.75, 0.25}));
        QVERIFY(first.actions == (Interval{0, infinity}));
        QCOMPARE(first.payoff.at({1, 0.5, 0.5, 0.25}), 1 - 0.5 - 0.25 * 0.5 + 0.5);
        QCOMPARE(first.payoff.at({1, 0.5, 0.5, 2}), 0.25);
        QCOMPARE(compiled.seeds[0].at(0.5), 0.1);
        QCOMPARE(compiled.seeds[0].at(0.75), 0.4);
        const Player& second = compiled.game.players[1];
        QCOMPARE(second.prior.bins(), 8U);
        QCOMPARE(second.prior.cdf(1), 0.5);
        QCOMPARE(second.payoff.at({2, 1, 0, 0.5}), 0.875);
        QVERIFY(compiled.seeds[1] == (Strategy{{{0, 0.25, 0, 0}, {0.25, 2, 0.5, 0}}}));
        QCOMPARE(compiled.measures[1].name, "higher");
        RIPOSTE_CONTAINS(QString::fromStdString(compiled.notes.at(0).text),
                         "ε is that of the binned game");
    }

    void anEditChangesOnlyItsOwnText() {
        GameSpec spec = everyForm();
        QString text = QString::fromStdString(readFile(test::fixturePath("format-1.toml")));
        QCOMPARE(QString::fromStdString(formatGame(spec)), text);
        spec.parameters[1].value = "1/3";
        QCOMPARE(QString::fromStdString(formatGame(spec)), text.replace("h = 0.5", "h = \"1/3\""));
    }

    void commentsOutliveTheirEntries() {
        GameSpec spec = everyForm();
        spec.parameters.clear();
        spec.players = blankGame().players;
        const std::string saved = formatGame(spec);
        QCOMPARE(std::count(saved.begin(), saved.end(), '#'), 8);
        QVERIFY(parseGame(saved) == spec);
    }

    void anInvalidSpecSurvivesASave() {
        GameSpec spec = everyForm();
        spec.title = "\"Quoted\" \\ “typeset” −1 \t\r\x01 # no comment";
        spec.description = "\nends with a quote\n\"";
        spec.parameters = {{"k", "1 +"}, {"k", ""}, {"", "0.50", "", "(("}, {"a.b c", "007"}};
        spec.players[0].actionHi = "inf";
        spec.players[0].seed = SeedPiecesSpec();
        spec.players[1].payoff = CasesSpec{{"", "t’"}, {"a >", ""}};
        spec.measures = {{"m", {{"", "-0"}}}, {"m", {{"x", "1e400"}}}};
        QVERIFY(parseGame(formatGame(spec)) == spec);
    }

    void filesAsPeopleSaveThem() {
        const QString clean =
            QString::fromStdString(gameWith("name = \"Zoë €\"\nactions = [-1, 1]\ncases = [{ when "
                                            "= \"a > a'\", payoff = \"t - a\" }, { payoff = '0' }]",
                                            "# l'enchère"));
        const Game expected = compile(parseGame(clean.toStdString())).game;
        const auto encoded = [&clean](QStringConverter::Encoding encoding,
                                      bool mark) -> QByteArray {
            return QStringEncoder(encoding, mark ? QStringConverter::Flag::WriteBom
                                                 : QStringConverter::Flag::Default)(clean);
        };
        const QString typeset = QString(clean)
                                    .replace("= \"", "=\u00A0“")
                                    .replace('"', "”")
                                    .replace("'0'", "‘0’")
                                    .replace('\'', "’")
                                    .replace('-', "−");
        for (const QByteArray& bytes :
             {encoded(QStringConverter::Utf8, true), encoded(QStringConverter::Utf16LE, true),
              encoded(QStringConverter::Utf16BE, true), encoded(QStringConverter::Utf16LE, false),
              encoded(QStringConverter::Utf32LE, true),
              QString(clean).replace("€", QChar(0x80)).toLatin1(),
              QString(clean).replace("\n", "\r\n").toUtf8(),
              QString(clean).replace("\n", "\r").toUtf8(), typeset.toUtf8(),
              ("```toml\n" + clean + "\n```").toUtf8()})
            QVERIFY2(compile(parseGame(bytes.toStdString())).game == expected,
                     bytes.toHex().constData());
    }

    void refusals_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<int>("line");
        QTest::addColumn<QString>("cause");
        refused("empty", "", 1, "no [[player]]");
        refused("newer", "\nformat = 3\nnovelty = 1", 2, "format 3");
        refused("binary", std::string("title = 'x'\n\0\0\0", 15), 2, "not a text file");
        refused("bare Greek key", "[parameters]\nλ = 1", 2, "goes in quotes");
        refused("letter after a number", "format = 1é", 1, "");
        refused("header", "\n[=]", 2, "");
        refused("open quote", "\ntitle = \"x\n", 2, "not closed");
        refused("three players", gameWith("") + gameWith("") + gameWith(""), 10,
                "three or more players");
        refused("misspelt key", gameWith("action = [0, 1]"), 3, "did you mean \"actions\"");
        refused("misspelt column", gameWith("table.thetta = [0]"), 3, "did you mean \"theta\"");
        refused("misplaced key", gameWith("types.uniform = [0, 1]\n[player.table]\nseed = 1"), 5,
                "move it above");
        refused("bare formula", gameWith("", "parameters.k = 1/2"), 1, "in quotes");
        refused("decimal comma", gameWith("", "parameters.k = 0,5"), 1, "decimal comma");
        refused("cycle", gameWith("", "parameters = { x = 'y', y = '2x' }"), 1, "x → y → x");
        refused("reserved name", gameWith("", "parameters.t = 1"), 1, "already has a meaning");
        refused("cuts", gameWith("table.alpha = 1\ntable.beta = [1,\n0]"), 5, "out of order");
        refused("lengths", gameWith("table.rho = [1, 2]"), 3, "has length 2");
        refused("NaN", gameWith("table.rho = [nan]"), 3, "NaN");
        refused("weight", gameWith("types = { edges = [0, 1, 2], weights = [1, -1] }"), 3,
                "negative");
        refused("no weight", gameWith("types = { edges = [0, 1], weights = [0] }"), 3,
                "positive weight");
        refused("two priors", gameWith("types = { uniform = [0, 1], beta = [1, 1] }"), 3,
                "\"beta\"");
        refused("no range", gameWith("types = { normal = [0, 1] }"), 3, "needs a range");
        refused("bounds", gameWith("actions = [1, 0]"), 3, "out of order");
        refused("cubic", gameWith("cases = [{ payoff = 'a^3' }]"), 3, "outside the class");
        refused("unshared",
                gameWith("cases = [{ when = 'a > 0', payoff = 'a*t' },\n{ payoff = 0 }]"), 3,
                "same in every case");
        refused("on types", gameWith("cases = [{ when = 'a > t', payoff = 1 }, { payoff = 0 }]"), 3,
                "only the actions");
        refused("last when", gameWith("cases = [{ when = 'a > 0', payoff = 1 }]"), 3,
                "the last case");
        refused(
            "upto",
            gameWith(
                "seed = [{ upto = 0.5, action = 0 },\n{ upto = 0.2, action = 0 }, { action = 0 }]"),
            4, "out of order");
        refused("short seed", gameWith("seed.points = [[0, 0], [0.5, 1]]"), 3, "cover the types");
        refusedForSize();
    }

    void refusals() {
        QFETCH(QByteArray, text);
        QFETCH(int, line);
        QFETCH(QString, cause);
        const QString message =
            test::refusalOf([&] { compile(parseGame(text.toStdString(), "g.toml")); });
        RIPOSTE_CONTAINS(message, QString("g.toml:%1: ").arg(line));
        RIPOSTE_CONTAINS(message, cause);
    }

    void lettersOfAnyAlphabetAreKept() {
        const GameSpec spec =
            parseGame(gameWith("", "title = \"\"\"x \\\n  é\"\"\"\nparameters.'λ' = 2"));
        QCOMPARE(spec.title, "x é");
        QCOMPARE(compile(spec).parameters.at(0).name, "λ");
    }

    void anErrorNamesItsCell() {
        GameSpec spec = findGalleryGame("bargaining")->spec;
        std::get<TableSpec>(spec.players[1].payoff).regions[2][3] = "q";
        try {
            compile(spec);
            QFAIL("it was accepted");
        } catch (const InputError& error) {
            QVERIFY(error.field() == (Field{Key::RhoOther, 1, 2}));
        }
    }

    void theLongestChainOfParametersResolves() {
        GameSpec spec = blankGame();
        for (int i = 0; i < 1000; ++i) {
            const QString fromNext = QString("max(p%1, p%1) + 1").arg(i + 1);
            spec.parameters.push_back(
                {"p" + std::to_string(i), i == 999 ? "1" : fromNext.toStdString()});
        }
        QCOMPARE(compile(spec).parameters[0].value, 1000.0);
        QCOMPARE(compile(spec, {{"p1", 0}}).parameters[0].value, 1.0);
    }

    void seedsFitTheTypesAndBounds() {
        // At v = 3 the first piece runs to t = 2, and the second is empty.
        QVERIFY(compile(openGame("supply-chain"), {{"v", 3}}).seeds[0] ==
                Strategy::linear({0, 1}, 0.5, 1.25));
        const CompiledGame capped = compile(parseGame(gameWith("actions = [0, 0.5]")));
        QVERIFY(capped.seeds[0] == (Strategy{{{0, 0.5, 1, 0}, {0.5, 1, 0, 0.5}}}));
        RIPOSTE_CONTAINS(QString::fromStdString(capped.notes.at(0).text), "clamped");
    }

    /// A limit on the size of files stands in for a full disk.
    void aFailedSaveLeavesTheOldFile() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("game.toml").toStdString();
        writeFile(path, "old");
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tiny{100, usual.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tiny);
        const QString message = test::refusalOf([&] { writeGame(everyForm(), path); });
        setrlimit(RLIMIT_FSIZE, &usual);
        std::signal(SIGXFSZ, handler);
        RIPOSTE_CONTAINS(message, "cannot write");
        QCOMPARE(readFile(path), "old");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden).size(), 1);
    }

    void aHugeFileIsNotRead() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("game.toml").toStdString();
        writeFile(path, "");
        std::filesystem::resize_file(path, 64 * 1024 * 1024 + 1);
        RIPOSTE_CONTAINS(test::refusalOf([&] { readGame(path); }), "64 MiB");
    }
};

RIPOSTE_SUITE(GameFileTest)
#include "game_file_test.moc"
