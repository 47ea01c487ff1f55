#pragma once

#include "io/formula/formula.h"

#include <riposte/io/game_spec.h>
#include <riposte/model/strategy.h>

namespace riposte::io {

/// The pieces that a curved formula gets over the whole range of types.
inline constexpr std::size_t curveSamples = 1024;

struct Seed {
    Strategy strategy;
    /// If a curved formula was sampled: the largest gap from it at the middle of a piece.
    std::optional<double> samplingError;
};

/// Throws InputError with the cause alone, and with a field whose owner is left at 0.
Seed buildSeed(const SeedSpec& spec, Interval types, const Scope& scope);

} // namespace riposte::io
