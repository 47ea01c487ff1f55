#pragma once

#include "numerical/model/model.h"
#include "numerics/quadrature.h"
#include "numerics/roots.h"

namespace riposte::numerical::integration {

using numerics::Aim, numerics::Estimate, numerics::Few, numerics::Nodes, numerics::Panel,
    numerics::Panels, numerics::Points, numerics::Row, numerics::WeightedPoint,
    numerics::appendSignChanges, numerics::eraseIf, numerics::forEachPart, numerics::gaussLegendre,
    numerics::hull, numerics::inset, numerics::overlap, numerics::signWithin, numerics::sortApart,
    numerics::spanOf;

/// F(x) and 1 − F(x), each to full relative accuracy.
struct Tails {
    double below = 0;
    double above = 0;

    /// The probability from here up to `upper`, as a difference in the smaller tail.
    [[nodiscard]] double upTo(const Tails& upper) const {
        return std::max(0.0, below < above ? upper.below - below : above - upper.above);
    }
};

/// Treats a tiny density as zero, so that a payoff that overflows there does not close the action.
/// The product of two densities that are kept does not underflow.
inline double unlessNegligible(double density) {
    constexpr double negligible = 1e-150;
    return density > negligible ? density : 0;
}

/// The distribution of a role's position in one state: an atom at the bottom of the support, and a
/// continuous part. Everything here but atom() is about the continuous part.
class Conditional {
public:
    [[nodiscard]] Interval support() const { return support_; }
    [[nodiscard]] double atom() const { return atom_; }
    [[nodiscard]] Tails tails(double position) const;
    [[nodiscard]] double mass(double from, double to) const { return tails(from).upTo(tails(to)); }
    [[nodiscard]] double density(double position) const {
        if (!uniform_)
            return unlessNegligible(distribution_->density(position, state_));
        return support_.contains(position) ? level_ : 0;
    }
    /// `weight` times the density at each node.
    [[nodiscard]] Row densities(const Nodes& nodes, double weight = 1) const {
        Row positions, found;
        for (std::size_t i = 0; i < nodes.size(); ++i)
            positions[i] = nodes[i];
        if (!uniform_)
            distribution_->densities({positions.data(), nodes.size()}, state_, found);
        for (std::size_t i = 0; i < nodes.size(); ++i)
            found[i] = weight * (uniform_ ? density(nodes[i]) : unlessNegligible(found[i]));
        return found;
    }
    /// Where the density jumps or kinks inside the support.
    [[nodiscard]] std::vector<double> breaks() const {
        return uniform_ ? std::vector<double>() : distribution_->breaks(state_);
    }

    /// Nodes::sumOver() for `density`, which is `weight` times this distribution's at the nodes. If
    /// the nodes miss the panel's probability, the panel is marked to be split at a quantile, and
    /// its whole value counts as error.
    void sumOver(Panel& panel, const Nodes& nodes, const Row& values, const Row& density,
                 double weight = 1, std::optional<double> knownMass = {}) const;

private:
    friend class Positions;

    /// The position with this share of the range's chance below it.
    [[nodiscard]] double quantileWithin(Interval range, double share) const;

    const TypeDistribution* distribution_ = nullptr;
    double state_ = 0;
    Interval support_;
    double atom_ = 0;
    /// A uniform distribution is worked out here, at the density `level_`.
    bool uniform_ = false;
    double level_ = 0;
};

/// A role's positions in every state. The model must outlive it.
class Positions {
public:
    /// If `marginal`, they are taken over all states.
    Positions(const Model& model, std::size_t role, bool marginal = false);

    [[nodiscard]] bool dependOnState() const { return seen_ || distribution_->dependsOnState(); }
    /// Whether they are uniform in every state.
    [[nodiscard]] bool uniform() const { return typical_.uniform_; }
    /// Given the state's own position.
    [[nodiscard]] Conditional given(double statePosition) const;

private:
    const StateModel* state_;
    const TypeDistribution* distribution_;
    bool seen_;
    /// The parts that do not depend on the state. It is `uniform_` only if it is so in every state
    /// tried.
    Conditional typical_;
};

} // namespace riposte::numerical::integration
