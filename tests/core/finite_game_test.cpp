#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/finite_game.h>

using namespace riposte;
namespace paper = riposte::test::paper;

class FiniteGameTest : public QObject {
    Q_OBJECT

private slots:
    void gridsHaveBothEndsAndEvenChances() {
        const FiniteGame finite(paper::firstPrice(), {paper::line(1)}, 5, 3);
        QCOMPARE(finite.seat(1).types, (std::vector<double>{0, 0.25, 0.5, 0.75, 1}));
        QCOMPARE(finite.seat(1).probabilities, std::vector<double>(5, 0.2));
        QCOMPARE(finite.seat(1).actions, (std::vector<double>{0, 0.5, 1}));
        QCOMPARE(finite.payoffs({4, 3}, {1, 0}), (std::array<double, 2>{0.5, 0}));
        QCOMPARE(finite.payoffs({4, 3}, {1, 1}), (std::array<double, 2>{0.25, 0.125}));
    }

    void chancesFollowTheDensity() {
        const FiniteGame finite(paper::firstPrice(Prior({0, 0.5, 1}, {3, 1})), {paper::line(1)}, 3,
                                2);
        RIPOSTE_NEAR(finite.seat(0).probabilities[0], 3.0 / 6, 1e-15);
        RIPOSTE_NEAR(finite.seat(0).probabilities[1], 2.0 / 6, 1e-15);
    }

    void anOpenEndReachesPastTheEquilibrium() {
        const FiniteGame finite(paper::cournot(3), {paper::line(0, 1)}, 2, 4);
        QCOMPARE(finite.seat(0).actions.front(), 0.0);
        QVERIFY(finite.seat(0).actions.back() >= 13.0 / 12 && finite.seat(0).actions.back() < 1.5);
    }

    void offersThatSumToThePrizeMeetIt() {
        const Game game{
            {{"", {}, {0, 0.3}, Payoff::fromTable(1, {0.3, 0.3}, {{}, {.phi = 1}, {}})}}};
        const FiniteGame finite(game, {paper::line(0)}, 1, 4);
        QCOMPARE(finite.payoffs({0, 0}, {1, 2}), (std::array<double, 2>{1, 1}));
    }

    void sizesOutOfRangeAreRefused() {
        for (const auto& [types, actions] : {std::pair{0U, 2U}, {2U, 1U}, {50U, 41U}})
            QVERIFY_THROWS_EXCEPTION(
                std::invalid_argument,
                FiniteGame(paper::firstPrice(), {paper::line(1)}, types, actions));
    }
};

RIPOSTE_SUITE(FiniteGameTest)
#include "finite_game_test.moc"
