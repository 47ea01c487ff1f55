#include "app/plot_support.h"
#include "support/suite.h"

#include "export/export_dialog.h"
#include "plot/figures/strategy_figure.h"

#include <QClipboard>
#include <QComboBox>
#include <QImageReader>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QPainter>
#include <QPushButton>
#include <QSpinBox>
#include <QSvgRenderer>
#include <QTemporaryDir>
#include <QXmlStreamReader>

#include <sys/resource.h>

#include <csignal>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class ExportTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    Scene scene_;
    Figure figure_;

    [[nodiscard]] QString path(const QString& name) const { return folder_.filePath(name); }

    [[nodiscard]] QByteArray contents(const QString& name) const {
        QFile file(path(name));
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }

    /// The share of the coloured pixels of `first` that have one at or beside them in `second`.
    static double overlap(const QImage& first, const QImage& second) {
        int all = 0;
        int shared = 0;
        for (int y = 1; y + 1 < first.height(); ++y)
            for (int x = 0; x < first.width(); ++x)
                if (inked(first.pixelColor(x, y))) {
                    ++all;
                    shared += inked(second.pixelColor(x, y - 1)) ||
                              inked(second.pixelColor(x, y)) || inked(second.pixelColor(x, y + 1));
                }
        return all > 200 ? 1.0 * shared / all : 0;
    }

private slots:
    void initTestCase() {
        scene_ = iteratedScene("first-price");
        figure_ = strategyFigure(scene_);
    }

    void imagesHaveTheirSizeAndResolutionAndAreOnWhite() {
        const QPalette usual = QApplication::palette();
        QApplication::setPalette(QPalette(Qt::black));
        for (const char* name : {"a.png", "a.JPG", "a.jpeg"}) {
            exportFigure(figure_, path(name), {.size = {400, 300}, .dpi = 192});
            QCOMPARE(QImageReader::imageFormat(path(name)), name[2] == 'p' ? "png" : "jpeg");
            const QImage image(path(name));
            QCOMPARE(image.size(), QSize(800, 600));
            QCOMPARE(qRound(image.dotsPerMeterX() * 0.0254), 192);
            QCOMPARE(image.pixelColor(799, 599), QColor(Qt::white));
        }
        QApplication::setPalette(usual);
    }

    void anSvgIsVectorAndMatchesTheImageEvenWhenZoomed() {
        Figure zoomed = figure_;
        zoomed.x.range = {0.3, 0.7};
        zoomed.y.range = {0.2, 0.5};
        exportFigure(zoomed, path("a.svg"));
        QVERIFY(!contents("a.svg").contains("<image") && contents("a.svg").contains(">Value t<"));
        const QImage image = renderImage(zoomed);
        QImage drawn(image.size(), QImage::Format_RGB32);
        drawn.fill(Qt::red);
        QPainter painter(&drawn);
        QSvgRenderer(path("a.svg")).render(&painter);
        painter.end();
        QVERIFY(overlap(drawn, image) > 0.95 && overlap(image, drawn) > 0.95);
    }

    void aPdfIsOneVectorPageOfTheRightSize() {
        exportFigure(figure_, path("a.pdf"), {.size = {640, 480}});
        const QByteArray pdf = contents("a.pdf");
        QVERIFY(pdf.startsWith("%PDF") && pdf.trimmed().endsWith("%%EOF"));
        QVERIFY(QString::fromLatin1(pdf).contains(
            QRegularExpression("/MediaBox .0 0 480[.0]* 360[.0]*]")));
        QVERIFY(pdf.contains("/Count 1") && pdf.contains("/FontFile"));
        QVERIFY(!pdf.contains("/Subtype /Image"));
    }

    void theSubtitleGivesTheParametersAndAtLastTheOutcome() {
        Scene scene = iteratedScene("bargaining", {}, 2);
        exportScene(scene, path("first.svg"));
        QVERIFY(contents("first.svg").contains("k = 1/2"));
        QVERIFY(!contents("first.svg").contains("converged"));
        scene.shown = 2;
        exportScene(scene, path("last.svg"));
        QVERIFY(contents("last.svg").contains("not converged; k = 1/2"));
    }

    void usersTextStaysText() {
        Figure figure = figure_;
        figure.title = "<b>R&D</b> %1\a</title>";
        figure.series[0].name = figure.series[0].legend = "=1+1, \"x\" <i>";
        exportFigure(figure, path("text.svg"));
        QStringList texts;
        QXmlStreamReader xml(contents("text.svg"));
        while (!xml.atEnd())
            if (xml.readNext() == QXmlStreamReader::Characters)
                texts << xml.text().toString();
        QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
        QCOMPARE(texts.count("<b>R&D</b> %1 </title>"), 2);
        QVERIFY(texts.contains(figure.series[0].legend));
        exportFigure(figure, path("text.csv"));
        QVERIFY(contents("text.csv").split('\n').at(1).startsWith("\"'=1+1, \"\"x\"\" <i>\","));
    }

    void theCsvHoldsWhatIsPlotted() {
        Scene scene = scene_;
        scene.estimates = {{{{0.5, 0.25, 0.2, 0.3}}}};
        exportScene(scene, path("a.csv"));
        QCOMPARE(contents("a.csv"), "series,t,a,low,high\n"
                                    "Seed,0,0,,\nSeed,1,1,,\n"
                                    "Best response,0,0,,\nBest response,1,0.5,,\n"
                                    "Monte Carlo response,0.5,0.25,0.2,0.3\n");
    }

    void aGifLoopsThroughEveryStep() {
        const ExportOptions options{.size = {400, 300}, .stepMilliseconds = 200};
        int frames = 0;
        QVERIFY(exportAnimation(scene_, path("a.gif"), options, [&](int done, int total) {
            frames = total;
            return done <= total;
        }));
        QImageReader reader(path("a.gif"));
        QCOMPARE(reader.imageCount(), frames);
        QVERIFY(frames > 2);
        QCOMPARE(reader.loopCount(), -1);
        const QImage first = reader.read();
        QImage last;
        while (reader.canRead())
            last = reader.read();
        QCOMPARE(first.pixelColor(0, 0), QColor(Qt::white));
        QVERIFY(overlap(first, renderImage(figure_, options)) > 0.95);
        QVERIFY(overlap(first, last) < 0.9);
    }

    void framesAreNumberedByStep() {
        QVERIFY(exportAnimation(scene_, path("run.1.csv")));
        QVERIFY(contents("run.1-000.csv").contains("Seed,1,1\nBest"));
        QVERIFY(contents("run.1-001.csv").contains("Step 1,1,0.5\n"));
        QVERIFY(!QFile::exists(path("run.1-002.csv")));
    }

    void cancellingKeepsTheOldGif() {
        saveBytes(path("old.gif"), "old");
        QVERIFY(
            !exportAnimation(scene_, path("old.gif"), {}, [](int done, int) { return done < 2; }));
        QCOMPARE(contents("old.gif"), "old");
    }

    void aFullDiskKeepsTheOldFile() {
        // A limit on the size of files fails a write just as a full disk does.
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tight{20, usual.rlim_max};
        for (const char* name : {"f.png", "f.jpg", "f.svg", "f.pdf", "f.csv", "f.gif"}) {
            saveBytes(path(name), "old");
            const auto handler = std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &tight);
            QString message;
            try {
                exportScene(scene_, path(name), {.size = {300, 200}, .smooth = false});
            } catch (const ExportError& error) {
                message = error.what();
            }
            setrlimit(RLIMIT_FSIZE, &usual);
            std::signal(SIGXFSZ, handler);
            QVERIFY2(message.startsWith(path(name) + ": could not be written: "), name);
            QCOMPARE(contents(name), "old");
        }
        QCOMPARE(QDir(folder_.path()).entryList({"f.*"}).size(), 6);
    }

    void whatCannotBeDoneIsRefused() {
        QVERIFY_THROWS_EXCEPTION(ExportError, exportFigure(figure_, path("a.bmp")));
        QVERIFY_THROWS_EXCEPTION(ExportError, exportFigure(figure_, path("none/a.png")));
        QVERIFY_THROWS_EXCEPTION(ExportError, exportAnimation({}, path("none.gif")));
        QVERIFY_THROWS_EXCEPTION(ExportError, renderImage(figure_, {.size = {0, 100}}));
        QVERIFY_THROWS_EXCEPTION(ExportError, renderImage(figure_, {{8000, 8000}, 1200}));
    }

    void theDialogPreviewsSavesAndCopies() {
        ExportDialog dialog({{"Strategies", figure_, scene_}, {"Still", figure_}}, "game");
        showPlot(dialog, {900, 500});
        const auto* preview = dialog.findChild<QLabel*>("preview");
        const QImage before = preview->pixmap().toImage();
        dialog.findChild<QLineEdit*>("title")->setText("Another title");
        QVERIFY(!before.isNull() && preview->pixmap().toImage() != before);

        dialog.findChild<QComboBox*>("preset")->setCurrentText("Journal column (85 mm)");
        dialog.findChild<QSpinBox*>("dpi")->setValue(300);
        QVERIFY(dialog.saveTo(path("column.png")));
        QVERIFY(within(QImage(path("column.png")).width(), 85 / 25.4 * 300, 2));
        dialog.findChild<QPushButton*>("copy")->click();
        QCOMPARE(QApplication::clipboard()->image().size(), QImage(path("column.png")).size());
        QVERIFY(QApplication::clipboard()->mimeData()->data("image/svg+xml").contains("Another"));

        QVERIFY(!dialog.saveTo(path("none/a.png")));
        QVERIFY(dialog.findChild<QLabel*>("message")->text().contains("could not be written"));

        auto* formats = dialog.findChild<QComboBox*>("format");
        formats->setCurrentText("PDF frames");
        QVERIFY(dialog.saveTo(path("slide.pdf")) && QFile::exists(path("slide-001.pdf")));
        dialog.findChild<QComboBox*>("figure")->setCurrentIndex(1);
        QCOMPARE(formats->findText("Animated GIF"), -1);
    }
};

RIPOSTE_SUITE(ExportTest)
#include "export_test.moc"
