#include "app/plot_support.h"
#include "support/suite.h"

#include "plot/drawing/trace.h"
#include "plot/figures/strategy_figure.h"
#include "plot/views/strategy_plot.h"

#include <QSignalSpy>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class StrategyPlotTest : public QObject {
    Q_OBJECT

    static Scene sceneWith(Strategy strategy) {
        Scene scene = iteratedScene("first-price");
        scene.steps = {std::make_shared<Frame>(Frame{.profile = {{std::move(strategy)}}})};
        return scene;
    }

    static Strategy sampled(int pieces, const std::function<double(double)>& action) {
        std::vector<Knot> knots;
        for (int i = 0; i <= pieces; ++i)
            knots.push_back({1.0 * i / pieces, action(1.0 * i / pieces)});
        return Strategy::through(knots);
    }

private slots:
    void showsTheStepItsResponseAndFadingEarlierOnes() {
        // From t + 1/4 the gap to t/2 halves each step.
        Scene scene = iteratedScene("first-price", {Strategy::linear({0, 1}, 1, 0.25)});
        scene.shown = 3;
        const Figure figure = strategyFigure(scene);
        QCOMPARE(seriesNamed(figure, "Step 3").strategy->at(1), 0.5 + 1.0 / 32);
        QCOMPARE(seriesNamed(figure, "Best response").strategy->at(1), 0.5 + 1.0 / 64);
        QVERIFY(seriesNamed(figure, "Seed").opacity < seriesNamed(figure, "Step 1").opacity);
        QVERIFY(seriesNamed(figure, "Step 2").opacity < seriesNamed(figure, "Step 3").opacity);
        scene.options = {.response = false, .earlierSteps = false};
        QCOMPARE(strategyFigure(scene).series.size(), 1U);
    }

    void anEquilibriumIsOneLineThatSaysSo() {
        Scene scene = iteratedScene("first-price");
        QCOMPARE(seriesNamed(strategyFigure(scene), "Seed").legend, "Seed");
        scene.shown = 1;
        const Figure figure = strategyFigure(scene);
        QCOMPARE(seriesNamed(figure, "Step 1").legend, "Step 1, its own best response");
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, seriesNamed(figure, "Best response"));
    }

    void rolesDifferInMoreThanColour() {
        const Figure figure = strategyFigure(iteratedScene("bargaining"));
        QSet<int> looks;
        for (const Series& series : figure.series)
            looks.insert(100 * static_cast<int>(series.stroke) + static_cast<int>(series.marker));
        QCOMPARE(figure.series.size(), 4U);
        QCOMPARE(looks.size(), 4);
    }

    void aJumpIsAGapWithAClosedAndAnOpenEnd() {
        const std::vector<Knot> knots{{0, 0.1}, {0.43, 0.1}, {0.43, 0.9}, {1, 0.9}};
        StrategyPlot plot;
        plot.setScene(sceneWith(Strategy::through(knots)));
        showPlot(plot);
        const QImage image = plot.grab().toImage();
        const auto inkAt = [&](double t, double a, QPoint offset = {}) {
            const QPointF at = plot.mapping().pixel(t, a);
            return inked(image.pixelColor(QPoint(qFloor(at.x()), qFloor(at.y())) + offset));
        };
        QVERIFY(inkAt(0.2, 0.1) && inkAt(0.7, 0.9));
        QVERIFY(!inkAt(0.43, 0.5));
        QVERIFY(inkAt(0.43, 0.1) && inkAt(0.43, 0.1, {0, 3}));
        QVERIFY(!inkAt(0.43, 0.9) && (inkAt(0.43, 0.9, {0, 3}) || inkAt(0.43, 0.9, {0, 4})));
    }

    void cycleMembersAreHighlightedOnceReached() {
        Scene scene = iteratedScene("supply-chain");
        const auto members = [&scene] {
            const Figure figure = strategyFigure(scene);
            return std::count_if(figure.series.begin(), figure.series.end(),
                                 [](const Series& series) { return series.ink == Ink::Highlight; });
        };
        QCOMPARE(members(), 0);
        scene.shown = scene.steps.size() - 1;
        QCOMPARE(members(), 2);
    }

    void anUnattainedResponseIsExplained() {
        const Scene scene = iteratedScene("first-price", {Strategy::linear({0, 1}, 0, 0.25)}, 1);
        const Series marks = seriesNamed(strategyFigure(scene), "Just above 1/4");
        QCOMPARE(marks.marker, Marker::Up);
        QVERIFY(marks.points.front().x() > 0.25 && marks.points.back().x() > 0.95);
    }

    void theAnswerReplacesTheSteps() {
        Scene scene = iteratedScene("first-price");
        scene.shown = scene.steps.size();
        scene.answer = std::make_shared<Frame>(
            Frame{.profile = {{Strategy::linear({0, 1}, 0.3, 0)}}, .equilibrium = true});
        scene.estimates = {{{{0.5, 0.15, 0.1, 0.2}}}};
        scene.references = {{"t/4", std::make_shared<Strategy>(Strategy::linear({0, 1}, 0.25, 0)),
                             std::make_shared<Role>()}};
        const Figure figure = strategyFigure(scene);
        QCOMPARE(figure.series.size(), 3U);
        QCOMPARE(seriesNamed(figure, "Equilibrium").strategy->at(1), 0.3);
        QCOMPARE(seriesNamed(figure, "t/4").strategy->at(1), 0.25);
        QCOMPARE(seriesNamed(figure, "Monte Carlo").bars.at(0).y, (Interval{0.1, 0.2}));
    }

    void aTransitionGlidesAndEndsOnTheNewStep() {
        Scene scene = iteratedScene("first-price");
        StrategyPlot plot;
        plot.setScene(scene);
        const Figure first = plot.figure();
        scene.shown = 1;
        plot.setScene(scene, 60);
        const auto top = [](const Figure& f) { return seriesNamed(f, "Step 1").strategy->at(1); };
        QCOMPARE(top(plot.drawn()), 1.0);
        QCOMPARE(top(plot.figure()), 0.5);
        QCOMPARE(top(between(first, plot.figure(), 0.5)), 0.75);
        QTRY_COMPARE(top(plot.drawn()), 0.5);
    }

    void aClickOrAKeyPicksAType() {
        Scene scene = iteratedScene("bargaining");
        scene.shown = scene.steps.size() - 1;
        StrategyPlot plot;
        connect(&plot, &StrategyPlot::typePicked, this, [&](Pick pick) {
            scene.pick = pick;
            plot.setScene(scene);
        });
        plot.setScene(scene);
        showPlot(plot);
        // The buyer bids 2t/3 + 1/12.
        QTest::mouseClick(&plot, Qt::LeftButton, {}, pixelAt(plot, 0.6, 0.4 + 1.0 / 12));
        QCOMPARE(scene.pickOrMedian().seat, 1U);
        QVERIFY(within(scene.pickOrMedian().type, 0.6, 0.003));
        QTest::keyClick(&plot, Qt::Key_Right);
        QVERIFY(within(scene.pickOrMedian().type, 0.62, 0.003));
        QTest::keyClick(&plot, Qt::Key_Up);
        QCOMPARE(scene.pickOrMedian().seat, 0U);
    }

    void zoomsPansAndResets() {
        StrategyPlot plot;
        plot.setScene(iteratedScene("first-price"));
        showPlot(plot);
        const QSignalSpy picks(&plot, &StrategyPlot::typePicked);
        const Interval whole = plot.figure().x.range;
        const QPoint at = pixelAt(plot, 0.3, 0.3);
        QWheelEvent wheel(at, at, {}, {0, 240}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&plot, &wheel);
        QVERIFY(plot.figure().x.range.width() < 0.8 * whole.width());
        QVERIFY((pixelAt(plot, 0.3, 0.3) - at).manhattanLength() <= 4);
        dragPointer(plot, at, at + QPoint(80, 0));
        QVERIFY((pixelAt(plot, 0.3, 0.3) - at - QPoint(80, 0)).manhattanLength() <= 4);
        QCOMPARE(picks.count(), 0);
        QTest::mouseDClick(&plot, Qt::LeftButton, {}, at);
        QCOMPARE(plot.figure().x.range, whole);

        QTest::keyClick(&plot, Qt::Key_Right, Qt::ShiftModifier);
        QVERIFY(plot.figure().x.range.lo > whole.lo);
        QTest::keyClick(&plot, Qt::Key_0);
        QVERIFY(!plot.zoomed());
        for (int i = 0; i < 100; ++i)
            QTest::keyClick(&plot, Qt::Key_Plus);
        QVERIFY(Interval({1e-12, 1e-10}).contains(plot.figure().x.range.width()));
    }

    void hoveringReadsTheNearestLine() {
        StrategyPlot plot;
        plot.setScene(iteratedScene("first-price"));
        showPlot(plot);
        movePointer(plot, pixelAt(plot, 0.8, 0.41));
        const QStringList words = plot.hoverText().split(QRegularExpression("\nt = |, a = "));
        QCOMPARE(words.value(0), "Best response");
        QVERIFY(within(words.value(1).toDouble(), 0.8, 0.002));
        QCOMPARE(words.value(2).toDouble(), words.value(1).toDouble() / 2);
        movePointer(plot, pixelAt(plot, 0.2, 0.9));
        QVERIFY(plot.hoverText().startsWith("Pointer\n"));
        movePointer(plot, {2, 2});
        QVERIFY(plot.hoverText().isEmpty());
    }

    void followsThePalette() {
        StrategyPlot plot;
        plot.setScene(iteratedScene("first-price"));
        showPlot(plot);
        QPalette dark;
        dark.setColor(QPalette::Base, QColor(20, 20, 24));
        dark.setColor(QPalette::Text, Qt::white);
        plot.setPalette(dark);
        QCOMPARE(plot.grab().toImage().pixelColor(4, 4), QColor(20, 20, 24));
    }

    void theRegretMapHoldsTheClosedForm_data() {
        QTest::addColumn<int>("pieces");
        QTest::newRow("at once") << 1;
        QTest::newRow("in the background") << 5000;
    }

    void theRegretMapHoldsTheClosedForm() {
        QFETCH(const int, pieces);
        Scene scene = sceneWith(sampled(pieces, [](double t) { return t; }));
        scene.options.regretMap = true;
        StrategyPlot plot;
        plot.setScene(scene);
        QCOMPARE(plot.drawn().heatMap != nullptr, pieces == 1);
        QTRY_VERIFY(plot.drawn().heatMap && plot.drawn().key);
        // Against a′ = t′, EU = (t − a)·a, so the regret is (a − t/2)².
        const HeatMap map = *plot.drawn().heatMap;
        const double t = std::lerp(map.x.lo, map.x.hi, 50.5 / map.columns);
        const double a = std::lerp(map.y.lo, map.y.hi, 120.5 / map.rows);
        QVERIFY(within(map.values.at(120 * map.columns + 50), std::pow(a - t / 2, 2), 1e-9));
    }

    void aSmoothLineThinsToFewVerticesWithinTolerance() {
        const Series series{.strategy = std::make_shared<Strategy>(
                                sampled(20'000, [](double t) { return t * t; }))};
        const Mapping mapping = Mapping::of({}, {0, 0, 800, 500});
        const Trace trace = traceOf(series, mapping, 0.2, {100, infinity}).value_or(Trace());
        QCOMPARE(trace.lines.size(), 1U);
        const QPolygonF& line = trace.lines.front();
        for (qsizetype i = 1; i < line.size(); ++i) {
            const QPointF middle = mapping.value((line[i - 1] + line[i]) / 2);
            QVERIFY(within(middle.y(), middle.x() * middle.x(), 0.21 / 500));
        }
    }

    void aJaggedLineKeepsItsSpikesAndItsGaps() {
        // The pieces alternate between 0.2 and 0.6, but for one at 0.9.
        Strategy strategy;
        for (int i = 0; i < 10'000; ++i)
            strategy.pieces.push_back({i / 1e4, (i + 1) / 1e4, 0, i % 2 ? 0.2 : 0.6});
        strategy.pieces[5005].intercept = 0.9;
        StrategyPlot plot;
        plot.setScene(sceneWith(strategy));
        showPlot(plot);
        const QImage image = plot.grab().toImage();
        const auto inkNear = [&](double t, double a) {
            const QPoint at = pixelAt(plot, t, a);
            return inked(image.pixelColor(at)) || inked(image.pixelColor(at - QPoint(1, 0)));
        };
        QVERIFY(inkNear(0.3, 0.2) && inkNear(0.3, 0.6) && inkNear(0.50055, 0.9));
        QVERIFY(!inkNear(0.3, 0.4) && !inkNear(0.3, 0.9));
    }

    void axesAreSoundAtAnyScale() {
        for (const Interval data : {Interval{0, 0}, Interval{1000, 1001}, Interval{3e-9, 4e-9},
                                    Interval{0.5, 0.5 + 1e-15}, Interval{-1e150, 1e150}}) {
            const Interval range = axisRange(data);
            QVERIFY(range.lo < data.lo && range.hi > data.hi);
            QVERIFY(data.width() < 1e-12 || range.width() < 2 * data.width());
        }
    }
};

RIPOSTE_SUITE(StrategyPlotTest)
#include "strategy_plot_test.moc"
