#pragma once

#include "io/formula/formula.h"

#include <riposte/engine/role.h>
#include <riposte/io/game_spec.h>
#include <riposte/model/prior.h>
#include <riposte/model/strategy.h>

namespace riposte::io {

/// The pieces that a curved formula gets over the whole range of types.
inline constexpr std::size_t curveSamples = 1024;

struct Seed {
    Strategy strategy;
    /// If a curved formula was sampled: the largest gap from it at the middle of a piece.
    std::optional<double> samplingError;
};

/// How a curved formula becomes pieces.
struct Sampling {
    /// With a prior, knots follow its probability and the formula's curvature. Otherwise they are
    /// evenly spaced.
    const Prior* prior = nullptr;
    /// About this many times the usual number.
    std::size_t times = 1;
};

/// The seed as a function of `variable` over `types`. These throw InputError with the cause alone,
/// and with a field whose owner is left at 0.
Seed buildSeed(const SeedSpec& spec, Interval types, const Scope& scope, Sampling sampling = {},
               const std::string& variable = "t");

/// The seed over a role's positions. It may take actions that the role cannot.
Seed buildRoleSeed(const AnySeedSpec& spec, const Role& role, const Scope& scope,
                   Sampling sampling);

} // namespace riposte::io
