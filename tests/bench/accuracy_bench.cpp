#include "bench/ratios.h"
#include "core/curved_equilibria.h"
#include "core/known_revenue.h"

#include <riposte/dynamics/solve.h>

#include <benchmark/benchmark.h>

#include <cstdio>

namespace riposte::bench {
namespace {

/// Each auction whose true revenue lies outside its stated error is printed.
void compareRevenue(benchmark::State& state, int games,
                    const std::function<test::KnownRevenue()>& next) {
    constexpr double rounding = 1e-14;
    while (state.KeepRunning()) {
        int uncovered = 0;
        double worst = 0;
        for (int compared = 0; compared < games;) {
            const test::KnownRevenue known = next();
            if (!known.revenue)
                continue;
            ++compared;
            const Candidate best =
                solve(known.engine(), test::truthful(known.game), {.recognise = false}).best;
            const double error =
                std::max(0.0, std::abs(best.measures[0] - *known.revenue) - rounding);
            worst = std::max(worst, error / (*known.revenue + rounding));
            if (error <= best.measureErrors[0])
                continue;
            ++uncovered;
            std::printf("off by %.2g, not %.2g (%s)\n", error, best.measureErrors[0],
                        known.summary.c_str());
        }
        state.counters["uncovered"] = uncovered;
        state.counters["worst"] = worst;
    }
}

void revenueOfEqualBidders(benchmark::State& state) {
    test::AuctionFamily family(4);
    compareRevenue(state, 200, [&] { return test::nextAuction(family); });
}

void revenueOfUnequalBidders(benchmark::State& state) {
    std::mt19937 random(5);
    compareRevenue(state, 50, [&] { return test::nextUnequalFirstPrice(random); });
}

bool registerAccuracy() {
    for (const auto& [name, run] : {std::pair{"errors/equal", &revenueOfEqualBidders},
                                    {"errors/unequal", &revenueOfUnequalBidders}}) {
        benchmark::RegisterBenchmark(name, run)->Iterations(1)->Unit(benchmark::kSecond);
        addRatio({std::string("revenues outside their error, ") + name,
                  name,
                  "",
                  {.hi = 0},
                  "uncovered"});
        addRatio({std::string("largest relative error of revenue, ") + name,
                  name,
                  "",
                  {.hi = 1e-5},
                  "worst"});
    }
    return true;
}

const bool accuracyRegistered = registerAccuracy();

} // namespace
} // namespace riposte::bench
