#pragma once

#include "engine/second_opinion.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// Plays the strategies out on quasi-random draws, for a second opinion. It reads the model's
/// formulas and priors, and none of its scales. At an `effort` of 1 it takes a few milliseconds,
/// since a costly game gets fewer draws. Its result repeats. Throws Cancelled.
detail::Replay replayOf(const Model& model, const Strategies& strategies, std::size_t effort,
                        const std::stop_token& stop);

} // namespace riposte::numerical
