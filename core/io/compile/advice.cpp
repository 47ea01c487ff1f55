#include "io/compile/advice.h"

#include "io/formula/each_formula.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <cmath>
#include <set>

namespace riposte::io {
namespace {

/// Types are judged without this much probability at each end.
constexpr double strayTypes = 0.01;
/// How far above a slider's reach the usual type may be, and how far below it the highest.
constexpr double beyondSlider = 4;
constexpr double withinSlider = 1000;

void noteUnusedParameters(Setting& setting) {
    const Description& spec = setting.spec;
    const auto unused =
        unusedParameters(spec.parameters, spec.players, spec.measures, spec.state, spec.joint);
    for (std::size_t i = 0; i < spec.parameters.size(); ++i) {
        const std::string& name = spec.parameters[i].name;
        if (!unused.contains(name))
            continue;
        const bool likeCount = name == "n" || name == "N" || name == "players" || name == "bidders";
        setting.notes.push_back({{Key::ParameterName, i},
                                 "Nothing uses the parameter " + name + ", so it has no effect." +
                                     (likeCount ? " To set the number of players, write count = " +
                                                      inQuotes(name) + " under [[player]]."
                                                : ""),
                                 false,
                                 true});
    }
}

/// Finds the names that a payoff sets against each other, as in t − a or a ≥ r. They must be in the
/// same units. Its values are the names that a formula is a sum of, each with its sign.
struct UnitAlgebra {
    using Value = std::set<std::pair<std::string, int>>;
    std::set<std::pair<std::string, std::string>>& opposed;

    static Value leaf(const Token& token) {
        if (token.op == Op::Number)
            return {};
        return {{token.name == "a'" ? "a" : token.name == "t'" ? "t" : token.name, 1}};
    }

    static Value unary(Op op, const Value& x) {
        Value result;
        for (const auto& [name, sign] : x)
            if (op == Op::Negate || op == Op::Abs || overOthers(op))
                result.emplace(name, op == Op::Negate ? -sign : sign);
        return result;
    }

    [[nodiscard]] Value binary(Op op, Value x, Value y) const {
        const auto ofPlay = [](const auto& term) { return variableOf(term.first).has_value(); };
        if (op == Op::Kth || op == Op::Power)
            return op == Op::Kth ? x : Value();
        // A factor without t or a is taken for a pure number, such as a share or a tax rate.
        if (op == Op::Times || op == Op::Over) {
            const bool first = std::ranges::any_of(x, ofPlay);
            const bool second = std::ranges::any_of(y, ofPlay);
            return first == second ? Value() : first ? x : op == Op::Times ? y : Value();
        }
        const bool extreme = op == Op::Min || op == Op::Max;
        if (op == Op::Subtract)
            y = unary(Op::Negate, y);
        for (const auto& [left, leftSign] : x)
            for (const auto& [right, rightSign] : y)
                if ((leftSign == rightSign) == extreme && (variableOf(left) || variableOf(right)))
                    opposed.insert({{left, right}, {right, left}});
        x.merge(y);
        return x;
    }
};

std::set<std::pair<std::string, std::string>> opposedNames(const PlayerDescription& player,
                                                           const Scope& scope) {
    std::set<std::pair<std::string, std::string>> opposed;
    try {
        for (const CaseSpec& each : casesOf(player.payoff)) {
            evaluateIn(UnitAlgebra{opposed}, parseFormula(each.value, scope));
            if (trimmed(each.when).empty())
                continue;
            for (const std::vector<FormulaComparison>& all : parseCondition(each.when, scope))
                for (const FormulaComparison& comparison : all)
                    evaluateIn(UnitAlgebra{opposed}, comparison.difference);
        }
    } catch (const InputError&) {
        // A table's cells may be valid, and yet too long together for one formula.
        opposed.clear();
    }
    return opposed;
}

std::string rangeText(Interval range) {
    return "from " + decimalNumber(range.lo, 4) + " to " + decimalNumber(range.hi, 4);
}

void warnOfUnits(Setting& setting, const Role& role, std::size_t index,
                 std::set<std::size_t>& warned) {
    if (!role.listedActions.names.empty() || !role.listedTypes.names.empty())
        return;
    const Site site = setting.site(index);
    const PlayerDescription& player = setting.spec.players[index];
    const auto opposed = opposedNames(player, setting.scope);
    if (!opposed.contains({"t", "a"}))
        return;
    const auto typeAt = [&role](double share) { return role.typeAt(role.prior.quantile(share)); };
    const Interval types{typeAt(strayTypes), typeAt(1 - strayTypes)};
    const std::string opening = site.whose() + " types lie mostly " + rangeText(types) + ", ";
    if (types.lo > role.actions.hi || types.hi < role.actions.lo)
        setting.notes.push_back(
            {{types.lo > role.actions.hi ? Key::ActionHi : Key::ActionLo, index},
             opening + "outside the action bounds, which run " + rangeText(role.actions) +
                 ". If the bounds were made for other units, change them.",
             false,
             true});
    const double largest = std::max(std::abs(types.lo), std::abs(types.hi));
    for (std::size_t i = 0; i < setting.parameters.size(); ++i) {
        const Parameter& each = setting.parameters[i];
        const double reach = std::max(std::abs(each.range.lo), std::abs(each.range.hi));
        const bool inTheirUnits =
            opposed.contains({each.name, "a"}) || opposed.contains({each.name, "t"}) ||
            trimmed(player.actionLo) == each.name || trimmed(player.actionHi) == each.name;
        const bool apart = (types.lo > each.range.hi && typeAt(0.5) > beyondSlider * reach) ||
                           (largest > 0 && withinSlider * largest < reach);
        if (inTheirUnits && std::isfinite(reach) && apart && warned.insert(i).second)
            setting.notes.push_back({{Key::ParameterMax, i},
                                     opening + "but the slider of " + each.name + " runs " +
                                         rangeText(each.range) +
                                         ". If it was made for other units, change its value, min "
                                         "and max.",
                                     false,
                                     true});
    }
}

} // namespace

void addAdvice(Setting& setting, std::span<const Role> roles) {
    if (const auto& text = setting.spec.origin.text; text && !text->encodingGuess.empty())
        setting.notes.push_back({{}, text->encodingGuess, false, true});
    noteUnusedParameters(setting);
    std::set<std::size_t> warned;
    for (std::size_t i = 0; i < roles.size(); ++i)
        warnOfUnits(setting, roles[i], i, warned);
}

} // namespace riposte::io
