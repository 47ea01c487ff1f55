#include "numerical/integration/integrator.h"

#include "numerical/integration/setting.h"

namespace riposte::numerical {

Integrator::Integrator(std::shared_ptr<const Model> model, std::size_t seat,
                       std::span<const Strategies* const> profiles, IntegrationOptions options) {
    const Rule& payoff = model->parts[seat % model->roles.size()].payoff;
    setting_ = std::make_shared<const integration::Setting>(std::move(model), seat, profiles,
                                                            payoff, options);
}

Bounded Integrator::at(double position, double action) const {
    return integration::boundedOf(setting_->mean(setting_->viewpoint(position), action));
}

const Model& Integrator::model() const {
    return *setting_->model;
}

const Role& Integrator::role() const {
    return setting_->role;
}

} // namespace riposte::numerical
