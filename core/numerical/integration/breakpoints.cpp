#include "numerical/integration/breakpoints.h"

namespace riposte::numerical::integration {
namespace {

/// The most ranks, listed states or atoms for which roots are found. It bounds the work, and among
/// so many each has little weight.
constexpr std::size_t mostContexts = 64;

bool movesWithType(const Setting& setting, const Switch& each) {
    return each.uses(bitOf(Type)) || (each.uses(bitOf(State)) && setting.learnsOfState());
}

std::size_t ranksFor(const Setting& setting, const Switch& each) {
    return each.uses(bitOf(Rank)) ? std::min(setting.model->players(), mostContexts) : 1;
}

/// Maps the others' landmarks to the own actions at which a switch is zero.
class Imager {
public:
    Imager(const Setting& setting, const Viewpoint& view) : setting_(setting), view_(view) {
        values_[Type] = view.type;
        const Role& role = setting.role;
        Interval core = overlap(role.actions, {role.actions.clamp(0) - role.scale.actions,
                                               role.actions.clamp(0) + role.scale.actions});
        for (const Conduct& rival : setting.others->rivals())
            core = hull(core, {role.actions.clamp(rival.finiteActions().lo),
                               role.actions.clamp(rival.finiteActions().hi)});
        domain_ = {role.actions, core, role.scale.actions, role.scale.actionRounding};
    }

    void addRanks(const Landmarks& marks, const Survey& survey) {
        if (!setting_.plan.uses(bitOf(Rank)))
            return;
        for (const auto& [from, to] :
             {std::pair{&marks.atoms, &found_.jumps}, std::pair{&marks.corners, &found_.corners},
              std::pair{&survey.spread, &found_.spread}, std::pair{&survey.knots, &found_.knots}})
            for (const Landmark& mark : *from)
                to->push_back(mark.level);
    }

    void add(const Switch& each, const Landmarks& marks, const Survey& survey, bool withKnots) {
        if (!each.uses(bitOf(Action)))
            return;
        if (!each.uses(bitOf(State))) {
            addInState(each, marks, survey, withKnots);
            return;
        }
        const Belief& belief = *view_.belief;
        for (std::size_t i = 0; i < std::min(belief.atoms.size(), mostContexts); ++i) {
            values_[State] = setting_.model->state->valueAt(belief.atoms[i].point);
            addInState(each, marks, survey, withKnots);
        }
        // Integration over a continuous state turns a jump into a kink at each end of the state's
        // range.
        for (std::size_t i = 0; i < belief.panels.size(); i += 1 + belief.panels.size() / 8) {
            const Panel& panel = belief.panels[i];
            for (const double state :
                 {panel.lo, panel.pointAt(0.5).point, belief.panels.back().hi}) {
                values_[State] = state;
                const bool end =
                    state == belief.panels.front().lo || state == belief.panels.back().hi;
                if (!std::isfinite(state) || (i > 0 && end))
                    continue;
                addRoots(each, each.uses(othersBits) ? marks.atoms : single_,
                         end ? found_.corners : found_.spread);
                if (each.uses(othersBits))
                    addRoots(each, marks.corners, found_.spread);
            }
        }
    }

    Breakpoints result() && {
        const Interval bounds = domain_.range;
        for (Points* points : {&found_.jumps, &found_.corners, &found_.spread, &found_.knots}) {
            eraseIf(*points,
                    [&](double x) { return !(std::abs(bounds.clamp(x) - x) <= domain_.rounding); });
            for (double& x : *points)
                x = bounds.clamp(x);
            sortApart(*points, domain_.rounding);
        }
        return std::move(found_);
    }

private:
    void addInState(const Switch& each, const Landmarks& marks, const Survey& survey,
                    bool withKnots) {
        if (!each.uses(othersBits)) {
            addRoots(each, single_, found_.jumps);
            return;
        }
        // If the switch also uses t′, an atom of a′ may cause no jump. A spare breakpoint is
        // harmless.
        addRoots(each, marks.atoms, found_.jumps);
        addRoots(each, marks.corners, found_.corners);
        addRoots(each, survey.spread, found_.spread);
        if (withKnots && each.test && (each.straight & bitOf(Action)) != 0)
            addRoots(each, survey.knots, found_.knots);
    }

    void addRoots(const Switch& each, const std::vector<Landmark>& marks, Points& roots) {
        for (std::size_t rank = ranksFor(setting_, each); rank > 0; --rank) {
            values_[Rank] = static_cast<double>(rank);
            for (const Landmark& mark : marks) {
                mark.fill(values_);
                each.appendRoots(values_, Action, domain_, roots);
            }
        }
    }

    inline static const std::vector<Landmark> single_{Landmark{}};

    const Setting& setting_;
    const Viewpoint& view_;
    Values values_{};
    Domain domain_;
    Breakpoints found_;
};

/// The others' actions at the ends of their supports, in a state that the player sees.
Landmarks landmarksSeen(const Setting& setting, double state) {
    Landmarks seen;
    for (const Conduct& rival : setting.others->rivals()) {
        const Conditional types = rival.positions().given(state);
        for (const Run& run : rival.runs())
            for (const double end : {types.support().lo, types.support().hi})
                if (std::isfinite(end) && rival.holds(run, end))
                    (types.atom() > 0 ? seen.atoms : seen.corners)
                        .push_back({rival.role().typeAt(end), rival.actionAt(run, end)});
    }
    return seen;
}

/// Appends the positions at which a switch changes sign along a strategy.
void appendCrossings(const Setting& setting, const Conduct& own, const Switch& each, Values values,
                     Points& positions) {
    const Role& role = setting.role;
    for (const Arc& arc : own.arcs()) {
        const Interval range{arc.chord.from, arc.chord.to};
        const double inside = pointWithin(range, role.scale.types);
        const Run lines{arc.begin, arc.end};
        const auto along = [&](double x) {
            values[Type] = role.listedTypes.empty() ? x : role.typeAt(inside);
            values[State] = setting.part.seesState ? values[Type] : values[State];
            values[Action] = own.actionAt(lines, x);
            return each.formula.at(values);
        };
        const Samples points =
            Domain::over(range, role.scale.types).samples(own.isShort(range.lo, range.hi) ? 2 : 16);
        appendSignChanges(std::cref(along), spanOf(points), each.rounding, positions);
    }
}

/// Appends the types at which a breakpoint that moves with the type passes a fixed jump or a bound,
/// so that new actions open up.
void appendOpenings(const Setting& setting, const Switch& each, Values values,
                    const Breakpoints& fixed, Points& positions) {
    const Role& role = setting.role;
    if (!each.uses(bitOf(Type)) || !each.uses(bitOf(Action)) || !role.listedTypes.empty())
        return;
    Points actions{role.actions.lo, role.actions.hi};
    if (role.listedActions.size() + fixed.jumps.size() <= mostContexts) {
        actions.insert(actions.end(), fixed.jumps.begin(), fixed.jumps.end());
        actions.insert(actions.end(), role.listedActions.values.begin(),
                       role.listedActions.values.end());
    }
    for (const double action : actions) {
        values[Action] = action;
        if (std::isfinite(action))
            each.appendRoots(values, Type, Domain::over(role.prior.types(), role.scale.types),
                             positions);
    }
}

} // namespace

Breakpoints fixedBreakpoints(const Setting& setting, const Survey& survey) {
    const Viewpoint anyone = setting.viewpoint(setting.role.prior.quantile(0.5));
    Imager imager(setting, anyone);
    const Landmarks& marks = setting.others->landmarks();
    imager.addRanks(marks, survey);
    for (const Switch& each : setting.plan.switches)
        if (!movesWithType(setting, each))
            imager.add(each, marks, survey, true);
    return std::move(imager).result();
}

Breakpoints movingBreakpoints(const Setting& setting, const Viewpoint& view, const Survey& survey) {
    const std::vector<Switch>& switches = setting.plan.switches;
    const bool sees = view.belief && setting.part.seesState &&
                      (setting.plan.method == Method::Pair || setting.plan.method == Method::Order);
    if (!sees && std::ranges::none_of(switches, [&](const Switch& each) {
            return each.uses(bitOf(Action)) && movesWithType(setting, each);
        }))
        return {};
    Imager imager(setting, view);
    for (const Switch& each : switches)
        if (movesWithType(setting, each))
            imager.add(each, setting.others->landmarks(), survey, false);
    if (sees) {
        const Landmarks seen = landmarksSeen(setting, view.position);
        imager.addRanks(seen, {});
        for (const Switch& each : switches)
            imager.add(each, seen, {}, false);
    }
    return std::move(imager).result();
}

void appendPassings(const Conduct& own, std::span<const double> actions, Points& positions) {
    for (const Run& run : own.runs()) {
        const double first = own.lines()[run.begin].first, last = own.lines()[run.end - 1].last;
        for (auto action = std::ranges::lower_bound(actions, std::min(first, last));
             action != actions.end() && *action <= std::max(first, last); ++action) {
            const Interval found = own.locate(run, *action);
            positions.insert(positions.end(), {found.lo, found.hi});
        }
    }
}

Points jumpsAlong(const Setting& setting, const Conduct& own, const Breakpoints& fixed) {
    Points positions(own.jumps().begin(), own.jumps().end());
    appendPassings(own, spanOf(fixed.jumps), positions);
    for (const Switch& each : setting.plan.switches) {
        if (!movesWithType(setting, each) && !each.uses(bitOf(State)))
            continue;
        std::vector<double> states{0};
        if (each.uses(bitOf(State)) && !setting.part.seesState)
            states = setting.model->state->listed.values;
        std::vector<Landmark> marks{{}};
        if (each.uses(othersBits))
            marks = setting.others->landmarks().atoms;
        Values values{};
        for (std::size_t state = 0; state < std::min(states.size(), mostContexts); ++state)
            for (std::size_t rank = ranksFor(setting, each); rank > 0; --rank)
                for (const Landmark& mark : marks) {
                    values[State] = states[state];
                    values[Rank] = static_cast<double>(rank);
                    mark.fill(values);
                    appendCrossings(setting, own, each, values, positions);
                    if (marks.size() <= mostContexts)
                        appendOpenings(setting, each, values, fixed, positions);
                }
    }
    // The posterior of the state may jump where the type's density does.
    if (setting.learnsOfState() || !setting.role.listedTypes.empty())
        for (const double position : setting.part.marginal->breaks(0))
            positions.push_back(position);
    for (std::size_t i = 1; i < setting.role.listedTypes.size(); ++i)
        positions.push_back(static_cast<double>(i));
    sortApart(positions, setting.role.scale.typeRounding);
    return positions;
}

} // namespace riposte::numerical::integration
