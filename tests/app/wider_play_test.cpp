#include "app/plot_support.h"
#include "app/sweeping.h"
#include "export/export.h"
#include "export/renderer.h"
#include "plot/drawing/data_painter.h"
#include "plot/figures/strategy_figure.h"
#include "plot/figures/why_figure.h"
#include "plot/views/strategy_plot.h"
#include "support/suite.h"

#include <riposte/io/game_file.h>

#include <QClipboard>
#include <QLabel>
#include <QPainter>
#include <QTreeWidget>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

/// The results side of the window, on games outside the paper's class.
class WiderPlayTest : public QObject {
    Q_OBJECT

    static StrategyPlot& plotOf(WindowDriver& user) {
        user.settle();
        return user.find<StrategyPlot>("Strategies");
    }

    static double placeOf(const Axis& axis, const QString& name) {
        for (const Tick& tick : axis.ticks)
            if (tick.name == name)
                return tick.at;
        throw std::runtime_error("no tick named " + name.toStdString());
    }

    /// The chance of an action in this range.
    static double chanceOf(const Spread& spread, Interval actions) {
        double chance = 0;
        for (const ActionShare& share : spread.chances)
            chance += actions.contains(share.actions.middle()) ? share.probability : 0;
        return chance;
    }

    /// The seeds of a game, without any work by its engine.
    static Scene seedScene(const std::string& text) {
        const auto game =
            std::make_shared<const PreparedGame>(prepare(parseGame(text, "game.toml")));
        return {.game = game, .steps = {std::make_shared<Frame>(Frame{.profile = {game->seeds}})}};
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void namesStandOnTheAxesAndInTheData() {
        WindowDriver user("entry");
        const Figure figure = plotOf(user).figure();
        const Series incumbent = seriesNamed(figure, "Incumbent");
        QCOMPARE(incumbent.spreads.at(0).x, 1.0);
        QCOMPARE(incumbent.spreads[0].chances.at(0).actions.lo, placeOf(figure.y, "expand"));
        QCOMPARE(incumbent.spreads.at(1).chances.at(0).actions.lo, placeOf(figure.y, "hold"));
        const Spread entrant = seriesNamed(figure, "Entrant").spreads.at(0);
        QCOMPARE(entrant.x, placeOf(figure.x, "Entrant"));
        QCOMPARE(entrant.chances.at(0).actions.lo, placeOf(figure.y, "enter"));
        QVERIFY(placeOf(figure.y, "enter") != placeOf(figure.y, "expand"));
        QVERIFY(figureCsv(figure).contains("\nIncumbent,4,hold,hold,hold,1\n"));

        movePointer(plotOf(user), pixelAt(plotOf(user), 4, placeOf(figure.y, "hold")));
        QCOMPARE(plotOf(user).hoverText(), "Incumbent\nt = 4, a = hold\nwith probability 100%");
    }

    /// Against bids that are even on [0, 1], each of them earns 0. Against 1/2, only outbidding
    /// does best.
    void oneOfSeveralBestActionsIsCalledSo() {
        const auto best = [](const std::string& game, const QString& start) {
            return seriesNamed(whyFigure(Why::PayoffByAction, seedScene(game)), start).name;
        };
        const std::string allPay = R"([[player]]
            actions = [0, 1]
            cases = [{ when = "rank = 1", payoff = "1 - a" }, { payoff = "-a" }]
            )";
        QVERIFY(!best(allPay + "seed = 'draw'", "One of several best: ").isEmpty());
        QVERIFY(best(allPay + "seed = 0.5", "Best: ").contains("0.5"));
        QVERIFY(!best(R"([[player]]
            actions = { names = ["shirk", "work"] }
            matrix = [[3, 3], [3, 3]])",
                      "One of several best: ")
                     .isEmpty());
    }

    /// Whatever is drawn without the labels must be just the same with them.
    void labelsLeaveMarkersEdgesAndBarsAlone() {
        const auto changed = [](const Figure& bare, const Figure& labelled) {
            FigureView view;
            view.setFigure(labelled);
            showPlot(view);
            const auto drawn = [&view](const Figure& figure) {
                QImage image(view.size(), QImage::Format_ARGB32);
                image.fill(Qt::transparent);
                QPainter painter(&image);
                paintSeries(painter, figure, view.mapping(), Theme::of(view));
                painter.end();
                return image;
            };
            const QImage before = drawn(bare);
            const QImage after = drawn(labelled);
            int count = before == after ? 1 : 0;
            for (int y = 0; y < before.height(); ++y)
                for (int x = 0; x < before.width(); ++x)
                    if (qAlpha(before.pixel(x, y)) > 200 && before.pixel(x, y) != after.pixel(x, y))
                        ++count;
            return count;
        };
        const Series sure{
            .spreads = {{0.5, {{{0.02, 0.02}, 1}}}}, .breadth = 0.4, .markerSize = 15};
        Figure bare{.series = {sure}};
        Figure labelled = bare;
        labelled.bands = {{.x = {0.3, 0.7}, .y = {0, 0.02}, .label = "any bid under 1"}};
        QCOMPARE(changed(bare, labelled), 0);

        // A series in the background has no percentages.
        const Series bar{.bars = {{0.5, {0, 1}}}, .broadBars = true};
        const Series mixed{
            .spreads = {{0.5, {{{0.2, 0.2}, 0.3}, {{0.9, 0.9}, 0.2}, {{0.2, 0.6}, 0.5}}}},
            .breadth = 0.4,
            .markerSize = 15};
        labelled = bare = {.series = {bar, mixed}};
        bare.series[1].background = true;
        QCOMPARE(changed(bare, labelled), 0);
    }

    void aRoleWithoutATypeIsReadWithoutOne() {
        FigureView view;
        view.setFigure(strategyFigure(seedScene(R"([[player]]
            actions = [0, 1]
            cases = [{ payoff = "a" }]
            seed = 0.5)")));
        showPlot(view);
        movePointer(view, pixelAt(view, placeOf(view.drawn().x, "No type"), 0.5));
        QVERIFY2(view.hoverText().endsWith("\na = 0.5\nwith probability 100%"),
                 qPrintable(view.hoverText()));
    }

    void aListedTypeIsPickedAndExplained() {
        // Against entry, the type with cost 4 earns 0 by expanding and 2 by holding.
        WindowDriver user("entry");
        StrategyPlot& plot = plotOf(user);
        QTest::mouseClick(&plot, Qt::LeftButton, {},
                          pixelAt(plot, 4, placeOf(plot.drawn().y, "hold")));
        const auto& why = user.find<FigureView>("Expected payoff by action");
        QTRY_VERIFY_WITH_TIMEOUT(why.drawn().subtitle.contains("type 4"), 30'000);
        QCOMPARE(seriesNamed(why.drawn(), "Expected payoff").points,
                 (std::vector<QPointF>{{0, 0}, {1, 2}}));
        QCOMPARE(seriesNamed(why.drawn(), "Best").name, "Best: hold");

        user.command("Heat Map of Regret");
        QTRY_VERIFY_WITH_TIMEOUT(plot.drawn().heatMap, 30'000);
        movePointer(plot, pixelAt(plot, 4.5, placeOf(plot.drawn().y, "expand")));
        QVERIFY2(plot.hoverText().endsWith("regret ≈ 2"), qPrintable(plot.hoverText()));
    }

    void aListedTypeIsDraggedToAnotherAction() {
        WindowDriver user("entry");
        user.click("Draw seed");
        StrategyPlot& plot = plotOf(user);
        const Axis actions = plot.drawn().y;
        const Strategy before = user.shown();
        const bool holds = before.at(0.5) == 1;
        dragPointer(plot, pixelAt(plot, 1, placeOf(actions, holds ? "hold" : "expand")),
                    pixelAt(plot, 1, placeOf(actions, holds ? "expand" : "hold")));
        QCOMPARE(user.shown().at(0.5), holds ? 0.0 : 1.0);
        QCOMPARE(user.shown().at(1.5), before.at(1.5));
        QCOMPARE(user.document.history().count(), 1);
    }

    void aMixedStrategyIsADistribution() {
        // Bids are uniform on [0, 1000].
        WindowDriver user("all-pay-known-prize");
        const Figure figure = plotOf(user).figure();
        QVERIFY(figure.subtitle.startsWith("Equilibrium, ε ≈"));
        const Spread bids = seriesNamed(figure, "Equilibrium").spreads.at(0);
        QVERIFY(within(chanceOf(bids, {0, 250}), 0.25, 1e-3) &&
                within(chanceOf(bids, {250, 1000}), 0.75, 1e-3));
    }

    void theAxisFramesTheBulkOfAnUnboundedPrior() {
        const Figure figure = strategyFigure(seedScene(R"toml(
            [[player]]
            types = { exponential = [1] }
            labels = { type = "Value", action = "Bid" }
            payoff = "-(a - t)^2")toml"));
        QVERIFY(figure.x.range.contains(-std::log(0.01)) && figure.x.range.hi < 10);
        QVERIFY(figure.y.range.hi < 12);
        QCOMPARE(figure.x.label, "Value t");
        QCOMPARE(figure.y.label, "Bid a");
    }

    void everyOneOfManyRolesHasItsOwnLook() {
        std::string text;
        for (int role = 1; role <= 32; ++role)
            text += "[[player]]\ntypes = { uniform = [0, " + std::to_string(role) + "] }\n" +
                    R"(cases = [{ when = "rank = 1", payoff = "t - a" }, { payoff = "0" }])" + "\n";
        const Figure figure = strategyFigure(seedScene(text));
        QSet<int> looks;
        for (const Series& series : figure.series)
            looks.insert(100 * static_cast<int>(series.ink) + static_cast<int>(series.marker));
        QCOMPARE(looks.size(), 32);
    }

    void theEquilibriumFollowsASliderAndIsNeverCalledExact() {
        WindowDriver user("first-price-n");
        QVERIFY(within(user.shown().at(0.9), 0.6, 1e-4));
        QVERIFY(!user.session.scene().light());
        QStringList subtitles;
        connect(&user.session, &Session::sceneChanged, this, [&] {
            const Scene& scene = user.session.scene();
            QVERIFY(scene.showsAnswer());
            QCOMPARE(scene.answer->equilibrium, !scene.coarse());
            subtitles << strategyFigure(scene).subtitle;
        });
        user.dragSlider("slider of rho", 0.4);
        user.settle();
        const double rho = user.session.check().parameters[1].value;
        QVERIFY(rho < 0.6 && within(user.shown().at(0.9), 1.8 / (2 + rho), 1e-4));
        disconnect(&user.session, nullptr, this, nullptr);
        QVERIFY(subtitles.last().startsWith("Equilibrium, ε ≈"));
        QVERIFY(subtitles.filter("ε =").isEmpty());
    }

    void samplingChecksManyBidders() {
        WindowDriver user("first-price-n");
        user.click("Monte Carlo");
        user.choose("samples", "10k");
        QTRY_COMPARE_WITH_TIMEOUT(user.session.scene().estimates.size(), 1U, 60'000);
        for (const QPointF& point :
             seriesNamed(plotOf(user).figure(), "Monte Carlo response").points)
            QVERIFY(point.x() < 0.4 || within(point.y(), 2 * point.x() / 3, 0.08));
    }

    void aSweepOverBiddersTakesWholeNumbers() {
        WindowDriver user("first-price-n");
        user.settle();
        user.command("Sweep");
        user.find<QLineEdit>("sweepTo").setText("8");
        runSweep(user, 21);
        const Figure figure = user.find<FigureView>("sweepCurve").figure();
        const Series revenue = seriesNamed(figure, "revenue");
        QCOMPARE(revenue.points.size(), 7U);
        QVERIFY(figure.x.integers);
        for (const QPointF& point : revenue.points)
            QVERIFY(within(point.y(), (point.x() - 1) / (point.x() + 1), 1e-5));
        QVERIFY2(figure.subtitle.startsWith("revenue = (n − 1)/(n + 1)"),
                 qPrintable(figure.subtitle));
        user.click("Copy LaTeX");
        QVERIFY(
            QApplication::clipboard()->text().contains(R"(\text{revenue} = \frac{n - 1}{n + 1})"));
        // A bidder earns 1/(n(n + 1)), which is not recognised, since it is no measure.
        user.choose("sweepQuantity", "Bidder: expected payoff");
        user.click("Copy LaTeX");
        const QString latex = QApplication::clipboard()->text();
        QVERIFY2(latex.contains("\n  4 & 0.05") && !latex.contains("revenue"), qPrintable(latex));
    }

    void aParameterIsShownAsItsGreekLetter() {
        WindowDriver user("first-price-n");
        QVERIFY(user.says("ρ ="));
        QVERIFY(plotOf(user).figure().context.contains("n = 3, ρ = 1"));
        user.command("Sweep");
        user.choose("sweepParameter", "ρ");
        runSweep(user, 7);
        const Figure figure = user.find<FigureView>("sweepFamily").figure();
        QCOMPARE(figure.key.value_or(ColourKey()).label, "Parameter ρ");
        QVERIFY2(figure.subtitle.startsWith("a(t) = 2t/(ρ + 2)"), qPrintable(figure.subtitle));
    }

    void anIterationAndASearchThatDifferAreTwoEquilibria() {
        WindowDriver user("first-price-nine");
        QVERIFY2(user.verdict().startsWith("Equilibrium 1 of 2"), qPrintable(user.verdict()));
        QVERIFY(user.says("Two equilibria were found: best responses settled on the other"));
        user.choose("equilibria", "Equilibrium 2");
        QVERIFY(user.says("best responses settled on this one"));
        QCOMPARE(user.shown(), user.session.scene().steps.back()->profile.strategies[0]);
        user.chooseGame("first-price-n");
        QVERIFY(user.verdict().startsWith("Equilibrium found"));
        QVERIFY(user.says("Best responses settled on this at step 1."));
    }

    void aFormulaLeadsIsCopiedAndBecomesTheSeed() {
        WindowDriver user("all-pay");
        QVERIFY2(user.verdict().startsWith("Equilibrium found: a(t) = t²/2"),
                 qPrintable(user.verdict()));
        QVERIFY(user.find<QLabel>("verdictDetail").text().endsWith("Formula checked, not proved."));
        user.click("LaTeX");
        QVERIFY(QApplication::clipboard()->text().contains("\\frac{t^"));
        user.click("Use the formula as the seed");
        QCOMPARE(std::get<std::string>(user.player().seed), "t^2/2");
    }

    void theKnownAnswerIsPinnedForListedTypes() {
        WindowDriver user("entry");
        user.command("Compare");
        user.click("Pin the known answer");
        QTRY_COMPARE(user.session.scene().references.size(), 2U);
        const Figure figure = plotOf(user).figure();
        QCOMPARE(
            seriesNamed(figure, "Known answer, Incumbent").spreads.at(1).chances.at(0).actions.lo,
            placeOf(figure.y, "hold"));
    }
};

RIPOSTE_SUITE(WiderPlayTest)
#include "wider_play_test.moc"
