#pragma once

#include "exact/grid/ranked_types.h"
#include "response/arrangement.h"
#include "response/payoff_curve.h"

#include <initializer_list>

namespace riposte::detail {

/// A place in the other seat's slots: `share` of the way through slot `slot`.
struct Position {
    std::size_t slot = 0;
    double share = 0;

    bool operator<(const Position& other) const {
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
    /// A multiple of the integral of the other's type, up to a position.
    struct TypeTerm {
        Position position;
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

/// Expresses one seat's payoff, in units of its scale, over the slots of the other. Within a cell
/// the other's actions are spread evenly. Keeps references to its arguments.
class GainBuilder {
public:
    GainBuilder(const Game& game, std::size_t seat, Interval window, double typeCentre,
                const std::vector<Interval>& otherSlots, const RankedTypes& otherTypes);

    /// An action, met if `side` is zero and otherwise approached from that side.
    struct Station {
        double action;
        int side;
        double weight;
    };

    /// The weighted sum of the stations' expected payoffs. The weights must add up to zero.
    [[nodiscard]] Gain gain(std::initializer_list<Station> stations) const;

private:
    [[nodiscard]] const Section& sectionAt(const Station& station) const;
    [[nodiscard]] Position positionOf(double action, bool pastAtom) const;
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
