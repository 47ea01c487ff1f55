#include "referee/wider/trial.h"
#include "support/suite.h"

#include <QTest>

namespace wider = riposte::referee::wider;

/// A few games of the wider referee's families. The benchmark measures the share that is solved.
class WiderFamilyTest : public QObject {
    Q_OBJECT

    /// No test may depend on the clock.
    static constexpr double noTimeLimit = 1e5;

private slots:
    void epsilonOfRandomStrategies_data() {
        QTest::addColumn<wider::Family>("family");
        QTest::addColumn<int>("games");
        QTest::newRow("two") << wider::Family::Two << 130;
        QTest::newRow("many") << wider::Family::Many << 14;
        QTest::newRow("correlated") << wider::Family::Correlated << 5;
    }
    void epsilonOfRandomStrategies() {
        QFETCH(wider::Family, family);
        QFETCH(int, games);
        for (std::uint64_t seed = 0; seed < static_cast<std::uint64_t>(games); ++seed) {
            const wider::Game game = wider::gameOf(family, seed);
            const wider::Trial trial = wider::tryEvaluating(game, seed);
            // The referee's lower bound is tight to this share, so ε is not too high either.
            constexpr double tightness = 0.01;
            QVERIFY2(!trial.tooLow() &&
                         trial.deviation.gain >= (1 - tightness) * trial.epsilon - 1e-7,
                     wider::lineOf(seed, game, trial).c_str());
        }
    }

    /// One game of each kind, chosen among those that are solved quickly.
    void solving_data() {
        QTest::addColumn<wider::Family>("family");
        QTest::addColumn<int>("seed");
        const auto add = [](const char* name, wider::Family family,
                            std::initializer_list<int> seeds) {
            for (const int seed : seeds)
                QTest::addRow("%s %d", name, seed) << family << seed;
        };
        add("two", wider::Family::Two,
            {70, 5002, 5003, 5004, 5005, 5015, 5017, 5022, 5028, 5029, 5033, 5043, 5045, 5055,
             5057});
        add("many", wider::Family::Many,
            {5002, 5006, 5007, 5009, 5016, 5021, 5023, 5032, 5035, 5037, 5050});
        add("correlated", wider::Family::Correlated, {5000, 5002, 5019});
    }
    void solving() {
        QFETCH(wider::Family, family);
        QFETCH(int, seed);
        const auto number = static_cast<std::uint64_t>(seed);
        const wider::Game game = wider::gameOf(family, number);
        const wider::Trial trial = wider::trySolving(game, noTimeLimit);
        QVERIFY2(trial.solved && !trial.uncovered(), wider::lineOf(number, game, trial).c_str());
    }

    /// Whatever the rule of payment, revenue is Myerson's, to 1e-5 and within its stated error.
    void revenueEquivalence() {
        int markets = 0;
        for (std::uint64_t seed = 0; markets < 4; ++seed) {
            wider::Game game = wider::gameOf(wider::Family::Many, seed);
            if (!wider::equivalentRevenue(game) || game.allPay)
                continue;
            ++markets;
            for (const auto& [allPay, secondPrice] :
                 {std::pair{false, 0.0}, {false, 1.0}, {true, 0.0}}) {
                game.allPay = allPay;
                game.secondPrice = secondPrice;
                const wider::Trial trial = wider::trySolving(game, noTimeLimit);
                QVERIFY2(trial.revenue && trial.revenue->gap <= 1e-5 && !trial.uncovered(),
                         wider::lineOf(seed, game, trial).c_str());
            }
        }
    }
};

RIPOSTE_SUITE(WiderFamilyTest)
#include "wider_family_test.moc"
