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
    /// Whether it is known only to a few digits.
    bool rough = false;

    [[nodiscard]] double value() const { return payoff.value; }
    [[nodiscard]] bool besideJump() const {
        return kind == Kind::JustBelow || kind == Kind::JustAbove;
    }
};

/// The actions with which the search of every type starts. They follow the others' strategies and
/// the rule's breakpoints, and owe nothing to any solver's grid.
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
    /// Where the payoff is a straight line in the type: two types, and the payoffs of the second.
    /// Those of the first are in the trials.
    Interval tabulated_;
    std::vector<Estimate> upper_;
};

/// Calls `use` with the index of the widest of each of `groups` runs of ranges.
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

/// How far "just above" is.
double stepOf(const Role& role);

} // namespace riposte::numerical::integration
