#pragma once

#include "numerical/integration/arcs.h"
#include "numerical/integration/conditional.h"
#include "numerical/integration/lazy.h"

namespace riposte::numerical::integration {

/// The chances that an action is below, at and above some level.
struct Chances {
    double below = 0;
    double at = 0;
    double above = 0;
};

/// Neighbouring lines of one strategy that never turn back. They may jump, and may be flat.
struct Run {
    std::size_t begin = 0;
    std::size_t end = 0;
    /// 1 if they rise, and −1 if they fall.
    double sign = 1;
    /// The chance that this strategy is the one played.
    double weight = 1;
    Interval positions;
};

/// What the players of one role do: one strategy, or an even mixture of several. The end pieces are
/// extended over any tails, as far as the bounds on actions. Actions within rounding are equal.
class Conduct { // NOLINT(bugprone-exception-escape)
public:
    /// With `byType`, a new run starts at each listed type. The model must outlive it.
    Conduct(const Model& model, std::size_t role, std::size_t count,
            std::span<const Strategy* const> strategies, bool byType);

    /// The same with `term`, a formula in t′ and a′, in the place of the action. It is exact for a
    /// straight term, and otherwise within blur(). None if the term is not real with positive
    /// chance. Any listed types must have been kept apart.
    [[nodiscard]] std::optional<Conduct> through(const Expression& term, Values values, double unit,
                                                 double rounding) const;

    [[nodiscard]] std::size_t roleIndex() const { return role_; }
    [[nodiscard]] const Role& role() const { return model_->roles[role_]; }
    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] const Positions& positions() const { return positions_; }
    /// The same over all states.
    [[nodiscard]] Conditional overall() const { return Positions(*model_, role_, true).given(0); }
    void forgetState() { positions_ = Positions(*model_, role_, true); }
    /// All but tails whose chance is under rounding.
    [[nodiscard]] Interval likelyPositions() const;
    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
    /// All that are taken, and those that are taken at a finite position.
    [[nodiscard]] Interval actions() const { return actions_; }
    [[nodiscard]] Interval finiteActions() const { return finiteActions_; }
    [[nodiscard]] double unit() const { return unit_; }
    [[nodiscard]] double rounding() const { return rounding_; }
    /// The mean distance between the lines and what they stand for.
    [[nodiscard]] double blur() const { return blur_; }

    /// The index of the run's line that holds the position, or of the nearest.
    [[nodiscard]] std::size_t lineAt(const Run& run, double position) const;
    [[nodiscard]] double actionAt(const Run& run, double position) const {
        return lines_[lineAt(run, position)].at(position);
    }
    /// The mean action over a finite range of the run's positions, evenly weighted.
    [[nodiscard]] double meanAction(const Run& run, Interval positions) const;
    /// Whether the run is the one of its strategy to which this position belongs.
    [[nodiscard]] bool holds(const Run& run, double position) const;
    /// The positions at which the run takes this action, or the one at which it passes it. If
    /// `smooth`, a passing is found on the arcs, which suits a level that is integrated over.
    [[nodiscard]] Interval locate(const Run& run, double action, bool smooth = false) const;
    [[nodiscard]] Chances chances(const Conditional& types, double action,
                                  bool smooth = false) const;

    /// The smooth chances of a lower action than each, or of a higher one if `way` is −1. No arc
    /// may end among the actions.
    void chancesShortOf(const Conditional& types, double way, std::span<const double> actions,
                        Row& found) const;

    /// The positions at which the action jumps, or an atom starts or ends.
    [[nodiscard]] const Points& jumps() const { return jumps_; }

    /// They are made when they are first needed, in O(n log n) at worst, and follow the lines'
    /// order.
    [[nodiscard]] const std::vector<Arc>& arcs() const { return smoothed().arcs; }
    [[nodiscard]] std::size_t arcOf(std::size_t line) const { return smoothed().ofLine[line]; }
    /// Calls `use` with each of the run's arcs that overlaps the positions, and with that overlap.
    template <class Use>
    void forEachArc(const Run& run, Interval positions, const Use& use) const {
        const Arc* const last = &arcs()[arcOf(run.end - 1)];
        for (const Arc* arc = &arcs()[arcOf(lineAt(run, positions.lo))];
             arc <= last && arc->chord.from < positions.hi; ++arc)
            if (const Interval part = overlap(positions, {arc->chord.from, arc->chord.to});
                part.lo < part.hi)
                use(*arc, part);
    }
    /// The actions that the arc's lines take over a range of positions, less rounding at each end.
    [[nodiscard]] Interval actionsWithin(const Arc& arc, Interval positions) const;
    /// How far the arcs and blur() may move the chance of a lower action, integrated over a range
    /// in which no arc ends. It is `cutOff` if the integral does not go on past it.
    [[nodiscard]] double blurOver(Interval actions, bool cutOff) const;
    /// The lines at whose start a flaw would show: those that start an arc, and those furthest
    /// above and below it. If they are more than `most`, it is the sharpest of each few.
    [[nodiscard]] std::vector<std::size_t> notableKnots(std::size_t most) const;
    /// Whether a range of positions is so short that a brief rule is likely to do.
    [[nodiscard]] bool isShort(double from, double to) const;

private:
    struct Smoothed {
        std::vector<Arc> arcs;
        std::vector<std::size_t> ofLine;
        /// An arc's actions are cut into as many even parts as it has lines. At each line's index
        /// is the line in which that part starts.
        std::vector<std::size_t> guide;
    };

    void addStrategy(const std::vector<Line>& lines, double weight);
    [[nodiscard]] const Smoothed& smoothed() const;
    /// The first of the run's arcs that reaches the action, or else its last.
    [[nodiscard]] const Arc& arcAt(const Run& run, double action) const;

    const Model* model_;
    std::size_t role_;
    std::size_t count_;
    bool byType_;
    Positions positions_;
    double unit_;
    double rounding_;
    double blur_ = 0;
    std::vector<Line> lines_;
    std::vector<Run> runs_;
    Interval actions_{infinity, -infinity};
    Interval finiteActions_{infinity, -infinity};
    Points jumps_;
    Lazy<Smoothed> smoothed_;
    /// The area under all the finite lines before each.
    Lazy<std::vector<double>> areas_;
};

/// A point inside the range. It is off centre, where a symmetric formula may touch zero.
double pointWithin(Interval range, double unit);

} // namespace riposte::numerical::integration
