#include "numerical/integration/own_play.h"

#include "numerical/integration/deviation/action_search.h"

namespace riposte::numerical::integration {
namespace {

/// The relative error aimed at over the own types. The inner integrals aim at a tenth of it.
constexpr double ownTolerance = 1e-8;

} // namespace

OwnPlay::OwnPlay(const Setting& setting, const Strategy& strategy)
    : setting_(setting), conduct_(*setting.model, setting.roleIndex, setting.role.count,
                                  std::array{&strategy}, /*byType=*/true),
      types_(conduct_.overall()) {
    const Breakpoints fixed = fixedBreakpoints(setting);
    cuts_ = jumps_ = jumpsAlong(setting, conduct_, fixed);
    appendPassings(conduct_, spanOf(fixed.corners), cuts_);
    const std::vector<double> breaks = types_.breaks();
    cuts_.insert(cuts_.end(), breaks.begin(), breaks.end());
    for (const Arc& arc : conduct_.arcs())
        cuts_.push_back(arc.chord.from);
    sortApart(cuts_, setting.role.scale.typeRounding);
}

std::size_t OwnPlay::lineAt(double position) const {
    return conduct_.lineAt({0, conduct_.lines().size()}, position);
}

Estimate OwnPlay::meanAt(const Viewpoint& view, double action, Variables moving) const {
    const Estimate mean = setting_.mean(view, setting_.role.actions.clamp(action), moving);
    if (mean.real() || dividesByZero(view, setting_.role.actions.clamp(action)))
        return mean;
    for (const double way : {-1.0, 1.0}) {
        const double nudged =
            setting_.role.actions.clamp(action + way * setting_.role.scale.actionRounding);
        if (const Estimate beside = setting_.mean(view, nudged, moving); beside.real())
            return beside;
    }
    return mean;
}

// A divisor is zero with positive chance only if it ignores the others, or at one of their atoms.
bool OwnPlay::dividesByZero(const Viewpoint& view, double action) const {
    const Plan& plan = setting_.plan;
    const std::vector<Expression>& continued = continued_.get([&] {
        std::vector<Expression> values;
        for (const Rule::Case& each : plan.rule->cases)
            values.push_back(each.value.continued());
        return values;
    });
    Values values{view.type, action};
    if (const std::optional<StateModel>& state = setting_.model->state)
        values[State] = state->valueAt(
            setting_.part.seesState ? view.position : state->distribution->quantile(0.5, 0));
    const auto divides = [&](const Landmark& mark) {
        mark.fill(values);
        for (const double rank : {1.0, static_cast<double>(setting_.model->players())}) {
            values[Rank] = rank;
            if (const std::size_t which = plan.match(values);
                std::isinf(plan.valueOf(which).at(values)) ||
                !std::isfinite(continued[which].at(values)))
                return true;
        }
        return false;
    };
    const Landmark anyOther{plan.units[OtherType], action + plan.units[OtherAction]};
    return divides(anyOther) || std::ranges::any_of(setting_.others->landmarks().atoms, divides);
}

Estimate OwnPlay::integral(Interval positions, const std::stop_token& stop) const {
    struct Part {
        const Arc* arc;
        Interval actions;
    };
    const Role& role = setting_.role;
    const bool listed = !role.listedTypes.empty();
    Estimate total;
    if (const double bottom = types_.support().lo; types_.atom() > 0 && positions.contains(bottom))
        total.add(meanAt(setting_.viewpoint(bottom), actionAt(bottom)), types_.atom());

    std::vector<Part> parts;
    Panels panels;
    const auto addRange = [&](Interval range) {
        const double mass = types_.mass(range.lo, range.hi);
        if (mass <= 0)
            return;
        const double inside = pointWithin(range, role.scale.types);
        const Arc& arc = conduct_.arcs()[conduct_.arcOf(lineAt(inside))];
        if (listed && arc.chord.flat()) {
            total.add(meanAt(setting_.viewpoint(inside), arc.chord.first), mass);
            return;
        }
        panels.push_back({range.lo, range.hi, conduct_.isShort(range.lo, range.hi), parts.size(),
                          role.scale.types});
        parts.push_back({&arc, conduct_.actionsWithin(arc, range)});
    };
    const Interval range = overlap(positions, types_.support());
    forEachPart(range, cuts_, addRange);

    const Aim aim{ownTolerance, setting_.stakes * types_.mass(range.lo, range.hi), total.size};
    total.add(integrate(panels, aim, [&](Panel& panel) {
        if (stop.stop_requested())
            throw Cancelled();
        const auto& [arc, actions] = parts[panel.tag];
        const Variables moving = arc->chord.flat() ? 0 : bitOf(Action);
        const Nodes nodes(panel, true);
        Row values, density;
        Estimate inner;
        const std::optional<Viewpoint> shared =
            listed ? std::optional(setting_.viewpoint(nodes[0])) : std::nullopt;
        std::array<Estimate, numerics::mostNodes> means;
        const auto take = [&, arc = arc, actions = actions](std::size_t i) {
            density[i] = types_.density(nodes[i]);
            if (density[i] <= 0)
                return;
            const Viewpoint view = shared ? *shared : setting_.viewpoint(nodes[i]);
            means[i] = meanAt(view, actions.clamp(arc->at(nodes[i])), moving);
            // An arc may reach a closed action although the strategy does not. So may the end piece
            // where it is extended into a tail, and those types then take the action of the last
            // covered type.
            if (!means[i].real())
                means[i] = meanAt(view, actionAt(role.prior.types().clamp(nodes[i])));
        };
        take(0);
        forEachType(nodes.size() - 1, means[0].work, stop, [&](std::size_t i) { take(i + 1); });
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            values[i] = means[i].value;
            inner.add(means[i], i < nodes.inner() ? nodes.weight(i) * density[i] : 0);
        }
        types_.sumOver(panel, nodes, values, density);
        panel.sum.work = inner.work;
        panel.sum.size = std::max(panel.sum.size, inner.size);
        // The arc's error in the action counts at a slope ∂EU/∂a of about |EU|/(action scale).
        const double shift =
            arc->errorOver({panel.lo, panel.hi}, role.scale.types, true) / (panel.hi - panel.lo);
        panel.sum.error = inner.error + shift / role.scale.actions *
                                            std::min(panel.sum.size, setting_.stakes * panel.mass);
    }));
    // The rule's error is counted three times in all, since it is understated across an unmarked
    // kink.
    for (const Panel& panel : panels)
        total.error += 2 * panel.doubt;
    return total;
}

std::vector<Bounded> measuresOf(const std::shared_ptr<const Model>& model,
                                const Strategies& strategies, const std::stop_token& stop) {
    std::vector<Bounded> results;
    results.reserve(model->measures.size());
    for (const MeasureModel& measure : model->measures) {
        Estimate sum;
        for (std::size_t seat = 0; seat < (measure.total ? strategies.size() : 1); ++seat) {
            const Setting setting(model, seat, std::array{&strategies}, measure.rule, {});
            sum.add(OwnPlay(setting, strategies[seat]).integral({}, stop),
                    measure.total ? model->playersIn(seat, strategies.size()) : 1);
        }
        results.push_back(sum.real() ? boundedOf(sum) : Bounded{-infinity, infinity});
    }
    return results;
}

} // namespace riposte::numerical::integration
