#pragma once

#include <riposte/engine/role.h>

#include <span>

namespace riposte::numerical {

/// A pure strategy as curves between cutoffs, in a form that can be moved as one vector. Actions
/// may lie beyond the bounds and are clamped last, which places a kink at a bound between knots.
class Branches {
public:
    /// Coarse branches along `strategy`, cut at its jumps. Keeps a reference to the role.
    Branches(const Role& role, const Strategy& strategy);

    struct Branch {
        Interval positions;
        /// Where its knots lie, from 0 at one end to 1 at the other. A single knot is level.
        std::vector<double> shares;
        std::vector<double> actions;

        [[nodiscard]] double positionOf(std::size_t knot) const;
    };

    [[nodiscard]] const std::vector<Branch>& all() const { return branches_; }
    /// Listed types keep their places, and so have no cutoffs to move.
    [[nodiscard]] bool cutoffsMove() const { return role_->listedTypes.empty(); }
    [[nodiscard]] Strategy strategy() const;

    /// Appends, for each branch, its actions and then its upper cutoff, in these units.
    void appendTo(std::vector<double>& vector, double actionUnit) const;
    /// The inverse. Returns how many numbers it took.
    std::size_t readFrom(std::span<const double> vector, double actionUnit);

    /// Adds knots until the lines between them stray from the curve by less than `tolerance` times
    /// `actionUnit`, or times the action's distance from the middle type's if that is more.
    bool refine(double tolerance, double actionUnit);

private:
    const Role* role_;
    std::vector<Branch> branches_;
};

} // namespace riposte::numerical
