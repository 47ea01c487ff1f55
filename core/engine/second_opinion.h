#pragma once

#include <riposte/engine/engine.h>

// A numerical result is called an equilibrium only once it has been played out, as the paper checks
// its own by Monte Carlo. The play-out shares no scale, tolerance or quadrature with the engine.
namespace riposte::detail {

/// The surest gain that a play-out found for one seat.
struct Deviation {
    /// The position of the type that gains, and the action by which it does.
    double type = 0;
    double action = 0;
    Bounded gain;
    /// Set if `action` is the type's own, and its payoff is not a real number.
    bool closed = false;
    /// The most that any type's payoff changes, in the mean over the draws and whatever the sign,
    /// by half or twice its action, whichever changes it less.
    double stakes = 0;
};

/// What strategies come to when they are played out. Each error is so wide that the truth is all
/// but never outside it.
struct Replay {
    /// One of each for each strategy.
    std::vector<Deviation> deviations;
    std::vector<Bounded> payoffs;
    std::vector<Bounded> measures;
    /// For each measure, the mean of its size whatever its sign.
    std::vector<double> sizes;
};

/// Who has said how small an ε is small enough. The engine's word is itself checked.
enum class TargetSetBy { Engine, User };

/// Plays a numerical profile out, and sets its objection if some type gains more than its ε, or a
/// payoff or a measure is not what the engine says. A gain also raises its ε.
///
/// Returns the profile's measures. They are the play-out's if `stop` is set while the engine
/// integrates them, or if there is an objection. Empty for an exact profile, which is left alone.
/// Throws Cancelled.
std::optional<std::vector<Bounded>> takeSecondOpinion(const Engine& engine, Profile& profile,
                                                      TargetSetBy target,
                                                      const std::stop_token& stop);

/// The same for a caller that needs no measures, given the user's tolerance if there is one. It
/// throws Cancelled rather than leave the measures unchecked.
void confirm(const Engine& engine, Profile& profile, std::optional<double> tolerance,
             const std::stop_token& stop);

} // namespace riposte::detail
