#pragma once

#include "plot/figures/layout.h"

// What a strategy figure shows beside the strategies. The scene must have something on show.
namespace riposte::app {

/// A seat's Monte Carlo responses, as dots with bars. Where many actions are best, sampling picks
/// one by chance. If its bar then holds the action drawn, it is a faint bar with no dot.
std::vector<Series> estimateSeries(const Scene& scene, const Layout& layout, std::size_t seat,
                                   Ink ink);

/// Shades and labels the types that are indifferent, and the actions that are best for them.
void addIndifference(Figure& figure, const Scene& scene, const Layout& layout);

/// Shades the types that never occur.
void addEmptyBins(Figure& figure, const Scene& scene);

} // namespace riposte::app
