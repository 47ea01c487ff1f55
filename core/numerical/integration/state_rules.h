#pragma once

#include "numerical/integration/states.h"

namespace riposte::numerical {

struct StateNode {
    /// The value that formulas and TypeDistribution take.
    double state = 0;
    double weight = 0;
};

struct RolePosition {
    std::size_t role = 0;
    double position = 0;
};

/// Gauss rules over the state, for the players of one role in a model that has one. It remembers
/// the last belief, and so is for one thread. The model must outlive it.
class StateRules {
public:
    StateRules(const Model& model, std::size_t role)
        : model_(model), role_(role), space_(model, role) {}

    /// The rule for the player at `position`, with weights that sum to 1. It is split wherever one
    /// of `others` meets an end or a break of its role's support, and at `states`. For a player who
    /// sees the state it has one node.
    const std::vector<StateNode>& ruleFor(double position,
                                          std::span<const RolePosition> others = {},
                                          std::span<const double> states = {});

private:
    const Model& model_;
    std::size_t role_;
    integration::States space_;
    integration::Belief belief_;
    /// The positions that the belief's panels and the rule were made for.
    std::optional<double> believed_;
    std::optional<double> ruled_;
    integration::Points cuts_;
    std::vector<StateNode> rule_;
};

} // namespace riposte::numerical
