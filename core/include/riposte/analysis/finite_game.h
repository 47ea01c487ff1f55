#pragma once

#include <riposte/model/game.h>

#include <array>

namespace riposte {

/// One seat of a finite game.
struct FiniteSeat {
    /// Evenly spaced, with both ends. A single type is the middle one.
    std::vector<double> types;
    /// Each type's chance: the prior's mean density over the types nearest to it, scaled to sum to
    /// one. So the types of a uniform prior are equally likely, the ends too.
    std::vector<double> probabilities;
    /// Evenly spaced, with both ends.
    std::vector<double> actions;
};

/// A game restricted to grids of types and actions.
class FiniteGame {
public:
    /// The most plays (pairs of types times pairs of actions) that a finite game may have.
    static constexpr std::size_t maxPlays = 4'000'000;

    /// The actions span each player's bounds. An end with no bound is the round number just
    /// beyond the seeds and the first two best responses from them.
    /// Throws std::invalid_argument for no types, under two actions, or more than maxPlays.
    FiniteGame(Game game, const Strategies& seeds, std::size_t types, std::size_t actions);

    [[nodiscard]] const FiniteSeat& seat(std::size_t index) const { return seats_.at(index); }
    /// Both seats' payoffs, given each seat's index into its types and into its actions.
    [[nodiscard]] std::array<double, 2> payoffs(std::array<std::size_t, 2> types,
                                                std::array<std::size_t, 2> actions) const;

private:
    Game game_;
    std::array<FiniteSeat, 2> seats_;
    std::array<double, 2> rounding_{};
};

} // namespace riposte
