#include "program.h"
#include "support/near.h"
#include "support/suite.h"

#include <csignal>

class CommandsTest : public QObject, riposte::test::Program {
    Q_OBJECT

    static QByteArray gameOf(const QByteArray& payoff, const QByteArray& more = {}) {
        return "[[player]]\ntypes = { uniform = [0, 1] }\ncases = [" + payoff + "]\n" + more;
    }

    static void compareLine(const QJsonValue& strategy, double slope, double intercept) {
        QCOMPARE(strategy["pieces"].toArray().size(), 1);
        const QJsonValue piece = strategy["pieces"][0];
        QCOMPARE(piece["from"], 0);
        QCOMPARE(piece["to"], 1);
        RIPOSTE_NEAR(piece["slope"].toDouble(NAN), slope, 1e-8);
        RIPOSTE_NEAR(piece["intercept"].toDouble(NAN), intercept, 1e-8);
    }

private slots:
    void respond() {
        const Result result = run("respond first-price --json --by-type 3");
        QCOMPARE(result.status, 0);
        QCOMPARE(result.error, "");
        compareLine(result.json["responses"][0], 0.5, 0);
        QCOMPARE(result.json["responses"][0]["attained"], true);
        QCOMPARE(result.json["responses"][0]["player"], "Bidder");
        const QJsonValue profile = result.json["profile"];
        compareLine(profile["strategies"][0], 1, 0);
        RIPOSTE_NEAR(profile["epsilon"].toDouble(), 0.25, 1e-12);
        RIPOSTE_NEAR(profile["epsilon_ex_ante"].toDouble(), 1.0 / 12, 1e-12);
        RIPOSTE_NEAR(profile["measures"]["revenue"].toDouble(), 2.0 / 3, 1e-12);
        RIPOSTE_NEAR(result.json["by_type"][0][1]["regret"].toDouble(), 1.0 / 16, 1e-12);
    }

    void theHeadingShowsGreekLetters() {
        write("greek.toml",
              "[parameters]\ntheta1 = 2\n" + gameOf("{ payoff = '-(a - theta1)^2' }"));
        QVERIFY(run("respond greek.toml").out.contains("(θ₁ = 2)"));
        QCOMPARE(run("respond greek.toml --json").json["parameters"]["theta1"], 2);
    }

    void respondWithNoBestAction() {
        write("atom.toml",
              gameOf("{ when = \"a > a'\", payoff = 't - a' }, { payoff = 0 }", "seed = 0.5"));
        QCOMPARE(run("respond atom.toml --json").json["responses"][0]["attained"], false);
        QVERIFY(run("respond atom.toml").out.contains("just above 1/2"));
        write("runaway.toml", gameOf("{ payoff = 'a' }"));
        const Result result = run("respond runaway.toml --json");
        QCOMPARE(result.status, 0);
        QCOMPARE(result.json["outcome"], "unbounded");
        QVERIFY(result.json["profile"]["epsilon"].isNull());
    }

    void verify() {
        const Result no = run("verify first-price --json");
        QCOMPARE(no.status, 1);
        QCOMPARE(no.json["equilibrium"], false);
        QCOMPARE(run("verify first-price --tolerance 0.3").status, 0);
        const Result yes = run("verify --set v=3 supply-chain-theorem-3 --json");
        QCOMPARE(yes.status, 0);
        QCOMPARE(yes.json["equilibrium"], true);
    }

    void iterate() {
        const QJsonValue cycle = run("iterate supply-chain --json").json;
        QCOMPARE(cycle["outcome"], "cycle");
        QCOMPARE(cycle["period"], 2);
        QCOMPARE(cycle["history"].toArray().size(), cycle["iterations"].toInt() + 1);
        QCOMPARE(cycle["history"].toArray().last(), cycle["profile"]);
        QCOMPARE(cycle["equilibria"][0]["strategies"].toArray().size(), 2);
        const QJsonValue cut = run("iterate bargaining --max-iterations 3 --json").json;
        QCOMPARE(cut["outcome"], "limit");
        QCOMPARE(cut["iterations"], 3);
        compareLine(
            run("iterate cournot --dynamics damped --json").json["profile"]["strategies"][0], -0.5,
            13.0 / 12);
        QVERIFY(
            run("iterate shared-good --set A=3/4 --set B=2A").out.contains("a(t) = 2/3 t + 1/4"));
    }

    void simulate() {
        const QString command =
            "simulate first-price --samples 2e4 --types 5 --confidence 0.999 --json --random-seed ";
        const Result result = run(command + "7");
        const QJsonArray estimates = result.json["estimates"][0].toArray();
        QCOMPARE(estimates.size(), 5);
        for (const QJsonValue estimate : estimates) {
            const double best = estimate["type"].toDouble() / 2;
            QVERIFY(estimate["low"].toDouble(1) <= best && best <= estimate["high"].toDouble(-1));
        }
        QCOMPARE(run(command + "7").out, result.out);
        QVERIFY(run(command + "8").out != result.out);
    }

    void solve() {
        const QJsonValue result =
            run("solve bargaining --epsilon 1e-12 --time-limit 60 --json").json;
        QCOMPARE(result["outcome"], "converged");
        QVERIFY(!result["method"].toString().isEmpty());
        QVERIFY(result["profile"]["epsilon"].toDouble(1) <= 1e-12);
        RIPOSTE_NEAR(result["equilibria"][0]["measures"]["gains"].toDouble(), 9.0 / 64, 1e-5);
    }

    void sweep() {
        const QString command = "sweep second-price-reserve --over r=0:1:5";
        const QJsonValue middle = run(command + " --json").json["rows"][2];
        QCOMPARE(middle["value"], 0.5);
        QCOMPARE(middle["outcome"], "converged");
        RIPOSTE_NEAR(middle["profile"]["measures"]["revenue"].toDouble(), 5.0 / 12, 1e-6);
        const QStringList lines = run(command + " --csv").out.split('\n');
        QCOMPARE(lines[0].section(',', 6, 6), "revenue");
        RIPOSTE_NEAR(lines[3].section(',', 6, 6).toDouble(), 5.0 / 12, 1e-6);
        QVERIFY(run(command).out.contains("Highest revenue: 0.4166667 at r = 0.5"));
        QVERIFY(run(command).out.contains("Lowest revenue: 0 at r = 1"));
        const QString heading =
            run("sweep shared-good --set B=2+A --over A=0:1:2").out.section('\n', 0, 0);
        QVERIFY2(heading.endsWith("(B = 2+A)"), qPrintable(heading));
    }

    void files() {
        QVERIFY(run("list --json").json["games"].toArray().size() >= 20);
        QCOMPARE(run("discretize first-price --types 3 --actions 3 --output g.efg").status, 0);
        QFile efg(folder_.filePath("g.efg"));
        QVERIFY(efg.open(QIODevice::ReadOnly));
        QCOMPARE(efg.readAll().count("\nt "), 81);
        // Half the values lie in each half of [0, 1], so the prior is uniform.
        write("values.csv", "lot;value\n1;0\n2;0,25\n3;0,75\n4;1");
        QCOMPARE(run("show shared-good --set B=3 -o mine.toml").status, 0);
        QCOMPARE(
            run("prior mine.toml --data values.csv --column Value --bins 2 -o mine.toml").status,
            0);
        compareLine(run("respond mine.toml --json").json["responses"][0], 2.0 / 3, 0);
    }

    void anOutputDoesNotDestroyTheInput() {
        write("d.csv", "v\n1\n2");
        write("x.toml", gameOf("{ payoff = 0 }"));
        QVERIFY(QFile::link("d.csv", folder_.filePath("link.csv")));
        for (const char* command :
             {"prior vickrey --data d.csv -o ./d.csv", "prior vickrey --data d.csv -o link.csv",
              "discretize x.toml --types 2 --actions 2 -o x.toml"}) {
            const Result result = run(command);
            QCOMPARE(result.status, 2);
            QVERIFY2(result.error.contains("would replace"), command);
        }
        QCOMPARE(run("show x.toml -o x.toml").status, 0);
        QVERIFY(run("prior x.toml --data d.csv --bins 1 -o x.toml").out.contains("in 1 bin,"));
    }

    void aColumnIsChosenByItsYear() {
        write("years.csv", "Lot,2023,2024\n1,5,6\n2,6,8\n3,7,9");
        for (const QString column : {"3", "2024"})
            QVERIFY(run("prior vickrey --data years.csv --column " + column)
                        .error.startsWith("3 values of \"2024\""));
    }

    void badInput_data() {
        QTest::addColumn<QString>("cause");
        write("bad.toml", gameOf("{ payoff = 'q' }"));
        for (const auto& [arguments, cause] :
             std::initializer_list<std::pair<const char*, const char*>>{
                 {"respond bad.toml --json", "bad.toml:3: payoff: unknown name \"q\""},
                 {"", "Usage"},
                 {"iterate", "FILE"},
                 {"frobnicate vickrey", "frobnicate"},
                 {"iterate nowhere.toml", "no such file"},
                 {"iterate .", "cannot read"},
                 {"iterate bargaining --set K=1", "did you mean \"k\""},
                 {"iterate bargaining --set k=1/0", "--set k=1/0: "},
                 {"iterate vickrey --max-iterations -1", "at least 0"},
                 {"iterate vickrey --max-iterations 99999999999999999999", "limit"},
                 {"iterate vickrey --tolerance nan", "NaN"},
                 {"iterate vickrey --dynamics wild", "fictitious"},
                 {"iterate vickrey --damping 0.3", "only with --dynamics damped"},
                 {"sweep bargaining --over k=0:1:0.1", "a count of values"},
                 {"simulate vickrey --samples 1e12", "limit"},
                 {"simulate vickrey --confidence 95", "between 0 and 1"},
                 {"solve vickrey --time-limit 0", "above 0"},
                 {"sweep bargaining --over k=0:1", "FROM:TO:COUNT"},
                 {"sweep bargaining --over k=0:1:1e9", "limit"},
                 {"sweep shared-good --over A=2:3:2", "out of order"},
                 {"discretize vickrey --types 1e6 --actions 1e6", "at most 2,000"},
                 {"show vickrey --output no/folder", "cannot write"}})
            QTest::newRow(arguments) << cause;
    }

    void badInput() {
        QFETCH(QString, cause);
        const Result result = run(QTest::currentDataTag());
        QCOMPARE(result.status, 2);
        QCOMPARE(result.out, "");
        QVERIFY2(result.error.contains(cause), qPrintable(result.error));
    }

    /// The sweep would take minutes. The signal is sent once the program shows that it catches it.
    void ctrlCCancels() {
        QProcess process;
        start(process, "sweep first-price-reserve --over r=0.1:0.9:10000 --epsilon 0 --json");
        QVERIFY(process.waitForStarted());
        const auto catchesInterrupt = [&process] {
            QFile status(QString("/proc/%1/status").arg(process.processId()));
            const QString text = status.open(QIODevice::ReadOnly) ? status.readAll() : "";
            return (text.section("SigCgt:\t", 1).left(16).toULongLong(nullptr, 16) &
                    (1U << (SIGINT - 1))) != 0;
        };
        QTRY_VERIFY_WITH_TIMEOUT(catchesInterrupt(), 30'000);
        kill(static_cast<pid_t>(process.processId()), SIGINT);
        const Result result = finish(process);
        QCOMPARE(result.status, 0);
        QCOMPARE(result.json["rows"][9998]["outcome"], "cancelled");
    }
};

RIPOSTE_SUITE(CommandsTest)
#include "commands_test.moc"
