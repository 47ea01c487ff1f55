#include "bench/ratios.h"
#include "core/paper_games.h"

#include <riposte/analysis/monte_carlo.h>

#include <benchmark/benchmark.h>

#include <random>

namespace riposte::bench {
namespace paper = test::paper;
namespace {

/// The whole estimate: the draws, the first grid, the finer grids and the bars.
void monteCarlo(benchmark::State& state) {
    const Game game = paper::firstPrice();
    const MonteCarloOptions options{.threads = static_cast<unsigned>(state.range(0))};
    while (state.KeepRunning())
        benchmark::DoNotOptimize(simulate(game, 0, paper::line(0.5), options));
}

/// Payoff::at written out for the compiler to inline, with no rounding and no quadratic terms.
double plainPayoff(const Payoff& payoff, const Play& play) {
    const auto met = [&](const Comparison& c) {
        const double side = c.own * play.action + c.other * play.otherAction + c.constant;
        return side < 0   ? c.relation <= Relation::LessEqual
               : side > 0 ? c.relation >= Relation::GreaterEqual
                          : holds(c.relation, 0);
    };
    for (const Case& each : payoff.cases) {
        bool matches = true;
        for (const Comparison& comparison : each.when)
            matches = matches && met(comparison);
        if (const LinearTerms& l = each.terms; matches)
            return l.theta * play.type + l.rho * play.action + l.thetaOther * play.otherType +
                   l.rhoOther * play.otherAction + l.phi;
    }
    return 0;
}

/// Only the means on the first grid, from samples that are drawn once.
void plainLoop(benchmark::State& state) {
    const Game game = paper::firstPrice();
    const Payoff& payoff = game.player(0).payoff;
    const Strategy opponent = paper::line(0.5);
    const MonteCarloOptions options;
    const auto share = [](std::size_t i, std::size_t count) {
        return static_cast<double>(i) / static_cast<double>(count - 1);
    };
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> unit;
    while (state.KeepRunning()) {
        std::vector<Knot> samples(options.samples);
        for (Knot& sample : samples) {
            sample.type = game.opponent(0).prior.quantile(unit(random));
            sample.action = opponent.at(sample.type);
        }
        for (std::size_t i = 0; i < options.types; ++i)
            for (std::size_t j = 0; j < options.actions; ++j) {
                const double type = share(i, options.types);
                const double action = share(j, options.actions);
                double sum = 0;
                for (const Knot& sample : samples)
                    sum += plainPayoff(payoff, {type, action, sample.type, sample.action});
                benchmark::DoNotOptimize(sum);
            }
    }
}

void revenue(benchmark::State& state) {
    const Game game = paper::firstPriceWithReserve(0.25);
    const Strategies bids{paper::interpolated(static_cast<std::size_t>(state.range(0)),
                                              [](double t) { return t * (1 + t) / 3; })};
    while (state.KeepRunning())
        benchmark::DoNotOptimize(average(game, bids, paper::highestBid(0.25)));
}

BENCHMARK(monteCarlo)
    ->ArgName("threads")
    ->Arg(0)
    ->Arg(1)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK(plainLoop)->Unit(benchmark::kMillisecond);
BENCHMARK(revenue)->RangeMultiplier(10)->Range(1'000, 100'000)->Unit(benchmark::kMillisecond);

const bool analysisRegistered =
    addRatio({"plain loop over Monte Carlo", "plainLoop", "monteCarlo/threads:0", {.lo = 50}}) &&
    addRatio({"plain loop over Monte Carlo on one thread", "plainLoop", "monteCarlo/threads:1"}) &&
    addRatio({"revenue at 100000 pieces over revenue at 10000", "revenue/100000", "revenue/10000"});

} // namespace
} // namespace riposte::bench
