#pragma once

#include "referee/wider/grammar/rivals.h"

namespace riposte::referee::grammar {

/// Averages over play.
struct Means {
    /// For each role.
    std::vector<double> payoffs;
    /// In the order of the game's measures.
    std::vector<double> measures;
};

Means meansOf(const Play& play, const std::vector<Rivals>& rivals);

/// The means in the equilibrium that theory gives, by the same rule of integration as `play`. Those
/// that it does not give are not numbers. It knows two kinds of game with independent types:
///
/// - Payoffs quadratic in the own action and linear in the others', with a unique equilibrium.
/// - Auctions with one role, to which revenue equivalence applies if `strategies` rise.
Means trueMeansOf(const Play& play, const std::vector<Lines>& strategies);

} // namespace riposte::referee::grammar
