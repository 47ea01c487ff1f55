#pragma once

#include "numerical/model/model.h"

namespace riposte::numerical {

/// A range of the state's prior probability, between two of its quantiles.
struct StateCell {
    Interval probability;
    /// The state's position in the middle of it.
    double position = 0;
};

/// A cell for each listed state, or else `count` equal ones across `probability`.
std::vector<StateCell> stateCells(const StateModel& state, std::size_t count,
                                  Interval probability = {0, 1});

/// Maps a uniform draw on (0, 1) to a position of the state.
using StateDraw = std::function<double(double)>;

/// Inverse-transform sampling of the state's posterior, p(ω | t) ∝ p(ω)·f(t | ω), for the role's
/// type at `position`, or of its prior if none is given. The likelihood f is taken as constant on
/// fine cells of the prior's quantiles. Without a state, the result is empty.
StateDraw stateDrawFor(const Model& model, std::size_t role, std::optional<double> position);

} // namespace riposte::numerical
