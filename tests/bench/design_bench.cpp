// Comparing formats, and importing bids.
#include "bench/heap.h"
#include "bench/ratios.h"

#include <riposte/design/formats.h>
#include <riposte/design/import.h>
#include <riposte/io/format.h>

#include <benchmark/benchmark.h>

#include <cmath>
#include <random>

namespace riposte::bench {
namespace {

struct KnownMarket {
    std::string name;
    std::vector<BidderSpec> bidders;
    /// With no reserve, and at best.
    double firstPrice = 0;
    double optimum = 0;
};

void timeFormats(benchmark::State& state, const KnownMarket& known) {
    const GameSpec game = auctionGame({.bidders = known.bidders});
    FormatComparison found;
    while (state.KeepRunning())
        found = compareFormats(game);
    state.counters["games"] = static_cast<double>(found.done);
    const double firstPrice = found.formats[0].unreserved.value_or(FormatPoint{}).revenue.value;
    if (!found.warnings.empty() || std::abs(firstPrice - known.firstPrice) > 1e-5 ||
        std::abs(found.optimum.value - known.optimum) > 1e-6)
        state.SkipWithError("missed its accuracy");
}

/// From the bytes of a file with sales of three bidders, to the game with its prior.
void importBids(benchmark::State& state) {
    std::mt19937 random(1);
    std::string text = "sale,appraisal,bid\n";
    for (long i = 0; i < state.range(0); ++i)
        text += "S" + std::to_string(i / 3) + ",100," +
                exactNumber(static_cast<double>(random() % 666'667) / 1e4) + "\n";
    const GameSpec game = auctionGame({});
    const auto work = [&] {
        benchmark::DoNotOptimize(
            importPrior(readSheet(text, "bids", {.groupBy = "sale"}), game,
                        {.column = 3, .scaleBy = 2, .bids = BidFormat::FirstPrice}));
    };
    const auto bytes = static_cast<double>(peakBytesOf(work));
    while (state.KeepRunning())
        work();
    state.counters["bytes"] = bytes;
    state.counters["bytes_a_bid"] = bytes / static_cast<double>(state.range(0));
}

bool registerDesign() {
    for (const KnownMarket& known :
         {KnownMarket{"two", {{.count = "2"}}, 1.0 / 3, 5.0 / 12},
          KnownMarket{"three", {{.count = "3"}}, 0.5, 17.0 / 32},
          KnownMarket{"unequal",
                      {{.count = "1"}, {.count = "1", .types = UniformSpec{"0", "2"}}},
                      0.459005,
                      31.0 / 48}}) {
        const std::string name = "formats/" + known.name;
        benchmark::RegisterBenchmark(name.c_str(), timeFormats, known)
            ->UseRealTime()
            ->Unit(benchmark::kMillisecond);
        addRatio({name + ": units of time", name, "wider/unit", {.hi = 100}});
    }
    benchmark::RegisterBenchmark("importBids", importBids)
        ->Arg(100'000)
        ->Arg(1'000'000)
        ->Unit(benchmark::kMillisecond);
    addRatio({"time to import ten times the bids",
              "importBids/1000000",
              "importBids/100000",
              {.hi = 15}});
    addRatio({"memory to import ten times the bids",
              "importBids/1000000",
              "importBids/100000",
              {.hi = 12},
              "bytes"});
    addRatio({"bytes a bid", "importBids/1000000", "", {}, "bytes_a_bid"});
    return true;
}

const bool designRegistered = registerDesign();

} // namespace
} // namespace riposte::bench
