#include "numerical/integration/integrator.h"

#include "numerical/integration/setting.h"

namespace riposte::numerical {

Integrator::Integrator(std::shared_ptr<const Model> model, std::size_t seat,
                       std::span<const Strategies* const> profiles, IntegrationOptions options) {
    const Rule& payoff = model->parts[seat % model->roles.size()].payoff;
    setting_ = std::make_shared<const integration::Setting>(std::move(model), seat, profiles,
                                                            payoff, options);
}

Integrator::Integrator(std::shared_ptr<const Model> model, std::size_t seat,
                       std::span<const Strategies* const> profiles, const Rule& rule,
                       IntegrationOptions options)
    : setting_(std::make_shared<const integration::Setting>(std::move(model), seat, profiles, rule,
                                                            options)) {}

Bounded Integrator::at(double position, double action) const {
    return integration::boundedOf(setting_->mean(setting_->viewpoint(position), action));
}

const Model& Integrator::model() const {
    return *setting_->model;
}

const Role& Integrator::role() const {
    return setting_->role;
}

std::vector<StateNode> stateRule(const Model& model, std::size_t role, double position,
                                 std::span<const RolePosition> others,
                                 std::span<const double> states, std::size_t order) {
    if (!model.state)
        return {{0, 1}};
    const integration::States space(model, role);
    const integration::Belief belief = space.beliefOf(position);
    integration::Points cuts(states.begin(), states.end());
    for (const RolePosition& other : others)
        space.appendMeetings(other.role, other.position, cuts);
    std::vector<StateNode> rule;
    for (const auto& [state, weight] : belief.atoms)
        rule.push_back({model.state->valueAt(state), weight});
    for (const integration::Panel& panel : integration::splitAt(belief.panels, cuts, 0))
        for (const auto& [share, weight] : integration::gaussLegendre(order)) {
            const auto [state, stretch] = panel.pointAt(share);
            if (const double density = space.weight(belief, state); density > 0)
                rule.push_back({state, weight * stretch * density});
        }
    double total = 0;
    for (const StateNode& node : rule)
        total += node.weight;
    for (StateNode& node : rule)
        node.weight /= total;
    return rule;
}

} // namespace riposte::numerical
