#pragma once

#include <riposte/dynamics/solve.h>

// How far the measures and payoffs of a profile are from those of the true equilibrium nearby.
// ε does not say: it is second order in the error of the actions, and they are first order.
namespace riposte::detail {

/// What a method knows of its own error.
struct Evidence {
    /// The same equilibrium at earlier levels, the latest last. Each level cuts the error about
    /// fourfold. It is empty for a profile that is solved to rounding, or is not a method's last
    /// word.
    std::vector<Strategies> rougher;
    /// Another answer to the same question, if there is one. The errors cover twice the distance.
    Strategies doubt;
};

/// The equilibrium with its measures, and with errors for those and for its payoffs. They follow
/// from the evidence, or without any from how far a best response moves them.
/// Throws Cancelled.
Candidate withErrors(const Engine& engine, Candidate equilibrium, std::vector<Bounded> measures,
                     const Evidence& evidence, const std::stop_token& stop);

/// The candidate with its measures and with infinite errors, as one that missed its target has.
Candidate withUnknownErrors(Candidate candidate, std::span<const Bounded> measures);

/// Adds the error of binning a smooth prior, given the same equilibrium on other bins as
/// Engine::withRebinned describes them.
void addBinningErrors(Candidate& equilibrium, const Candidate& rebinned);

} // namespace riposte::detail
