#pragma once

#include <riposte/engine/engine.h>

namespace riposte::recognition {

/// The action as a function of the type, or of one listed type's draw, in one solved game.
class Graph {
public:
    /// `listedType` is ignored if the role's types are continuous. It keeps references.
    Graph(const Engine& engine, const Profile& profile, std::size_t seat, std::size_t listedType);

    [[nodiscard]] const Role& role() const { return role_; }
    /// The values of the variable that matter, less any long and thin tail.
    [[nodiscard]] Interval domain() const { return domain_; }
    [[nodiscard]] const Strategy& strategy() const { return strategy_; }
    [[nodiscard]] Accuracy accuracy() const { return engine_.accuracy(); }
    /// Whether the range has any probability.
    [[nodiscard]] bool occurs(Interval range) const;
    /// What taking `action` loses against the strategy's own, as a share of the payoff scale.
    [[nodiscard]] double loss(double variable, double action) const;
    /// The profile's ε as a share of the payoff scale.
    [[nodiscard]] double regret() const { return regret_; }

private:
    const Engine& engine_;
    const Profile& profile_;
    std::size_t seat_;
    const Role& role_;
    /// The position at which the variable is 0.
    double origin_ = 0;
    Interval domain_;
    Strategy strategy_;
    double regret_ = 0;
    mutable std::optional<ExpectedPayoff> payoff_;
};

/// What a person would have indifferent types do.
enum class Natural { Type, LowerBound, UpperBound, Zero };
double naturalAction(Natural natural, const Role& role, double type);

/// A range of the variable over which the graph is smooth.
struct Stretch {
    Interval range;
    /// Whether its end is marked sharply, by a jump or by the end of indifference, and not by a
    /// kink.
    bool endsSharply = false;
    /// Set if any of many actions would serve.
    std::optional<Natural> natural;
};

/// The graph cut at its jumps and kinks. Empty if there are too many for a formula.
std::vector<Stretch> stretchesOf(const Graph& graph);

/// The same, where the types at either end that lose nothing by a natural action are one stretch,
/// whatever they do. Empty if there are no such types.
std::vector<Stretch> stretchesWithNaturalEnds(const Graph& graph);

/// The largest regret, as a share of its seat's payoff scale, less `error`.
double regretShare(const Engine& engine, const Profile& profile, double error = 0);

} // namespace riposte::recognition
