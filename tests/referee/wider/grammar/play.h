#pragma once

#include "referee/wider/conduct.h"
#include "referee/wider/grammar/game.h"

namespace riposte::referee::grammar {

/// One role's strategy. It need not cover the far tails, which follow the end lines as far as the
/// bounds on actions.
using Lines = std::vector<wider::Line>;

/// A game, a strategy for each role, and a rule of integration.
///
/// There are two rules. The fine one has twice the nodes or more, and takes actions within 3e-12 of
/// each other as a tie, where the coarse one allows only for rounding. So the difference between
/// their results shows both the error of integration and what is a matter of rounding.
class Play {
public:
    Play(Game game, const std::vector<Lines>& strategies, bool fine);

    [[nodiscard]] const Game& game() const { return game_; }
    [[nodiscard]] bool fine() const { return fine_; }
    [[nodiscard]] const std::vector<Scenario>& scenarios() const { return scenarios_; }
    /// The actions at the ends of all roles' cells, rising. Between two of them, the chance of an
    /// action under a level is smooth in the level.
    [[nodiscard]] const std::vector<double>& knots() const { return knots_; }

    /// The chance that a player of the role takes an action under `level`, which is not
    /// that of an atom.
    [[nodiscard]] double under(std::size_t scenario, std::size_t role, double level) const;
    /// The distance within which actions tie with this one.
    [[nodiscard]] double tieWidth(double action) const;

    /// A node of a rule for means over one player.
    struct Node {
        double type = 0;
        double action = 0;
        double chance = 0;
    };
    [[nodiscard]] const std::vector<Node>& nodes(std::size_t scenario, std::size_t role) const {
        return nodes_[scenario][role];
    }
    /// The Gauss rule for an integral over actions between two knots.
    void forLevels(double lo, double hi, const std::function<void(double, double)>& use) const {
        wider::forGaussNodes(fine_ ? 8 : 4, lo, hi, use);
    }

private:
    [[nodiscard]] std::vector<Node> nodesOf(std::size_t role, const Law& law) const;

    Game game_;
    bool fine_;
    std::vector<Scenario> scenarios_;
    std::vector<wider::Conduct> conducts_;
    /// For a role whose actions fall with the type, their negatives, which are quicker to search.
    std::vector<std::optional<wider::Conduct>> mirrors_;
    std::vector<double> knots_;
    std::vector<std::vector<std::vector<Node>>> nodes_;
};

} // namespace riposte::referee::grammar
