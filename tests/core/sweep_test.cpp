#include "core/paper_games.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/distribution.h>
#include <riposte/analysis/sweep.h>
#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>
#include <riposte/io/verdict.h>

#include <thread>

using namespace riposte;
namespace paper = riposte::test::paper;

class SweepTest : public QObject {
    Q_OBJECT

    /// First price with values on [0, top], which earns top/3.
    static SweepPoint withTopValue(double top) {
        return {paper::firstPrice(Prior::uniform(0, top)),
                {Strategy::linear({0, top}, 1, 0)},
                {paper::highestBid()}};
    }

private slots:
    void valuesAreShortDecimals() {
        QVERIFY(evenlySpaced(-0.3, 0.4, 8) ==
                (std::vector<double>{-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4}));
        QVERIFY(evenlySpaced(1, 0, 3) == (std::vector<double>{1, 0.5, 0}));
        QVERIFY(evenlySpaced(0, 1, 4)[1] == 1.0 / 3);
        QVERIFY(evenlySpaced(2, 5, 1) == std::vector<double>{2});
    }

    void theBestReserveIsAHalfAndEarnsFiveTwelfths() {
        const auto source = [](double reserve) {
            return SweepPoint{paper::firstPriceWithReserve(reserve),
                              {paper::line(1)},
                              {paper::highestBid(reserve)}};
        };
        const std::vector<SweepRow> rows = sweep(source, evenlySpaced(0, 0.75, 7));
        for (const SweepRow& row : rows) {
            const double r = row.value;
            QVERIFY(row.met() && row.profile.epsilon <= row.target);
            RIPOSTE_NEAR(row.measures.at(0), 1.0 / 3 + r * r - 4 * r * r * r / 3, 1e-4);
        }
        QCOMPARE(rows.at(bestRow(rows, 0).value()).value, 0.5);
        QCOMPARE(rows.at(bestRow(rows, 0, Goal::Lowest).value()).value, 0.0);
    }

    void underBetaValuesTheBidIsTwoThirds() {
        const auto source = [](double shape) {
            return SweepPoint{paper::firstPrice(binned({Family::Beta, shape, 1}).prior),
                              {paper::line(1)}};
        };
        const std::vector<SweepRow> rows = sweep(source, std::vector<double>{2});
        QVERIFY(rows[0].met());
        for (const double type : {0.25, 0.5, 0.75, 1.0})
            RIPOSTE_NEAR(rows[0].profile.strategies[0].at(type), 2 * type / 3, 1e-3);
    }

    void anInvalidValueIsAFlaggedRow() {
        const std::vector<SweepRow> rows = sweep(withTopValue, evenlySpaced(-1, 3, 5));
        QVERIFY(!rows[0].error.empty() && !rows[1].error.empty() && !rows[1].met());
        RIPOSTE_NEAR(rows[4].measures.at(0), 1, 1e-9);
        QCOMPARE(bestRow(rows, 0, Goal::Lowest), 2U);
    }

    void aRowThatMissedIsNeverTheBest() {
        const std::vector<SweepRow> rows{{.outcome = Outcome::Limit, .measures = {9}},
                                         {.outcome = Outcome::Converged, .measures = {1}}};
        QCOMPARE(bestRow(rows, 0), 1U);
        QVERIFY(!bestRow(std::span(rows).first(1), 0));
    }

    void rowsAreTheSameOnAnyNumberOfThreads() {
        const std::vector<double> values = evenlySpaced(1, 2, 14);
        const std::vector<SweepRow> alone = sweep(withTopValue, values, {.threads = 1});
        const auto caller = std::this_thread::get_id();
        std::vector<int> reports(values.size());
        const auto rows =
            sweep(withTopValue, values, {.threads = 4}, [&](std::size_t i, const SweepRow&) {
                reports[i] += std::this_thread::get_id() == caller ? 1 : 0;
            });
        QCOMPARE(reports, std::vector<int>(values.size(), 1));
        for (std::size_t i = 0; i < values.size(); ++i) {
            QVERIFY(rows[i].profile.strategies == alone[i].profile.strategies);
            RIPOSTE_NEAR(rows[i].measures.at(0), values[i] / 3, 1e-5);
        }
    }

    // With F(t) = t², types under c adopt, where c = k + c². The lower root exists up to k = 1/4,
    // and
    // past it everyone adopts. From the seed alone, the search finds that equilibrium throughout.
    void aSweepFollowsOneBranchToItsEnd() {
        const GameSpec spec = parseGame("[parameters]\n"
                                        "k = 0.1\n"
                                        "[[player]]\n"
                                        "types = { beta = [2, 1] }\n"
                                        "actions = { values = [0, 1] }\n"
                                        "payoff = \"a*(k + a' - t)\"\n"
                                        "seed = \"1\"\n"
                                        "[measures]\n"
                                        "p = \"a\"\n");
        const PreparedSource source = preparedSource(spec, "k");
        const auto startingLow = [&](double k) {
            PreparedPoint point = source(k);
            const double low = (1 - std::sqrt(1 - 4 * 0.03)) / 2;
            if (k == 0.03)
                point.seeds = {Strategy{{{0, low, 0, 1}, {low, 1, 0, 0}}}};
            return point;
        };
        const std::vector<SweepRow> rows =
            sweep(startingLow, evenlySpaced(0.03, 0.33, 11), {.solve = {.timeLimit = infinity}});
        for (const SweepRow& row : rows) {
            const double cutoff = row.value < 0.25 ? (1 - std::sqrt(1 - 4 * row.value)) / 2 : 1;
            RIPOSTE_NEAR(row.measures.at(0), cutoff * cutoff, 1e-6);
            QCOMPARE(row.jump.has_value(), row.value == 0.27);
        }
        RIPOSTE_NEAR(rows[8].jump.value_or(Interval{0, 0}).middle(), 0.25, 2e-4);
        QCOMPARE(jumpText("k", rows).size(), 1U);
    }

    // Revenue is top/3, which here rises steeply but without a jump.
    void aSteepRiseIsNoJump() {
        const auto steep = [](double k) { return withTopValue(2 + std::tanh(40 * (k - 0.53))); };
        QVERIFY(jumpText("k", sweep(steep, evenlySpaced(0, 1, 11))).empty());
    }

    void cancellingKeepsTheFinishedRows() {
        std::stop_source source;
        const auto rows = sweep(
            withTopValue, evenlySpaced(1, 2, 9), {.threads = 1},
            [&](std::size_t, const SweepRow&) { source.request_stop(); }, source.get_token());
        QVERIFY(rows[0].met());
        for (std::size_t i = 1; i < rows.size(); ++i)
            QVERIFY(rows[i].outcome == Outcome::Cancelled && rows[i].profile.strategies.empty());
    }
};

RIPOSTE_SUITE(SweepTest)
#include "sweep_test.moc"
