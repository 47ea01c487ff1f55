#pragma once

#include <riposte/engine/role.h>

#include <span>

namespace riposte::numerical {

/// A pure strategy as piecewise cubic curves between cutoffs, which can be moved as one vector.
/// Actions may lie beyond the bounds and are clamped last, which places a kink between two knots.
class Branches {
public:
    /// Coarse branches along `strategy`, cut at its jumps. Keeps a reference to the role. `steep`
    /// is whether payoffs may have infinite slope at the lower bound, so that what counts there is
    /// the ratio of two efforts. An effort is an action's distance from that bound.
    Branches(const Role& role, const Strategy& strategy, bool steep);

    struct Branch {
        Interval positions;
        /// Where its knots lie, from 0 at one end to 1 at the other. A single knot is level.
        std::vector<double> shares;
        std::vector<double> actions;
        /// The number of lines that draw the curve from each knot to the next. Empty for one each.
        std::vector<int> lines;

        [[nodiscard]] double positionOf(std::size_t knot) const;
    };
    std::vector<Branch> all;
    /// The size of the actions now played, in which steps and tolerances are measured.
    double unit = 1;

    [[nodiscard]] bool steep() const { return steep_; }
    /// Listed types keep their places, and so have no cutoffs to move.
    [[nodiscard]] bool cutoffsMove() const { return role_->listedTypes.empty(); }
    [[nodiscard]] Strategy strategy() const;
    void measureUnit();

    /// Appends, for each branch, its actions and then its upper cutoff. If steep, an effort x
    /// enters as √x, since an error δ in it costs about δ²/x.
    void appendTo(std::vector<double>& vector) const;
    /// The inverse. Returns how many numbers it took.
    std::size_t readFrom(std::span<const double> vector);
    /// The furthest that a knot or a cutoff is from that of `other`, in multiples of what the
    /// tolerance allows there.
    [[nodiscard]] double distanceTo(const Branches& other, double tolerance) const;

    /// Adds knots where the cubics, and lines where the drawing of them, are off by more than the
    /// tolerance. Returns whether it added knots.
    bool refine(double tolerance);

private:
    [[nodiscard]] double allowedAt(double action, double tolerance) const;
    /// The second divided differences within the four knots nearest to the range after a knot. The
    /// cubic blends the two parabolas that they give. Beside a bound both are zero, for a line.
    [[nodiscard]] Interval bendsAfter(const Branch& branch, std::size_t knot) const;
    [[nodiscard]] double actionAfter(const Branch& branch, std::size_t knot, double share) const;

    const Role* role_;
    bool steep_;
    /// The action of the median type.
    double usual_ = 0;
};

} // namespace riposte::numerical
