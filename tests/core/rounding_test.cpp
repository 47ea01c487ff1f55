#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/model/scale.h>
#include <riposte/response/profile.h>

using namespace riposte;
namespace paper = riposte::test::paper;

class RoundingTest : public QObject {
    Q_OBJECT

private slots:
    void scalesIgnoreAShiftOfOriginUnderProducts() {
        // x·(3 − x − x′ − s), where x = a − 1000 and s = t − 1000.
        const Payoff moved{{{{}, {1000, 4003, 0, 1000, -3'003'000}}},
                           {.ta = -1, .aa = -1, .ab = -1}};
        const Game game = paper::oneRole(moved, {1000, infinity}, Prior::uniform(1000, 1001));
        RIPOSTE_NEAR(scaleOf(game, 0).actions, scaleOf(paper::cournot(3), 0).actions, 1e-9);
        RIPOSTE_NEAR(scaleOf(game, 0).payoffs, scaleOf(paper::cournot(3), 0).payoffs, 1e-9);
    }

    void aLargeConstantHidesNoRegret() {
        // 1e6 − (a − 1/2)².
        const Game game = paper::oneRole({{{{}, {.rho = 1, .phi = 1e6 - 0.25}}}, {.aa = -1}});
        RIPOSTE_NEAR(evaluate(game, {paper::line(0, 0.51)}).epsilon, 1e-4, 1e-9);
    }

    void actionsThatHaveRunOffAreNoEquilibrium() {
        // 2·a·a′ − a²/2, less 1 for the lower action, is best at a = 2a′ however large that is.
        Payoff doubling = Payoff::fromTable(-1, {0}, {{.phi = -1}, {}});
        doubling.shared = {.aa = -0.5, .ab = 2};
        RIPOSTE_NEAR(evaluate(paper::oneRole(doubling), {paper::line(0, 3e14)}).epsilon, 4.5e28,
                     1e15);
        // The prize is for leading by 1 to 1.5, which is less than the rounding of 3e14.
        const Payoff margin = Payoff::fromTable(-1, {1, 1.5}, {{}, {.theta = 1}, {}});
        QVERIFY_THROWS_EXCEPTION(std::range_error,
                                 evaluate(paper::oneRole(margin), {paper::line(0, 3e14)}));
    }

    void passingABoundByAnUlpMakesNoAtom() {
        const Game game = paper::firstPrice({}, {0, 1});
        const Strategy bids = paper::line(-1e-6, 1e-6 - 2e-16);
        // Any positive bid beats an atom at 0, so no type loses more than its bid.
        const ExpectedPayoff payoff(game, 0, paper::line(0, 0));
        RIPOSTE_NEAR(payoff.regret(bids).worst, 1e-6, 1e-12);
        QCOMPARE(clamped(paper::line(-1e-10, 1 + 2e-16), {0, 1}).pieces.size(), 1U);
    }

    void crossingAJumpAtTheEdgeOfAGapLeavesNoSliver() {
        // Every type of positive density bids above the other's atom, and overpays by at most 1e-5.
        const Game game = paper::firstPrice(Prior({0, 0.7, 1}, {0, 1}));
        const ExpectedPayoff payoff(game, 0, paper::line(0, 0.3));
        for (const double ulps : {-2e-16, 0.0, 2e-16})
            RIPOSTE_NEAR(payoff.regret(paper::line(1e-5, 0.3 - 0.7e-5 + ulps)).worst, 3e-6, 1e-12);
    }

    void anActionFitsBetweenTheClosestAtoms() {
        // A win pays t and a tie costs 1.
        const Payoff payoff = Payoff::fromTable(-1, {0, 0}, {{}, {.phi = -1}, {.theta = 1}});
        const Game game = paper::oneRole(payoff, {0, 1});
        const double upper = 0.5 + 1.5 * scaleOf(game, 0).actionRounding;
        const ExpectedPayoff expected(game, 0, Strategy{{{0, 0.5, 0, 0.5}, {0.5, 1, 0, upper}}});
        QCOMPARE(expected.at(1, (0.5 + upper) / 2), 0.5);
        QCOMPARE(expected.at(1, upper), 0.0);
    }

    void aZigzagHasTheRegretOfItsClosedForm() {
        // Each piece runs through all 500 breakpoints of a bid that is uniform on [0, 1].
        // EU = (t − a)·a, so the worst regret is type 0's at a = 1 and the mean is 1/12 + 1/12.
        const Strategy uniform = paper::interpolated(500, [](double t) { return t; });
        double action = 0;
        const Strategy zigzag =
            paper::interpolated(1000, [&](double) { return action = 1 - action; });
        const Regret regret = ExpectedPayoff(paper::firstPrice(), 0, uniform).regret(zigzag);
        RIPOSTE_NEAR(regret.worst, 1, 1e-12);
        RIPOSTE_NEAR(regret.payoff, -1.0 / 12, 1e-12);
        RIPOSTE_NEAR(regret.exAnte, 1.0 / 6, 1e-12);

        // Between 0 and t, the regret peaks at t²/4 at each knot, so the last is the worst.
        action = 1;
        const Strategy zagzig = paper::interpolated(1000, [&](double t) {
            action = 1 - action;
            return action * t;
        });
        RIPOSTE_NEAR(ExpectedPayoff(paper::firstPrice(), 0, uniform).regret(zagzig).worst, 0.25,
                     1e-12);
    }
};

RIPOSTE_SUITE(RoundingTest)
#include "rounding_test.moc"
