#pragma once

#include "numerical/integration/arcs.h"
#include "numerical/integration/conditional.h"
#include "numerical/integration/lazy.h"

namespace riposte::numerical::integration {

/// The probabilities that an action is below, at and above some level.
struct Chances {
    double below = 0;
    double at = 0;
    double above = 0;
};

/// A monotone part of one strategy, as a range of lines. They may jump, and may be flat.
struct Run {
    std::size_t begin = 0;
    std::size_t end = 0;
    /// 1 if they rise, and −1 if they fall.
    double sign = 1;
    /// The chance that this strategy is the one played.
    double weight = 1;
    Interval positions;
};

/// What the players of one role do: one strategy, or an even mixture of several. It is split into
/// monotone runs, so that the distribution of the action follows by inversion: a rising run s has
/// P(s(t) < a) = F(s⁻¹(a)). The end pieces are extended over any tails, as far as the bounds on
/// actions. Actions within rounding are equal.
class Conduct {
public:
    /// With `byType`, a new run starts at each listed type. The model must outlive it.
    Conduct(const Model& model, std::size_t role, std::size_t count,
            std::span<const Strategy* const> strategies, bool byType);

    /// The same with `term`, a formula in t′ and a′, in place of the action. It is exact for an
    /// affine term, and otherwise a linear interpolant within blur(). None if the term is not
    /// finite with positive probability. Listed types need `byType`.
    [[nodiscard]] std::optional<Conduct> through(const Expression& term, Values values, double unit,
                                                 double rounding) const;

    [[nodiscard]] std::size_t roleIndex() const { return role_; }
    [[nodiscard]] const Role& role() const { return model_->roles[role_]; }
    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] const Positions& positions() const { return positions_; }
    /// The same over all states.
    [[nodiscard]] Conditional overall() const { return Positions(*model_, role_, true).given(0); }
    void forgetState() { positions_ = Positions(*model_, role_, true); }
    /// The support, with any infinite tail cut at a probability of 1e-16.
    [[nodiscard]] Interval likelyPositions() const;
    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
    /// The range of the actions, and of those that are finite.
    [[nodiscard]] Interval actions() const { return actions_; }
    [[nodiscard]] Interval finiteActions() const { return finiteActions_; }
    [[nodiscard]] double unit() const { return unit_; }
    [[nodiscard]] double rounding() const { return rounding_; }
    /// The mean absolute error of the lines, if through() interpolated them.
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
    /// s⁻¹(action): a range for an atom, and otherwise a point. If `smooth`, the arcs are inverted
    /// instead of the lines, which keeps the ripple out of an integral over the action.
    [[nodiscard]] Interval locate(const Run& run, double action, bool smooth = false) const;
    [[nodiscard]] Chances chances(const Conditional& types, double action,
                                  bool smooth = false) const;

    /// chances() on the arcs for a row of actions: the probability of a lower action, or of a
    /// higher one if `way` is −1. No arc may end among the actions.
    void chancesShortOf(const Conditional& types, double way, std::span<const double> actions,
                        Row& found) const;

    /// The positions at which the action jumps, or an atom starts or ends.
    [[nodiscard]] const std::vector<double>& jumps() const { return jumps_; }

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
    /// An estimate of ∫ (error in P(action < y)) dy due to the arcs and blur(), over a range in
    /// which no arc ends. `cutOff` adds the boundary term for an integral that ends there.
    [[nodiscard]] double blurOver(Interval actions, bool cutOff) const;
    /// The knots most likely to be out of line: those that start an arc, and those furthest above
    /// and below it. If there are more than `most`, it keeps the sharpest of each group.
    [[nodiscard]] std::vector<std::size_t> notableKnots(std::size_t most) const;
    /// Whether a range of positions is short enough to try K7 first. This affects only the work.
    [[nodiscard]] bool isShort(double from, double to) const;

private:
    struct Smoothed {
        std::vector<Arc> arcs;
        std::vector<std::size_t> ofLine;
        /// A guide table, for inversion in about O(1). An arc's actions are cut into as many even
        /// parts as it has lines, and the entry for each part is the line in which it starts.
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
    std::vector<double> jumps_;
    Lazy<Smoothed> smoothed_;
    /// The area under all the finite lines before each.
    Lazy<std::vector<double>> areas_;
};

/// A point inside the range. It is off centre, where a symmetric formula may touch zero.
double pointWithin(Interval range, double unit);

} // namespace riposte::numerical::integration
