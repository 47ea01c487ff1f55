#include "numerical/numerical_engine.h"

#include "model/tolerance.h"
#include "numerical/integration/deviation/source.h"
#include "numerical/integration/own_play.h"
#include "numerical/integration/scales.h"
#include "numerical/play/replay.h"

namespace riposte::numerical {
namespace {

std::vector<std::string> measureNamesOf(const Model& model) {
    std::vector<std::string> names;
    names.reserve(model.measures.size());
    for (const MeasureModel& measure : model.measures)
        names.push_back(measure.name);
    return names;
}

void requireIntegrable(const Model& model, bool ofMeasure, std::size_t index) {
    const Rule& rule = ofMeasure ? model.measures[index].rule : model.parts[index].payoff;
    try {
        static_cast<void>(integration::Plan(model, ofMeasure ? 0 : index, rule));
    } catch (const std::domain_error& refusal) {
        throw Unintegrable(refusal.what(), ofMeasure, index);
    }
}

using SharedModel = std::shared_ptr<const Model>;

using ScalesInPlay = std::vector<std::optional<Scale>>;

ScalesInPlay scalesInPlay(const Model& model, const Strategies& strategies) {
    ScalesInPlay scales;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        scales.push_back(integration::scaleInPlay(model, strategies, seat));
    return scales;
}

/// The model with those scales. Two seats of one role get the lower.
SharedModel withScales(const SharedModel& model, const ScalesInPlay& scales) {
    std::shared_ptr<Model> changed;
    for (std::size_t seat = 0; seat < scales.size(); ++seat) {
        const Scale& guess = model->roleOf(seat).scale;
        const Scale scale = scales[seat].value_or(guess);
        for (const auto unit : {&Scale::payoffs, &Scale::payoffRounding, &Scale::actionRounding}) {
            if (scale.*unit == guess.*unit)
                continue;
            if (!changed)
                changed = std::make_shared<Model>(*model);
            double& kept = changed->roles[seat % model->roles.size()].scale.*unit;
            kept = seat < model->roles.size() ? scale.*unit : std::min(kept, scale.*unit);
        }
    }
    return changed ? changed : model;
}

} // namespace

NumericalEngine::NumericalEngine(std::shared_ptr<const Model> model,
                                 std::shared_ptr<const Model> atStake)
    : Implementation(Accuracy::Numerical, model->roles, measureNamesOf(*model)),
      model_(std::move(model)), atStake_(atStake ? std::move(atStake) : model_) {}

ExpectedPayoff NumericalEngine::facing(std::size_t seat,
                                       std::span<const Strategies* const> profiles) const {
    const ScalesInPlay scales = scalesInPlay(*atStake_, *profiles.back());
    const Integrator whole(withScales(model_, scales), seat, profiles);
    return integration::expectedPayoffOf(
        whole,
        atStake_ == model_ ? whole : Integrator(withScales(atStake_, scales), seat, profiles),
        scales[seat % scales.size()].has_value());
}

std::vector<Bounded> NumericalEngine::measures(const Strategies& strategies,
                                               const std::stop_token& stop) const {
    return integration::measuresOf(withScales(model_, scalesInPlay(*atStake_, strategies)),
                                   strategies, stop);
}

std::optional<detail::Replay> NumericalEngine::replay(const Strategies& strategies,
                                                      std::size_t effort,
                                                      const std::stop_token& stop) const {
    return replayOf(*model_, strategies, effort, stop);
}

std::shared_ptr<const Engine::Implementation>
NumericalEngine::stoppedBy(const std::stop_token& stop) const {
    const auto stopped = [&stop](Model model) {
        model.stop = stop;
        return std::make_shared<const Model>(std::move(model));
    };
    return std::make_shared<const NumericalEngine>(
        stopped(*model_), atStake_ == model_ ? nullptr : stopped(*atStake_));
}

std::vector<Bounded> NumericalEngine::payoffs(const Strategies& strategies) const {
    std::vector<Bounded> values;
    values.reserve(strategies.size());
    const SharedModel model = withScales(model_, scalesInPlay(*atStake_, strategies));
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Integrator integrator(model, seat, std::array{&strategies});
        const integration::OwnPlay play(integrator.setting(), strategies[seat]);
        values.push_back(integration::boundedOf(play.integral({}, {})));
    }
    return values;
}

Engine engineFor(Model model) {
    for (std::size_t role = 0; role < model.roles.size(); ++role)
        model.roles[role].scale = integration::scaleOf(model, role);
    for (std::size_t role = 0; role < model.roles.size(); ++role)
        requireIntegrable(model, false, role);
    for (std::size_t i = 0; i < model.measures.size(); ++i)
        requireIntegrable(model, true, i);
    std::shared_ptr<Model> atStake;
    for (std::size_t role = 0; role < model.roles.size(); ++role) {
        const Scale& scale = model.roles[role].scale;
        std::optional<Rule> rest = scale.payoffRounding > tolerance::rounding * scale.payoffs
                                       ? integration::partAtStake(model.parts[role].payoff)
                                       : std::nullopt;
        if (!rest)
            continue;
        if (!atStake)
            atStake = std::make_shared<Model>(model);
        atStake->parts[role].payoff = std::move(*rest);
        model.roles[role].scale = atStake->roles[role].scale = integration::scaleOf(*atStake, role);
    }
    return Engine(std::make_shared<const NumericalEngine>(
        std::make_shared<const Model>(std::move(model)), std::move(atStake)));
}

} // namespace riposte::numerical
