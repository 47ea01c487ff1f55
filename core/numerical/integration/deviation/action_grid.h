#pragma once

#include "model/tolerance.h"
#include "numerical/integration/breakpoints.h"

namespace riposte::numerical::integration {

/// An action that a search tries.
struct Trial {
    /// Each kind but the first ends a stretch over which the payoff is smooth.
    enum class Kind { Plain, JustBelow, JustAbove, Corner, Jump };

    double action = 0;
    Kind kind = Kind::Plain;
    /// For one beside a jump: the jump's action.
    double limit = 0;
    /// Its value is minus infinity if the action is closed.
    Estimate payoff;
    bool known = false;
    /// Whether the payoff was integrated only to a few digits.
    bool rough = false;

    [[nodiscard]] double value() const { return payoff.value; }
    [[nodiscard]] bool besideJump() const {
        return kind == Kind::JustBelow || kind == Kind::JustAbove;
    }
};

/// The trials from which every type's search for sup EU(t, ·) starts. They come from the others'
/// strategies and the rule's breakpoints, and are independent of any solver's grid.
class ActionGrid {
public:
    /// The setting's own, which is made when it is first needed.
    static const ActionGrid& of(const Setting& setting);
    explicit ActionGrid(const Setting& setting);

    /// Rising actions for one type, with more around `near`. Some may have their payoffs.
    [[nodiscard]] std::vector<Trial> trialsFor(const Viewpoint& view, double near) const;
    [[nodiscard]] const Breakpoints& fixed() const { return fixed_; }
    /// The lowest of the fixed jumps that is among these actions, or within rounding of them.
    [[nodiscard]] std::optional<double> jumpWithin(Interval actions) const;
    /// Past these, actions are tried only at ever greater distances.
    [[nodiscard]] Interval core() const { return core_; }

private:
    void addSpread();
    void tabulate();

    const Setting& setting_;
    Survey survey_;
    Breakpoints fixed_;
    Interval core_;
    std::vector<Trial> trials_;
    /// If EU is affine in the type: two types, and the payoffs of the second. Those of the first
    /// are in the trials.
    Interval tabulated_;
    std::vector<Estimate> upper_;
};

/// Divides the ranges into `groups` consecutive groups, and calls `use` with the widest of each.
template <class Width, class Use>
void forWidest(std::size_t ranges, std::size_t groups, const Width& width, const Use& use) {
    groups = std::min(groups, ranges);
    for (std::size_t group = 0; group < groups; ++group) {
        const std::size_t begin = group * ranges / groups, end = (group + 1) * ranges / groups;
        std::size_t widest = (begin + end) / 2;
        for (std::size_t i = begin; i < end; ++i)
            widest = width(i) > (1 + tolerance::search) * width(widest) && width(i) < infinity
                         ? i
                         : widest;
        use(widest);
    }
}

/// The distance from a jump at which a one-sided limit is evaluated.
double stepOf(const Role& role);

} // namespace riposte::numerical::integration
