#pragma once

#include <algorithm>
#include <cmath>

namespace riposte::detail {

/// A perturbed game, as in Selten's trembling-hand perfection (1975).
///
/// A type that never wins is indifferent among all losing bids, and yet those bids decide where its
/// rivals' start. So each player also faces a rival who bids at random, with density η, and who is
/// paid as in a second-price auction. That adds η·Δb·(payoff on winning − payoff on losing) to the
/// gain from raising a bid by Δb, and so makes a sure loser bid its value. With P the player's real
/// chance of winning,
///
///     η(P) = η₀·(κ/(κ + P))²,
///
/// so that the tremble fades where it would distort real bids. Chances are shares of the best that
/// any seat has at that bid, and η goes to zero with the barrier μ wherever P > 0.
struct Tremble {
    /// η₀ and κ, and the powers of μ that they follow.
    double density = 0;
    double reach = 1;
    double densityExponent = 0;
    double reachExponent = 0;

    /// κ = μ^0.45 and η₀ = √κ. That far outweighs the play that the barrier itself spreads, while
    /// its cost to any type, which is under η₀κ, stays within the allowance of the level.
    static Tremble fading(double barrier) {
        constexpr double exponent = 0.45, most = 1e-2;
        const double reach = std::min(std::pow(barrier, exponent), most);
        const double power = reach < most ? exponent : 0;
        return {std::sqrt(reach), reach, power / 2, power};
    }
    /// The same with η₀ = 0.3, which places the losers' bids a hundred times better. Only the exact
    /// engine's grid copes with so stiff a path.
    static Tremble firm(double barrier) {
        const Tremble faint = fading(barrier);
        return {0.3, faint.reach, 0, faint.reachExponent};
    }
    /// One that does not fade, for slots valued at their middles, where Newton's method loses the
    /// path under one that does. To cost no more, it must be much weaker: η₀ = μ^0.6.
    static Tremble even(double barrier) {
        constexpr double exponent = 0.6, most = 1e-3, far = 1e30;
        const double density = std::min(std::pow(barrier, exponent), most);
        return {density, far, density < most ? exponent : 0, 0};
    }

    /// η, and the derivatives of log η by P and by log μ.
    struct Density {
        double value = 0;
        double byChance = 0;
        double byBarrier = 0;
    };
    [[nodiscard]] Density at(double chance) const {
        const double share = reach / (reach + chance);
        return {density * share * share, -2 / (reach + chance),
                densityExponent + 2 * (1 - share) * reachExponent};
    }
};

} // namespace riposte::detail
