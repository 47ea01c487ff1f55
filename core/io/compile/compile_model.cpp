#include "io/compile/compile_model.h"

#include "io/compile/actions.h"
#include "io/compile/priors.h"
#include "io/compile/rules.h"
#include "numerical/model/marginal.h"
#include "text/text.h"

#include <riposte/model/limits.h>

namespace riposte::io {
namespace {

void addRole(numerical::Model& model, const Site& site, std::size_t count,
             const CompiledTypes& state) {
    const PlayerDescription& typed = site.spec.players[site.owner];
    CompiledTypes types = compileTypes(site);
    const bool seesState = types.seesState;
    if (seesState)
        types = state;
    numerical::Marginal marginal{types.distribution, std::move(types.prior)};
    if (types.distribution->dependsOnState() && model.state && site.spec.state)
        marginal = site.at(Key::Types, 0, [&] {
            return marginalOverState(*types.distribution, types.listed.size(), *model.state,
                                     site.spec.state->name);
        });
    Listed actions = listedActions(site);
    if (types.listed.size() * actions.size() > limits::listedPairs)
        site.fail(Key::Player, 0,
                  "the role is past the limit of " + grouped(limits::listedPairs) +
                      " on its listed types times its listed actions");
    const Interval bounds = actions.empty()
                                ? actionBounds(site)
                                : Interval{actions.values.front(), actions.values.back()};
    model.roles.push_back({.name = typed.name,
                           .count = count,
                           .typeLabel = typed.typeLabel,
                           .actionLabel = typed.actionLabel,
                           .prior = std::move(marginal.prior),
                           .listedTypes = std::move(types.listed),
                           .actions = bounds,
                           .listedActions = std::move(actions)});
    model.parts.push_back({types.distribution, marginal.distribution, seesState});
}

void addJoint(numerical::Model& model, const Site& site, const JointSpec& typed) {
    if (model.players() != 2)
        site.fail(Key::Joint, 0,
                  "this is for two players; with more, correlate types by a [state]");
    for (const numerical::RoleModel& part : model.parts)
        if (part.seesState || part.types->dependsOnState())
            site.fail(Key::Joint, 0,
                      "types may be correlated by this or by the state, not by both");
    const numerical::Expression weight = jointWeight(site, typed, model);
    site.at(Key::Joint, 0, [&] { applyJoint(model, weight); });
}

} // namespace

numerical::Model compileModel(Setting& setting) {
    const Description& spec = setting.spec;
    numerical::Model model;
    CompiledTypes state;
    if (spec.state) {
        state = compileTypes(setting.site(stateOwner));
        model.state = {state.distribution, state.listed};
    }
    for (std::size_t i = 0; i < spec.players.size(); ++i)
        addRole(model, setting.site(i), setting.counts[i], state);
    if (spec.joint)
        addJoint(model, setting.site(0), *spec.joint);
    for (std::size_t i = 0; i < spec.players.size(); ++i)
        model.parts[i].payoff = payoffRule(setting.site(i), model);
    for (std::size_t i = 0; i < spec.measures.size(); ++i)
        model.measures.push_back(
            {spec.measures[i].name, measureRule(setting.site(i), model), spec.measures[i].total});
    return model;
}

numerical::Model compileModel(const Description& spec, const Overrides& overrides) {
    Setting setting(spec, overrides);
    return compileModel(setting);
}

} // namespace riposte::io
