#pragma once

#include "numerical/integration/plan.h"

namespace riposte::numerical::integration {

/// One average to be taken over the other players.
struct Query {
    /// The player's own type and action, and the state.
    Values values{};
    double statePosition = 0;
    /// Those of these three that the caller integrates over. A cut that moves with one of them is
    /// found on the arcs, so that the caller's integrand is smooth.
    Variables moving = 0;
    Aim aim;
    /// Whether other types or actions are likely to ask about the same state.
    bool recurs = true;
};

/// A type and an action of the others. `level` stands for a′ and for every statistic.
struct Landmark {
    double type = 0;
    double level = 0;

    void fill(Values& values) const {
        values[OtherType] = type;
        std::fill(values.begin() + OtherAction, values.end(), level);
    }
};

/// Points where the distribution of the others' actions is singular. EU jumps or kinks where a
/// switch's root passes one.
struct Landmarks {
    /// Each has positive chance.
    std::vector<Landmark> atoms;
    /// Where the density jumps.
    std::vector<Landmark> corners;
};

/// More such points, from which the search over actions gets its trials.
struct Survey {
    /// At even quantiles, and at the notable knots.
    std::vector<Landmark> spread;
    /// Every knot. Each gives the payoff a slight kink.
    std::vector<Landmark> knots;
};

/// The mean of a rule over the other players, in one state, by one Method.
class Others {
public:
    Others(const Plan& plan, std::vector<Conduct> rivals)
        : plan_(plan), rivals_(std::move(rivals)) {}
    Others(const Others&) = delete;
    Others& operator=(const Others&) = delete;
    virtual ~Others() = default;

    [[nodiscard]] virtual Estimate mean(const Query& query) const = 0;

    /// Appends positions of a rival at which the rule may jump in every state. Where a support that
    /// moves with the state passes one, the mean kinks.
    virtual void appendJumps(const Values& values, const Conduct& rival, Points& positions) const;
    [[nodiscard]] const Landmarks& landmarks() const {
        return landmarks_.get([this] { return findLandmarks(); });
    }
    /// At most `mostKnots` of the spread are at rough knots.
    [[nodiscard]] virtual Survey survey(std::size_t mostKnots) const;

    /// One for each role that has other players in it.
    [[nodiscard]] const std::vector<Conduct>& rivals() const { return rivals_; }

protected:
    [[nodiscard]] virtual Landmarks findLandmarks() const;
    [[nodiscard]] const Plan& plan() const { return plan_; }

private:
    const Plan& plan_;
    std::vector<Conduct> rivals_;
    Lazy<Landmarks> landmarks_;
};

inline bool anyDependsOnState(const std::vector<Conduct>& rivals) {
    return std::ranges::any_of(
        rivals, [](const Conduct& rival) { return rival.positions().dependOnState(); });
}

// The model and the plan must outlive each of these.
std::unique_ptr<Others> othersAsPair(const Plan& plan, std::vector<Conduct> rivals);
std::unique_ptr<Others> othersInOrder(const Plan& plan, std::vector<Conduct> rivals);
std::unique_ptr<Others> othersAsSum(const Model& model, const Plan& plan,
                                    std::vector<Conduct> rivals);
std::unique_ptr<Others> othersAsMeans(const Model& model, std::size_t seat, const Plan& plan,
                                      std::vector<Conduct> rivals);

} // namespace riposte::numerical::integration
