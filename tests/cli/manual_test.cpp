#include "cli/program.h"
#include "support/suite.h"

#include <QDir>
#include <QDirIterator>
#include <QRegularExpression>

/// The manual, read from its Markdown. docs/development/testing.md says how to write an example.
class ManualTest : public QObject, riposte::test::Program {
    Q_OBJECT

    struct Block {
        QString language;
        QString text;
    };

    static QString source(const QString& path) { return QDir(RIPOSTE_SOURCE_DIR).filePath(path); }

    static QString read(const QString& path) {
        QFile file(source(path));
        return file.open(QIODevice::ReadOnly | QIODevice::Text) ? file.readAll() : QString();
    }

    static QStringList pages() {
        QStringList found{"README.md"};
        QDirIterator files(source("docs"), {"*.md"}, QDir::Files, QDirIterator::Subdirectories);
        while (files.hasNext())
            found << QDir(RIPOSTE_SOURCE_DIR).relativeFilePath(files.next());
        found.sort();
        return found;
    }

    static QRegularExpression fenced() {
        return QRegularExpression(R"(^```(\w*)\n(.*?)^```$)",
                                  QRegularExpression::MultilineOption |
                                      QRegularExpression::DotMatchesEverythingOption);
    }

    static QList<Block> blocksOf(const QString& page) {
        QList<Block> blocks;
        for (const QRegularExpressionMatch& match : fenced().globalMatch(read(page)))
            blocks.append({match.captured(1), match.captured(2)});
        return blocks;
    }

    static QString proseOf(const QString& page) { return read(page).remove(fenced()); }

    static QStringList anchorsOf(const QString& page) {
        const QRegularExpression heading("^#+ (.*)$", QRegularExpression::MultilineOption);
        const QRegularExpression punctuation(R"([^\w -])",
                                             QRegularExpression::UseUnicodePropertiesOption);
        QStringList anchors;
        for (const QRegularExpressionMatch& match : heading.globalMatch(proseOf(page)))
            anchors << match.captured(1).toLower().remove(punctuation).replace(' ', '-');
        return anchors;
    }

    /// Lines that are not blank, with single spaces, since a column is as wide as its digits.
    static QStringList linesOf(const QString& text) {
        QStringList lines;
        for (const QString& line : text.split('\n'))
            if (!line.simplified().isEmpty())
                lines << line.simplified();
        return lines;
    }

    /// An ellipsis stands for any lines if it is alone on its own, and otherwise for part of one.
    static bool shows(const QString& shown, const QString& printed) {
        QString pattern;
        for (const QString& line : linesOf(shown)) {
            QStringList parts = line.split("…");
            for (QString& part : parts)
                part = QRegularExpression::escape(part);
            pattern += line == "…" ? "(?:.*\n)*" : parts.join(".*") + '\n';
        }
        return QRegularExpression(QRegularExpression::anchoredPattern(pattern))
            .match(linesOf(printed).join('\n') + '\n')
            .hasMatch();
    }

    void replay(QString session) const {
        const QRegularExpression prompt(R"(^\$ )", QRegularExpression::MultilineOption);
        const QString program = "riposte-cli ";
        for (const QString& step : session.remove("\\\n").split(prompt, Qt::SkipEmptyParts)) {
            const QString command = step.section('\n', 0, 0), shown = step.section('\n', 1);
            QVERIFY2(command.startsWith(program), qUtf8Printable(command));
            const Result result = run(command.mid(program.size()));
            const QString report = command + '\n' + result.out + result.error;
            QVERIFY2(result.status == (shown.contains("Not an equilibrium") ? 1 : 0),
                     qUtf8Printable(report));
            QVERIFY2(shows(shown, result.out), qUtf8Printable(report));
        }
    }

private slots:
    void initTestCase() {
        QVERIFY(QDir(folder_.path()).mkdir("docs"));
        write("docs/generated-bids.csv", read("docs/generated-bids.csv").toUtf8());
    }

    void onlyAnEllipsisLeavesOutputOut() {
        const QString printed = "Title\n\n  a(t) = t/2\n  revenue   1/3\n";
        for (const char* shown : {"Title\na(t) = t/2\nrevenue 1/3", "…\na(t) = t/2\n…", "…\nr…/3"})
            QVERIFY2(shows(shown, printed), shown);
        for (const char* shown : {"", "Title", "…\na(t) = t\n…", "Title\nrevenue 1/3", "Title…1/3",
                                  "…\nrevenue 1/3\n…\nTitle\n…"})
            QVERIFY2(!shows(shown, printed), shown);
    }

    void examplesPrintWhatIsShown_data() {
        QTest::addColumn<QString>("page");
        QStringList withExamples = pages();
        withExamples.removeIf([](const QString& page) { return !read(page).contains("\n$ "); });
        QVERIFY(withExamples.contains("docs/tutorial.md") &&
                withExamples.contains("docs/recipes.md"));
        for (const QString& page : withExamples)
            QTest::newRow(qUtf8Printable(page)) << page;
    }
    void examplesPrintWhatIsShown() {
        QFETCH(const QString, page);
        const QRegularExpression fileName(R"(\A# ([\w-]+\.toml)\n)");
        for (const auto& [language, text] : blocksOf(page)) {
            if (const QRegularExpressionMatch name = fileName.match(text); name.hasMatch())
                write(name.captured(1), text.toUtf8());
            else if (language == "console" || text.startsWith("$ "))
                replay(text);
        }
    }

    void programsAreThoseThatTheInstallationRuns() {
        for (const auto& [page, language, file] :
             {std::tuple{"docs/library.md", "cpp", "tests/install/example.cpp"},
              std::tuple{"docs/json.md", "python", "tests/install/example.py"}}) {
            QStringList programs;
            for (const Block& block : blocksOf(page))
                if (block.language == language)
                    programs << block.text;
            QCOMPARE(programs, QStringList{read(file)});
        }
    }

    void linksLeadSomewhere() {
        const QRegularExpression link(R"(\]\((?!https?:)([^)#]*)#?([^)]*)\))");
        QStringList broken;
        for (const QString& page : pages()) {
            for (const QRegularExpressionMatch& match : link.globalMatch(proseOf(page))) {
                const QString path = match.captured(1), anchor = match.captured(2);
                const QString target = path.isEmpty() ? page : QFileInfo(page).dir().filePath(path);
                if (!QFile::exists(source(target)) ||
                    (!anchor.isEmpty() && !anchorsOf(target).contains(anchor)))
                    broken << page + ": " + match.captured();
            }
        }
        QVERIFY2(broken.isEmpty(), qUtf8Printable(broken.join('\n')));
    }
};

RIPOSTE_SUITE(ManualTest)
#include "manual_test.moc"
