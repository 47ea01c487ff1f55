#include "io/compile/rules.h"

#include "io/compile/payoffs.h"
#include "io/compile/priors.h"
#include "io/formula/to_expression.h"
#include "text/text.h"

#include <riposte/model/limits.h>

#include <cmath>
#include <random>

namespace riposte::io {
namespace {

using numerical::Expression;
using numerical::Model;
using numerical::Rule;

/// Draws plays of a game at random, with actions of every size.
class PlayProbe {
public:
    PlayProbe(const Model& model, std::size_t role) : model_(model), role_(role) {}

    /// Whether the formula is a real number in any play that is tried.
    bool findsReal(const Expression& formula, const std::vector<numerical::Statistic>& statistics) {
        constexpr int plays = 20'000;
        for (int i = 0; i < plays; ++i)
            if (std::isfinite(formula.at(draw(statistics))))
                return true;
        return false;
    }

private:
    double unit() { return std::ldexp(static_cast<double>(random_() >> 11U), -53); }

    double action(const Role& role, double type) {
        constexpr double octaves = 40;
        if (!role.listedActions.empty())
            return role.listedActions.values[random_() % role.listedActions.size()];
        const Interval bounds = role.actions;
        const std::array origins{bounds.lo, bounds.hi, 0.0, type,
                                 std::lerp(bounds.lo, bounds.hi, unit())};
        const double origin = origins[random_() % origins.size()];
        const double offset = (2 * unit() - 1) * std::exp2(octaves * (2 * unit() - 1));
        return bounds.clamp((std::isfinite(origin) ? origin : 0) + offset);
    }

    numerical::Values draw(const std::vector<numerical::Statistic>& statistics) {
        using namespace numerical;
        const std::size_t roles = model_.roles.size();
        const Role& own = model_.roles[role_];
        const Role& other =
            model_.roles[model_.players() == 2 ? (role_ + 1) % roles : random_() % roles];
        Values values{};
        values[Type] = own.typeAt(own.prior.quantile(unit()));
        values[Action] = action(own, values[Type]);
        values[OtherType] = other.typeAt(other.prior.quantile(unit()));
        values[Rank] = static_cast<double>(1 + random_() % model_.players());
        if (model_.state)
            values[State] = model_.state->valueAt(model_.state->distribution->quantile(unit(), 0));
        for (std::size_t i = 0; i <= statistics.size(); ++i) {
            values[OtherAction] = action(other, values[OtherType]);
            if (i < statistics.size())
                values[FirstStatistic + i] =
                    statistics[i].term.at(values) *
                    (statistics[i].kind == Statistic::Kind::Sum ? double(model_.players() - 1) : 1);
        }
        return values;
    }

    const Model& model_;
    std::size_t role_;
    std::mt19937_64 random_;
};

bool hasNoType(const PlayerDescription& player) {
    const auto* known = std::get_if<KnownTypeSpec>(&player.types);
    return known != nullptr && trimmed(known->value).empty();
}

/// Checks the shape of a matrix against its two lists, and calls `use(text, entry, index)` with
/// each entry's number as typed, and its index once the lists are in rising order.
template <class Use>
void forEachEntry(const Site& site, Key key, const MatrixSpec& typed, const Listed& rows,
                  const Listed& columns, const Use& use) {
    const bool ofActions = key == Key::MatrixEntry;
    if (rows.size() * columns.size() > limits::matrixEntries)
        site.fail(key, 0,
                  "this is past the limit of " + grouped(limits::matrixEntries) + " entries");
    if (typed.rows.size() != rows.size())
        site.fail(key, 0,
                  "it has " + counted(typed.rows.size(), "row") + ", but needs one for each of " +
                      (ofActions ? "this player's " + counted(rows.size(), "action")
                                 : "the first player's " + counted(rows.size(), "type")));
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (typed.rows[i].size() != columns.size())
            site.fail(key, i * columns.size(),
                      "row " + std::to_string(i + 1) + " has length " +
                          grouped(typed.rows[i].size()) +
                          ", but needs an entry for each of the other player's " +
                          counted(columns.size(), ofActions ? "action" : "type"));
        for (std::size_t j = 0; j < columns.size(); ++j)
            use(typed.rows[i][j], i * columns.size() + j,
                sortedIndex(rows, i) * columns.size() + sortedIndex(columns, j));
    }
}

class RuleCompiler {
public:
    RuleCompiler(const Site& site, const Model& model, std::size_t role)
        : site_(site), model_(model), role_(role),
          probe_(model, role), words_{site.scope,
                                      {{"t", numerical::Type},
                                       {"a", numerical::Action},
                                       {"t'", numerical::OtherType},
                                       {"a'", numerical::OtherAction},
                                       {"rank", numerical::Rank}},
                                      model.players() - 1,
                                      &rule_.statistics} {
        if (site.spec.state)
            words_.variables.emplace(words_.variables.begin(), site.spec.state->name,
                                     numerical::State);
    }

    Rule ofCases(const CasesSpec& typed, CaseKeys keys) {
        checkCaseCount(site_, typed, keys);
        bool reachable = true;
        for (std::size_t row = 0; row < typed.size(); ++row) {
            const Rule before = rule_;
            Rule::Case next{{}, Expression(0), row};
            const bool possible = site_.at(keys.when, row, [&] {
                return addAlternatives(conditionOf(typed, row, site_.scope), next, keys.when);
            });
            next.value = value(typed[row].value, keys.value, row, reachable && possible);
            if (reachable && possible)
                rule_.cases.push_back(next);
            else
                rule_ = before;
            reachable = reachable && !(possible && next.alternatives.empty());
        }
        return std::move(rule_);
    }

    Rule ofMatrix(const MatrixSpec& typed) {
        rule_.rows = model_.roles[role_].listedActions;
        rule_.columns = model_.roles[(role_ + 1) % model_.roles.size()].listedActions;
        if (model_.players() != 2)
            site_.fail(Key::MatrixEntry, 0,
                       "a matrix is for two players; with more, write cases in sum(a') or max(a')");
        if (rule_.rows.empty() || rule_.columns.empty())
            site_.fail(Key::MatrixEntry, 0,
                       "a matrix needs both players' actions to be listed, as in "
                       "actions = { names = [\"up\", \"down\"] }");
        rule_.cases.resize(
            std::min(rule_.rows.size() * rule_.columns.size(), limits::matrixEntries));
        forEachEntry(site_, Key::MatrixEntry, typed, rule_.rows, rule_.columns,
                     [this](const std::string& text, std::size_t entry, std::size_t index) {
                         rule_.cases[index].value = value(text, Key::MatrixEntry, entry, true);
                     });
        return std::move(rule_);
    }

    Rule ofTable(const AnyPayoffSpec& typed) {
        Rule rule = numerical::ruleOf(compilePayoff(site_, typed));
        if (model_.players() > 2 &&
            (rule.uses(numerical::OtherAction) || rule.uses(numerical::OtherType)))
            site_.fail(Key::Alpha, 0,
                       "a table is for two players; with more, write cases such as "
                       "{ when = \"rank = 1\", payoff = \"t - a\" }, and max(a') for a'");
        site_.at(Key::Player, 0,
                 [&] { checkTypes(rule.uses(numerical::Type), rule.uses(numerical::OtherType)); });
        return rule;
    }

private:
    /// A payoff in a type that was left out is far more often a slip than a wish for t = 0.
    void checkTypes(bool usesOwn, bool usesOther) const {
        const std::vector<PlayerDescription>& players = site_.spec.players;
        const bool othersHaveNone = model_.players() == 2
                                        ? hasNoType(players[(role_ + 1) % players.size()])
                                        : std::ranges::all_of(players, hasNoType);
        if (usesOwn && hasNoType(players[role_]))
            throw InputError("this uses t, but the player has no \"types\"; add some, as in "
                             "types = { uniform = [0, 1] }");
        if (usesOther && othersHaveNone)
            throw InputError("this uses t', but no other player has \"types\"");
    }

    Expression expression(const Formula& formula, Key key) {
        const auto has = [&formula](const char* name) {
            return std::ranges::find(formula, name, &Token::name) != formula.end();
        };
        if (key != Key::MeasureWhen && key != Key::MeasureValue)
            checkTypes(has("t"), has("t'"));
        Expression result = expressionOf(formula, words_);
        for (const numerical::Node& node : result.program().nodes)
            checkedSize(node.number);
        return result;
    }

    Expression value(const std::string& text, Key key, std::size_t row, bool reachable) {
        return site_.at(key, row, [&] {
            Expression result = expression(parseFormula(text, site_.scope), key);
            if (reachable && !probe_.findsReal(result, rule_.statistics))
                throw InputError(inQuotes(text) +
                                 " is not a real number for any of the types and actions");
            return result;
        });
    }

    /// Returns whether the condition can hold. If it always does, the case has no alternatives.
    bool addAlternatives(const Condition& condition, Rule::Case& next, Key key) {
        bool always = false;
        for (const std::vector<FormulaComparison>& alternative : condition) {
            std::vector<Rule::Test> tests;
            bool possible = true;
            for (const auto& [formula, relation] : alternative) {
                const Expression difference = expression(formula, key);
                if (const std::optional<double> number = difference.constant())
                    possible = possible && holds(relation, int{*number > 0} - int{*number < 0});
                else if (probe_.findsReal(difference, rule_.statistics))
                    tests.push_back({difference, relation});
                else
                    throw InputError("this is not a real number for any of the types and actions");
            }
            always = always || (possible && tests.empty());
            if (!possible)
                continue;
            std::vector<std::size_t>& indices = next.alternatives.emplace_back();
            for (const Rule::Test& test : tests)
                indices.push_back(rule_.indexOf(test));
            checkComparisons(rule_.tests.size());
        }
        if (always)
            next.alternatives.clear();
        return always || !next.alternatives.empty();
    }

    const Site& site_;
    const Model& model_;
    std::size_t role_;
    PlayProbe probe_;
    Rule rule_;
    Vocabulary words_;
};

} // namespace

Rule payoffRule(const Site& site, const Model& model) {
    const PlayerDescription& typed = site.spec.players[site.owner];
    RuleCompiler compiler(site, model, site.owner);
    if (const MatrixSpec* matrix = typed.matrix())
        return compiler.ofMatrix(*matrix);
    if (const auto* cases = std::get_if<CasesSpec>(&typed.payoff))
        return compiler.ofCases(*cases, payoffKeys);
    return compiler.ofTable(typed.payoff);
}

Rule measureRule(const Site& site, const Model& model) {
    return RuleCompiler(site, model, 0).ofCases(site.spec.measures[site.owner].cases, measureKeys);
}

Expression jointWeight(const Site& site, const JointSpec& typed, const Model& model) {
    if (const auto* formula = std::get_if<std::string>(&typed))
        return site.at(Key::Joint, 0, [&] {
            return expressionOf(
                parseFormula(*formula, site.scope),
                {site.scope, {{"t", numerical::Type}, {"t'", numerical::OtherType}}});
        });
    const auto table = std::make_shared<numerical::LookupTable>();
    table->rows = model.roles.front().listedTypes;
    table->columns = model.roles.back().listedTypes;
    if (table->rows.empty() || table->columns.empty())
        site.fail(Key::Joint, 0,
                  "a table needs both players' types to be listed; otherwise write a formula in t "
                  "and t'");
    table->entries.resize(
        std::min(table->rows.size() * table->columns.size(), limits::matrixEntries));
    forEachEntry(site, Key::Joint, std::get<MatrixSpec>(typed), table->rows, table->columns,
                 [&](const std::string& text, std::size_t entry, std::size_t index) {
                     table->entries[index] = site.number(text, Key::Joint, entry);
                     if (table->entries[index] < 0)
                         site.fail(Key::Joint, entry, "a weight cannot be negative");
                 });
    numerical::ExpressionBuilder builder;
    const numerical::NodeId first = builder.variable(numerical::Type);
    return builder.finish(builder.lookup(table, first, builder.variable(numerical::OtherType)));
}

} // namespace riposte::io
