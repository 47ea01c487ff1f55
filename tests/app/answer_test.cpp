#include "app/plot_support.h"
#include "app/sweeping.h"
#include "export/export.h"
#include "jobs/threads.h"
#include "plot/drawing/captions.h"
#include "plot/figures/strategy_figure.h"
#include "plot/views/strategy_plot.h"
#include "support/suite.h"
#include "window/panels/brief_text.h"

#include <QImageReader>
#include <QLabel>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QSpinBox>
#include <QTemporaryDir>
#include <QThread>
#include <QTreeWidget>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

/// How the window leads from a game to an answer that a person can read.
class AnswerTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    static Figure plotted(WindowDriver& user) {
        user.settle();
        return user.find<StrategyPlot>("Strategies").figure();
    }

    static QImage lastFrameOf(const QString& path) {
        QImageReader reader(path);
        QImage last;
        while (reader.canRead())
            last = reader.read();
        return last;
    }

    /// How many pixels are coloured in one image, with none so at or beside them in the other.
    static int strayInk(const QImage& first, const QImage& second) {
        int count = 0;
        for (int y = 1; y + 1 < first.height(); ++y)
            for (int x = 0; x < first.width(); ++x)
                count += inked(first.pixelColor(x, y)) && !inked(second.pixelColor(x, y - 1)) &&
                         !inked(second.pixelColor(x, y)) && !inked(second.pixelColor(x, y + 1));
        return count;
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void aStalledIterationEndsOnTheEquilibrium() {
        WindowDriver user;
        user.click("Monte Carlo");
        user.chooseGame("all-pay");
        QVERIFY(user.verdict().startsWith("Equilibrium found"));
        QVERIFY(user.says("Best responses did not settle; a search found this."));
        user.choose("speed", "8");
        QTRY_VERIFY_WITH_TIMEOUT(!user.session.playback().playing(), 30'000);
        const Figure figure = plotted(user);
        QCOMPARE(figure.series.size(), 1U);
        QCOMPARE(figure.series[0].legend, "Equilibrium");
        QVERIFY(within(figure.series[0].strategy->at(0.6), 0.18, 1e-4));

        user.click("Step Back");
        QVERIFY(plotted(user).context.join(' ').contains("stalled"));
        user.click("Step Forward");
        QVERIFY(plotted(user).subtitle.startsWith("Equilibrium"));
    }

    void theAnimationEndsAsItsPreviewDoes() {
        WindowDriver user("all-pay");
        const Scene scene = user.session.scene();
        user.click("First Step");
        const QString path = folder_.filePath("all-pay.gif");
        QImage preview;
        const DialogScript script{
            [&](QWidget& dialog) {
                widgetNamed<QComboBox>(dialog, "format").setCurrentText("Animated GIF");
                widgetNamed<QSpinBox>(dialog, "width").setValue(400);
                widgetNamed<QSpinBox>(dialog, "height").setValue(300);
                preview = widgetNamed<QLabel>(dialog, "preview").pixmap().toImage();
                clickButton(dialog, "Save…");
            },
            DialogScript::chooseFile(path)};
        user.click("Export…");
        const QImage last = lastFrameOf(path);
        const QImage equilibrium = renderImage(strategyFigure(scene), {.size = {400, 300}});
        QCOMPARE(last.size(), equilibrium.size());
        const QImage small =
            preview.scaled(last.size(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
        QVERIFY(strayInk(last, equilibrium) < 20 && strayInk(equilibrium, last) < 20);
        QVERIFY(strayInk(small, last) < 100);
    }

    void anExportWithoutTheWindowEndsOnTheEquilibriumToo() {
        std::vector<Verdict> verdicts;
        const Scene scene = playedScene(openGame("all-pay"), &verdicts);
        QCOMPARE(verdicts.size(), 2U);
        QVERIFY(!verdicts[0].equilibrium && verdicts[1].equilibrium);
        exportScene(scene, folder_.filePath("still.svg"));
        QVERIFY(bytesOfFile(folder_.filePath("still.svg")).contains(">Equilibrium<"));
        const QString path = folder_.filePath("frame.csv");
        QVERIFY(exportAnimation(scene, path));
        QVERIFY(bytesOfFile(framePath(path, scene.steps.size(), scene.frames()))
                    .contains("\nEquilibrium,1,"));
    }

    void theVerdictTakesThreeLinesAndTheRestOnRequest() {
        WindowDriver user("common-value");
        const auto& headline = user.find<QLabel>("verdictHeadline");
        const auto& detail = user.find<QLabel>("verdictDetail");
        const int top = user.find<StrategyPlot>("Strategies").y();
        for (const char* game : {"all-pay", "supply-chain", "first-price"}) {
            user.chooseGame(game);
            user.settle();
            QCOMPARE(headline.height() / headline.fontMetrics().lineSpacing() +
                         detail.height() / detail.fontMetrics().lineSpacing(),
                     3);
            QCOMPARE(user.find<StrategyPlot>("Strategies").y(), top);
        }
        user.chooseGame("all-pay");
        user.settle();
        user.click("Details");
        QVERIFY(
            user.find<QPlainTextEdit>("verdictInFull").toPlainText().contains("outbidding war"));
    }

    void theLegendTakesTwoRowsAndTheRestOnRequest() {
        WindowDriver user("bargaining");
        for (int i = 0; i < 5; ++i)
            user.click("Keep this curve");
        auto& plot = user.find<StrategyPlot>("Strategies");
        const Figure figure = plot.drawn();
        const Theme theme = Theme::of(plot);
        const Figure plain{.series = {{.legend = "One row"}}};
        const int row = Captions(plain, theme, plot.size(), true).legendHeight();
        QCOMPARE(Captions(figure, theme, plot.size(), true).legendHeight(), 2 * row);
        const double brief = plot.mapping().area.bottom();
        QTest::mouseClick(&plot, Qt::LeftButton, {}, {plot.width() / 2, plot.height() - row / 2});
        QVERIFY(plot.mapping().area.bottom() <= brief - row);
        QTest::keyClick(&plot, Qt::Key_L);
        QCOMPARE(plot.mapping().area.bottom(), brief);
    }

    void indifferenceIsShadedAndSamplingAgreesWithIt() {
        // Sellers above 3/4 and buyers under 1/4 never trade.
        WindowDriver user("bargaining");
        user.click("Monte Carlo");
        user.choose("samples", "10k");
        QTRY_COMPARE_WITH_TIMEOUT(user.session.scene().estimates.size(), 2U, 30'000);
        const Figure figure = plotted(user);
        QCOMPARE(figure.bands.size(), 2U);
        QVERIFY(within(figure.bands[0].x.lo, 0.75, 0.01) &&
                within(figure.bands[0].y.lo, 0.75, 0.01));
        QVERIFY(figure.bands[0].label.endsWith("over 0.75") &&
                figure.bands[1].label.endsWith("under 0.25"));
        for (const Bar& bar : seriesNamed(figure, "Seller: Monte Carlo response").bars)
            QVERIFY(bar.x < 0.76);
        QVERIFY(seriesNamed(figure, "Seller: Monte Carlo: indifferent").bars.size() >= 3);
        QVERIFY(figure.y.range.lo > -0.2 && figure.y.range.hi < 1.3);
    }

    /// Theorem 2: a producer whose cost is above its share asks v, which ends all trade.
    void indifferentTypesAreDrawnAsTheyWereCertified() {
        WindowDriver user("supply-chain-theorem-2");
        user.type("value of parameter 2", "0.55");
        const Figure figure = plotted(user);
        const Strategies drawn{*seriesNamed(figure, "First producer").strategy,
                               *seriesNamed(figure, "Second producer").strategy};
        QVERIFY(within(drawn[0].at(0.6), (10 - std::sqrt(5)) / 5, 1e-12));
        QVERIFY(within(user.session.scene().game->engine.evaluate(drawn).epsilon, 0, 1e-12));
        QVERIFY(within(figure.bands.at(0).x.lo, 0.55, 1e-3));
    }

    /// A bidder who outbids its own signal's price wins only where the rival's signal sets the
    /// value, and pays just that. So every higher bid is as good.
    void tiedBidsAreMarkedAndHaveNoDots() {
        const PreparedGame game = prepare(openGame("mineral-rights"));
        const Frame frame{
            .profile = {{compileStrategy("2t/(2 + t)", game.engine.role(0).prior.types())}},
            .equilibrium = true};
        const Scene scene{.game = std::make_shared<const PreparedGame>(game),
                          .answer = std::make_shared<const Frame>(frame),
                          .sampling = MonteCarloOptions{.samples = 10'000}};
        const Figure figure = strategyFigure(scene.checkedAt(0));
        QCOMPARE(figure.series.size(), 2U);
        for (const Bar& bar : seriesNamed(figure, "Monte Carlo: indifferent").bars)
            QVERIFY(bar.y.lo <= 2 * bar.x / (2 + bar.x) + 1e-5 && bar.y.hi > 0.8);
    }

    void anExportDuringTheAnimationKeepsTheCheck() {
        WindowDriver user;
        user.session.playback().playFromStart();
        const QString path = folder_.filePath("checked.csv");
        const DialogScript script{
            [](QWidget& dialog) {
                widgetNamed<QComboBox>(dialog, "format").setCurrentText("CSV data");
                clickButton(dialog, "Save…");
            },
            DialogScript::chooseFile(path)};
        user.click("Export…");
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(path), 60'000);
        QVERIFY(bytesOfFile(path).contains("\nSeller: Monte Carlo response,"));

        const Scene scene = user.session.scene();
        QVERIFY(exportAnimation(scene, path));
        QVERIFY(bytesOfFile(framePath(path, 1, scene.frames()))
                    .contains("\nBuyer: Monte Carlo response,"));
    }

    void plotOnlyEnlargesTheLettering() {
        WindowDriver user("first-price");
        auto& plot = user.find<StrategyPlot>("Strategies");
        const auto& headline = user.find<QLabel>("verdictHeadline");
        const auto underPlot = [&plot] { return plot.height() - plot.mapping().area.bottom(); };
        const double words = underPlot();
        const int letters = headline.fontMetrics().height();
        user.command("Plot Only");
        QTRY_VERIFY(plot.width() > 1000);
        QCOMPARE_GT(underPlot(), 1.3 * words);
        QCOMPARE_GT(headline.fontMetrics().height(), 1.3 * letters);
        // The line is where the mapping says that it is.
        QVERIFY(inked(plot.grab().toImage().pixelColor(pixelAt(plot, 0.7, 0.35))));
        user.command("Plot Only");
        QTRY_COMPARE(underPlot(), words);
    }

    void aHeadlineThatIsCutKeepsItsEpsilon() {
        BriefText words("headline", "rest");
        words.present("Equilibrium found: " + QString("t/2 if t ≤ 1/2, else ").repeated(60) +
                          "t, ε ≈ 3e-8 ± 2e-8",
                      "More.");
        showPlot(words, {500, words.height()});
        const QStringList lines = words.shownLines();
        QCOMPARE(lines.size(), 3);
        QVERIFY2(QString(lines[1]).replace(QChar::Nbsp, ' ').endsWith("… ε ≈ 3e-8 ± 2e-8"),
                 qPrintable(lines[1]));
    }

    void aCurveIsKeptAcrossEditsAndGames() {
        WindowDriver user("shared-good");
        user.click("Keep this curve");
        user.type("value of parameter 1", "0.3");
        QVERIFY(
            within(seriesNamed(plotted(user), "Kept: A = 0, B = 1").strategy->at(0.9), 0.6, 1e-9));
        user.document.history().undo();
        user.chooseGame("first-price");
        const QString name = "Kept: Shared-good auction, A = 0, B = 1";
        QVERIFY(within(seriesNamed(plotted(user), name).strategy->at(0.9), 0.6, 1e-9));

        user.command("Compare");
        user.find<QListWidget>("pinned formulas").item(0)->setText("Shared & <good>");
        QTRY_COMPARE(user.session.scene().references.at(0).name, "Shared & <good>");
        exportFigure(plotted(user), folder_.filePath("kept.svg"));
        QVERIFY(bytesOfFile(folder_.filePath("kept.svg")).contains("Shared &amp; &lt;good&gt;"));
        user.click("Unpin");
        QVERIFY(user.session.scene().references.empty());
    }

    void aSweepGoesWithItsGameUnlessItIsKept() {
        WindowDriver user("second-price-reserve");
        runSweep(user, 5);
        user.click("Keep this curve");
        auto& curve = user.find<FigureView>("sweepCurve");
        user.chooseGame("first-price-reserve");
        QVERIFY(user.find<FigureView>("sweepFamily").drawn().series.empty());
        QCOMPARE(curve.drawn().series.size(), 1U);

        // Revenue equivalence.
        runSweep(user, 5);
        const Series kept = seriesNamed(curve.figure(), "Kept: Second-price");
        const Series own = seriesNamed(curve.figure(), "revenue");
        for (std::size_t i = 0; i < 5; ++i)
            QVERIFY(within(own.points.at(i).y(), kept.points.at(i).y(), 1e-4));
        user.click("Drop kept");
        user.chooseGame("first-price");
        QVERIFY(curve.drawn().series.empty());
    }

    void aLevelSweepIsFlatAndHasNoBest() {
        // Every mix of the two prices earns 1/3.
        WindowDriver user("mixed-price");
        runSweep(user, 5);
        auto& curve = user.find<FigureView>("sweepCurve");
        const Figure figure = curve.figure();
        QCOMPARE(figure.series.size(), 1U);
        QVERIFY2(figure.series[0].legend.startsWith("Level"), qPrintable(figure.series[0].legend));
        for (const QPointF& point : figure.series[0].points)
            QVERIFY(
                within(curve.mapping().y.pixel(point.y()), curve.mapping().y.pixel(1.0 / 3), 1));
    }

    void everyDigitOfAMeasureIsRight() {
        WindowDriver user("first-price-beta");
        user.command("Payoffs");
        const QString text =
            user.find<QTreeWidget>("payoffs and measures").topLevelItem(1)->text(1);
        const auto decimals = static_cast<double>(text.size() - text.indexOf('.') - 1);
        QVERIFY2(text == "8/15" ||
                     (decimals >= 3 && within(text.toDouble(), 8.0 / 15, std::pow(10, -decimals))),
                 qPrintable(text));
    }

    void aShortTableComesBeforeThePieces() {
        WindowDriver user("all-pay");
        const QAbstractItemModel* table = user.find<QTableView>("strategy table").model();
        QVERIFY(table->rowCount() >= 5 && table->rowCount() <= 15);
        user.click(user.find<QAbstractButton>("list the pieces").text());
        QCOMPARE(static_cast<std::size_t>(table->rowCount()), user.shown().pieces.size());
    }

    void aWarningLeadsTheVerdict() {
        WindowDriver user("procurement");
        user.type("highest type", "9000000");
        user.type("lowest type", "5000000");
        user.settle();
        QVERIFY(user.find<QLabel>("verdictDetail").text().startsWith("Warning: "));
    }

    void aSlideHasLargeLettering() {
        WindowDriver user("first-price");
        const QString path = folder_.filePath("slide.svg");
        const DialogScript script{
            [](QWidget& dialog) {
                widgetNamed<QComboBox>(dialog, "format").setCurrentText("SVG drawing");
                widgetNamed<QComboBox>(dialog, "preset").setCurrentText("Slide (16:9)");
                clickButton(dialog, "Save…");
            },
            DialogScript::chooseFile(path)};
        user.click("Export…");
        // The slide is 540 points high, and 20 points can be read from the back of a room.
        const QString svg = QString::fromUtf8(bytesOfFile(path));
        const QString before = svg.left(svg.indexOf(">Value t<"));
        const auto lastNumberAfter = [&](const QString& mark) {
            return before.mid(before.lastIndexOf(mark) + mark.size())
                .section(QRegularExpression("[\",]"), 0, 0)
                .toDouble();
        };
        QVERIFY(lastNumberAfter("font-size=\"") * lastNumberAfter("matrix(") >= 20);
    }

    void anExportIsDrawnOffTheGuiThreadAndLooksTheSame() {
        const Scene scene = iteratedScene("first-price");
        const ExportOptions options{.size = {300, 200}, .smooth = false};
        const QThread* worker = QThread::currentThread();
        QImage image;
        runInBackground([&] {
            image = renderImage(strategyFigure(scene), options);
            exportAnimation(scene, folder_.filePath("thread.gif"), options, [&](int, int) {
                worker = QThread::currentThread();
                return true;
            });
        });
        QVERIFY(worker != QThread::currentThread());
        QCOMPARE(image, renderImage(strategyFigure(scene), options));
        QVERIFY_THROWS_EXCEPTION(
            ExportError, runInBackground([&] { exportScene(scene, folder_.filePath("a.bmp")); }));
    }
};

RIPOSTE_SUITE(AnswerTest)
#include "answer_test.moc"
