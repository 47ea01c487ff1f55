#pragma once

#include <riposte/analysis/landscape.h>

namespace riposte {

/// How one type fares in a profile.
struct TypePayoff {
    /// A position.
    double type = 0;
    /// For a type that mixes: its median action, and its mean payoff and regret.
    double action = 0;
    double payoff = 0;
    double regret = 0;
};

/// For `count` evenly spaced types of the seat, or for its listed types if they are no more.
std::vector<TypePayoff> payoffsByType(const Engine& engine, const Strategies& strategies,
                                      std::size_t seat, std::size_t count);

/// As Landscape::indifference, without the cost of a best response.
std::vector<Indifference> indifference(const Engine& engine, const Strategies& strategies,
                                       std::size_t seat);
/// The same, but empty if that takes over `seconds` or `stop` is set.
std::vector<Indifference> indifference(const Engine& engine, const Strategies& strategies,
                                       std::size_t seat, double seconds,
                                       const std::stop_token& stop);

} // namespace riposte
