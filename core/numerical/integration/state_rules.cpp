#include "numerical/integration/state_rules.h"

namespace riposte::numerical {

const std::vector<StateNode>& StateRules::ruleFor(double position,
                                                  std::span<const RolePosition> others,
                                                  std::span<const double> states) {
    // The nodes in each panel. Fewer leave a bias that no finer level of a solver shows.
    constexpr std::size_t order = 10;
    integration::Points cuts(states.begin(), states.end());
    for (const RolePosition& other : others)
        space_.appendMeetings(other.role, other.position, cuts);
    if (ruled_ == position && cuts == cuts_)
        return rule_;

    // A type within a finite-difference step reuses the panels, unless their ends move with the
    // type.
    constexpr double nearby = 2e-4;
    const Role& role = model_.roles[role_];
    const bool near = believed_ && belief_.atoms.empty() && belief_.position == *believed_ &&
                      !space_.moves(role_) &&
                      std::abs(position - *believed_) < nearby * role.scale.types;
    if (believed_ != position && !near) {
        belief_ = space_.beliefOf(position);
        believed_ = position;
    }
    const double own = belief_.position;
    belief_.position = near ? position : own;
    rule_.clear();
    for (const auto& [state, weight] : belief_.atoms)
        rule_.push_back({model_.state.value().valueAt(state), weight});
    for (const integration::Panel& panel : integration::splitAt(belief_.panels, cuts, 0))
        for (const auto& [share, weight] : integration::gaussLegendre(order)) {
            const auto [state, stretch] = panel.pointAt(share);
            if (const double density = space_.weight(belief_, state); density > 0)
                rule_.push_back({state, weight * stretch * density});
        }
    belief_.position = own;
    double total = 0;
    for (const StateNode& node : rule_)
        total += node.weight;
    for (StateNode& node : rule_)
        node.weight /= total;
    ruled_ = position;
    cuts_ = std::move(cuts);
    return rule_;
}

} // namespace riposte::numerical
