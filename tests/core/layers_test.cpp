#include "support/suite.h"

#include <QDirIterator>
#include <QFile>
#include <QRegularExpression>

/// Holds the sources to docs/architecture.md.
class LayersTest : public QObject {
    Q_OBJECT

    static QString textOf(const QString& path) {
        QFile file(RIPOSTE_SOURCE_DIR "/" + path);
        return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    }

    /// Their paths from the top of the source tree.
    static QStringList sourcesIn(const QString& folder) {
        const QDir top(RIPOSTE_SOURCE_DIR);
        QStringList paths;
        for (QDirIterator each(top.filePath(folder), {"*.h", "*.cpp"}, QDir::Files,
                               QDirIterator::Subdirectories);
             each.hasNext();)
            paths << top.relativeFilePath(each.next());
        return paths;
    }

    static QStringList captures(const QString& text, const QString& pattern) {
        const QRegularExpression expression(pattern, QRegularExpression::MultilineOption);
        QStringList found;
        for (const QRegularExpressionMatch& match : expression.globalMatch(text))
            found << match.captured(1);
        return found;
    }

    /// The core's folders, from the bottom up.
    static QStringList layers() {
        const QString page = textOf("docs/architecture.md");
        return captures(page.section("\n## core", 1).section("\n## ", 0, 0), "^\\| `(\\w+)` \\|");
    }

private slots:
    void noIncludePointsUpward() {
        const QStringList order = layers();
        const QStringList sources = sourcesIn("core");
        QVERIFY(!sources.isEmpty());
        QStringList faults;
        for (const QString& path : sources) {
            const QString folder = QString(path).remove("include/riposte/").section('/', 1, 1);
            QVERIFY2(order.contains(folder), qPrintable(folder + " is not in the table"));
            for (const QString& header :
                 captures(textOf(path), "^#include (?:\"|<riposte/)([^\">]+)"))
                if (header.contains("..") ||
                    order.indexOf(header.section('/', 0, 0)) > order.indexOf(folder))
                    faults << path + " includes " + header;
        }
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
    }

    void theProgramsUseOneInternalHeader() {
        for (const QString& path : sourcesIn("app"))
            for (const QString& header : captures(textOf(path), "^#include \"([^\"]+)"))
                QVERIFY2(header == "io/description.h" ||
                             !QFile::exists(RIPOSTE_SOURCE_DIR "/core/" + header),
                         qPrintable(path + " includes " + header));
    }

    void onlyTheReleasedLayerKnowsTheOverrides() {
        const QRegularExpression member("widerTypes|seedEach|widerEquilibrium");
        for (const QString& path : sourcesIn("core") + sourcesIn("app"))
            QVERIFY2(path.startsWith("core/released/") || path.endsWith("/io/game_spec.h") ||
                         !textOf(path).contains(member),
                     qPrintable(path));
    }
};

RIPOSTE_SUITE(LayersTest)
#include "layers_test.moc"
