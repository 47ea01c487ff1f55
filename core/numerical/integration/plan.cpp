#include "numerical/integration/plan.h"

#include "model/tolerance.h"
#include "numerical/model/program.h"

#include <bit>
#include <stdexcept>

namespace riposte::numerical::integration {
namespace {

/// A variable's usual value, natural size and rounding.
struct Measurement {
    double typical = 0;
    double unit = 1;
    double rounding = tolerance::rounding;
};

Measurement measurementOver(Interval range, double typical) {
    const double size = std::max(std::abs(range.lo), std::abs(range.hi));
    const double unit = range.width() > 0 ? range.width() : size > 0 ? size : 1;
    return {typical, unit, tolerance::rounding * unit + tolerance::arithmetic * size};
}

Measurement typesOf(const Role& role) {
    // Just off the median, where a symmetric formula may vanish and so hide its size.
    constexpr double middling = 0.57;
    const double typical = role.typeAt(role.prior.quantile(middling));
    const std::vector<double>& listed = role.listedTypes.values;
    if (listed.empty())
        return {typical, role.scale.types, role.scale.typeRounding};
    return measurementOver({listed.front(), listed.back()}, typical);
}

Measurement actionsOf(const Role& role) {
    const double unit = role.scale.actions, start = role.actions.clamp(0);
    return {pointWithin(overlap(role.actions, {start - unit / 2, start + unit}), unit), unit,
            role.scale.actionRounding};
}

Measurement statesOf(const StateModel& state) {
    const auto at = [&](double chance) {
        return state.valueAt(state.distribution->quantile(chance, 0));
    };
    return measurementOver({at(tolerance::tail), at(1 - tolerance::tail)}, at(0.5));
}

/// A formula's natural size and rounding, by first-order propagation from those of its variables.
Measurement measurementOf(const Expression& formula, const Values& typical, const Values& units,
                          const Values& roundings) {
    constexpr double nudge = 1.0 / 64;
    Measurement result{formula.at(typical), 0, 0};
    for (std::size_t i = 0; i < variableCount; ++i) {
        if (!formula.uses(i))
            continue;
        Values moved = typical;
        moved[i] += nudge * units[i];
        const double change = std::abs(formula.at(moved) - result.typical) / nudge;
        if (std::isfinite(change)) {
            result.unit = std::max(result.unit, change);
            result.rounding = std::max(result.rounding, change * roundings[i] / units[i]);
        }
    }
    return result;
}

std::optional<Expression> jointFor(const Model& model, std::size_t seat) {
    if (!model.joint || seat % model.roles.size() == 0)
        return model.joint;
    return model.joint->substituted(Type, Expression::variable(Rank))
        .substituted(OtherType, Expression::variable(Type))
        .substituted(Rank, Expression::variable(OtherType));
}

bool isStraightInStatistics(const Expression& formula) {
    static_assert(mostStatistics == 10);
    constexpr std::size_t s = FirstStatistic;
    return formula.affineIn({s, s + 1, s + 2, s + 3, s + 4, s + 5, s + 6, s + 7, s + 8, s + 9});
}

/// Whether a formula is of degree one at most in t′ and a′ together, between its kinks.
bool isStraightBetweenKinks(const Expression& formula) {
    constexpr int curved = 2;
    Few<int, 64> degrees;
    for (const Node& node : formula.program().nodes) {
        int degree = (node.uses & othersBits) == 0 ? 0 : node.leaf() ? 1 : curved;
        if (degree == curved) {
            const int x = degrees[node.x], y = degrees[node.y];
            constexpr std::array keeping{Code::Negate,   Code::Abs, Code::Add,
                                         Code::Subtract, Code::Min, Code::Max};
            if (std::ranges::count(keeping, node.code) > 0)
                degree = std::max(x, y);
            else if (node.code == Code::Times || (node.code == Code::Over && y == 0))
                degree = std::min(x + y, curved);
        }
        degrees.push_back(degree);
    }
    return degrees.back() < curved;
}

[[noreturn]] void refuseRule(const std::string& what, const std::string& instead) {
    throw std::domain_error("with three or more players, " + what +
                            " cannot be integrated accurately: " + instead);
}

} // namespace

Variables variablesOf(const Expression& formula) {
    return formula.program().nodes.back().uses;
}

Samples Domain::samples(int steps) const {
    constexpr double stride = 3, farthest = 1e9;
    Samples points;
    for (double away = unit * farthest; away > unit / steps && core.lo > range.lo; away /= stride)
        if (const double x = range.clamp(core.lo - away); points.empty() || x > points.back())
            points.push_back(x);
    for (int i = 0; i < steps && core.width() > 0; ++i)
        points.push_back(core.lo + core.width() * i / steps);
    points.push_back(core.hi);
    for (double away = unit / steps; away < unit * farthest && points.back() < range.hi;
         away *= stride)
        points.push_back(range.clamp(core.hi + away));
    return points;
}

Domain Domain::over(Interval range, double unit, double rounding) {
    const double inside = pointWithin(range, unit);
    return {
        range,
        {std::isfinite(range.lo) ? range.lo : inside, std::isfinite(range.hi) ? range.hi : inside},
        unit,
        rounding};
}

void Switch::appendRoots(Values values, std::size_t variable, const Domain& domain,
                         Points& roots) const {
    const auto at = [&](double x) {
        values[variable] = x;
        return formula.at(values);
    };
    const auto& [range, core, unit, slack] = domain;
    if ((straight & bitOf(variable)) != 0) {
        const double far = std::max({std::abs(core.lo), std::abs(core.hi), unit});
        const double atZero = at(0), root = far * (atZero / (atZero - at(far)));
        if (std::isfinite(root) && root >= range.lo - slack && root <= range.hi + slack)
            roots.push_back(root);
        return;
    }
    const Samples points = domain.samples();
    Samples found(points.size());
    Columns columns{};
    columns[variable] = points.data();
    formula.evaluate(values, columns, {found.data(), found.size()});
    appendSignChanges(std::cref(at), spanOf(points), spanOf(found), rounding, roots);
    if (points.size() == 1 && std::abs(found[0]) <= rounding)
        roots.push_back(points[0]);
}

Plan::Plan(const Model& model, std::size_t seat, const Rule& planned, std::optional<Method> forced)
    : rule(&planned), joint(jointFor(model, seat)) {
    Values typical{};
    const auto set = [&](std::size_t variable, const Measurement& measurement) {
        typical[variable] = measurement.typical;
        units[variable] = measurement.unit;
        roundings[variable] = measurement.rounding;
    };
    const Role& own = model.roleOf(seat);
    const Role& other = model.roleOf(seat + 1);
    set(Type, typesOf(own));
    set(Action, actionsOf(own));
    set(OtherType, typesOf(other));
    set(OtherAction, actionsOf(other));
    set(Rank, {1});
    set(State, model.state ? statesOf(*model.state) : Measurement{});
    const auto others = static_cast<double>(model.players() - 1);
    for (std::size_t i = 0; i < planned.statistics.size(); ++i) {
        const Statistic& each = planned.statistics[i];
        Measurement term = measurementOf(each.term, typical, units, roundings);
        if (term.unit == 0)
            term = {};
        term.typical *= each.kind == Statistic::Kind::Sum ? others : 1;
        if (std::isfinite(term.typical))
            term.rounding += tolerance::arithmetic * std::abs(term.typical);
        set(FirstStatistic + i, term);
    }

    for (const Rule::Test& test : planned.tests)
        addSwitch(test.difference, typical, true);
    const auto addKinks = [&](const Expression& formula) {
        for (const Expression& kink : formula.kinks())
            addSwitch(kink, typical, false);
    };
    for (const Rule::Test& test : planned.tests) {
        variables |= variablesOf(test.difference);
        addKinks(test.difference);
    }
    caseVariables.reserve(planned.cases.size());
    for (const Rule::Case& each : planned.cases) {
        variables |= caseVariables.emplace_back(variablesOf(each.value));
        straightCases.push_back(isStraightBetweenKinks(each.value));
        valuesUseOthers = valuesUseOthers || (caseVariables.back() & othersBits) != 0;
        if (caseVariables.back() != 0)
            addKinks(each.value);
    }
    if (joint)
        addKinks(*joint);
    if (!planned.rows.empty())
        variables |= bitOf(Action) | bitOf(OtherAction);
    method = forced ? *forced : model.players() == 2 ? methodForTwo(model, seat) : methodForMany();
    if (method == Method::Order)
        order = orderShapeOf(*this, model.players() - 1);
}

void Plan::addSwitch(const Expression& formula, const Values& typical, bool test) {
    if (!test && std::ranges::count(switches, formula, &Switch::formula) > 0)
        return;
    Switch added{formula, variablesOf(formula), 0,
                 measurementOf(formula, typical, units, roundings).rounding, test};
    for (std::size_t i = 0; i < variableCount; ++i)
        added.straight |= added.uses(bitOf(i)) && formula.affineIn({i}) ? bitOf(i) : 0;
    switches.push_back(std::move(added));
}

Method Plan::methodForTwo(const Model& model, std::size_t seat) const {
    if (!uses(othersBits | bitOf(Rank)))
        return Method::Means;
    const auto usesBoth = [](const Switch& each) {
        return each.uses(bitOf(Rank)) && each.uses(bitOf(OtherAction));
    };
    if (joint || !rule->rows.empty() || uses(bitOf(OtherType)) ||
        std::ranges::any_of(switches, usesBoth))
        return Method::Pair;
    // A value that uses a′ is best integrated over the other's positions. If that needs many panels
    // and ∂u/∂a′ is free of t and a, one running integral of Method::Order serves every type and
    // action.
    constexpr std::size_t manyBins = 16;
    const Role& other = model.roleOf(seat + 1);
    const RoleModel& part = model.parts[(seat + 1) % model.roles.size()];
    const bool many =
        !part.seesState && other.listedTypes.empty() &&
        (part.types->dependsOnState() ? !Positions(model, (seat + 1) % model.roles.size()).uniform()
                                      : part.marginal->breaks(0).size() > manyBins);
    const auto suitsOrder = [many](const Rule::Case& each) {
        return !each.value.uses(OtherAction) ||
               (many && (variablesOf(each.value.derivative(OtherAction)) & ~bitOf(State)) == 0);
    };
    return std::ranges::all_of(rule->cases, suitsOrder) ? Method::Order : Method::Pair;
}

Method Plan::methodForMany() const {
    Few<std::size_t> sums, orders;
    for (const std::size_t variable : statistics())
        (statistic(variable).kind == Statistic::Kind::Sum ? sums : orders).push_back(variable);
    if (uses(bitOf(Rank)) || !orders.empty()) {
        if (!sums.empty())
            refuseRule(statistic(sums[0]).text + " together with " +
                           (orders.empty() ? "rank" : statistic(orders[0]).text),
                       "use either ranks and order statistics, or one sum");
        requireOneOrder();
        return Method::Order;
    }
    const bool straight =
        std::ranges::none_of(switches,
                             [](const Switch& each) { return each.uses(statisticBits); }) &&
        std::ranges::all_of(
            rule->cases, [](const Rule::Case& each) { return isStraightInStatistics(each.value); });
    if (!straight && sums.size() > 1)
        refuseRule(
            "a formula of both " + statistic(sums[0]).text + " and " + statistic(sums[1]).text,
            "use one sum, or keep the sums out of conditions and of products with each other");
    return straight ? Method::Means : Method::Sum;
}

void Plan::requireOneOrder() const {
    const Few<std::size_t> orders = statistics();
    for (const std::size_t variable : orders) {
        const Statistic& each = statistic(variable);
        if ((variablesOf(each.term) & ~othersBits) != 0)
            refuseRule(each.text, "move the player's own type, action and the state outside it");
        if (uses(bitOf(Rank)) && !each.ofActions)
            refuseRule(each.text + " together with rank", "both must order the actions");
        if (!(each.term == statistic(orders[0]).term))
            refuseRule(each.text + " together with " + statistic(orders[0]).text,
                       "both must order the same quantity");
    }
    const auto requireOne = [&](Variables used, const std::string& where) {
        if (std::popcount(used) < 2)
            return;
        const auto nameOf = [&](Variables some) {
            const auto variable = static_cast<std::size_t>(std::countr_zero(some));
            return variable == Rank ? std::string("rank") : statistic(variable).text;
        };
        refuseRule(where + " with both " + nameOf(used) + " and " + nameOf(used & (used - 1)),
                   "use at most one of them in each");
    };
    for (const Switch& each : switches)
        requireOne(each.variables & (statisticBits | bitOf(Rank)),
                   each.test ? "a comparison" : "an abs, min, max or root");
    for (const Variables used : caseVariables)
        requireOne(used & statisticBits, "a case's value");
}

Few<std::size_t> Plan::statistics() const {
    Few<std::size_t> used;
    for (std::size_t variable = FirstStatistic; variable < variableCount; ++variable)
        if (uses(bitOf(variable)))
            used.push_back(variable);
    return used;
}

std::size_t Plan::match(const Values& values, Variables exact) const {
    if (!rule->rows.empty())
        return rule->match(values);
    const auto passes = [&](std::size_t index) {
        const Switch& test = switches[index];
        const double difference = test.formula.at(values);
        const double zero = test.uses(exact) ? 0 : test.rounding;
        return !std::isnan(difference) &&
               holds(rule->tests[index].relation, signWithin(difference, zero));
    };
    const std::size_t last = rule->cases.size() - 1;
    for (std::size_t i = 0; i < last; ++i) {
        if (rule->cases[i].alternatives.empty())
            return i;
        for (const std::vector<std::size_t>& all : rule->cases[i].alternatives)
            if (std::ranges::all_of(all, passes))
                return i;
    }
    return last;
}

} // namespace riposte::numerical::integration
