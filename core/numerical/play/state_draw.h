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

/// Draws the state as a player of one type believes it to be, by Bayes' rule over fine cells.
class StateDraw {
public:
    /// The model must have a state.
    StateDraw(const Model& model, std::size_t role, double position);

    /// The state's position, given a uniform draw on (0, 1).
    [[nodiscard]] double at(double draw) const;

private:
    /// Returns whether the type can occur in any of the cells.
    bool weigh(const TypeDistribution& types, double position);

    const StateModel& state_;
    /// For a player who sees the state.
    std::optional<double> seen_;
    /// Empty if the type says nothing of the state.
    std::vector<StateCell> cells_;
    std::vector<double> cumulative_;
};

} // namespace riposte::numerical
