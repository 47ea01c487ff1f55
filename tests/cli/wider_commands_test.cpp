#include "program.h"
#include "support/near.h"
#include "support/suite.h"

/// The commands on games outside the paper's class, as text and as JSON.
class WiderCommandsTest : public QObject, riposte::test::Program {
    Q_OBJECT

    void shows(const QString& command, const QStringList& parts, int status = 0) const {
        const Result result = run(command);
        QVERIFY2(result.status == status, qPrintable(command + ": " + result.error + result.out));
        for (const QString& part : parts)
            QVERIFY2(result.out.contains(part), qPrintable(part + " is not in " + result.out));
    }

    static QByteArray auction(const QByteArray& seed) {
        return "[parameters]\nn = 3\n[[player]]\ncount = 'n'\ntypes = { uniform = [0, 1] "
               "}\nactions = [0, inf]\n"
               "labels = { type = 'Value', action = 'Bid' }\n"
               "cases = [{ when = 'rank = 1', payoff = 't - a' }, { payoff = 0 }]\nseed = '" +
               seed +
               "'\n"
               "[measures]\nrevenue = { total = [{ when = 'rank = 1', value = 'a' }, { value = 0 "
               "}] }";
    }

private slots:
    void initTestCase() {
        write("auction.toml", auction("t"));
        write("solved.toml", auction("(n - 1)*t/n"));
        write("near.toml", auction("0.67t"));
        // Row is indifferent when Column plays left a third of the time, and Column at a half.
        write("pennies.toml", "[[player]]\nname = 'Row'\nactions = { names = ['up', 'down'] "
                              "}\nmatrix = [[2, 0], [0, 1]]\n"
                              "[[player]]\nname = 'Column'\nactions = { names = ['left', 'right'] "
                              "}\nmatrix = [[0, 1], [1, 0]]");
    }

    void everyCommandRuns_data() {
        QTest::addColumn<QString>("game");
        for (const char* name :
             {"entry", "first-price-two-values", "poker", "global-game", "third-price"})
            QTest::newRow(name) << name;
    }

    void everyCommandRuns() {
        QFETCH(QString, game);
        for (const QString command :
             {"respond --by-type 3", "iterate --max-iterations 2 --dynamics fictitious",
              "simulate --samples 2000 --types 3", "discretize --types 2 --actions 2"}) {
            const Result text = run(command + " " + game);
            QVERIFY2(text.status == 0 && !text.out.contains("nan"),
                     qPrintable(command + text.error + text.out));
            QVERIFY2(!run(command + " --json " + game).json.toObject().isEmpty(),
                     qPrintable(command));
        }
    }

    void anEstimateIsNeverWordedAsExact() {
        const QJsonValue profile = run("respond auction.toml --json").json["profile"];
        QCOMPARE(profile["accuracy"], "numerical");
        QCOMPARE(profile["strategies"][0]["count"], 3);
        // The top type gains (1 − b)·b² at b = 2/3.
        RIPOSTE_NEAR(profile["epsilon"].toDouble(), 4.0 / 27,
                     profile["epsilon_error"].toDouble(-1) + 1e-12);
        shows("verify solved.toml", {"An equilibrium", "ε ≈"});
        shows("verify near.toml", {"Not an equilibrium: ε ≈"}, 1);
        shows("simulate auction.toml --samples 2000 --types 2",
              {"Value", "Bid", "numerical response"});
        QCOMPARE(run("respond first-price --json").json["profile"]["accuracy"], "exact");
    }

    void aMixedEquilibriumIsGivenByName() {
        shows("solve pennies.toml", {"left (chance 1/3) or right (chance 2/3)", "Bayes-Nash"});
        const QJsonValue column = run("solve pennies.toml --json").json["profile"]["strategies"][1];
        QVERIFY(column["pieces"].isUndefined());
        QCOMPARE(column["mixtures"].toArray().size(), 1);
        const QJsonValue mixture = column["mixtures"][0];
        QCOMPARE(mixture["type"], 0);
        QCOMPARE(mixture["probability"], 1);
        QCOMPARE(mixture["pieces"][0]["action_name"], "left");
        RIPOSTE_NEAR(mixture["pieces"][0]["to"].toDouble(), 1.0 / 3, 1e-9);
    }

    void listedTypesAreGivenByValue() {
        const QJsonValue result = run("simulate entry --json").json;
        QCOMPARE(result["estimates"][0][1]["type"], 4);
        QCOMPARE(result["estimates"][0][1]["action_name"], "hold");
        QCOMPARE(run("respond entry --by-type 9 --json").json["by_type"][0][1]["type"], 4);
        shows("discretize entry", {R"({ "t=1" 2/5 "t=4" 3/5 })", R"({ "enter" "abstain" })"});
        QVERIFY(run("discretize poker").error.contains("--types"));
    }

    void aSweepOverPlayersTakesWholeValues() {
        const QJsonValue result = run("sweep auction.toml --over n=2:6:9 --json").json;
        const QJsonArray rows = result["rows"].toArray();
        QCOMPARE(rows.size(), 5);
        for (const QJsonValue row : rows) {
            const double n = row["value"].toDouble();
            const QJsonValue profile = row["profile"];
            RIPOSTE_NEAR(profile["measures"]["revenue"].toDouble(), (n - 1) / (n + 1),
                         profile["measure_errors"]["revenue"].toDouble(-1) + 1e-12);
            QCOMPARE(profile["strategies"][0]["count"].toDouble(), n);
        }
        QCOMPARE(result["trends"]["revenue"]["highest_at"], 6);
        QVERIFY(result["formulas"][0][0]["action"].toString().contains('n'));
    }

    /// Every mixture of first and second price raises the same revenue.
    void aLevelSweepHasNoHighest() {
        const Result result = run("sweep mixed-price --over k=0:1:5");
        QVERIFY2(result.out.contains("Level revenue: 0.33333") &&
                     !result.out.contains("Highest revenue"),
                 qPrintable(result.out + result.error));
    }

    void aFormulaLeadsAndPiecesAreAFlagAway() {
        shows("solve all-pay",
              {"Equilibrium found: a(t) = t²/2", "recognised and checked", "not proved"});
        QCOMPARE(
            run("solve all-pay --json").json["profile"]["strategies"][0]["formula"][0]["action"],
            "t^2/2");
        QVERIFY(run("solve all-pay --pieces").out.count('\n') > 100);
        write("curved.toml", auction("t^3"));
        shows("respond curved.toml", {"Value  Bid", "0.5    0.1250", "--pieces"});
    }
};

RIPOSTE_SUITE(WiderCommandsTest)
#include "wider_commands_test.moc"
