#include "support/suite.h"

#include <riposte/model/scale.h>

#include <QTest>

using namespace riposte;

class ModelTest : public QObject {
    Q_OBJECT

private slots:
    void aLineThatBarelyPassesABoundEndsOnIt() {
        const Strategy kept = clamped(Strategy::linear({0, 20}, 5, -2e-11), {0, infinity});
        QCOMPARE(kept.pieces.size(), 1U);
        QVERIFY(kept.at(0) == 0);
    }

    void weightsAreSummedWithoutOverflowOrDrift() {
        QCOMPARE(Prior({0, 1, 2}, {1e308, 1e308}).masses()[1], 0.5);
        std::vector<double> edges(100'001);
        for (std::size_t i = 0; i < edges.size(); ++i)
            edges[i] = static_cast<double>(i);
        const Prior even(edges, std::vector<double>(100'000, 0.1));
        QVERIFY(std::abs(even.cdf(30'000) - 0.3) < 2e-16);
    }

    void quantilesSkipEmptyBins() {
        const Prior prior({0, 1, 2, 3, 5}, {0, 3, 0, 1});
        QCOMPARE(prior.quantile(0), 1.0);
        QCOMPARE(prior.quantile(0.75), 2.0);
        QCOMPARE(prior.quantile(0.875), 4.0);
        QCOMPARE(prior.cdf(2.5), 0.75);
        QCOMPARE(prior.support(), (Interval{1, 5}));
    }

    void impossiblePriorsAreRefused() {
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, Prior({0, 0}, {1}));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, Prior({0, 1, 2}, {2, -1}));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, Prior({0, 1}, {0}));
    }

    void aPieceOwnsItsUpperEnd() {
        const std::vector<Knot> knots{{0, 0}, {1, 1}, {1, 5}, {2, 5}};
        const Strategy strategy = Strategy::through(knots);
        QCOMPARE(strategy.at(1), 1.0);
        QCOMPARE(strategy.at(1.001), 5.0);
        QCOMPARE(knotsOf(strategy), knots);
    }

    void clampingAddsFlatPieces() {
        const Strategy expected{{{0, 0.25, 0, 0.5}, {0.25, 0.5, -1, 0.75}, {0.5, 1, 0, 0.25}}};
        QCOMPARE(clamped(Strategy::linear({0, 1}, -1, 0.75), {0.25, 0.5}), expected);
    }

    void simplifyingKeepsKinksAndJumps() {
        const std::vector<Knot> knots{{0, 0}, {1, 1}, {2, 2}, {3, 2}, {3, 4}, {4, 4}, {5, 4}};
        const Strategy expected{{{0, 2, 1, 0}, {2, 3, 0, 2}, {3, 5, 0, 4}}};
        QCOMPARE(simplified(Strategy::through(knots), 1e-12), expected);
    }

    void evenRegionsOfATableAreClosed() {
        const Payoff payoff = Payoff::fromTable(1, {1, 2}, {{.phi = 1}, {.phi = 2}, {.phi = 3}});
        QCOMPARE(payoff.at({.action = 0.5, .otherAction = 0.25}), 1.0);
        QCOMPARE(payoff.at({.action = 0.5, .otherAction = 0.5}), 2.0);
        QCOMPARE(payoff.at({.action = 1.5, .otherAction = 0.5}), 2.0);
        QCOMPARE(payoff.at({.action = 1.5, .otherAction = 0.75}), 3.0);
    }

    void scalesFollowUnitsAndIgnoreShifts() {
        const Payoff auction = Payoff::fromTable(-1, {0}, {{}, {.theta = 1, .rho = -1}});
        const auto on = [&](double lo, double hi) {
            return scaleOf({{{"", Prior::uniform(lo, hi), {0, 1e12}, auction}}}, 0);
        };
        QCOMPARE(on(0, 1e6).actions, 1e6);
        QCOMPARE(on(0, 1e6).payoffs, 1e6);
        QCOMPARE(on(1000, 1001).actions, 1.0);
        QCOMPARE(on(1000, 1001).payoffs, 1.0);
    }
};

RIPOSTE_SUITE(ModelTest)
#include "model_test.moc"
