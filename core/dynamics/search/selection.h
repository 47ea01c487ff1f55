#pragma once

#include <riposte/engine/engine.h>

// What the search asks of an equilibrium in order to rank it. Each of these throws Cancelled if the
// engine's integrals do.
namespace riposte::detail {

/// What a look for weakly dominated actions found. An action that is a limit of undominated ones,
/// such as a price equal to cost, does not count.
struct Dominance {
    /// Some type takes an action that another beat or matched in every play that was tried.
    bool found = false;
    /// Those plays stand for all that there are.
    bool proved = false;
    /// The equilibrium rests on such actions. It does not if they are those of continuous types,
    /// and giving them up changes nobody's payoff or best action.
    bool matters = false;
};

/// It tries up to 64 types of each seat, so finding nothing proves nothing.
Dominance dominanceIn(const Engine& engine, const Profile& equilibrium);

/// True only if no type plays a weakly dominated action or mixture. It can tell in finite games.
bool provedUndominated(const Engine& engine, const Profile& equilibrium);

/// Whether the actions have no effect on anything, as when nobody ever trades.
bool nothingHappens(const Engine& engine, const Profile& equilibrium);

/// Whether some listed type takes more than one action.
bool mixes(const Engine& engine, const Strategies& strategies);

/// Each seat's best response to rivals who spread their play evenly over all their actions, or over
/// a range around `strategies` where those have no bound. A best response to play that leaves
/// nothing out is not weakly dominated. A seat keeps its strategy if its response is unbounded.
Strategies responsesToEvenPlay(const Engine& engine, Strategies strategies,
                               const std::stop_token& stop);

} // namespace riposte::detail
