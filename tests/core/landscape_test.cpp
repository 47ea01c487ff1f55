#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/landscape.h>

using namespace riposte;
namespace paper = riposte::test::paper;

class LandscapeTest : public QObject {
    Q_OBJECT

private slots:
    void aSliceFollowsTheClosedForm() {
        const Landscape landscape(paper::firstPrice(), {paper::line(1)}, 0);
        const Interval range = landscape.actionRange();
        QVERIFY(range.lo < 0 && range.hi > 1 && range.width() < 1.5);
        const PayoffSlice slice = landscape.slice(0.8, range);
        QCOMPARE(slice.curve.runs.size(), 1U);
        QVERIFY(slice.curve.closed.empty() && slice.curve.runs[0].size() >= 400);
        for (const auto [action, payoff] : slice.curve.runs[0])
            RIPOSTE_NEAR(payoff, (0.8 - action) * std::clamp(action, 0.0, 1.0), 1e-10);
        RIPOSTE_NEAR(slice.best->x, 0.4, 1e-14);
        RIPOSTE_NEAR(slice.best->y, 0.16, 1e-14);
        RIPOSTE_NEAR(slice.current.y, 0, 1e-14);
        QVERIFY(!slice.approachedFrom);
    }

    void anAtomIsAJumpWithItsOwnValue() {
        const Landscape landscape(paper::firstPrice(), {paper::line(0, 0.25)}, 0);
        const PayoffSlice slice = landscape.slice(0.75, {0, 1});
        QCOMPARE(slice.curve.runs.size(), 2U);
        RIPOSTE_NEAR(slice.curve.runs[0].back().y, 0, 1e-10);
        RIPOSTE_NEAR(slice.curve.runs[1].front().y, 0.5, 1e-10);
        QCOMPARE(slice.curve.closed, (std::vector<CurvePoint>{{0.25, 0.25}}));
        QCOMPARE(*slice.best, (CurvePoint{0.25, 0.5}));
        QCOMPARE(slice.approachedFrom, Side::Above);
    }

    void curvesByTypeJumpAtAReserveAndSkipGaps() {
        const Landscape reserve(paper::firstPriceWithReserve(0.3), {paper::line(0.5)}, 0);
        const Curve payoffs = reserve.payoffByType();
        QCOMPARE(payoffs.runs.size(), 2U);
        RIPOSTE_NEAR(payoffs.runs[1].front().x, 0.6, 1e-12);
        for (const auto [type, payoff] : payoffs.runs[1])
            RIPOSTE_NEAR(payoff, type * type / 2, 1e-8);

        const Game gapped = paper::firstPrice(Prior({0, 0.25, 0.5, 1}, {1, 0, 1}));
        const Curve regrets = Landscape(gapped, {paper::line(1)}, 0).regretByType();
        QCOMPARE(regrets.runs.size(), 2U);
        QCOMPARE(regrets.runs[0].back().x, 0.25);
        QCOMPARE(regrets.runs[1].front().x, 0.5);
    }

    void regretIsTheLossAgainstTheBestAction() {
        const Landscape landscape(paper::firstPrice(), {paper::line(1)}, 0);
        const Curve regrets = landscape.regretByType();
        for (const auto [type, regret] : regrets.runs.at(0))
            RIPOSTE_NEAR(regret, type * type / 4, 1e-8);
        const RegretGrid grid = landscape.regretGrid({0, 1}, 5, 2);
        RIPOSTE_NEAR(grid.at(2, 0), 0, 1e-15);
        RIPOSTE_NEAR(grid.at(2, 1), 0.25, 1e-15);
        RIPOSTE_NEAR(grid.highest, 0.7 * 0.7, 1e-15);
    }

    void manyPiecesMakeFewPoints() {
        const Strategy bids = paper::interpolated(20'000, [](double t) { return t * t / 2; });
        const Landscape landscape(paper::allPay(), {bids}, 0);
        QVERIFY(landscape.slice(0.5, landscape.actionRange(), 100).curve.runs.at(0).size() < 400);
        QVERIFY(landscape.regretByType(100).runs.at(0).size() < 400);
    }

    void anUnboundedPayoffHasNoBestAndNoRegret() {
        const Landscape landscape(paper::oneRole(paper::contest({.rho = 1}, {.rho = 1})),
                                  {paper::line(0)}, 0);
        QVERIFY(landscape.actionRange().width() > 0);
        QVERIFY(!landscape.slice(0.5, landscape.actionRange()).best);
        QVERIFY(landscape.regretByType().runs.empty());
        QVERIFY(std::isnan(landscape.regretGrid({0, 1}, 2, 2).at(1, 1)));
    }
};

RIPOSTE_SUITE(LandscapeTest)
#include "landscape_test.moc"
