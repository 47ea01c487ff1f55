#include "bench/ratios.h"
#include "core/no_closed_form.h"

#include <riposte/io/gallery.h>

#include <benchmark/benchmark.h>

#include <cstdio>
#include <ctime>

namespace riposte::bench {
namespace {

struct TimedRecognition {
    bool solved = false;
    Recognition found;
    /// Of the processor, in its ticks.
    double solving = 0;
    double recognising = 0;
};

TimedRecognition solveAndRecognise(const PreparedGame& game) {
    const std::clock_t start = std::clock();
    const Solution solution = solve(game.engine, game.seeds, {.recognise = false});
    const std::clock_t middle = std::clock();
    const bool solved = solution.outcome == Outcome::Converged;
    Recognition found = solved ? recognise(game.engine, solution.best.profile) : Recognition{};
    return {solved, std::move(found), static_cast<double>(middle - start),
            static_cast<double>(std::clock() - middle)};
}

/// Each false claim is printed.
void formulasWhereThereAreNone(benchmark::State& state) {
    constexpr int games = 200;
    while (state.KeepRunning()) {
        test::NoClosedFormFamily family(2);
        int claimed = 0;
        double solving = 0, recognising = 0;
        for (int solved = 0; solved < games;) {
            const auto [game, summary] = family.next();
            const TimedRecognition result = solveAndRecognise(game);
            solved += result.solved ? 1 : 0;
            solving += result.solving;
            recognising += result.recognising;
            if (!result.found.found())
                continue;
            ++claimed;
            std::printf("claimed %s for %s\n", formulaText(result.found.strategies[0]).c_str(),
                        summary.c_str());
        }
        state.counters["claimed"] = claimed;
        state.counters["share"] = recognising / solving;
    }
}

/// The largest share that recognition adds to a solve of a tenth of a second or more.
void formulasInTheGallery(benchmark::State& state) {
    while (state.KeepRunning()) {
        double largest = 0;
        for (const GalleryGame& each : gallery())
            if (const TimedRecognition result =
                    solveAndRecognise(prepare(openGame(std::string(each.name))));
                result.solving >= 0.1 * CLOCKS_PER_SEC)
                largest = std::max(largest, result.recognising / result.solving);
        state.counters["share"] = largest;
    }
}

bool registerRecognition() {
    benchmark::RegisterBenchmark("formulas/none", formulasWhereThereAreNone)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
    benchmark::RegisterBenchmark("formulas/gallery", formulasInTheGallery)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
    addRatio({"formulas claimed in 200 games that have none",
              "formulas/none",
              "",
              {.hi = 0},
              "claimed"});
    addRatio(
        {"recognition over solving, in those games", "formulas/none", "", {.hi = 0.25}, "share"});
    return addRatio({"recognition over solving, at most, in gallery solves of 0.1 s",
                     "formulas/gallery",
                     "",
                     {.hi = 0.25},
                     "share"});
}

const bool recognitionRegistered = registerRecognition();

} // namespace
} // namespace riposte::bench
