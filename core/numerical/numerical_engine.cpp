#include "numerical/numerical_engine.h"

#include <stdexcept>

namespace riposte::numerical {
namespace {

std::vector<std::string> measureNamesOf(const Model& model) {
    std::vector<std::string> names;
    names.reserve(model.measures.size());
    for (const MeasureModel& measure : model.measures)
        names.push_back(measure.name);
    return names;
}

} // namespace

NumericalEngine::NumericalEngine(std::shared_ptr<const Model> model)
    : Implementation(Accuracy::Numerical, model->roles, measureNamesOf(*model)),
      model_(std::move(model)) {}

ExpectedPayoff NumericalEngine::facing(std::size_t /*seat*/,
                                       std::span<const Strategies* const> /*profiles*/) const {
    throw std::range_error("this game's payoffs cannot be integrated");
}

std::vector<Bounded> NumericalEngine::measures(const Strategies& /*strategies*/,
                                               const std::stop_token& /*stop*/) const {
    throw std::range_error("this game's measures cannot be integrated");
}

Engine engineFor(Model model) {
    return Engine(
        std::make_shared<const NumericalEngine>(std::make_shared<const Model>(std::move(model))));
}

} // namespace riposte::numerical
