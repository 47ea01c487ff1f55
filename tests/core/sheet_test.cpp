#include "game_text.h"
#include "support/suite.h"

#include <riposte/io/spreadsheet.h>

#include <QStringList>

#include <iconv.h>

using namespace riposte;

class SheetTest : public QObject {
    Q_OBJECT

    /// The column's values, and after a slash the lines that were skipped.
    static QString reading(const std::string& text, const SheetOptions& options = {}) {
        try {
            const Sheet sheet = readSheet(text, "f", options);
            const ObservedColumn& column = sheet.column("bid");
            QStringList parts;
            for (const double value : column.values)
                parts << QString::number(value, 'g', 12);
            parts << "/";
            for (const SheetLine& line : sheet.skipped(column))
                parts << QString::number(line.line);
            return column.problem.empty() ? parts.join(' ') : column.problem.c_str();
        } catch (const InputError& error) {
            return error.what();
        }
    }

    static std::string encoded(std::string text, const char* encoding) {
        std::string bytes(4 * text.size(), '\0');
        iconv_t converter = iconv_open(encoding, "UTF-8");
        char* from = text.data();
        char* to = bytes.data();
        std::size_t left = text.size();
        std::size_t room = bytes.size();
        iconv(converter, &from, &left, &to, &room);
        iconv_close(converter);
        bytes.resize(bytes.size() - room);
        return bytes;
    }

private slots:
    void theRightRowsOfTheRightColumn_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* name, const std::string& text, const char* expected) {
            QTest::newRow(name) << QByteArray::fromStdString(text) << expected;
        };
        const auto file = [&row](const char* name, const char* expected) {
            row(name, readFile(test::fixturePath(name)), expected);
        };
        file("row-names.tsv", "0.5 0.7 0.9 /");
        file("firms.csv", "100 900 700 300 500 /");
        file("unlabelled-total.csv", "100 200 300 / 5");
        row("R, spaces", "\"bid\" \"v\"\n\"1\" 5 50\n\"2\" 7 70", "5 7 /");
        row("R, commas", "\"v\",\"bid\"\n\"a\",50,5\n\"b\",70,7", "5 7 /");
        row("R, one column", "\"bid\"\n\"1\"\t5\n\"2\"\t7", "5 7 /");
        row("R, a title", "Sale of\t2024\n\nv\tbid\t\n1\t50\t5\t\n2\t70\t7\t", "5 7 / 1");
        row("R, no quotes", "v\tbid\n1\t50\t5\n2\t70\t7", "5 7 /");
        row("printed frame", "    v  bid\n0  50    5\n1  70    7", "5 7 /");
        row("unnamed remarks", "v\tbid\n50\t5\tlate\n70\t7\tearly", "5 7 /");
        row("aligned, a gap", "id  value  bid\n1   10     5\n2          7\n3   30     8",
            "5 7 8 /");
        row("aligned, no bid", "id   bid  value\n 1     5     10\n 2           20\n 3     8     30",
            "5 8 / 3");
        row("aligned names", "firm       bid\nAlder Ltd  150\nBirch      270", "150 270 /");
        row("aligned commas", "firm   bid\nAlder  1,5\nBirch  2,5", "1.5 2.5 /");
        row("numbered hundreds", "id bid\n1 100\n2 250\n3 700", "100 250 700 /");
        row("thousands", "bid\n1 100\n2 250\n900", "1100 2250 900 /");
        row("single spaces", "id v bid\n1 10 5\n2  7", "5 7 /");
        row("bar", "name,bid\nA|1,5\nB|2,7", "5 7 /");
        row("bars", "tags,bid\na|1|b,5\nc|2|d,7", "5 7 /");
        row("semicolon", "name,bid\nA;1,5\nB;2,7", "5 7 /");
        row("full width", "name,bid\nA,１２．５\nB,－７\nC,３００円", "12.5 -7 300 /");

        const std::string firms = "firm,bid\nA,120\nB,250\nC,310\n";
        row("any language", firms + "Итого,680\nСреднее,226.67", "120 250 310 / 5 6");
        row("a precise mean", firms + "Moyenne,226.667", "120 250 310 / 5");
        row("a firm called Total", firms + "Total,400\nD,90", "120 250 310 400 90 /");
        row("Total comes last", firms + "Total,400", "120 250 310 400 /");
        row("a tie for the highest", firms + "D,310", "120 250 310 310 /");
        row("a sum by chance", "firm,bid\nA,100\nB,200\nC,300", "100 200 300 /");
        row("numbered on", "id,bid\n1,10\n2,20\n3,30\n4,60", "10 20 30 60 /");
        row("total on top", "firm,bid\n,680\nA,120\nB,250\nC,310", "120 250 310 / 2");
        row("subtotals", firms + ",680\nD,40\nE,50\n,90\n,770", "120 250 310 40 50 / 5 8 9");
        row("foreign subtotals", firms + "小計,680\nD,40\nE,50\n小計,90\n合計,770",
            "120 250 310 40 50 / 5 8 9");
        row("everything listed",
            "Sale\n\nfirm,bid\n---,---\nA,5\n# late\nB,\nfirm,bid\nC,7\n\nOur records",
            "5 7 / 1 4 6 7 8 11");
    }

    void theRightRowsOfTheRightColumn() {
        QFETCH(QByteArray, text);
        QFETCH(QString, expected);
        QCOMPARE(reading(text.toStdString()), expected);
    }

    void theUserHasTheLastWord() {
        const std::string text = "firm,bid\nA,10\nB,20\nC,30\nD,60";
        QCOMPARE(reading(text), "10 20 30 / 5");
        QCOMPARE(reading(text, {.keep = {5}}), "10 20 30 60 /");
        QCOMPARE(reading(text, {.skip = {2}}), "20 30 60 / 2");
        RIPOSTE_CONTAINS(readSheet("firm,bid\nA,10\nB,20\nTotal,35").notes.at(0).c_str(), "Line 4");
        RIPOSTE_CONTAINS(reading("id value bid\n1 10 5\n2 7"), "f:3: the row has 2 cells");
    }

    void aSerialNumberIsNotOfferedFirst() {
        for (const char* text :
             {"id,x\n7,5\n3,9", "Nr.,x\n7,5\n3,9", "k,x\n1,5\n2,9",
              "lot_id,year,x\n7,2020,5\n3,2021,9", "id,size,bid\n1,4,5\n2,3,9"}) {
            const Sheet sheet = readSheet(text);
            QCOMPARE(sheet.likeliestColumn(), sheet.columns.size() - 1);
        }
    }

    void codePagesAreReadAndNamed() {
        const std::vector<std::pair<const char*, std::vector<std::string>>> samples{
            {"CP1251", {"Иванов", "ООО Ромашка", "Цена", "Аукцион первой цены", "Київ"}},
            {"GBK",
             {"投标价格", "北京建筑公司", "张伟", "第一价格拍卖", "报价１２", "价格", "出价"}},
            {"CP932", {"山田建設", "入札価格", "株式会社サトウ", "表", "ソニー"}},
            {"CP949", {"입찰가", "김철수", "삼성건설", "최고가격 경매"}},
            {"CP1250",
             {"Dvořák", "Łódź", "Wałęsa", "Černý a syn", "Győr és Pécs", "Spółka", "Kovačić"}},
            {"CP1252",
             {"Müller", "Crème brûlée", "Peña", "São João", "Søren", "£5 or 6 €", "O’Brien",
              "Società", "François Bjørn"}}};
        QStringList misread;
        for (const auto& [encoding, names] : samples)
            for (const std::string& name : names) {
                const Sheet sheet = readSheet(encoded("firm,bid\n" + name + ",5\nB,7\n", encoding));
                if (sheet.shown[0].cells[0] != name ||
                    sheet.notes.at(0).find(encoding) == std::string::npos)
                    misread << QString::fromStdString(name + " as " + sheet.shown[0].cells[0]);
                const std::string game =
                    "title = \"" + name +
                    "\"\n[[player]]\ntypes.uniform = [0, 1]\ncases = [{ payoff = \"0\" }]";
                if (parseGame(encoded(game, encoding)).title != name)
                    misread << QString::fromStdString("the title " + name);
            }
        QCOMPARE(misread.join(", "), "");
        const Sheet told =
            readSheet(encoded("Kovač,bid\n1,5", "CP1250"), "f", {.encoding = "cp1250"});
        QVERIFY(told.names[0] == "Kovač" && told.notes.empty());
        QVERIFY(readSheet("Müller Sp\xE4t,bid\n1,5").names[0] == "Müller Spät");
        RIPOSTE_CONTAINS(reading("bid\n1", {.encoding = "nonesuch"}), "not a known encoding");
    }
};

RIPOSTE_SUITE(SheetTest)
#include "sheet_test.moc"
