#pragma once

#include "numerical/integration/state_rules.h"
#include "numerical/search/ranking.h"
#include "numerical/search/ties/axis.h"
#include "numerics/wide.h"

namespace riposte::numerical {

using numerics::Wide;

/// Where a place on the axis cuts one seat's types, if its strategy is monotone: those before this
/// rank stand behind the place.
struct Cut {
    double rank = 0;
    double position = 0;
};

/// The chances that few enough players are ahead of one player. They are Wide, since among
/// a thousand bidders a low type's chance of winning is far below the least double.
struct Odds {
    std::vector<StateNode> states;
    /// For each state and then each step: the state's weight times the chance of that step.
    std::vector<Wide> chances;
    /// If asked for: each chance's derivative by each seat's rank.
    std::vector<Wide> slopes;

    [[nodiscard]] Wide total() const;
    /// Adds `weight` times the derivative of the total by each seat's rank, unless `byRank` is
    /// empty.
    void addSlopes(Wide weight, std::span<double> byRank) const;
};

/// Works out the Odds of one seat. Keeps references to its arguments, and is for one thread.
class Standing {
public:
    /// Each of `steps` is a number of players ahead, past which the payoff changes.
    Standing(const Model& model, const Axis& axis, const std::vector<Ranking>& rankings,
             std::size_t seat, std::vector<std::size_t> steps);

    /// For the player at `position`, given a cut for each seat. The integral over the state is
    /// split at `states` too. The slopes leave out seats that see the state.
    void find(double position, std::span<const Cut> cuts, std::span<const double> states,
              bool withSlopes, Odds& odds) const;

private:
    /// A seat's chance of being behind its cut, and the derivative of that by the cut's rank.
    struct Behind {
        double chance = 0;
        double slope = 1;
    };
    [[nodiscard]] Behind behindUnderJoint(double position, std::size_t other, const Cut& cut) const;
    [[nodiscard]] Behind behindInState(std::size_t other, const Cut& cut, double state,
                                       bool withSlope) const;
    /// The same in each of the states. A solver asks about one cut for several types in a row,
    /// whose rules mostly have the same nodes, so the last few answers are kept.
    [[nodiscard]] const std::vector<Behind>& behindInStates(std::size_t other, const Cut& cut,
                                                            const std::vector<StateNode>& states,
                                                            bool withSlopes) const;
    /// Sets ahead_ to the distribution of the number ahead, with one player of `without` left out.
    void countAhead(std::optional<std::size_t> without) const;

    const Model& model_;
    const Axis& axis_;
    const std::vector<Ranking>& rankings_;
    std::size_t seat_;
    std::vector<std::size_t> steps_;
    /// The other players in each seat.
    std::vector<std::size_t> rivals_;
    struct Recalled {
        Cut cut;
        bool withSlopes = false;
        std::vector<StateNode> states;
        std::vector<Behind> behind;
    };
    /// For each seat, the newest first.
    mutable std::vector<std::array<Recalled, 3>> recalled_;
    mutable std::optional<StateRules> rules_;
    mutable std::vector<Behind> behind_;
    mutable std::vector<Wide> ahead_;
    mutable std::vector<Wide> binomial_;
};

} // namespace riposte::numerical
