#include "core/game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/dynamics/solve.h>

#include <QTest>

#include <numeric>

using namespace riposte;

class NumericalSolveTest : public QObject {
    Q_OBJECT

    /// An action for each position.
    using ClosedForms = std::vector<std::function<double(double)>>;

    static std::string role(int count, const std::string& types, const std::string& payoff,
                            const std::string& actions = "[0, inf]") {
        return "[[player]]\ncount = " + std::to_string(count) + "\nactions = " + actions + "\n" +
               (types.empty() ? "" : "types = " + types + "\n") + payoff + "\n";
    }

    static std::string cases(const std::string& when, const std::string& then,
                             const std::string& otherwise = "0") {
        return "cases = [{ when = \"" + when + "\", payoff = \"" + then + "\" }, { payoff = \"" +
               otherwise + "\" }]";
    }

    static Solution solved(const PreparedGame& game, bool all = false) {
        return solve(game.engine, game.seeds, {.timeLimit = infinity, .all = all});
    }

    /// From the 1st to the 99th percentile, or from `lowest` where the types below may do anything.
    static void compare(const std::string& text, const ClosedForms& answers,
                        double tolerance = 1e-4, double lowest = 0.01) {
        const PreparedGame game = prepare(parseGame(text));
        const Solution solution = solved(game);
        QCOMPARE(game.engine.accuracy(), Accuracy::Numerical);
        QCOMPARE(solution.outcome, Outcome::Converged);
        for (std::size_t seat = 0; seat < answers.size(); ++seat)
            for (int k = 0; k <= 97; ++k) {
                const double position =
                    game.engine.role(seat).prior.quantile(std::lerp(lowest, 0.99, k / 97.0));
                RIPOSTE_NEAR(solution.best.profile.strategies[seat].at(position),
                             answers[seat](position), tolerance);
            }
    }

    /// Where the action changes, in order.
    static std::vector<double> cutoffsOf(const Strategy& strategy) {
        std::vector<double> cutoffs;
        for (std::size_t k = 1; k < strategy.pieces.size(); ++k)
            if (jumps(strategy.pieces[k - 1], strategy.pieces[k]))
                cutoffs.push_back(strategy.pieces[k].from);
        return cutoffs;
    }

    const std::string unit_ = "{ uniform = [0, 1] }";
    /// Takes a game out of the exact class.
    const std::string noClosedForm_ = "[measures]\nm = \"exp(a)\"\n";
    const std::string firstPrice_ = cases("rank = 1", "t - a");
    const std::string allPay_ = cases("rank = 1", "t - a", "-a");

private slots:
    void lowTypesAreRightAmongAThousandBidders() {
        compare(role(1000, unit_, firstPrice_), {[](double t) { return 0.999 * t; }}, 1e-6);
    }

    // Risk aversion ρ among n bids as risk neutrality does against (n − 1)/ρ rivals.
    void riskAverseBiddersMeetAReserve() {
        compare(role(5, unit_, cases("rank = 1 and a >= 0.4", "(t - a)^0.5")),
                {[](double t) { return t - (t - 0.4 * std::pow(0.4 / t, 8)) / 9; }}, 1e-6, 0.401);
    }

    // The price of a step falls most on high types, and yet they bid more.
    void aReturnOnInvestmentRisesWithTheValue() {
        compare(role(2, unit_, cases("rank = 1 and a >= 0.05", "(t - a)/a"), "[0, 1]"),
                {[](double t) { return t / (1 + std::log(20 * t)); }}, 1e-4, 0.051);
    }

    // In a lottery of three, efforts are S − S²/v, and they add up to S = 2/Σ(1/v).
    void errorsCoverAPlayerWhoIsBarelyIn() {
        std::string text;
        for (const std::string prize : {"0.45", "1", "0.8"})
            text += role(1, "", "payoff = \"" + prize + "*a/(a + sum(a')) - a\"");
        const Candidate found = solved(prepare(parseGame(text + "[measures]\nfirst = \"a\""))).best;
        const double sum = 2 / (1 / 0.45 + 1 + 1 / 0.8);
        RIPOSTE_NEAR(found.measures.at(0), sum - sum * sum / 0.45, found.measureErrors.at(0));
        RIPOSTE_NEAR(found.measureErrors.at(0), 0, 1e-5);
    }

    // The buyers know nothing of the state, and compete away the mean surplus of buying either car.
    void buyersOfLemonsBidTheMeanValue() {
        compare("[state]\nq = { values = [0, 1], weights = [0.3, 0.7] }\n" +
                    role(2, "", cases("rank = 1 and a >= 4000 + 2000q", "4500 + 2500q - a"),
                         "[0, 8000]"),
                {[](double) { return 6250; }}, 0.02);
    }

    // With exponential costs the markup is the mean gap to the next cost, whatever the own.
    void aTenderIsMarchedFromAnUnboundedTail() {
        compare(role(3, "{ exponential = [1] }", cases("rank = 3", "a - t")),
                {[](double t) { return t + 0.5; }});
    }

    // b = t + F/((n − 2)·f).
    void aThirdPriceDependsOnRivalsFurtherDown() {
        compare(role(5, "{ beta = [2, 1] }", cases("rank = 1", "t - kth(a', 2)")),
                {[](double t) { return t + t / 6; }});
    }

    // Under the cap b = 2t³/3. Type c pools if its third of the lottery above c is worth the cap:
    // c·(1 + c + c²)/3 − 0.3 = c³/3.
    void typesPoolAtACap() {
        const double c = (std::sqrt(1 + 4 * 0.9) - 1) / 2;
        compare(role(3, unit_, allPay_, "[0, 0.3]"),
                {[c](double t) { return t <= c ? 2 * t * t * t / 3 : 0.3; }});
    }

    // The chance of winning with b is (b/β)²·b, where β is the slope.
    void aSecretReserveIsAState() {
        compare("[state]\nv = " + unit_ + "\n" +
                    role(3, unit_, cases("rank = 1 and a > v", "t - a")),
                {[](double t) { return 0.75 * t; }});
    }

    // Griesmer, Levitan and Shubik's inverse bids are 2b/(1 ± kb²), with k = 3/4.
    void unequalBiddersFollowTheKnownCurves() {
        const auto bid = [](double k) {
            return [k](double t) { return (1 - std::sqrt(1 - k * t * t)) / (k * t); };
        };
        compare(role(1, unit_, firstPrice_) + role(1, "{ uniform = [0, 2] }", firstPrice_) +
                    noClosedForm_,
                {bid(0.75), bid(-0.75)}, 2e-5);
    }

    // With a cdf of (t/v)^p, where v = 1 + 1/(S − p) and S is the sum of all bidders' p, the bid
    // t/v faces a chance of b^(S − p), and so is best.
    void powerPriorsBidInProportion_data() {
        QTest::addColumn<int>("count");
        QTest::addColumn<QList<int>>("powers");
        QTest::newRow("three roles") << 1 << QList{1, 2, 3};
        QTest::newRow("a hundred bidders") << 50 << QList{1, 2};
    }
    void powerPriorsBidInProportion() {
        QFETCH(int, count);
        QFETCH(QList<int>, powers);
        const int sum = count * std::accumulate(powers.begin(), powers.end(), 0);
        std::string text;
        ClosedForms bids;
        for (const int power : powers) {
            const QString top = QString("(1 + 1/%1)").arg(sum - power);
            const QString prior =
                QString(R"({ cdf = "(t/%1)^%2", range = [0, "%1"] })").arg(top).arg(power);
            text += role(count, prior.toStdString(), firstPrice_);
            bids.emplace_back([=](double t) { return t / (1 + 1.0 / (sum - power)); });
        }
        compare(text, bids);
    }

    // Values are t and t/2, so they are alike. The bid is the integral of x against the density
    // 12x(1 − x)² of the third highest of four.
    void twoRolesCompeteForThreePrizes() {
        const auto bid = [](double x) { return x * x * x * (4 - 6 * x + 2.4 * x * x); };
        compare(role(3, unit_, cases("rank <= 3", "t - a", "-a")) +
                    role(2, "{ uniform = [0, 2] }", cases("rank <= 3", "t/2 - a", "-a")),
                {bid, [&](double t) { return bid(t / 2); }}, 2e-5);
    }

    // The game of aSecretReserveIsAState, with one bidder's types in other units.
    void twoRolesFaceASecretReserve() {
        const std::string wins = "rank = 1 and a > v";
        compare("[state]\nv = " + unit_ + "\n" + role(2, unit_, cases(wins, "t - a")) +
                    role(1, "{ uniform = [0, 2] }", cases(wins, "t/2 - a")),
                {[](double t) { return 0.75 * t; }, [](double t) { return 0.375 * t; }});
    }

    // With no bid under cost the price is 0.588541, by the inverse bids in closed form. The power
    // is too near 1 to change that, and keeps the exact engine out.
    void theErrorCoversWhatSureLosersLeaveOpen() {
        const std::string tender = cases("rank = 2", "(a - t)^1.00000001");
        const Solution solution =
            solved(prepare(parseGame(role(1, "{ uniform = [0.125, 0.625] }", tender) +
                                     role(1, "{ uniform = [0.375, 0.875] }", tender) +
                                     "[measures]\nprice = \"min(a, a')\"\n")));
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE_LT(solution.best.measureErrors[0], 1e-3);
        RIPOSTE_NEAR(solution.best.measures[0], 0.588541, solution.best.measureErrors[0]);
    }

    // There is a continuum of equilibria, so the test is only that one with trade is found.
    void bargainingUnderSmoothPriorsIsSolvedOnBins() {
        const std::string beta = "{ beta = [2, 2] }";
        const Solution solution =
            solved(prepare(parseGame(role(1, beta, cases("a <= a'", "(a + a')/2 - t"), "[0, 1]") +
                                     role(1, beta, cases("a >= a'", "t - (a + a')/2"), "[0, 1]"))));
        QCOMPARE(solution.outcome, Outcome::Converged);
        QCOMPARE(solution.best.profile.accuracy, Accuracy::Numerical);
        QCOMPARE_GT(solution.best.profile.expectedPayoffs[0], 0.01);
    }

    // Each is indifferent up to the lower prize, and the weaker stays out half of the time.
    void unequalKnownPrizesAreMixedOver() {
        compare(role(1, "2", allPay_) + role(1, "1", allPay_),
                {[](double draw) { return draw; },
                 [](double draw) { return std::max(0.0, 2 * draw - 1); }});
    }

    // The informed bidder bids the mean of the values below its own, and the other copies the
    // distribution of those bids.
    void anInformedBidderMeetsAnUninformedOne() {
        const std::string common = cases("rank = 1", "v - a");
        compare("[state]\nv = " + unit_ + "\n" + role(1, "\"v\"", common) + role(1, "", common),
                {[](double t) { return t / 2; }, [](double draw) { return draw / 2; }});
    }

    // A firm that enters makes q = (3 − m − t)/2, where m is the mean quantity, and earns q². So
    // the last to enter has q = √0.8, and m = c·(√0.8 + c/4) for the cutoff c = 3 − m − 2√0.8.
    void aFixedCostMakesACutoff() {
        const double least = std::sqrt(0.8);
        const double c = 2 * (std::sqrt((1 + least) * (1 + least) + 3 - 2 * least) - 1 - least);
        compare(role(2, unit_, cases("a > 0", "a*(3 - a - a' - t) - 0.8")) + "seed = \"1\"\n" +
                    noClosedForm_,
                {[=](double t) { return t <= c ? least + (c - t) / 2 : 0; }});
    }

    // The last volunteer's cost is the chance that none of the other four volunteers.
    void volunteersHaveACutoff() {
        const std::string payoff =
            "cases = [{ when = \"a = 1\", payoff = \"1 - t\" }, "
            "{ when = \"sum(a') > 0\", payoff = \"1\" }, { payoff = \"0\" }]";
        const std::vector<double> cutoffs =
            cutoffsOf(solved(prepare(parseGame(role(5, unit_, payoff, "{ values = [0, 1] }"))))
                          .best.profile.strategies[0]);
        QCOMPARE(cutoffs.size(), 1U);
        RIPOSTE_NEAR(cutoffs[0], std::pow(1 - cutoffs[0], 4), 1e-12);
    }

    // Von Neumann's poker with an ante of 1 and a bet of B = 2. With d = (B + 1)(B + 4), the first
    // player bluffs under B/d, which is also the value, and bets over (B² + 4B + 2)/d.
    void aBluffIsNotMonotone() {
        const std::string text =
            role(1, unit_,
                 "cases = [{ when = \"a = 1 and a' = 0\", payoff = \"1\" }, "
                 "{ when = \"t > t'\", payoff = \"1 + 2*a\" }, { payoff = \"-1 - 2*a\" }]",
                 "{ values = [0, 1] }") +
            role(1, unit_,
                 "cases = [{ when = \"a' = 1 and a = 0\", payoff = \"-1\" }, "
                 "{ when = \"t > t'\", payoff = \"1 + 2*a'\" }, { payoff = \"-1 - 2*a'\" }]",
                 "{ values = [0, 1] }");
        const Solution solution = solved(prepare(parseGame(text)));
        QCOMPARE(solution.outcome, Outcome::Converged);
        RIPOSTE_NEAR(solution.best.profile.expectedPayoffs[0], 1.0 / 9, 1e-6);
        const std::vector<double> cutoffs = cutoffsOf(solution.best.profile.strategies[0]);
        QCOMPARE(cutoffs.size(), 2U);
        RIPOSTE_NEAR(cutoffs[0], 1.0 / 9, 1e-6);
        RIPOSTE_NEAR(cutoffs[1], 7.0 / 9, 1e-6);
    }

    void allFindsTheMixedEquilibriumBetweenTwoPureOnes() {
        const std::string actions = R"({ names = ["opera", "boxing"] })";
        const Solution solution =
            solved(prepare(parseGame(role(1, "", "matrix = [[2, 0], [0, 1]]", actions) +
                                     role(1, "", "matrix = [[1, 0], [0, 2]]", actions))),
                   true);
        std::vector<double> payoffs;
        for (const Candidate& each : solution.equilibria) {
            QCOMPARE_LT(each.profile.epsilon, 1e-13);
            payoffs.push_back(each.profile.expectedPayoffs[0]);
        }
        std::sort(payoffs.begin(), payoffs.end());
        QCOMPARE(payoffs.size(), 3U);
        RIPOSTE_NEAR(payoffs[0], 2.0 / 3, 1e-13);
        RIPOSTE_NEAR(payoffs[1], 1, 1e-13);
        RIPOSTE_NEAR(payoffs[2], 2, 1e-13);
    }

    // Reeves and Wellman, section 2: value 5 bids 2 with chance 5/11, and value 8 bids 3 with 8/11.
    void allIncludesThePapersTable() {
        const Solution solution =
            solved(prepare(parseGame(role(2, "{ values = [0, 1, 2, 3, 4, 5, 6, 7, 8] }",
                                          firstPrice_, "{ range = [0, 8], step = 1 }"))),
                   true);
        const std::vector<double> table{2, 4, 5 + 5.0 / 11, 8 + 8.0 / 11};
        const auto isTable = [&](const Candidate& each) {
            const Strategies& strategies = each.profile.strategies;
            const std::vector<double> cutoffs = cutoffsOf(strategies[0]);
            return strategies.size() == 1 && strategies[0].actions() == Interval{0, 4} &&
                   std::equal(cutoffs.begin(), cutoffs.end(), table.begin(), table.end(),
                              [](double x, double y) { return std::abs(x - y) < 1e-12; });
        };
        QVERIFY(std::any_of(solution.equilibria.begin(), solution.equilibria.end(), isTable));
    }

    // Whoever names the higher number wins, so there is no equilibrium.
    void aMissSaysSo() {
        const Solution solution =
            solve(prepare(parseGame(role(3, unit_, cases("rank = 1", "1 + t")))).engine,
                  {Strategy::linear({0, 1}, 1, 0)}, {.timeLimit = infinity});
        QVERIFY(solution.outcome != Outcome::Converged);
        QCOMPARE_GT(solution.best.profile.epsilon, 0.1);
    }
};

RIPOSTE_SUITE(NumericalSolveTest)
#include "numerical_solve_test.moc"
