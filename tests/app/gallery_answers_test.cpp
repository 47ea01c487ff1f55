#include "app/lettering.h"
#include "app/plot_support.h"
#include "app/window_driver.h"
#include "export/renderer.h"
#include "plot/figures/layout.h"
#include "plot/figures/strategy_figure.h"
#include "plot/views/convergence_plot.h"
#include "plot/views/strategy_plot.h"
#include "support/suite.h"
#include "window/panels/brief_text.h"

#include <riposte/io/format.h>
#include <riposte/io/formula_seed.h>

#include <QClipboard>
#include <QLabel>
#include <QPlainTextEdit>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

/// Every gallery game is played to its answer in the window, once, and all that is shown of that
/// answer is held against the strategies that were certified.
class GalleryAnswersTest : public QObject {
    Q_OBJECT

    static Figure plotted(WindowDriver& user) {
        return user.find<StrategyPlot>("Strategies").figure();
    }

    static QString copied(WindowDriver& user, const QString& format) {
        QApplication::clipboard()->clear();
        user.click(format);
        return QApplication::clipboard()->text();
    }

    /// Positions that fall on no round cutoff.
    static std::vector<double> probes(const Role& role) {
        std::vector<double> positions(20);
        for (std::size_t i = 0; i < positions.size(); ++i)
            positions[i] = role.prior.quantile((static_cast<double>(i) + 0.437) / 20);
        return positions;
    }

    static void checkPlotAndItsData(WindowDriver& user) {
        const Scene& scene = user.session.scene();
        const Figure figure = plotted(user);
        const Layout layout(scene);
        const QByteArray csv = figureCsv(figure);
        for (std::size_t seat = 0; seat < scene.seats(); ++seat) {
            const Strategy& certified = scene.onShow()->profile.strategies[seat];
            const Role& role = scene.role(seat);
            const Series& series = *std::ranges::find(figure.series, strategyId(seat), &Series::id);
            const std::vector<Mixture> mixtures = role.mixtures(certified);
            for (std::size_t type = 0; type < mixtures.size(); ++type) {
                double gap = 0;
                for (const ActionShare& share : mixtures[type].shares())
                    gap += share.probability * layout.y(seat, share.actions.middle());
                for (const ActionShare& share : series.spreads.at(type).chances)
                    gap -= share.probability * share.actions.middle();
                QVERIFY(within(gap, 0, 1e-3 * role.scale.actions));
            }
            if (!mixtures.empty())
                continue;
            for (const double type : probes(role))
                QCOMPARE(series.strategy->at(type), layout.y(seat, certified.at(type)));
            const std::vector<Knot> knots = knotsOf(certified);
            for (const Knot& knot : {knots.front(), knots[knots.size() / 2], knots.back()})
                QVERIFY(csv.contains(QByteArray::fromStdString(
                    ',' + exactNumber(knot.type) + ',' +
                    (role.listedActions.names.empty() ? exactNumber(knot.action)
                                                      : actionText(role, knot.action)))));
        }
    }

    /// The headline's formulas are read back, as a game file's would be.
    static void checkFormulas(WindowDriver& user) {
        const Scene& scene = user.session.scene();
        const Frame& frame = *scene.onShow();
        const QString verdict = user.find<QPlainTextEdit>("verdictInFull").toPlainText();
        for (std::size_t seat = 0; seat < scene.seats(); ++seat) {
            const Role& role = scene.role(seat);
            const QString formula = QString::fromStdString(frame.words.formulas[seat]);
            QVERIFY2(verdict.contains(formula), qPrintable(formula));
            QVERIFY(copied(user, "Text").contains(formula));
            Strategy said;
            if (frame.formulas.found())
                said = compileRoleStrategy(formulaSeed(frame.formulas.strategies[seat]), role,
                                           scene.game->parameters);
            else if (!formula.isEmpty() && !formula.contains(" if "))
                said = compileStrategy(formula.mid(7).toStdString(), role.prior.types());
            else
                continue;
            for (const double type : probes(role))
                QVERIFY(within(said.at(type), frame.profile.strategies[seat].at(type),
                               1e-3 * role.scale.actions));
        }
    }

    static void checkTableAndCopies(WindowDriver& user) {
        const Scene& scene = user.session.scene();
        const Strategies& certified = scene.onShow()->profile.strategies;
        const QAbstractItemModel& table = *user.find<QTableView>("strategy table").model();
        QVERIFY(table.rowCount() > 0);
        for (int row = 0; row < table.rowCount() && scene.role(0).listedTypes.empty(); ++row) {
            const QString types = table.index(row, 0).data().toString();
            const QString action = table.index(row, 1).data().toString();
            if (types.contains(' ') && !types.endsWith(']'))
                continue;
            const double type =
                types.endsWith(']')
                    ? compileNumber(
                          "(" + types.mid(1).chopped(1).replace(',', '+').toStdString() + ")/2", {})
                    : types.toDouble();
            if (!scene.role(0).listedActions.names.empty())
                QCOMPARE(action.toStdString(), actionText(scene.role(0), certified[0].at(type)));
            else
                QVERIFY(within(compileStrategy(action.toStdString(), certified[0].types()).at(type),
                               certified[0].at(type), 1e-3 * scene.role(0).scale.actions));
        }
        QCOMPARE(copied(user, "CSV").toStdString(), strategiesCsv(scene.game->engine, certified));
        const QString latex = copied(user, "LaTeX");
        QVERIFY2(!latex.isEmpty() && latex.count('\n') < 40, qPrintable(latex));
        QVERIFY2(!latex.contains(QRegularExpression(R"(draw|\d\.\d{9})")), qPrintable(latex));
    }

    static void checkVerdict(WindowDriver& user) {
        const Scene& scene = user.session.scene();
        const auto& words =
            dynamic_cast<BriefText&>(*user.find<QLabel>("verdictHeadline").parentWidget());
        const QString shown = words.shownLines().join(' ').replace(QChar::Nbsp, ' ');
        QVERIFY2(shown.contains(epsilonOf(scene.game->engine, scene.onShow()->profile)),
                 qPrintable(shown));
        QVERIFY2(!shown.contains("…") || scene.period == 2, qPrintable(shown));
        const QString whole = user.find<QPlainTextEdit>("verdictInFull").toPlainText();
        QVERIFY2(!whole.contains("not an equilibrium") && !whole.contains("draw"),
                 qPrintable(whole));
        if (!scene.showsAnswer())
            return;
        const Figure small = user.find<ConvergencePlot>("ε and step distance").figure();
        QVERIFY(within(seriesNamed(small, "Equilibrium").points.at(0).y(),
                       scene.answer->profile.epsilon, 1e-11));
    }

    static void checkFigure(WindowDriver& user) {
        const Figure figure = plotted(user);
        QVERIFY(!figure.x.label.contains("Type") && !figure.y.label.contains("Action"));
        auto& plot = user.find<StrategyPlot>("Strategies");
        QCOMPARE(Lettering(figure, plot.size(), Theme::of(plot)).overprinted(), "");
        // A journal's column of 321 × 280 is drawn at three quarters of this size.
        const QSize column(428, 374);
        const Lettering lettering(figure, column, Theme::paper());
        QVERIFY(lettering.words().size() > 5);
        QCOMPARE(lettering.overprinted(), "");
        const QRectF area = Canvas().layOut(column, figure, Theme::paper()).mapping.area;
        QCOMPARE_GT(area.width() * area.height() / (column.width() * column.height()), 0.5);
    }

    /// A dot that lies far from the line it checks must at least have a bar that reaches it.
    static void checkSampling(WindowDriver& user) {
        const Scene& scene = user.session.scene();
        const Frame& frame = *scene.onShow();
        const Estimates estimates = checkOf(scene.game->engine, frame, {.samples = 10'000});
        for (std::size_t seat = 0; seat < scene.seats(); ++seat) {
            const Strategy& line =
                frame.equilibrium ? frame.profile.strategies[seat] : frame.responses[seat].strategy;
            const double far = 0.15 * scene.role(seat).scale.actions;
            const Role& role = scene.role(seat);
            const std::vector<Mixture> mixtures = role.mixtures(line);
            for (const CheckedEstimate& each : estimates[seat])
                for (const Mixture& mixture : mixtures)
                    if (mixture.type == role.typeAt(each.type) &&
                        mixture.actions.at(0.9) - mixture.actions.at(0.1) > far)
                        QVERIFY2(each.indifferent && !each.parts.empty(),
                                 qPrintable(QString("type %1 mixes").arg(mixture.type)));
            for (const CheckedEstimate& each : estimates[seat])
                QVERIFY2(each.indifferent || std::abs(each.action - line.at(each.type)) <= far ||
                             (each.low <= line.at(each.type) && line.at(each.type) <= each.high),
                         qPrintable(QString("type %1: %2").arg(each.type).arg(each.action)));
        }
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void oneAnswerIsShownPlainly_data() {
        QTest::addColumn<bool>("unused");
        for (const GalleryGame& game : gallery())
            QTest::newRow(game.name.c_str()) << true;
    }

    void oneAnswerIsShownPlainly() {
        WindowDriver user(QTest::currentDataTag());
        if (!user.session.scene().onShow()->equilibrium) {
            checkSampling(user);
            checkFigure(user);
            user.session.showEquilibrium(0);
        }
        QVERIFY(user.session.scene().onShow()->equilibrium);
        checkFigure(user);
        user.click("Details");
        for (const auto check :
             {checkVerdict, checkPlotAndItsData, checkFormulas, checkTableAndCopies, checkSampling})
            check(user);
    }
};

RIPOSTE_SUITE(GalleryAnswersTest)
#include "gallery_answers_test.moc"
