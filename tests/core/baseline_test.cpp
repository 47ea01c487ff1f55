#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>
#include <riposte/model/scale.h>

using namespace riposte;
namespace paper = riposte::test::paper;

/// Terms that no own action changes move the payoffs, and nothing else.
class BaselineTest : public QObject {
    Q_OBJECT

    static Payoff plus(Payoff payoff, double LinearTerms::*term, double amount) {
        for (Case& each : payoff.cases)
            each.terms.*term += amount;
        return payoff;
    }

    /// −(a − t)².
    static Payoff guessing() { return {{{}}, {.tt = -1, .ta = 2, .aa = -1}}; }

    static void requireSameRegret(const Payoff& plain, const Payoff& padded, const Strategy& played,
                                  double regret) {
        const Game game = paper::oneRole(padded, {0, infinity});
        RIPOSTE_NEAR(evaluate(game, {played}).epsilon, regret, 1e-13);
        QCOMPARE(scaleOf(game, 0).payoffs,
                 scaleOf(paper::oneRole(plain, {0, infinity}), 0).payoffs);
        QCOMPARE_LT(defaultTolerance(game), regret);
    }

private slots:
    void noLinearTermHidesRegret() {
        const Payoff auction = paper::firstPrice().players[0].payoff;
        for (const auto term : {&LinearTerms::phi, &LinearTerms::theta, &LinearTerms::thetaOther,
                                &LinearTerms::rhoOther})
            for (const double sign : {-1, 1}) {
                for (const double size : {1e9, 1e30})
                    requireSameRegret(guessing(), plus(guessing(), term, sign * size),
                                      paper::line(1, 0.002), 4e-6);
                // Against bids m·t the top type loses (m − 1/2)²/m.
                requireSameRegret(auction, plus(auction, term, sign * 1e9), paper::line(0.501, 0),
                                  1e-6 / 0.501);
            }
    }

    void noProductHidesRegret() {
        for (const auto term : {&QuadraticTerms::tt, &QuadraticTerms::tu, &QuadraticTerms::tb,
                                &QuadraticTerms::uu, &QuadraticTerms::ub, &QuadraticTerms::bb}) {
            Payoff padded = guessing();
            padded.shared.*term += 1e12;
            requireSameRegret(guessing(), padded, paper::line(1, 0.002), 4e-6);
        }
    }

    void aPrizeThatOnlyTheOtherDecidesHidesNoRegret() {
        Payoff padded = guessing();
        padded.cases.insert(padded.cases.begin(),
                            {{{0, 1, -0.502, Relation::Less}}, {.phi = 1e12}});
        requireSameRegret(guessing(), padded, paper::line(1, 0.002), 4e-6);
        const Profile profile = evaluate(paper::oneRole(padded), {paper::line(1, 0.002)});
        RIPOSTE_NEAR(profile.expectedPayoffs[0], 5e11, 1e-3);
    }

    void anOutsideOptionFarBelowHidesNoRegret() {
        Payoff padded = plus(guessing(), &LinearTerms::phi, 1e9);
        padded.cases.insert(padded.cases.begin(), {{{1, 0, -2, Relation::Greater}}, {}});
        requireSameRegret(guessing(), padded, paper::line(1, 0.002), 4e-6);
    }

    void thePayoffsKeepTheirBaseline() {
        Payoff padded = plus(plus(guessing(), &LinearTerms::theta, 6), &LinearTerms::phi, 1e9);
        padded.shared.tb = 4;
        const ExpectedPayoff payoff(paper::oneRole(padded), 0, paper::line(1, 0));
        RIPOSTE_NEAR(payoff.at(1, 0), 1e9 + 7, 1e-6);
        RIPOSTE_NEAR(payoff.best(1), 1e9 + 8, 1e-6);
        RIPOSTE_NEAR(payoff.regret(paper::line(1, 0)).payoff, 1e9 + 4, 1e-6);
    }

    void aConstantThatSwallowsThePrizeIsRefused() {
        const Payoff contest = Payoff::fromTable(-1, {0}, {{.rho = -1}, {.rho = -1, .phi = 1}});
        const Game game = paper::oneRole(plus(contest, &LinearTerms::phi, 1e20), {0, 1});
        QVERIFY_THROWS_EXCEPTION(std::range_error, evaluate(game, {paper::line(0, 0)}));
    }

    void theSearchIsAsAccurateWithABaseline() {
        Game game = paper::allPay();
        game.players[0].payoff = plus(game.players[0].payoff, &LinearTerms::theta, 1e6);
        const Solution solution = solve(game, {paper::line(1, 0)});
        QCOMPARE_LE(solution.best.profile.epsilon, 1e-6);
        QCOMPARE_LT(paper::gapFrom(solution.best.profile.strategies[0],
                                   [](double t) { return t * t / 2; }, {0, 1}),
                    1e-3);
    }
};

RIPOSTE_SUITE(BaselineTest)
#include "baseline_test.moc"
