#include "numerical/integration/setting.h"

#include "model/tolerance.h"

namespace riposte::numerical::integration {
namespace {

/// What it costs to start on a mean, in the units of Estimate::work.
constexpr std::size_t startingWork = 3;

/// The error aimed at where isCostly(). Any less would take minutes.
constexpr double costlyTolerance = 1e-6;

std::unique_ptr<Others> othersFor(const Model& model, std::size_t seat, const Plan& plan,
                                  std::span<const Strategies* const> profiles) {
    const bool byType = plan.joint || plan.uses(bitOf(OtherType)) ||
                        std::ranges::any_of(plan.statistics(), [&](std::size_t variable) {
                            return plan.statistic(variable).term.uses(OtherType);
                        });
    const bool two = model.players() == 2;
    std::vector<Conduct> rivals;
    rivals.reserve(model.roles.size());
    std::vector<const Strategy*> strategies(profiles.size());
    for (std::size_t role = 0; role < model.roles.size(); ++role) {
        const std::size_t count =
            model.roles[role].count - (role == seat % model.roles.size() ? 1 : 0);
        if (count == 0)
            continue;
        for (std::size_t i = 0; i < profiles.size(); ++i)
            strategies[i] = &strategyOf(*profiles[i], two ? seat + 1 : role);
        rivals.emplace_back(model, role, count, strategies, byType);
    }
    if (plan.method == Method::Pair)
        return othersAsPair(plan, std::move(rivals));
    if (plan.method == Method::Order)
        return othersInOrder(plan, std::move(rivals));
    return plan.method == Method::Sum ? othersAsSum(model, plan, std::move(rivals))
                                      : othersAsMeans(model, seat, plan, std::move(rivals));
}

/// Whether the value of each state is an integral across a rival's many corners, each of which is
/// also a kink over the states. A numerical best response has such corners.
bool isCostly(const Plan& plan, const Others& others, const States& states) {
    constexpr std::size_t manyArcs = 16, linesInArc = 3;
    const auto jagged = [&](const Conduct& rival) {
        return states.moves(rival.roleIndex()) && rival.arcs().size() > manyArcs &&
               rival.lines().size() < linesInArc * rival.arcs().size();
    };
    return plan.valuesUseOthers && std::ranges::any_of(others.rivals(), jagged);
}

} // namespace

Setting::Setting(std::shared_ptr<const Model> game, std::size_t place,
                 std::span<const Strategies* const> profiles, const Rule& rule,
                 IntegrationOptions chosen)
    : model(std::move(game)), seat(place), roleIndex(seat % model->roles.size()),
      role(model->roles[roleIndex]), part(model->parts[roleIndex]), options(chosen),
      plan(*model, seat, rule), others(othersFor(*model, seat, plan, profiles)),
      stakes(&rule == &part.payoff ? role.scale.payoffs : +infinity) {
    if (model->state && (rule.uses(State) || (plan.uses(othersBits | bitOf(Rank)) &&
                                              anyDependsOnState(others->rivals()))))
        states.emplace(*model, roleIndex);
    if (states && isCostly(plan, *others, *states))
        options.tolerance = std::max(options.tolerance, costlyTolerance);
    if (plan.joint && plan.method == Method::Pair) {
        const Strategy idle = Strategy::linear(others->rivals().front().role().prior.types(), 0, 0);
        jointOthers_ = othersAsPair(jointPlan_.emplace(*model, seat, one_, Method::Pair),
                                    {Conduct(*model, (seat + 1) % model->roles.size(), 1,
                                             std::array{&idle}, /*byType=*/true)});
    }
}

Viewpoint Setting::viewpoint(double position) const {
    Viewpoint view{position, role.typeAt(position)};
    if (states)
        view.belief = states->beliefOf(position);
    if (jointOthers_) {
        Query query{.aim = {tolerance::rounding}};
        query.values[Type] = view.type;
        view.jointMean = jointOthers_->mean(query).value;
        if (!(view.jointMean > 0) && role.listedTypes.empty()) {
            // The weight may vanish at an end of the types alone, as t·t′ does.
            const double margin = tolerance::stationary * role.scale.types;
            const double inside = inset(role.prior.support(), margin).clamp(position);
            return inside != position ? viewpoint(inside) : view;
        }
    }
    view.lost = lostBy(view);
    return view;
}

// Checks the normalising constant of Bayes' rule against the type's marginal density, which is
// computed independently. The marginal has few digits far out in a tail, so those types are
// skipped.
double Setting::lostBy(const Viewpoint& view) const {
    if (part.seesState || !(view.belief || jointOthers_))
        return 0;
    double found = view.belief ? view.belief->total : 1;
    if (jointOthers_ || part.types->dependsOnState()) {
        const double position =
            view.belief && view.belief->informed ? view.belief->position : view.position;
        const double below = part.marginal->cdf(position, 0);
        const double density = part.marginal->density(position, 0);
        if (std::min(below, 1 - below) < tolerance::tail ||
            position <= part.marginal->support(0).lo || !(density > 0))
            return 0;
        found *= (jointOthers_ ? view.jointMean * part.types->density(position, 0) : 1) / density;
    }
    return std::abs(found - 1) > numerics::mostMassMissed ? std::min(std::abs(found - 1), 1.0) : 0;
}

void Setting::checkStop() const {
    if (model->stop.stop_requested())
        throw Cancelled();
}

Estimate Setting::mean(const Viewpoint& view, double action, Variables moving,
                       std::optional<double> share) const {
    checkStop();
    Query query{.moving = moving, .aim = {share.value_or(options.tolerance), stakes}};
    query.values[Type] = view.type;
    query.values[Action] = action;
    Estimate result;
    result.add(view.belief ? overStates(*view.belief, query) : others->mean(query),
               view.jointMean > 0 ? 1 / view.jointMean : 0);
    result.work += startingWork;
    result.error += tolerance::arithmetic / 4 * result.size;
    if (view.lost > 0)
        result.error += view.lost * std::max(result.size, query.aim.finiteStakes());
    return result;
}

Points Setting::cutsFor(const Values& values) const {
    // Each landmark costs a panel, so a long list is left to adaptive refinement. Atoms cause
    // jumps, which refine slowly, so far more of them are taken than of corners.
    constexpr std::size_t mostLandmarks = 256;
    Points cuts, positions;
    for (const Switch& each : plan.switches) {
        if (!each.uses(bitOf(State)))
            continue;
        Values moved = values;
        if (!each.uses(othersBits)) {
            for (std::size_t rank = 1; rank <= (each.uses(bitOf(Rank)) ? model->players() : 1);
                 ++rank) {
                moved[Rank] = static_cast<double>(rank);
                each.appendRoots(moved, State, states->domain(), cuts);
            }
            continue;
        }
        const auto& [atoms, corners] = others->landmarks();
        for (const std::vector<Landmark>* marks : {&atoms, &corners})
            if (marks->size() <= (marks == &atoms ? mostLandmarks * 4 : mostLandmarks / 16))
                for (const Landmark& mark : *marks) {
                    mark.fill(moved);
                    each.appendRoots(moved, State, states->domain(), cuts);
                }
    }
    for (const Conduct& rival : others->rivals()) {
        if (!states->moves(rival.roleIndex()))
            continue;
        positions.clear();
        others->appendJumps(values, rival, positions);
        sortApart(positions);
        for (const double position : positions)
            states->appendMeetings(rival.roleIndex(), position, cuts);
    }
    return cuts;
}

Estimate Setting::overStates(const Belief& belief, Query query) const {
    const auto given = [&](double state) {
        checkStop();
        query.statePosition = state;
        query.values[State] = model->state->valueAt(state);
        Estimate one = others->mean(query);
        one.work += startingWork;
        return one;
    };
    Estimate sum;
    double mass = 0;
    for (const auto& [state, weight] : belief.atoms) {
        sum.add(given(state), weight);
        mass += weight;
    }
    if (!belief.panels.empty()) {
        query.moving |= bitOf(State);
        const Interval likely{belief.panels.front().lo, belief.panels.back().hi};
        Panels panels = splitAt(belief.panels, cutsFor(query.values),
                                std::min(likely.width(), states->domain().unit));
        for (Panel& panel : panels)
            panel.brief = panel.brief || query.aim.rough();
        // |Kronrod − Gauss| overstates the error of a smooth integrand, so the aim is relaxed. The
        // whole estimate is still reported.
        constexpr double leeway = 8;
        const double share = query.aim.share;
        const Aim aim{query.aim.rough() ? share : leeway * share,
                      belief.total > 0 ? stakes * belief.total : stakes};
        // Where the type's own support moves with the state, each type has its own nodes.
        const bool shared = !states->moves(roleIndex);
        sum.add(integrate(panels, aim, [&](Panel& panel) {
            const Nodes nodes(panel, true);
            Row values, weights;
            double chance = 0;
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                weights[i] = states->weight(belief, nodes[i]);
                chance += i < nodes.inner() && belief.total > 0
                              ? nodes.weight(i) * weights[i] / belief.total
                              : 0;
            }
            // A panel of posterior probability P adds P times its inner error, so under
            // `likelyChance` the inner aim is relaxed as 1/P.
            constexpr double likelyChance = 0.05, roughest = 1e-2;
            query.aim.share = chance > 0 ? std::clamp(share * likelyChance / chance, share,
                                                      std::max(share, roughest))
                                         : share;
            query.recurs = shared && panel.tag != wasCut;
            Estimate inner;
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                const Estimate one = weights[i] > 0 ? given(nodes[i]) : Estimate{};
                values[i] = one.value;
                inner.add(one, i < nodes.inner() ? nodes.weight(i) * weights[i] : 0);
            }
            nodes.sum(panel, values, &weights);
            panel.sum = inner;
            panel.split = states->moves(roleIndex) ? panel.split : 0.5;
        }));
        for (const Panel& panel : panels)
            mass += panel.mass;
    }
    // Dividing by the same rule's own mass leaves a constant exact.
    Estimate result;
    result.add(sum, mass > 0 ? 1 / mass : 0);
    return result;
}

Bounded boundedOf(const Estimate& estimate) {
    if (!estimate.real())
        return {-infinity, 0};
    return {estimate.value, std::isnan(estimate.error) ? +infinity : estimate.error};
}

} // namespace riposte::numerical::integration
