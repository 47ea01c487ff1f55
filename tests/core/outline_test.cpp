#include "support/suite.h"

#include <riposte/analysis/outline.h>

#include <QTest>

using namespace riposte;

class OutlineTest : public QObject {
    Q_OBJECT

private slots:
    void actionsAreThoseOfTheTypesAsked() {
        const Strategy strategy{{{0, 1, 2, 0}, {1, 3, -1, 10}}};
        QCOMPARE(actionsOver(strategy, {0.25, 1}), (Interval{0.5, 2}));
        QCOMPARE(actionsOver(strategy, {0.5, 2}), (Interval{1, 9}));
        QVERIFY(actionsOver(strategy, {4, 5}).width() < 0);
    }

    void aPartIsSplicedIn() {
        const Strategy strategy =
            spliced(Strategy::linear({0, 3}, 1, 0), Strategy::linear({1, 2}, 0, 7));
        QCOMPARE(strategy.types(), (Interval{0, 3}));
        QCOMPARE(strategy.at(1), 1.0);
        QCOMPARE(strategy.at(2), 7.0);
        QCOMPARE(strategy.at(2.5), 2.5);
    }

    void aHistogramHoldsTheAtomsAndTheDensity() {
        // Half the time just above 0, and otherwise with F(a) = 1/(2 − a) on [0, 1].
        constexpr int pieces = 1000;
        std::vector<Knot> knots{{0, 0}, {0.25, 0}, {0.25, 1e-9}};
        for (int i = 0; i <= pieces; ++i) {
            const double draw = 0.5 + 0.5 * i / pieces;
            knots.push_back({draw, std::max(1e-9, 2 - 1 / draw)});
        }
        const std::vector<ActionShare> shares =
            histogramOf({.actions = Strategy::through(knots)}, 1e-3, 4);
        QCOMPARE(shares.size(), 5U);
        QCOMPARE(shares[0].actions, (Interval{0, 0}));
        QCOMPARE(shares[0].probability, 0.5);
        for (const ActionShare& bin : std::span(shares).subspan(1))
            QVERIFY(std::abs(bin.probability -
                             (1 / (2 - bin.actions.hi) - 1 / (2 - bin.actions.lo))) < 1e-6);
    }

    void aGapInTheSupportStaysEmpty() {
        const Mixture mixture{.actions = {{{0, 0.5, 2, 0}, {0.5, 1, 2, 2}}}};
        const std::vector<ActionShare> shares = histogramOf(mixture, 1e-4, 4);
        QCOMPARE(shares.size(), 2U);
        QCOMPARE(shares[0].actions, (Interval{0, 1}));
        QCOMPARE(shares[1].actions, (Interval{3, 4}));
    }
};

RIPOSTE_SUITE(OutlineTest)
#include "outline_test.moc"
