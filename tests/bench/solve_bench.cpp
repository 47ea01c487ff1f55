#include "bench/ratios.h"
#include "core/auction_family.h"
#include "core/curved_equilibria.h"

#include <riposte/dynamics/solve.h>

#include <benchmark/benchmark.h>

#include <cstdio>

namespace riposte::bench {
namespace {

void solveCurved(benchmark::State& state, const test::CurvedEquilibrium& known) {
    Profile found;
    while (state.KeepRunning())
        found = solve(known.game, test::truthful(known.game)).best.profile;
    const double gap = known.gapOf(found.strategies);
    state.counters["epsilon"] = found.epsilon;
    state.counters["gap"] = gap;
    state.counters["pieces"] = static_cast<double>(found.strategies.back().pieces.size());
    if (found.epsilon > 1e-6 || gap > 1e-3)
        state.SkipWithError("missed its accuracy");
}

/// The argument is the family's seed. Each miss is printed with its ε.
void solveFamily(benchmark::State& state) {
    constexpr int games = 200;
    while (state.KeepRunning()) {
        test::AuctionFamily family(static_cast<std::uint32_t>(state.range(0)));
        int solved = 0;
        double worst = 0;
        for (int k = 0; k < games; ++k) {
            const auto [game, summary] = family.next();
            const double epsilon = solve(game, test::truthful(game)).best.profile.epsilon;
            worst = std::max(worst, epsilon);
            if (epsilon <= 1e-6)
                ++solved;
            else
                std::printf("game %d: epsilon %.2g (%s)\n", k, epsilon, summary.c_str());
        }
        state.counters["percent"] = 100.0 * solved / games;
        state.counters["worst"] = worst;
    }
}

bool registerSolving() {
    for (const test::CurvedEquilibrium& known : test::curvedEquilibria()) {
        const std::string name = "solve/" + known.name;
        benchmark::RegisterBenchmark(name.c_str(), solveCurved, known)
            ->Unit(benchmark::kMillisecond);
        addRatio({"seconds to solve " + known.name, name, "", {.hi = 1}});
    }
    // The search was tuned on the first seed, and never on the second.
    for (const int seed : {1, 2028}) {
        benchmark::RegisterBenchmark("solveFamily", solveFamily)
            ->Arg(seed)
            ->Iterations(1)
            ->Unit(benchmark::kSecond);
        const std::string text = std::to_string(seed);
        addRatio({"percent of 200 auctions solved, seed " + text,
                  "solveFamily/" + text,
                  "",
                  {.lo = 100},
                  "percent"});
    }
    return true;
}

const bool solvingRegistered = registerSolving();

} // namespace
} // namespace riposte::bench
