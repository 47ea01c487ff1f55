#include "cli/program.h"
#include "support/near.h"
#include "support/suite.h"

/// `prior` and `formats`.
class DesignTest : public QObject, riposte::test::Program {
    Q_OBJECT

private slots:
    void skippedLinesAreListedAndTakenBack() {
        write("d.csv", "firm,bid\n\xC8\xE2\xE0\xED\xEE\xE2,100\nB,200\nC,300\nD,\n,600\n");
        const Result first = run("prior vickrey --data d.csv -o x.toml");
        QVERIFY(first.out.contains("3 values") &&
                first.out.contains("Skipped line 5, no value: D") &&
                first.out.contains("Skipped line 6, the sum"));
        QVERIFY(first.error.contains("guessed to be CP1251"));
        const QJsonValue second =
            run("prior vickrey --data d.csv --keep 6 --skip 2-3 --encoding cp1251 --json").json;
        QVERIFY(second["summary"].toString().startsWith("2 values"));
        QCOMPARE(second["skipped"].toArray().size(), 3);
        QCOMPARE(second["skipped"][0]["text"].toString(), "Иванов | 100");
        for (const char* flags :
             {"--keep x", "--skip 4-2", "--bids dutch", "--winning-only", "--scale-by bid",
              "--bids tender --auction lot", "--bids tender --auction firm", "--encoding none"})
            QCOMPARE(run(QString("prior vickrey --data d.csv ") + flags).status, 2);
    }

    void aPriorThatTheGameWasNotMadeFor() {
        write("yen.csv", "cost\n120000\n150000\n180000\n260000\n");
        const Result result = run("prior procurement --data yen.csv -o x.toml");
        QCOMPARE(result.status, 0);
        QVERIFY2(result.error.contains("Warning") && result.error.contains("action"),
                 qPrintable(result.error));
    }

    void fromBidsToTheBestAuction() {
        // Two bidders with values uniform up to 100 bid half of them.
        QByteArray bids = "bid\n";
        for (int i = 1; i < 2000; ++i)
            bids += QByteArray::number(i / 40.0) + "\n";
        write("bids.csv", bids);
        const Result prior = run("prior first-price --data bids.csv --bids first-price -o x.toml");
        QVERIFY(prior.out.contains("Assumed: 2 like") && prior.out.contains("predicted bid"));
        QCOMPARE(prior.error, "");
        const QJsonValue found = run("formats x.toml --json").json;
        RIPOSTE_NEAR(found["optimal_revenue"].toDouble(), 500.0 / 12, 0.02);
        QStringList names;
        for (const QJsonValueRef each : found["formats"].toArray()) {
            const QJsonValue format = each;
            names << format["name"].toString();
            RIPOSTE_NEAR(format["revenue"].toDouble(), 100.0 / 3, 0.02);
            RIPOSTE_NEAR(format["best_revenue"].toDouble(), 500.0 / 12, 0.02);
            RIPOSTE_NEAR(format["best_reserve"].toDouble(), names.size() == 3 ? 25 : 50, 0.1);
        }
        QCOMPARE(names.join(' '), "first-price second-price all-pay");
        QCOMPARE(found["sampling"]["observations"].toInt(), 1999);
    }

    void aTenderAndARefusal() {
        // The ceiling is where cost plus rent, 2c, meets the buyer's value.
        const QJsonValue tender = run("formats procurement --tender --buyer-value 1.5 --json").json;
        RIPOSTE_NEAR(tender["formats"][0]["cost"].toDouble(), 2.0 / 3, 1e-5);
        RIPOSTE_NEAR(tender["formats"][0]["best_reserve"].toDouble(), 0.75, 1e-5);
        RIPOSTE_NEAR(tender["optimal_cost"].toDouble(), 21.0 / 32, 1e-6);
        const QStringList rows = run("formats first-price --csv").out.trimmed().split('\n');
        QCOMPARE(rows.size(), 8);
        for (const QString& row : rows)
            QCOMPARE(row.count(','), 10);
        const Result refused = run("formats common-value");
        QVERIFY(refused.status == 2 && refused.error.contains("private values"));
    }
};

RIPOSTE_SUITE(DesignTest)
#include "design_test.moc"
