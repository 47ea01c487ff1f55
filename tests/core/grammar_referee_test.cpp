#include "referee/wider/grammar/judge.h"
#include "referee/wider/grammar/means.h"
#include "support/near.h"
#include "support/suite.h"

#include <cmath>
#include <numbers>

namespace grammar = riposte::referee::grammar;

/// The referee of the grammar's games is held to regrets and means that are worked out by hand, and
/// must see through a false answer of each kind.
class GrammarRefereeTest : public QObject {
    Q_OBJECT

    using Benefit = grammar::Benefit;
    using Kind = grammar::Fault::Kind;
    using Law = grammar::Law;
    using Measure = grammar::Measure;
    using Rule = grammar::Rule;

    /// Types are uniform on [0, 1].
    static grammar::Game auction(int players, Rule rule = Rule::FirstPrice) {
        return {.rule = rule,
                .roles = {{.count = players}},
                .measures = {Measure::Revenue, Measure::Highest, Measure::Lowest}};
    }

    /// With a cost of a, and no private information.
    static grammar::Game among(int players, Benefit benefit) {
        return {.benefit = benefit,
                .roles = {{.count = players, .types = Law::listing({1}, {1}), .linear = 1}}};
    }

    /// a·(4 − a − a′ − t) with types uniform on [0, 1]. Its equilibrium is 17/12 − t/2.
    static grammar::Game cournot() {
        return {.benefit = Benefit::Cournot,
                .place = grammar::Place::Term,
                .roles = {{.count = 2, .level = 4}},
                .measures = {Measure::Action, Measure::One},
                .rivalry = 1};
    }

    static std::vector<grammar::Lines> straight(double slope, double intercept = 0) {
        return {{{0, 1, slope, intercept}}};
    }

    static double gainOf(const grammar::Game& game, double slope, double intercept = 0) {
        return grammar::judge(game, {straight(slope, intercept)}).gain;
    }

    static grammar::Means meansOf(const grammar::Game& game,
                                  const std::vector<grammar::Lines>& strategies) {
        const grammar::Play play(game, strategies, false);
        return grammar::meansOf(play, grammar::rivalsOf(play));
    }

    static grammar::Means truthOf(const grammar::Game& game) {
        return grammar::trueMeansOf({game, straight(0.5), false}, straight(0.5));
    }

    static bool faultIs(Kind kind, const grammar::Game& game, const grammar::Answer& answer) {
        const grammar::Verdict verdict = grammar::judge(game, answer);
        return verdict.faults.size() == 1 && verdict.has(kind);
    }

private slots:
    void regretsUnderRanks() {
        // Against truthful bids the top type gains the most of (1 − a)·a⁴.
        RIPOSTE_NEAR(gainOf(auction(5), 1), 0.2 * std::pow(0.8, 4), 1e-6);
        QCOMPARE(gainOf(auction(5), 0.8), 0.0);
        // Against two who bid t/2, the top type gets 2/3 whatever it bids from 1/2 up. A type t
        // under 1/2 gains 2t³/3 by bidding t, and one over it gains t − 1/3 − 2t³/3.
        RIPOSTE_NEAR(gainOf(auction(3, Rule::SecondPrice), 0.5), std::numbers::sqrt2 / 3 - 1.0 / 3,
                     1e-5);
        // Four bid 0.3 for two units. The top type gets one half of the time, and could always.
        grammar::Game units = auction(4);
        units.secondPrize = 1;
        RIPOSTE_NEAR(gainOf(units, 0, 0.3), 0.35, 1e-5);
        QCOMPARE(gainOf(auction(3, Rule::Tender), 2.0 / 3, 1.0 / 3), 0.0);
    }

    void regretsUnderSums() {
        // Against S the best effort is sqrt(S) − S, for a payoff of (1 − sqrt(S))².
        RIPOSTE_NEAR(gainOf(among(3, Benefit::Lottery), 0, 0.125), 0.25 - (1.0 / 3 - 0.125), 1e-8);
        QCOMPARE(gainOf(among(3, Benefit::Lottery), 0, 2.0 / 9), 0.0);
        // sqrt(a + S) − a is best where a + S = 1/4.
        RIPOSTE_NEAR(gainOf(among(2, Benefit::PublicRoot), 0, 0.02), 0.27 - 0.18, 1e-8);
        // One who is off by d loses d², and all being 0.1 too high makes d = 0.15.
        RIPOSTE_NEAR(gainOf(cournot(), -0.5, 17.0 / 12 + 0.1), 0.0225, 1e-8);
    }

    void beliefsFollowBayesRule() {
        // With s ~ N(1, 0.2²) and t ~ N(s, 0.4²), the mean of s given t is 0.8 + t/5, and its
        // variance is 0.032.
        const grammar::Game game{
            .benefit = Benefit::Loss,
            .roles = {{.count = 2, .noise = 0.4, .lowest = -grammar::endless}},
            .signal = grammar::Signal::Normal,
            .state = {Law::Kind::Normal, -grammar::endless, grammar::endless, 1, 0.2},
            .common = 1};
        const grammar::Verdict verdict =
            grammar::judge(game, {{{{-3, 5, 0.2, 0.9}}}, {0.0101}, {{-0.042}}});
        RIPOSTE_NEAR(verdict.gain, 0.01, 1e-8);
        QVERIFY2(!verdict.has(Kind::Payoff), verdict.text().c_str());
    }

    void meansOfAuctions() {
        // The three order statistics have the means 3/4, 1/2 and 1/4.
        grammar::Game game = auction(3, Rule::SecondPrice);
        const grammar::Means means = meansOf(game, straight(1));
        RIPOSTE_NEAR(means.measures[0], 0.5, 1e-11);
        RIPOSTE_NEAR(means.measures[1], 0.75, 1e-11);
        RIPOSTE_NEAR(means.measures[2], 0.25, 1e-11);
        RIPOSTE_NEAR(means.payoffs[0], 0.25 / 3, 1e-11);
        game.secondPrize = 0.5;
        RIPOSTE_NEAR(meansOf(game, straight(1)).measures[0], 0.5 + 0.125, 1e-11);
        // If all bid 0.4, each prize costs that.
        RIPOSTE_NEAR(meansOf(game, straight(0, 0.4)).measures[0], 0.6, 1e-11);
        game.secondPrize = 1;
        RIPOSTE_NEAR(meansOf(game, straight(1)).measures[0], 0.5, 1e-11);
        game = auction(2, Rule::SecondPrice);
        game.reserve = 0.5;
        RIPOSTE_NEAR(meansOf(game, straight(1)).measures[0], 5.0 / 12, 1e-11);
    }

    void meansOfSums() {
        // For two uniform efforts, E sqrt(a + a′) = (4/15)·(2^(5/2) − 2), and
        // E log(1 + a + a′) = (9/2)·log 3 − 4·log 2 − 3/2. Each effort costs 1/2.
        RIPOSTE_NEAR(meansOf(among(2, Benefit::PublicRoot), straight(1)).payoffs[0],
                     4 * (std::pow(2, 2.5) - 2) / 15 - 0.5, 1e-9);
        RIPOSTE_NEAR(meansOf(among(2, Benefit::PublicLog), straight(1)).payoffs[0],
                     4.5 * std::log(3) - 4 * std::log(2) - 2, 1e-9);
        RIPOSTE_NEAR(meansOf(among(5, Benefit::Lottery), straight(1)).payoffs[0], 0.2 - 0.5, 1e-9);
    }

    void meansOfPriors_data() {
        using enum Law::Kind;
        constexpr double endless = grammar::endless;
        QTest::addColumn<Law>("law");
        QTest::addColumn<double>("mean");
        QTest::addColumn<double>("meanSquare");
        QTest::newRow("narrow normal")
            << Law{Normal, -endless, endless, 1, 1e-3} << 1.0 << 1 + 1e-6;
        QTest::newRow("half normal")
            << Law{Normal, 0, endless, 0, 1} << std::sqrt(2 / std::numbers::pi) << 1.0;
        QTest::newRow("narrow gamma") << Law{Gamma, 0, endless, 1000, 1e-3} << 1.0 << 1.001;
        QTest::newRow("steep gamma") << Law{Gamma, 0, endless, 0.8, 1} << 0.8 << 1.44;
        QTest::newRow("lognormal")
            << Law{Lognormal, 0, endless, 0, 1} << std::exp(0.5) << std::exp(2.0);
        QTest::newRow("Pareto") << Law{Pareto, 1, endless, 3, 1} << 1.5 << 3.0;
        QTest::newRow("arcsine") << Law{Beta, 0, 1, 0.5, 0.5} << 0.5 << 0.375;
    }
    /// The strategy's one line runs on into the tails.
    void meansOfPriors() {
        QFETCH(Law, law);
        QFETCH(double, mean);
        QFETCH(double, meanSquare);
        const grammar::Game game{.roles = {{.count = 2, .types = law, .lowest = -grammar::endless}},
                                 .measures = {Measure::Type, Measure::Product}};
        const grammar::Play play(game, {{{law.quantile(0.1), law.quantile(0.9), 1, 0}}}, true);
        const grammar::Means means = grammar::meansOf(play, grammar::rivalsOf(play));
        RIPOSTE_NEAR(means.measures[0], mean, 1e-9);
        RIPOSTE_NEAR(means.measures[1], meanSquare, 1e-9);
    }

    void meanUnderAJointWeight() {
        // The density is (1 + 4·t·t′)/2, so the mean type is (1/2 + 2/3)/2.
        grammar::Game game = auction(2);
        game.signal = grammar::Signal::Joint;
        game.link = 4;
        game.measures = {Measure::Type};
        RIPOSTE_NEAR(meansOf(game, straight(1)).measures[0], 7.0 / 12, 1e-11);
    }

    void theory() {
        RIPOSTE_NEAR(truthOf(cournot()).measures[0], 7.0 / 6, 1e-11);
        // Two slots: half of one unit at the second value, and half of two at the third.
        grammar::Game positions = auction(4, Rule::SecondPrice);
        positions.secondPrize = 0.5;
        RIPOSTE_NEAR(truthOf(positions).measures[0], 0.5 * 0.6 + 0.5 * 0.8, 1e-11);
        RIPOSTE_NEAR(truthOf(auction(2)).payoffs[0], 1.0 / 6, 1e-11);
        QVERIFY(std::isnan(truthOf(auction(2, Rule::Tender)).measures[0]));
    }

    void plantedFaults() {
        // Each earns the mean of a², which is (7/6)² + 1/48.
        const grammar::Answer right{
            straight(-0.5, 17.0 / 12), {}, {{199.0 / 144}}, {{7.0 / 6}, {1}}};
        QCOMPARE(grammar::judge(cournot(), right).text(), std::string());

        grammar::Answer answer = right;
        answer.epsilon.value = 0.01;
        QVERIFY(faultIs(Kind::Tolerance, cournot(), answer));
        answer = right;
        answer.payoffs[0] = {199.0 / 144 + 1e-7, 5e-8};
        QVERIFY(faultIs(Kind::Payoff, cournot(), answer));
        answer = right;
        answer.measures[1].value = 1 - 1e-8;
        QVERIFY(faultIs(Kind::Measure, cournot(), answer));

        // Actions that are 1e-3 too high lose 2.25e-6.
        answer = {straight(-0.5, 17.0 / 12 + 1e-3), {2e-6, 2e-7}};
        QVERIFY(faultIs(Kind::Gain, cournot(), answer));
        answer.epsilon.error = 3e-7;
        answer.measures = {{7.0 / 6 + 1e-3, 9e-4}};
        QVERIFY(faultIs(Kind::Truth, cournot(), answer));
        answer.measures[0].error = 1.1e-3;
        QCOMPARE(grammar::judge(cournot(), answer).text(), std::string());
    }

    void aGainInATail() {
        // Truthful bids stop rising at the last 1e-4 of values, which then tie among themselves.
        grammar::Game game = auction(2, Rule::SecondPrice);
        game.roles[0].types = {Law::Kind::Exponential, 0, grammar::endless, 1};
        const double top = std::log(1e4);
        QVERIFY(faultIs(Kind::Gain, game, {{{{0, top, 1, 0}, {top, 21, 0, top}}}, {1e-6}}));
        QCOMPARE(grammar::judge(game, {{{{0, 21, 1, 0}}}}).text(), std::string());
    }

    void actionsThatCannotBeTaken() {
        grammar::Game game = among(2, Benefit::Lottery);
        QVERIFY(faultIs(Kind::Closed, game, {straight(0)}));
        game.guarded = true;
        QVERIFY(faultIs(Kind::Gain, game, {straight(0)}));
        game.roles[0].highest = 0.2;
        QVERIFY(faultIs(Kind::Illegal, game, {straight(0, 0.25)}));
        game.roles[0].actions = {0, 0.2};
        QVERIFY(faultIs(Kind::Illegal, game, {straight(0, 0.1)}));
        QVERIFY(faultIs(Kind::Illegal, auction(2), {{{{0, 0.9, 0.5, 0}}}}));

        game = auction(2);
        game.averse = true;
        QVERIFY(faultIs(Kind::Closed, game, {straight(1.1)}));
        QCOMPARE(grammar::judge(game, {straight(2.0 / 3)}).text(), std::string());
    }
};

RIPOSTE_SUITE(GrammarRefereeTest)
#include "grammar_referee_test.moc"
