#pragma once

#include "exact/grid/ranked_types.h"
#include "response/arrangement.h"
#include "response/payoff_curve.h"

#include <initializer_list>

namespace riposte::detail {

/// A place in the other seat's slots: `share` of the way through slot `slot`.
struct SlotPoint {
    std::size_t slot = 0;
    double share = 0;

    bool operator<(const SlotPoint& other) const {
        return slot != other.slot ? slot < other.slot : share < other.share;
    }
    [[nodiscard]] double rank(const std::vector<double>& ranks) const {
        return share == 0 ? ranks[slot] : std::lerp(ranks[slot], ranks[slot + 1], share);
    }
};

/// A difference of expected payoffs between actions, as a function of the other seat's ranks:
/// ranks[k] is the probability of its slots before slot k. Only ranks near the actions' ties enter,
/// which is what makes the equilibrium conditions sparse.
struct Gain {
    struct RankTerm {
        std::size_t rank;
        PayoffLine factor;
    };
    /// A multiple of the integral of the other's type, up to a point.
    struct TypeTerm {
        SlotPoint point;
        double factor;
    };

    PayoffLine constant;
    std::vector<RankTerm> rankTerms;
    std::vector<TypeTerm> typeTerms;
    /// The factor of the other's mean action, measured from the middle of its window.
    double meanFactor = 0;

    [[nodiscard]] PayoffLine at(const std::vector<double>& ranks, const RankedTypes& types,
                                double meanAction) const;
};

/// What a small rise in the action would gain by changing the outcome alone, as from losing to
/// winning, if the other's actions were spread evenly over its window.
struct Prize {
    PayoffLine gain;
    /// The other's action that ties with one's own.
    SlotPoint tie;
    /// Whether that action rises with one's own.
    bool rising = true;
};

/// Expresses one seat's payoff, in units of its scale, over the slots of the other. Within a cell
/// the other's actions are spread evenly. Keeps references to its arguments.
class GainBuilder {
public:
    GainBuilder(const Game& game, std::size_t seat, Interval window, double typeCentre,
                const std::vector<Interval>& otherSlots, const RankedTypes& otherTypes);

    /// The action itself if `side` is 0, and the limit from below or above if it is −1 or 1.
    struct WeightedAction {
        double action;
        int side;
        double weight;
    };

    /// The weighted sum of the actions' expected payoffs. The weights must add up to zero.
    [[nodiscard]] Gain gain(std::initializer_list<WeightedAction> actions) const;
    /// One for each boundary at the action, whose weight is the size of the rise.
    [[nodiscard]] std::vector<Prize> prizes(const WeightedAction& rise) const;

private:
    [[nodiscard]] const Section& sectionAt(const WeightedAction& weighted) const;
    [[nodiscard]] SlotPoint pointOf(double action, bool pastAtom) const;
    void addActionTerms(std::vector<Gain::TypeTerm>& terms, Gain& gain) const;

    const QuadraticTerms& shared_;
    Scale scale_;
    double otherRounding_;
    double typeCentre_;
    double otherCentre_;
    const std::vector<Interval>& otherSlots_;
    const RankedTypes& otherTypes_;
    Arrangement arrangement_;
    /// Before the first corner, at it, before the second, and so on.
    std::vector<Section> sections_;
};

} // namespace riposte::detail
