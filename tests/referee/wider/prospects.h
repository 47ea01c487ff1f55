#pragma once

#include "referee/wider/conduct.h"
#include "referee/wider/game.h"

#include <memory>

namespace riposte::referee::wider {

/// Of the game's size: actions this close are one action.
inline constexpr double sameAction = 1e-12;

/// A type, with the chance that it gives to each of the states that are summed over.
struct Belief {
    double type = 0;
    std::vector<double> chances;
};

/// One role's expected payoffs, written out by hand for each format.
class Prospects {
public:
    /// What an action brings, as far as that is the same for all types.
    struct Odds {
        double action = 0;
        std::vector<double> numbers;
        std::vector<Ranges> ranges;
    };

    virtual ~Prospects() = default;

    [[nodiscard]] virtual Belief beliefOf(double type) const { return {type, {}}; }
    [[nodiscard]] virtual Odds oddsOf(double action) const = 0;
    /// Minus infinity for an action that is closed to the type.
    [[nodiscard]] virtual double payoff(const Belief& belief, const Odds& odds) const = 0;
};

/// Keeps references to the game and the conduct, of which there is one for each role.
std::unique_ptr<Prospects> prospectsOf(const Game& game, std::size_t role,
                                       const std::vector<Conduct>& conduct);

} // namespace riposte::referee::wider
