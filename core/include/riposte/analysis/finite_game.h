#pragma once

#include <riposte/engine/engine.h>

#include <array>

namespace riposte {

/// One player of a finite game.
struct FiniteSeat {
    /// The listed types, or else evenly spaced ones with both ends. A single type is the middle
    /// one. These are values, and not positions.
    std::vector<double> types;
    /// Each type's chance: the prior's mean density over the types nearest to it, scaled to sum to
    /// one. So the types of a uniform prior are equally likely, the ends too.
    std::vector<double> probabilities;
    /// The listed actions, or else evenly spaced ones with both ends.
    std::vector<double> actions;
    /// Its index among the engine's roles.
    std::size_t role = 0;
};

/// A game restricted to grids of types and actions. It has a seat for every player, role by role.
class FiniteGame {
public:
    /// The most plays (profiles of types times profiles of actions) that a finite game may have.
    static constexpr std::size_t maxPlays = 4'000'000;

    /// The actions span each player's bounds. An end with no bound is the round number just
    /// beyond the seeds and the first best responses from them. Listed types and actions are
    /// kept, whatever the counts.
    /// Throws std::invalid_argument for no types, under two actions, or more than maxPlays.
    FiniteGame(Engine engine, const Strategies& seeds, std::size_t types, std::size_t actions);
    FiniteGame(Game game, const Strategies& seeds, std::size_t types, std::size_t actions);

    [[nodiscard]] const Engine& engine() const;
    [[nodiscard]] std::size_t players() const;
    [[nodiscard]] const FiniteSeat& seat(std::size_t index) const;

    /// The chances of the next seat's types, given the index of the type of each seat before it.
    [[nodiscard]] std::vector<double> chancesAfter(std::span<const std::size_t> types) const;
    /// Given each seat's index into its types: every seat's payoff for each profile of actions,
    /// with the last seat's action varying fastest. They are averaged over any state and over ties,
    /// and are NaN where they are not real numbers.
    [[nodiscard]] std::vector<double> payoffTable(std::span<const std::size_t> types) const;
    /// For two players: both payoffs, given each seat's index into its types and into its actions.
    [[nodiscard]] std::array<double, 2> payoffs(std::array<std::size_t, 2> types,
                                                std::array<std::size_t, 2> actions) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

} // namespace riposte
