#pragma once

#include <riposte/engine/role.h>

#include <optional>

namespace riposte::app {

/// The knots of a seed that is being drawn. Every edit keeps them valid: in order of type, from the
/// lowest type to the highest, within the action bounds, and at most two to a type.
///
/// Listed types instead have one knot each, at the middle draw. Moving it makes that type's action
/// certain, and leaves the other types as they were.
class SeedKnots {
public:
    /// A strategy with too many knots to handle is stood in for by a few.
    SeedKnots(const Strategy& strategy, Interval bounds);
    SeedKnots(const Strategy& strategy, const Role& role);

    [[nodiscard]] Strategy strategy() const;
    /// Whether they can only be moved up and down.
    [[nodiscard]] bool listed() const { return listed_.has_value(); }
    [[nodiscard]] const std::vector<Knot>& knots() const { return knots_; }
    /// Whether they still stand for `strategy` under these bounds, so that they need not change.
    [[nodiscard]] bool standFor(const Strategy& strategy, Interval bounds) const;
    [[nodiscard]] bool isEnd(std::size_t knot) const;
    /// The other knot of a jump.
    [[nodiscard]] std::optional<std::size_t> twinOf(std::size_t knot) const;

    /// As near to `target` as it can go. The two knots of a jump move sideways together.
    void move(std::size_t knot, Knot target);
    /// Adds a knot on the line, and returns it. Nothing if there is no room at this type.
    std::optional<std::size_t> add(double type);
    /// Removes a knot, or one side of a jump. The ends stay.
    void remove(std::size_t knot);
    /// Splits an inner knot into a jump of about this height, and returns the new knot.
    std::size_t makeJump(std::size_t knot, double height);

private:
    [[nodiscard]] double leastGap() const;

    std::vector<Knot> knots_;
    Interval bounds_;
    /// The strategy, if types are listed.
    std::optional<Strategy> listed_;
};

} // namespace riposte::app
