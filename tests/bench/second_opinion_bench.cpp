// What the second opinion adds to a solve, on each numerical game of the gallery.
#include "engine/implementation.h"
#include "ratios.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>

#include <benchmark/benchmark.h>

#include <chrono>

namespace riposte::bench {
namespace {

template <class Work>
double secondsOf(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The play-out may take a tenth of the solve, or 10 ms, which is a seventh of the unit of time.
void playOutGallery(benchmark::State& state) {
    constexpr double leastAllowed = 0.01;
    double worst = 0;
    while (state.KeepRunning())
        for (const GalleryGame& each : gallery()) {
            const PreparedGame game = prepare(each.spec);
            if (game.engine.accuracy() == Accuracy::Exact)
                continue;
            Solution solution;
            const double solving = secondsOf([&] { solution = solve(game.engine, game.seeds); });
            double playing = infinity;
            for (int repeat = 0; repeat < 5; ++repeat)
                playing = std::min(playing, secondsOf([&] {
                                       benchmark::DoNotOptimize(game.engine.implementation().replay(
                                           solution.best.profile.strategies, 1, {}));
                                   }));
            state.counters[each.name + " ms"] = 1000 * playing;
            worst = std::max(worst, playing / std::max(leastAllowed, (solving - playing) / 10));
        }
    state.counters["share"] = worst;
}

BENCHMARK(playOutGallery)->Name("second-opinion")->Iterations(1)->Unit(benchmark::kSecond);

const bool secondOpinionRatio = addRatio({"The play-out's time over what it is allowed, at worst",
                                          "second-opinion",
                                          "",
                                          {.hi = 1},
                                          "share"});

} // namespace
} // namespace riposte::bench
