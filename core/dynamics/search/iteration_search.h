#pragma once

#include "dynamics/search/search.h"

#include <riposte/dynamics/iteration.h>

namespace riposte::detail {

struct IterationMethod {
    Dynamics dynamics = Dynamics::Simultaneous;
    std::size_t steps = 100;
    /// By default "iteration", after the name of any dynamics but the simultaneous.
    std::string name;
    /// May improve an equilibrium of the run before it is offered.
    std::function<Profile(Profile)> polish;
};

/// Best-response dynamics from `start`, for as long as the pieces stay few. It offers the run's
/// equilibria, and the step of least ε, which it returns.
Profile searchByIteration(Search& search, const Strategies& start,
                          const IterationMethod& method = {});

} // namespace riposte::detail
