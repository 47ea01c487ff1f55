#include "game_text.h"
#include "support/suite.h"

#include <riposte/io/spreadsheet.h>

using namespace riposte;

class SpreadsheetTest : public QObject {
    Q_OBJECT

    /// The last column of numbers as "name: values", or why it cannot be read.
    static QString lastColumn(const std::string& text, DecimalMark mark = DecimalMark::Detect) {
        try {
            const ObservedColumn column = readObservations(text, "f", mark).back();
            QString shown =
                QString::fromStdString(column.problem.empty() ? column.name + ":" : column.problem);
            for (const double value : column.values)
                shown += " " + QString::number(value, 'g', 12);
            return shown;
        } catch (const InputError& error) {
            return error.what();
        }
    }

private slots:
    void reads_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("expected");
        const QString both = "bid: 1.5 1234.25";
        QTest::newRow("plain") << "id,bid\n1,1.5\n2,1234.25" << both;
        QTest::newRow("semicolons") << "id;bid\r\n1;1,5\r\n2;1.234,25\r\n" << both;
        QTest::newRow("tabs") << "\uFEFFid\tbid\n1\t1,5\n2\t1\u00A0234,25 €" << both;
        QTest::newRow("spaces") << "id  bid\n 1  1.5\n 2  1234.25" << both;
        QTest::newRow("declared") << "sep=:\nid:bid\n1:1.5\n2:1234.25" << both;
        QTest::newRow("quotes") << "who,bid\n\"a,\n\"\"b\"\"\",$1.50\nc,\"$1,234.25\"" << both;
        QTest::newRow("titles")
            << "Bids of 2024\nYear,2024,\n\nid,who,bid\n,,\n1,a,1.5\n\n2,b,1234.25" << both;
        QTest::newRow("foot")
            << "id,bid\n1,1.5\nid,bid\n2,1234.25\nTotal,1235.75\n\nFrom our records" << both;
        QTest::newRow("missing") << "id,bid\n1,1.5\n2,NA\n3,\n4\n5,1234.25" << both;
        QTest::newRow("one column") << "bid\n1,5\n1234,25" << both;
        QTest::newRow("signs") << "x\n−1\n(2)\n7.5%\n1E3"
                               << "x: -1 -2 0.075 1000";
        QTest::newRow("no heading") << "0,5\n0,25"
                                    << "column 1: 0.5 0.25";
        QTest::newRow("two whole columns") << "id,bid\n1,5\n2,25"
                                           << "bid: 5 25";
        QTest::newRow("settled by a neighbour") << "x;y\n0,5;1,234\n1;2,500"
                                                << "y: 1.234 2.5";
    }

    void reads() {
        QFETCH(QString, text);
        QFETCH(QString, expected);
        QCOMPARE(lastColumn(text.toStdString()), expected);
    }

    void titlesHeadingsAndSummariesAreNotValues() {
        for (const char* text :
             {"Survey\nYear,2024\n\nid,v\n1,5\n2,6\n3,7\n",
              "Spring auction, 2024\nlot,v\n1,5.0\n2,6\n3,7",
              "Spring auction, 2024\nwho,v\nA,5\nB,6\nC,7",
              "Spring auction, Paris, 2024\nbidder,v\nA,5\nB,6\nC,7",
              "Spring auction, 2024\nv\n5,0\n6,0\n7,0", "Survey\nv\n5\n6\n7",
              "count,v\n1,5\n2,6\n3,7", ",v\n0,5\n1,6\n2,7", "who,v\nA,NA\nB,5\nC,6\nD,7",
              "id,v\n1,5\n2,6\n3,7\nMedian,6\nStd. dev.:,1\nCount,3\nN,3",
              "who,v\nA,5\nB,6\nC,7\n\nN,3\nMin,5\nMax,7\nSD,1\nTotal bids,18",
              "who,v\nMax,5\nN,6\nO,7", "side,v\nN,5\nS,6\nN,7"})
            QVERIFY2(lastColumn(text) == "v: 5 6 7", qPrintable(text + (" " + lastColumn(text))));
        for (const char* text :
             {"name,2024\nA,5\nB,6\nC,7\n", "Bids\nname;2024\nA;5\nB;6\nC;7",
              "Lot,2023,2024\n1,4,5\n2,5,6\n3,6,7", "Spring, Paris\nname,2024\nA,5\nB,6\nC,7",
              "Spring, 2024\nRun,2023,2024\n1,4,5\n2,5,6\n3,6,7", "Run,2024\n1,5\n2,6\n3,7",
              ",2023,2024\nA,4,5\nB,5,6\nC,6,7"})
            QCOMPARE(lastColumn(text), "2024: 5 6 7");
        QCOMPARE(lastColumn("A,5\nB,6\nC,7"), "column 2: 5 6 7");
        QCOMPARE(lastColumn("2000\n1500\n900"), "column 1: 2000 1500 900");
        RIPOSTE_CONTAINS(lastColumn("Kind,2024\nA,5\nB,6"), "f:1: \"2024\" could be a heading");
        RIPOSTE_CONTAINS(lastColumn("2024\n5\n6"), "f:1: \"2024\" could be a heading");
        QCOMPARE(lastColumn("who,v\nAnn,5\nBo,9\nMax,7"), "v: 5 9 7");
    }

    void aBadCellIsNotAHeading() {
        for (const char* text :
             {"v\n12O\n5\n6\n7", "w\n#DIV/0!\n5\n6\n7", "bid\nlost\n5\n6", "\n12O\n5\n6",
              "who,v\nA,#REF!\nB,5\nC,6", "name,v\nA,lost\nB,5\nC,6", "A,5\nB,lost\nC,6\nD,7"}) {
            QVERIFY2(lastColumn(text).startsWith("f:2: "), text);
            RIPOSTE_CONTAINS(lastColumn(text), "is not a number; correct it");
        }
    }

    void whatIsAmbiguousIsNamed() {
        RIPOSTE_CONTAINS(lastColumn("bid\n1,234\n2,500"), "f:2: \"1,234\" could be 1234 or 1.234");
        QCOMPARE(lastColumn("bid\n1,234\n2,500", DecimalMark::Point), "bid: 1234 2500");
        RIPOSTE_CONTAINS(lastColumn("1,5\n2,25"), "f:1: \"1,5\" could be one number or two");
        QCOMPARE(lastColumn("1,5\n2,25", DecimalMark::Comma), "column 1: 1.5 2.25");
        RIPOSTE_CONTAINS(lastColumn("x;y\n1;1.5\n2;2,5"), "f:2: \"1.5\" has a decimal point");
        RIPOSTE_CONTAINS(lastColumn("bid\n1\n2\n3x\n4"), "f:4: \"3x\" is not a number");
        RIPOSTE_CONTAINS(lastColumn("id,bid\n1,2,5\n2,3,5"), "f:2: the row has 3 cells");
        RIPOSTE_CONTAINS(lastColumn("words\nonly"), "no column holds numbers");
    }

    void aFileBecomesBins() {
        const auto columns = readObservations(readFile(test::fixturePath("bids.csv")));
        QCOMPARE(columns.size(), 2U);
        QCOMPARE(columns[1].number, 4U);
        QVERIFY(columns[1].values == (std::vector{12.5, 1250.75, 0.25, -3.5, 40.0, 7.125}));
        QVERIFY(binObservations(std::vector{0.0, 0.5, 1.0, 4.0}, 2) ==
                (BinsSpec{{"0", "2", "4"}, {"3", "1"}}));
        RIPOSTE_CONTAINS(test::refusalOf([] { binObservations(std::vector{1.0, 1.0}); }), "value");
    }

    void aPastedBlockBecomesFormulas() {
        using Block = std::vector<std::vector<std::string>>;
        QVERIFY(readBlock("0,5\t1-k\t\r\n−1,250\t1/2\tmax(0,5)\r\n") ==
                (Block{{"0.5", "1-k", ""}, {"-1.25", "1/2", "max(0,5)"}}));
        QVERIFY(readBlock("1.250\n3") == (Block{{"1.250"}, {"3"}}));
        RIPOSTE_CONTAINS(test::refusalOf([] { readBlock("1,250\t3"); }), "could be 1250 or 1.25");
    }
};

RIPOSTE_SUITE(SpreadsheetTest)
#include "spreadsheet_test.moc"
