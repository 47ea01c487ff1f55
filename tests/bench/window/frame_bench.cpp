#include "plot/views/strategy_plot.h"

#include <riposte/io/gallery.h>

#include <benchmark/benchmark.h>

#include <QApplication>

#include <random>

using namespace riposte;
using namespace riposte::app;

namespace {

enum class Roughness { Zigzag, Scatter, Smooth };

/// Zigzag joins random actions end to end, Scatter jumps between short flat pieces, and Smooth is
/// a curve.
Strategy roughStrategy(Roughness roughness, int pieces, std::mt19937_64& random) {
    std::uniform_real_distribution<double> draw;
    const double power = 1 + draw(random);
    std::vector<Knot> knots;
    for (int i = 0; i <= pieces; ++i) {
        const double type = static_cast<double>(i) / pieces;
        if (roughness == Roughness::Scatter && i > 0)
            knots.push_back({type, knots.back().action});
        knots.push_back(
            {type, roughness == Roughness::Smooth ? std::pow(type, power) : draw(random)});
    }
    return Strategy::through(knots);
}

/// One frame of a transition, from the new scene to the painted widget: 30 earlier steps, the step
/// on show and its response, all of the same size.
void animationFrame(benchmark::State& state, Roughness roughness) {
    constexpr std::size_t earlierSteps = 30;
    const auto pieces = static_cast<int>(state.range(0));
    std::mt19937_64 random(1);
    Scene scene{.game = std::make_shared<PreparedGame>(prepare(blankGame()))};
    for (std::size_t step = 0; step < earlierSteps + 2; ++step)
        scene.steps.push_back(std::make_shared<Frame>(
            Frame{.profile = {{roughStrategy(roughness, pieces, random)}, 0.1},
                  .responses = {{roughStrategy(roughness, pieces, random)}}}));
    StrategyPlot plot;
    plot.resize(800, 560);
    plot.show();
    QApplication::processEvents();
    std::size_t frame = 0;
    for ([[maybe_unused]] const auto round : state) {
        scene.shown = earlierSteps + ++frame % 2;
        plot.setScene(scene);
        plot.repaint();
    }
}

} // namespace

BENCHMARK_CAPTURE(animationFrame, zigzag, Roughness::Zigzag)
    ->Arg(10)
    ->Arg(50)
    ->Arg(500)
    ->Arg(10'000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(animationFrame, scatter, Roughness::Scatter)
    ->Arg(250)
    ->Arg(10'000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(animationFrame, smooth, Roughness::Smooth)
    ->Arg(10'000)
    ->Unit(benchmark::kMillisecond);
