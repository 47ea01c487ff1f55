#pragma once

#include "numerical/model/expression.h"
#include "numerical/model/type_distribution.h"

#include <riposte/engine/role.h>
#include <riposte/response/measure.h>

#include <optional>

// A game of any formulas and any number of players. It can be played out pointwise, and knows
// nothing of integration.
namespace riposte::numerical {

/// A statistic of all the other players: the sum of `term` over them, or its k-th highest value.
struct Statistic {
    enum class Kind { Sum, Kth };
    Kind kind = Kind::Sum;
    /// 1 for max, and the number of others for min.
    std::size_t k = 1;
    /// In OtherType and OtherAction. It may use a player's own variables and the state too.
    Expression term;
    /// Whether `term` is just a′.
    bool ofActions = false;
    /// As it was typed, for messages.
    std::string text;
};

/// A payoff or a measure, from one player's side: cases, or a matrix.
struct Rule {
    /// `difference`, compared with zero.
    struct Test {
        Expression difference;
        Relation relation = Relation::Equal;
    };
    /// It applies if every test of some one alternative holds, or if it has no alternatives.
    /// `not` and `!=` are written out. Tests are indices into Rule::tests.
    struct Case {
        std::vector<std::vector<std::size_t>> alternatives;
        Expression value;
        /// Its place in the file, where cases that cannot apply count too.
        std::size_t typedRow = 0;
    };

    std::vector<Test> tests;
    /// The first that applies gives the value. For a matrix: one for each entry, row by row, with
    /// no alternatives.
    std::vector<Case> cases;
    /// For a matrix, the actions of its rows and of its columns. Otherwise empty.
    Listed rows;
    Listed columns;
    /// Statistic i is the variable FirstStatistic + i.
    std::vector<Statistic> statistics;

    /// Whether any test or value uses the variable. A matrix uses both actions.
    [[nodiscard]] bool uses(std::size_t variable) const;
    /// The index of the case that applies. A difference within `rounding` of zero is zero.
    [[nodiscard]] std::size_t match(const Values& values, double rounding = 0) const;
    [[nodiscard]] double at(const Values& values, double rounding = 0) const {
        return cases[match(values, rounding)].value.at(values);
    }
    /// The test's place in `tests`, to which it is added if it is new.
    std::size_t indexOf(const Test& test);
};

/// Fills in the statistics as if every other player had the OtherType and OtherAction given.
void fillStatistics(const Rule& rule, std::size_t others, Values& values);

/// What the numerical engine knows of a role, beyond Role.
struct RoleModel {
    /// Given the state. Under `joint`, before that weight is applied.
    SharedDistribution types;
    /// Over all states, and with `joint` applied. It does not depend on the state.
    SharedDistribution marginal;
    /// Set where the type is the state. `types` and `marginal` are then the state's distribution.
    bool seesState = false;
    Rule payoff;
};

struct StateModel {
    SharedDistribution distribution;
    /// If the state has listed values, `distribution` is over their positions, as for types.
    Listed listed;

    /// The value that formulas and TypeDistribution take.
    [[nodiscard]] double valueAt(double position) const;
};

struct MeasureModel {
    std::string name;
    /// From the first player's side, or if `total`, from every player's and summed.
    Rule rule;
    bool total = false;
};

struct Model {
    std::vector<Role> roles;
    /// One for each role.
    std::vector<RoleModel> parts;
    std::optional<StateModel> state;
    /// For two players: the weight on a pair of types, with the first player's as Type and the
    /// second's as OtherType. It is normalised, so that its mean under the two priors is 1.
    std::optional<Expression> joint;
    std::vector<MeasureModel> measures;
    /// Set if only its priors or measures keep the game out of the paper's class: the same payoffs
    /// as a Game, with placeholders for priors.
    std::optional<Game> butForPriors;
    /// Once it is set, integration throws Cancelled.
    std::stop_token stop;

    [[nodiscard]] std::size_t players() const;
    /// How many play the strategy at `seat`, in a profile of `seats` strategies.
    [[nodiscard]] double playersIn(std::size_t seat, std::size_t seats) const {
        return seats > roles.size() ? 1 : static_cast<double>(roles[seat].count);
    }
    /// Two seats share the one role of a symmetric game.
    [[nodiscard]] const Role& roleOf(std::size_t seat) const { return roles[seat % roles.size()]; }
};

/// A payoff of the paper's class as a rule.
Rule ruleOf(const Payoff& payoff);

/// A game of the paper's class as a model, so that the two engines can be compared on it.
Model modelOf(const Game& game, std::span<const Measure> measures = {});

} // namespace riposte::numerical
