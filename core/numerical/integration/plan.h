#pragma once

#include "numerical/integration/conduct.h"

#include <cstdint>

namespace riposte::numerical::integration {

/// A set of variables, with a bit for each.
using Variables = std::uint32_t;

constexpr Variables bitOf(std::size_t variable) {
    return Variables{1} << variable;
}

inline constexpr Variables statisticBits = bitOf(variableCount) - bitOf(FirstStatistic);
/// Those that are integrated over in each state, apart from the rank.
inline constexpr Variables othersBits = bitOf(OtherType) | bitOf(OtherAction) | statisticBits;

Variables variablesOf(const Expression& formula);

using Samples = Few<double, 80>;

/// Where the roots in one variable are sought.
struct Domain {
    Interval range;
    /// The finite part that is sampled evenly, and the size of the first steps beyond it.
    Interval core;
    double unit = 1;
    /// Values this close are equal.
    double rounding = 0;

    static Domain over(Interval range, double unit, double rounding = 0);
    /// Rising points: even steps across the core, and growing ones from there to the range's ends.
    [[nodiscard]] Samples samples(int steps = 32) const;
};

/// A switching function: at its zeros a rule changes case, kinks, or stops being real. Integrals
/// are cut there, so that each panel is smooth.
struct Switch {
    Expression formula;
    Variables variables = 0;
    /// The variables in each of which it is affine, so that two evaluations give its root.
    Variables straight = 0;
    /// A value this near zero is zero.
    double rounding = 0;
    /// Whether it is a test, at which the rule may jump.
    bool test = false;

    [[nodiscard]] bool uses(Variables some) const { return (variables & some) != 0; }
    /// Appends the values of one variable at which it changes sign. `values` gives the rest.
    void appendRoots(Values values, std::size_t variable, const Domain& domain,
                     Points& roots) const;
};

/// How a rule is averaged over the other players, in one state.
enum class Method {
    /// It is affine in any sums, so that E u(S) = u(E S).
    Means,
    /// It sees the others only through the rank and order statistics.
    Order,
    /// It is any formula of one sum.
    Sum,
    /// It is any formula of the one other player's type and action.
    Pair
};

/// One order statistic.
struct Axis {
    std::size_t variable = 0;
    /// It is the k-th highest *height*, which is the action times OrderShape::sign.
    std::size_t k = 1;
};

/// Ranks that the rule treats alike: up to `last`, counted from the top in height.
struct RankClass {
    std::size_t last = 1;
    double rank = 1;
};

/// The ranks and order statistics of a rule.
struct OrderShape {
    /// −1 if the order is reversed, so that a rule about the lowest few players needs only small
    /// counts.
    double sign = 1;
    std::vector<Axis> axes;
    /// Empty if the rank is not used.
    std::vector<RankClass> classes;
    /// For each case, the slope of its value in its statistic.
    std::vector<Expression> slopes;
};

/// What integration needs to know of a rule from one seat's side. The rule must outlive it.
struct Plan {
    /// Throws std::domain_error, with the cause, for a rule that no method integrates accurately.
    /// A `forced` Method::Pair takes the mean of a rule in t′ and a′ over one other player.
    Plan(const Model& model, std::size_t seat, const Rule& planned,
         std::optional<Method> forced = {});

    const Rule* rule;
    Method method = Method::Means;
    /// All that the rule uses, and that each case's value does.
    Variables variables = 0;
    std::vector<Variables> caseVariables;
    bool valuesUseOthers = false;
    /// For each case, whether its value is affine in t′ and a′ between two cuts.
    std::vector<bool> straightCases;
    /// The rule's tests in their order, and then the kinks.
    std::vector<Switch> switches;
    /// For Method::Order.
    OrderShape order;
    /// With the player's own type as Type.
    std::optional<Expression> joint;
    /// Each variable's natural size, and how close two values must be to be equal.
    Values units{};
    Values roundings{};

    [[nodiscard]] bool uses(Variables some) const { return (variables & some) != 0; }
    /// The index of the case that applies. A test of any of the `exact` variables has no rounding.
    [[nodiscard]] std::size_t match(const Values& values, Variables exact = 0) const;
    [[nodiscard]] const Expression& valueOf(std::size_t index) const {
        return rule->cases[index].value;
    }
    /// The statistic of a variable from FirstStatistic on.
    [[nodiscard]] const Statistic& statistic(std::size_t variable) const {
        return rule->statistics[variable - FirstStatistic];
    }
    /// The statistics' variables that the rule uses.
    [[nodiscard]] Few<std::size_t> statistics() const;

private:
    void addSwitch(const Expression& formula, const Values& typical, bool test);
    [[nodiscard]] Method methodForTwo(const Model& model, std::size_t seat) const;
    [[nodiscard]] Method methodForMany() const;
    void requireOneOrder() const;
};

/// Throws std::domain_error if the counts would be too many.
OrderShape orderShapeOf(const Plan& plan, std::size_t others);

} // namespace riposte::numerical::integration
