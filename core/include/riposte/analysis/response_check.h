#pragma once

#include <riposte/analysis/monte_carlo.h>

namespace riposte {

struct CheckedEstimate : Estimate {
    /// Whether the type has many best actions, of which the estimate's is just one.
    bool indifferent = false;
    /// The parts of the range from `low` to `high` that are as good, in order: those that the
    /// samples do not show to be worse or, if the type is indifferent, those that pay as much as
    /// the response. Listed actions come singly, except for neighbours in a long list of numbers.
    std::vector<Interval> parts;
};

/// The estimates of simulate(), held against `response`, which is said to be a best response to
/// the profile. If it has no pieces, they are left as they are.
///
/// Where many actions are best, which of them the samples favour is an accident, and says nothing
/// against `response`. Such an estimate is marked as indifferent, and its range is made to hold the
/// response's action. That takes two things: by the engine, another action in the range pays the
/// same as the response's; and by the samples alone, the response's is not clearly worse than the
/// best. So a wrong response is never excused on the engine's word. A type that mixes is marked if
/// all its actions pass both tests. Throws as simulate() does.
std::vector<CheckedEstimate> checkResponse(const Engine& engine, std::size_t seat,
                                           const Profile& profile, const Strategy& response,
                                           const MonteCarloOptions& options = {},
                                           const std::function<void(double)>& onProgress = {},
                                           const std::stop_token& stop = {});

} // namespace riposte
