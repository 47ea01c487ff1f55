#pragma once

#include "response/envelope.h"

#include <array>

namespace riposte::detail {

/// Types that share a piece, a stretch, a bin and a segment, so that both EU(t, s(t)) and V(t) are
/// quadratics. The arrays hold their values at the start, middle and end.
struct Cell {
    Interval types;
    double density = 0;
    const Stretch* stretch = nullptr;
    std::array<double, 3> action{};
    std::array<double, 3> payoff{};
    std::array<double, 3> regret{};
    /// A piece, or its overlap with the prior's support, that is as narrow as rounding.
    bool isolated = false;
};

/// Part of a piece that is not flat, from the action `first` to `last`.
struct Crossing {
    Interval types;
    double first = 0;
    double last = 0;

    [[nodiscard]] double typeAt(double action) const {
        return types.clamp(types.lo + types.width() * (action - first) / (last - first));
    }
    [[nodiscard]] double actionAt(double type) const {
        return first + (last - first) * ((type - types.lo) / types.width());
    }
};

/// Cuts a strategy into cells, in order of type. `visitor.visit(cell)` returns false to stop the
/// walk. Where a piece passes through many whole stretches, `visitor.leap(crossing, stretches)` may
/// deal with them at once and return true.
template <class Visitor>
class CellWalk {
public:
    CellWalk(const PayoffCurve& curve, const Envelope& envelope, const Prior& prior,
             Visitor& visitor)
        : curve_(curve), envelope_(envelope), segment_(envelope.begin()), prior_(prior),
          visitor_(visitor) {}

    bool over(const Strategy& strategy) {
        return std::all_of(strategy.pieces.begin(), strategy.pieces.end(),
                           [this](const Piece& piece) { return overPiece(piece); });
    }

    /// The cells of one crossing that lies within a stretch, and after any walked before.
    bool over(const Crossing& crossing, const Stretch& stretch) {
        piece_ = curve_.types;
        skipTo(crossing.types.lo);
        return overPart(crossing.types, crossing.first, crossing.last, stretch);
    }

private:
    static constexpr std::size_t manyStretches = 32;

    /// Cuts the piece where the prior's density starts or stops being zero. A breakpoint that it
    /// meets at such a type, to rounding, then lies at an end and makes no cell of its own.
    bool overPiece(const Piece& whole) {
        const std::vector<double>& edges = prior_.edges();
        const std::vector<double>& masses = prior_.masses();
        const double end = std::min(whole.to, curve_.types.hi);
        for (double from = std::max(whole.from, curve_.types.lo); from < end;) {
            while (edges[bin_ + 1] <= from)
                ++bin_;
            const bool gap = masses[bin_] == 0;
            std::size_t last = bin_;
            while (edges[last + 1] < end && (masses[last + 1] == 0) == gap)
                ++last;
            piece_ = {from, std::min(end, edges[last + 1])};
            if (!gap && !overLine(whole))
                return false;
            from = piece_.hi;
        }
        return true;
    }

    bool overLine(const Piece& whole) {
        const double first = whole.at(piece_.lo), last = whole.at(piece_.hi);
        const double rise = std::abs(last - first);
        const double rounding = curve_.roundingAt(first);
        if (rise <= rounding) {
            const double action = curve_.actions.clamp((first + last) / 2);
            const Place place = curve_.locate(action);
            const Stretch stretch =
                place.onBreakpoint
                    ? Stretch{{action, action}, action, curve_.breakpoints[place.index].on, {}}
                    : curve_.stretch(place.index);
            return overPart(piece_, action, action, stretch);
        }
        // An end that passes a breakpoint by no more than rounding has not passed it.
        const double margin = std::copysign(
            std::min(rise / 4, rounding + std::abs(whole.slope) * curve_.scale.typeRounding),
            last - first);
        const std::size_t start = stretchOf(first + margin);
        const std::size_t end = stretchOf(last - margin);
        const Crossing line{piece_, first, last};
        double from = piece_.lo;
        double action = first;
        for (std::size_t i = start;; i = i < end ? i + 1 : i - 1) {
            const Stretch stretch = curve_.stretch(i);
            const double exit = i == end ? last : i < end ? stretch.actions.hi : stretch.actions.lo;
            const double to = i == end ? piece_.hi : line.typeAt(exit);
            if (!overPart({from, to}, stretch.actions.clamp(action), stretch.actions.clamp(exit),
                          stretch))
                return false;
            if (i == end)
                return true;
            from = to;
            action = exit;
            const std::size_t left = i < end ? end - i : i - end;
            if (i != start || left < manyStretches)
                continue;
            const double entry = curve_.breakpoints[i < end ? end - 1 : end].action;
            if (visitor_.leap({{from, line.typeAt(entry)}, action, entry}, left)) {
                from = line.typeAt(entry);
                action = entry;
                i = i < end ? end - 1 : end + 1;
            }
        }
    }

    /// Consecutive pieces mostly lie in the same stretch or the next, which saves the search.
    std::size_t stretchOf(double action) {
        const LargeVector<Breakpoint>& points = curve_.breakpoints;
        const auto holds = [&](std::size_t i) {
            return i <= points.size() && (i == 0 || points[i - 1].action < action) &&
                   (i == points.size() || action <= points[i].action);
        };
        if (!holds(hint_) && !holds(++hint_))
            hint_ = curve_.firstFrom(action);
        if (curve_.feasible(hint_))
            return hint_;
        return hint_ == 0 ? 1 : hint_ - 1;
    }

    bool overPart(Interval types, double first, double last, const Stretch& stretch) {
        const std::vector<double>& edges = prior_.edges();
        for (double from = types.lo; from < types.hi;) {
            while (edges[bin_ + 1] <= from)
                ++bin_;
            while (segment_->to <= from)
                ++segment_;
            const double to = std::min({types.hi, edges[bin_ + 1], segment_->to});
            if (prior_.masses()[bin_] > 0) {
                Cell cell{{from, to}, prior_.density(bin_), &stretch};
                const std::array at{from, (from + to) / 2, to};
                const double rate = (last - first) / types.width();
                for (std::size_t k = 0; k < at.size(); ++k) {
                    cell.action[k] = first + rate * (at[k] - types.lo);
                    cell.payoff[k] = stretch.lineAt(cell.action[k]).at(at[k]);
                    cell.regret[k] = segment_->value.at(at[k]) - cell.payoff[k];
                }
                cell.isolated =
                    std::min(piece_.hi, edges[bin_ + 1]) - std::max(piece_.lo, edges[bin_]) <=
                    curve_.scale.typeRounding;
                if (!visitor_.visit(cell))
                    return false;
            }
            from = to;
        }
        return true;
    }

    void skipTo(double type) {
        bin_ = prior_.binOf(type);
        segment_ = segmentAt(envelope_, type);
    }

    const PayoffCurve& curve_;
    const Envelope& envelope_;
    Envelope::const_iterator segment_;
    const Prior& prior_;
    Visitor& visitor_;
    Interval piece_;
    std::size_t bin_ = 0;
    std::size_t hint_ = 0;
};

} // namespace riposte::detail
