#include "app/plot_support.h"
#include "support/suite.h"

#include "sweep/sweep_figures.h"
#include "sweep/sweep_view.h"

#include <riposte/io/game_file.h>

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSignalSpy>
#include <QSpinBox>
#include <QTemporaryDir>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class SweepViewTest : public QObject {
    Q_OBJECT

    /// Second price with a reserve r earns 1/3 + r² − 4r³/3.
    static GameSpec reserveGame() {
        GameSpec spec = openGame("second-price-reserve");
        spec.parameters = {{"r", "0.2", "0", "1"}, {"top", "1"}};
        spec.players.at(0).types = UniformSpec{"0", "top"};
        spec.measures.resize(1);
        return spec;
    }

    struct Host {
        Host() {
            connect(&view, &SweepView::pointChosen,
                    [this](const QString& name, const SweepRow& row) {
                        loaded << QString("%1 = %2").arg(name).arg(row.value);
                    });
            view.setSpec(reserveGame());
            showPlot(view, {900, 500});
        }
        bool run(int points) {
            QSignalSpy finished(&view, &SweepView::finished);
            view.findChild<QSpinBox*>("sweepPoints")->setValue(points);
            view.findChild<QPushButton*>("sweepRun")->click();
            return finished.wait(60'000);
        }
        [[nodiscard]] QString notice() const {
            return view.findChild<QLabel*>("sweepNotice")->text();
        }
        SweepView view;
        FigureView& curve = *view.findChild<FigureView*>("sweepCurve");
        QStringList loaded;
    };

private slots:
    void findsTheBestReserve() {
        Host host;
        QVERIFY(host.run(5));
        const Series revenue = seriesNamed(host.curve.figure(), "revenue");
        QCOMPARE(revenue.points.size(), 5U);
        for (const QPointF& point : revenue.points)
            QVERIFY(
                within(point.y(), 1.0 / 3 + point.x() * point.x() * (1 - 4 * point.x() / 3), 1e-6));
        QCOMPARE(seriesNamed(host.curve.figure(), "Highest").name, "Highest: 5/12 at r = 0.5");
        host.view.findChild<QComboBox*>("sweepGoal")->setCurrentIndex(1);
        QCOMPARE(seriesNamed(host.curve.figure(), "Lowest").points.at(0).x(), 1.0);
        // Revenue, the payoff, ε and the strategies.
        QCOMPARE(host.view.figures().size(), 4U);
        QCOMPARE(host.view.figures().back().figure.series.size(), 5U);

        const QTemporaryDir folder;
        host.view.saveTable(folder.filePath("table.csv"));
        const QStringList lines =
            QString::fromStdString(readFile(folder.filePath("table.csv").toStdString()))
                .split('\n');
        QVERIFY(lines.at(0).startsWith("r,") && lines[0].contains("revenue"));
        QVERIFY(lines.at(3).startsWith("0.5,converged,") && lines[3].contains("0.41666"));
    }

    void aClickOrAKeyLoadsAPoint() {
        Host host;
        QVERIFY(host.run(5));
        QTest::mouseClick(&host.curve, Qt::LeftButton, {}, pixelAt(host.curve, 0.52, 0.4));
        QTest::keyClick(&host.curve, Qt::Key_Right);
        QCOMPARE(host.loaded, QStringList({"r = 0.5", "r = 0.75"}));
    }

    void resultsGoOutOfDateWithTheGame() {
        Host host;
        QVERIFY(host.run(3));
        GameSpec spec = reserveGame();
        spec.parameters[0].value = "0.9";
        host.view.setSpec(spec);
        QVERIFY(host.notice().startsWith("Solved 3 of 3"));
        spec.parameters[1].value = "2";
        host.view.setSpec(spec);
        QVERIFY(host.notice().startsWith("Out of date"));
        QVERIFY(host.view.figures().front().figure.subtitle.startsWith("Out of date"));
        QTest::keyClick(&host.curve, Qt::Key_Right);
        QVERIFY(host.loaded.isEmpty());
        host.view.setSpec(reserveGame());
        QVERIFY(host.notice().startsWith("Solved"));
    }

    void cancellingStopsEarly() {
        Host host;
        QSignalSpy finished(&host.view, &SweepView::finished);
        host.view.findChild<QSpinBox*>("sweepPoints")->setValue(10'000);
        auto* button = host.view.findChild<QPushButton*>("sweepRun");
        button->click();
        QCOMPARE(button->text(), "Cancel");
        button->click();
        QVERIFY(finished.wait(60'000));
        QVERIFY(host.notice().startsWith("Stopped early"));
        QCOMPARE(button->text(), "Run");
    }

    void badRangesAndInvalidGamesAreNamed() {
        Host host;
        host.view.findChild<QComboBox*>("sweepParameter")->setCurrentText("top");
        auto* from = host.view.findChild<QLineEdit*>("sweepFrom");
        from->setText("1 +");
        host.view.run();
        QVERIFY(host.notice().startsWith("First value: "));
        from->setText("-3/2");
        QVERIFY(host.run(2));
        QVERIFY2(host.notice().contains("invalid at 1 of them, such as top = −1.5"),
                 qPrintable(host.notice()));
        host.view.setSpec(openGame("first-price"));
        QVERIFY(!host.view.findChild<QPushButton*>("sweepRun")->isEnabled());
    }

    void aRangeAsNarrowAsRoundingIsSolvedOnceAtEachValue() {
        Host host;
        host.view.findChild<QLineEdit*>("sweepFrom")->setText("0.5");
        host.view.findChild<QLineEdit*>("sweepTo")->setText("0.5000000000000001");
        QVERIFY(host.run(9));
        QVERIFY2(host.notice().startsWith("Solved 2 of 2"), qPrintable(host.notice()));
    }

    void aPointThatMissedIsFlaggedAndNeverBest() {
        SweepResults results(std::make_shared<GameSpec>(reserveGame()), {"r"},
                             std::array{0.0, 1.0, 2.0});
        for (SweepRow& row : results.rows) {
            results.describe(row.value, prepare(reserveGame()).engine);
            row = {.value = row.value,
                   .outcome = row.value == 2 ? Outcome::Limit : Outcome::Converged,
                   .target = 1e-6,
                   .profile = {{Strategy::linear({0, 1}, 1, 0)}, 0, 0, {0.25}},
                   .measures = {10 * row.value}};
        }
        const Figure figure = quantityFigure(results, results.quantities().at(0), Goal::Highest);
        QCOMPARE(seriesNamed(figure, "Missed").points, std::vector{QPointF(2, 20)});
        QCOMPARE(seriesNamed(figure, "Highest").points, std::vector{QPointF(1, 10)});
        QCOMPARE(seriesNamed(familyFigure(results), "r = 2 (missed").stroke, Stroke::Dotted);
        // The payoff is level, so no value is best for it.
        QVERIFY(results.trend(results.quantities().at(1)).level);
    }
};

RIPOSTE_SUITE(SweepViewTest)
#include "sweep_view_test.moc"
