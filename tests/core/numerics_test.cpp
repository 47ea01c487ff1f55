#include "numerics/parallel.h"
#include "numerics/wide.h"
#include "support/near.h"
#include "support/suite.h"

#include <QTest>

#include <atomic>
#include <mutex>
#include <set>
#include <thread>

using riposte::numerics::inParallel;
using riposte::numerics::Wide;

class NumericsTest : public QObject {
    Q_OBJECT

    /// The threads that do the work of batches within a batch.
    static std::set<std::thread::id> threadsOfNestedWork(unsigned threads) {
        std::mutex mutex;
        std::set<std::thread::id> seen;
        inParallel(20, threads, [&](std::size_t) {
            inParallel(20, 0, [&](std::size_t) {
                std::this_thread::yield();
                const std::scoped_lock lock(mutex);
                seen.insert(std::this_thread::get_id());
            });
        });
        return seen;
    }

private slots:
    void nestedWorkKeepsToTheOuterLimit() {
        QVERIFY(threadsOfNestedWork(1) == std::set{std::this_thread::get_id()});
        QVERIFY(threadsOfNestedWork(0).size() <= std::max(std::thread::hardware_concurrency(), 1U));
    }

    void eachIndexIsDoneOnceAndReportedToTheCaller() {
        std::vector<int> done(1000), reported(1000);
        inParallel(
            done.size(), 0, [&](std::size_t i) { ++done[i]; },
            [&, caller = std::this_thread::get_id()](std::size_t i) {
                reported[i] += std::this_thread::get_id() == caller ? done[i] : 0;
            });
        QCOMPARE(reported, std::vector(1000, 1));
    }

    void anExceptionWaitsForTheWorkInHand() {
        std::atomic<int> running = 0;
        const auto work = [&](std::size_t i) {
            if (i == 50)
                throw std::range_error("fifty");
            ++running;
            std::this_thread::yield();
            --running;
        };
        QVERIFY_THROWS_EXCEPTION(std::range_error, inParallel(100, 0, work));
        QCOMPARE(running.load(), 0);
    }

    void wideNumbersGoFarBelowTheLeastDouble() {
        Wide power = 1;
        for (int k = 1; k <= 5000; ++k) {
            const Wide next = power * 0.01;
            QVERIFY(next > 0 && next < power && -power < -next);
            RIPOSTE_NEAR(static_cast<double>((power - next) / power), 0.99, 1e-15);
            power = next;
        }
        RIPOSTE_NEAR(power.log(), 5000 * std::log(0.01), 1e-9);
        RIPOSTE_NEAR(static_cast<double>(power / Wide::exp(5000 * std::log(0.01))), 1, 1e-9);
        QVERIFY(static_cast<double>(power) == 0 && power + 1 == 1 && power + 0 == power);
    }
};

RIPOSTE_SUITE(NumericsTest)
#include "numerics_test.moc"
