#pragma once

#include <riposte/model/scale.h>

namespace riposte {

/// The types or actions of a role that has only a list of them.
struct Listed {
    /// Rising. Empty if there is a continuum.
    std::vector<double> values;
    /// Empty, or one for each value. Named values are 0, 1, 2, ...
    std::vector<std::string> names;
    /// If the game lists them in another order: for each of its entries, the index in `values`.
    std::vector<std::size_t> typedOrder;

    [[nodiscard]] bool empty() const { return values.empty(); }
    [[nodiscard]] std::size_t size() const { return values.size(); }
    /// The index of the value nearest to `value`.
    [[nodiscard]] std::size_t nearest(double value) const;
    bool operator==(const Listed&) const = default;
};

/// A part of a mixed action: a single action, or a range over which the chance is spread evenly.
struct ActionShare {
    Interval actions;
    double probability = 0;
};

/// What one listed type does.
struct Mixture {
    double type = 0;
    double probability = 0;
    /// The action as a rising function of a uniform draw on [0, 1].
    Strategy actions;

    /// The same as a distribution, in order of action. The probabilities sum to one.
    [[nodiscard]] std::vector<ActionShare> shares() const;
    /// Whether it takes more than one action.
    [[nodiscard]] bool mixed() const { return actions.actions().width() > 0; }
};

/// A part in a game, which `count` players play with one strategy.
///
/// A Strategy maps a *position* to an action. Where types are continuous, the position is the type.
/// Where they are listed, type number i (from 0) has the positions (i, i + 1], and the fraction is
/// a uniform draw. So one form holds both pure and mixed strategies. Wherever the library takes or
/// gives a `type` beside a strategy, it is a position.
struct Role {
    std::string name;
    std::size_t count = 1;
    /// The words for axes and tables. Empty if the game gives none.
    std::string typeLabel;
    std::string actionLabel;

    /// The distribution of positions, whose types() every strategy covers. For a smooth prior it is
    /// a close histogram that leaves out the far tails, fit for drawing and for choosing types.
    Prior prior;
    /// A role with no private information has a single listed type.
    Listed listedTypes;
    /// The bounds, which hold any listed actions.
    Interval actions;
    Listed listedActions;
    Scale scale;

    /// The type at a position, and the position of a type: for a listed one, its middle draw.
    [[nodiscard]] double typeAt(double position) const;
    [[nodiscard]] double positionOf(double type) const;

    /// The positions that are worth showing: the support, less any long and thin tail.
    [[nodiscard]] Interval typicalTypes() const;

    /// The strategy type by type. Empty if types are continuous.
    [[nodiscard]] std::vector<Mixture> mixtures(const Strategy& strategy) const;

    /// Whether the role can take every action of the strategy.
    [[nodiscard]] bool allows(const Strategy& strategy) const;
    /// The strategy with each action moved to the nearest that the role can take.
    [[nodiscard]] Strategy nearestAllowed(const Strategy& strategy) const;
};

} // namespace riposte
