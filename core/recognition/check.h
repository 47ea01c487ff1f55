#pragma once

#include "recognition/piecewise.h"

namespace riposte::recognition {

/// For each seat, a guess for each listed type, or one if its types are continuous.
using ProfileGuess = std::vector<std::vector<Piecewise>>;

struct Checked {
    Profile profile;
    /// The most by which its pieces stray from the formulas, as a share of the action scale.
    double samplingError = 0;
};

/// The guess as strategies, if their ε is far below that of the equilibrium that it was made from,
/// or counts as zero. Throws Cancelled.
std::optional<Checked> check(const Engine& engine, const Profile& equilibrium,
                             const ProfileGuess& guess, double parameter,
                             const std::stop_token& stop);

} // namespace riposte::recognition
