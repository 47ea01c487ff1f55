#pragma once

#include "numerical/integration/integrator.h"
#include "numerical/search/ties/tie_payoff.h"

#include <functional>

namespace riposte::numerical {

/// A game on an axis, in which each seat's types take their places in order.
class TieGame {
public:
    /// Finds which way each seat's types run, and which side of a tie each wants.
    TieGame(std::shared_ptr<const Model> model, Axis axis);
    TieGame(const TieGame&) = delete;
    TieGame& operator=(const TieGame&) = delete;

    [[nodiscard]] const std::shared_ptr<const Model>& model() const { return model_; }
    [[nodiscard]] const Axis& axis() const { return axis_; }
    [[nodiscard]] std::size_t seats() const { return axis_.seats.size(); }
    [[nodiscard]] const Role& role(std::size_t seat) const {
        return model_->roles[axis_.seats[seat].role];
    }
    [[nodiscard]] const Ranking& ranking(std::size_t seat) const { return rankings_[seat]; }
    [[nodiscard]] const TiePayoff& payoff(std::size_t seat) const { return payoffs_[seat]; }
    /// Whether moving along the axis costs the seat, so that it does so only to get ahead.
    [[nodiscard]] bool climbs(std::size_t seat) const { return climbs_[seat]; }
    /// The value of a place to a type, with half of all rivals behind it.
    [[nodiscard]] Value valueAmid(std::size_t seat, double position, double place,
                                  double rivalPlace) const;
    /// Whether every seat's TiePayoff needs no correction.
    [[nodiscard]] bool local() const;

    /// The seat's bounds, less the far places where winning would be a loss to this type whatever
    /// the others know. Those are dominated.
    [[nodiscard]] Interval undominated(std::size_t seat, double position) const;

    /// Whether some of the seat's continuous types value the prize less than all of another's do.
    [[nodiscard]] bool hasSureLosers(std::size_t seat) const;

    /// See TiePayoff.
    void soften(double softness);

    /// Defect correction. It solves under the present corrections c, measures by integration what
    /// the
    /// true gain from a small move has beyond V's, adds that to c, and repeats with Anderson's
    /// acceleration until c moves by less than `tolerance` of the payoff scale. Returns the last
    /// strategies. The samples of c follow the level's `coarseness`, or their error would be shared
    /// by all levels and shown by none.
    Strategies corrected(const std::function<Strategies()>& solve, double tolerance,
                         double coarseness);

    /// A strategy through knots of position and place, in order of rank. Rounding may have left a
    /// knot where the payoff is not real, as a bid a hair above the value, and this mends it.
    [[nodiscard]] Strategy strategyThrough(std::size_t seat, std::vector<Knot> knots) const;

private:
    void orient(std::size_t seat);

    /// What the correction lacks at one position against these strategies, unless nobody is passed.
    [[nodiscard]] std::optional<double> missingAt(const Integrator& integrator,
                                                  const Strategies& strategies, std::size_t seat,
                                                  double position, double coarseness) const;

    std::shared_ptr<const Model> model_;
    Axis axis_;
    std::vector<Ranking> rankings_;
    std::vector<TiePayoff> payoffs_;
    std::vector<bool> climbs_;
    std::vector<Correction> corrections_;
};

/// The game on the axis along which its first seat climbs. Null unless payoffs jump where players
/// meet.
std::shared_ptr<TieGame> tiesOf(const std::shared_ptr<const Model>& model,
                                const Strategies& strategies);

} // namespace riposte::numerical
