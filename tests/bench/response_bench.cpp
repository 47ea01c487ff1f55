#include "bench/all_pairs.h"
#include "bench/heap.h"
#include "bench/ratios.h"
#include "core/paper_games.h"

#include <riposte/response/profile.h>

#include <benchmark/benchmark.h>

#include <cmath>
#include <random>

namespace riposte::bench {
namespace paper = test::paper;
namespace {

enum class Shape { Monotone, Jagged, Bins, ThinTails };

struct Workload {
    Game game;
    Strategies strategies;
};

/// First-price auctions. The response to the monotone bids has two pieces for each of theirs, which
/// is the most work. Jagged bids join random knots, so each piece spans a third of all breakpoints.
/// In the thin tails of a normal prior, a tenth of all types are indifferent among as many bids.
Workload workloadOf(Shape shape, const benchmark::State& state) {
    const auto size = static_cast<std::size_t>(state.range(0));
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> unit;
    if (shape == Shape::Monotone)
        return {paper::firstPrice(),
                {paper::interpolated(size, [](double t) { return t * (1 + t / 2) / 4; })}};
    if (shape == Shape::Jagged)
        return {paper::firstPrice(),
                {paper::interpolated(size, [&](double) { return unit(random) / 2; })}};
    std::vector<double> edges{0};
    std::vector<double> weights;
    for (std::size_t bin = 1; bin <= size; ++bin) {
        edges.push_back(static_cast<double>(bin) / static_cast<double>(size));
        const double t = edges.back();
        const double deviations = (t - 0.5) / 0.05;
        weights.push_back(shape == Shape::Bins ? t * (1.1 - t)
                                               : std::exp(-deviations * deviations / 2));
    }
    return {paper::firstPrice(Prior(edges, weights)),
            {paper::line(shape == Shape::Bins ? 0.5 : 1)}};
}

void timeResponse(benchmark::State& state, Shape shape) {
    const Workload work = workloadOf(shape, state);
    const auto respond = [&] {
        benchmark::DoNotOptimize(bestResponse(work.game, work.strategies));
    };
    const auto bytes = static_cast<double>(peakBytesOf(respond));
    while (state.KeepRunning())
        respond();
    state.counters["bytes"] = bytes;
    state.counters["bytes_a_piece"] = bytes / static_cast<double>(state.range(0));
}

void timeEpsilon(benchmark::State& state, Shape shape) {
    const Workload work = workloadOf(shape, state);
    while (state.KeepRunning())
        benchmark::DoNotOptimize(evaluate(work.game, work.strategies));
}

void timeSort(benchmark::State& state, Shape shape) {
    const Workload work = workloadOf(shape, state);
    std::vector<double> values = ExpectedPayoff(work.game, 0, work.strategies[0]).breakpoints();
    std::mt19937_64 random(1);
    while (state.KeepRunning()) {
        state.PauseTiming();
        std::shuffle(values.begin(), values.end(), random);
        state.ResumeTiming();
        std::sort(values.begin(), values.end());
        benchmark::DoNotOptimize(values.data());
    }
}

void timeAllPairs(benchmark::State& state, Shape shape, Ranges ranges) {
    const Workload work = workloadOf(shape, state);
    Strategy response;
    while (state.KeepRunning())
        response = allPairsResponse(work.strategies[0], ranges);
    if (ExpectedPayoff(work.game, 0, work.strategies[0]).regret(response).worst > 1e-9)
        state.SkipWithError("the baseline's response is not a best response");
}

template <typename Function, typename... Arguments>
std::string registered(const std::string& name, std::int64_t size, Function function,
                       Arguments... arguments) {
    benchmark::RegisterBenchmark(name.c_str(), function, arguments...)
        ->Arg(size)
        ->Unit(benchmark::kMillisecond);
    return name + "/" + std::to_string(size);
}

bool registerShape(const std::string& name, Shape shape) {
    std::string smaller;
    for (std::int64_t size = 1'000; size <= 1'000'000; size *= 10) {
        const std::string response = registered("response/" + name, size, timeResponse, shape);
        const std::string title = name + ", " + std::to_string(size) + ": ";
        if (size == 1'000 && (shape == Shape::Monotone || shape == Shape::Jagged)) {
            addRatio({title + "all pairs over response",
                      registered("all_pairs/" + name, size, timeAllPairs, shape, Ranges::TryAll),
                      response,
                      {.lo = 1000}});
            addRatio({title + "all pairs, skipping idle ranges, over response",
                      registered("all_pairs_skipping/" + name, size, timeAllPairs, shape,
                                 Ranges::SkipIdle),
                      response});
        }
        if (size == 100'000) {
            const std::string sort = registered("sort/" + name, size, timeSort, shape);
            addRatio({title + "response over std::sort", response, sort, {.hi = 5}});
            addRatio({title + "epsilon over std::sort",
                      registered("epsilon/" + name, size, timeEpsilon, shape), sort});
        }
        if (!smaller.empty()) {
            addRatio({title + "time over that of a tenth the size", response, smaller, {.hi = 15}});
            addRatio({title + "memory over that of a tenth the size",
                      response,
                      smaller,
                      // How many actions are tied in a thin tail changes in steps.
                      {.hi = shape == Shape::ThinTails ? infinity : 11},
                      "bytes"});
        }
        addRatio({title + "bytes a piece", response, "", {.hi = 500}, "bytes_a_piece"});
        smaller = response;
    }
    return true;
}

const bool responsesRegistered =
    registerShape("monotone", Shape::Monotone) && registerShape("jagged", Shape::Jagged) &&
    registerShape("bins", Shape::Bins) && registerShape("thin_tails", Shape::ThinTails);

} // namespace
} // namespace riposte::bench
