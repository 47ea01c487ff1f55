#include "response/tie_rule.h"

#include "model/large_vector.h"
#include "response/best_actions.h"

namespace riposte::detail {
namespace {

using ActionSets = std::span<const ActionSet>;

class Chooser {
public:
    Chooser(const PayoffCurve& curve, const Envelope& envelope, const Strategy& current)
        : curve_(curve), envelope_(envelope), current_(current),
          options_(bestActionsOf(curve, envelope)) {}

    Response run() {
        reserveLarge(response_.strategy.pieces, envelope_.size() + 4);
        ActionSets options = take(0);
        for (std::size_t i = 0; i < envelope_.size(); ++i) {
            const ActionSets following = take(i + 1);
            const double to = envelope_[i].to;
            if (const std::optional<Piece> line = onlyLine(i, options)) {
                if (!options.empty())
                    noteUnattained(options.front(), to);
                append(*line, to);
            } else {
                breakTie(options, to, onlyLine(i + 1, following));
            }
            options = following;
        }
        response_.strategy.pieces.back().to = curve_.types.hi;
        response_.strategy =
            simplified(std::move(response_.strategy), curve_.scale.actionRounding / 2);
        return std::move(response_);
    }

private:
    ActionSets take(std::size_t segment) {
        if (segment == envelope_.size() || envelope_[segment].stretch != Segment::fixedAction)
            return {};
        const std::size_t first = taken_;
        while (taken_ < options_.size() && options_[taken_].segment == segment)
            ++taken_;
        if (taken_ > first)
            latest_ = ActionSets(options_).subspan(first, taken_ - first);
        return latest_;
    }

    /// The best action of a segment, if there is no choice.
    [[nodiscard]] std::optional<Piece> onlyLine(std::size_t segment, ActionSets options) const {
        if (segment == envelope_.size())
            return {};
        if (envelope_[segment].stretch != Segment::fixedAction) {
            const Stretch s = curve_.stretch(envelope_[segment].stretch);
            return Piece{.slope = -s.expansion.g1 / (2 * s.expansion.h2),
                         .intercept = s.anchor - s.expansion.h1 / (2 * s.expansion.h2)};
        }
        if (options.size() == 1 && options.front().actions.width() == 0)
            return Piece{.intercept = options.front().playable.lo};
        return {};
    }

    [[nodiscard]] double reached() const {
        const std::vector<Piece>& pieces = response_.strategy.pieces;
        return pieces.empty() ? curve_.types.lo : pieces.back().to;
    }

    void append(const Piece& line, double to) {
        if (to > reached())
            response_.strategy.pieces.push_back({reached(), to, line.slope, line.intercept + 0.0});
    }

    void noteUnattained(const ActionSet& option, double to) {
        if (option.attained)
            return;
        const Side side = option.playable.lo > option.actions.lo ? Side::Above : Side::Below;
        std::vector<Unattained>& list = response_.unattained;
        if (!list.empty() && list.back().types.hi == reached() &&
            list.back().limit == option.actions.lo && list.back().side == side)
            list.back().types.hi = to;
        else
            list.push_back({{reached(), to}, option.actions.lo, side});
    }

    /// Whether a whole range of types may take this one action.
    [[nodiscard]] bool allows(const ActionSet& option, double action) const {
        const double slack = curve_.roundingAt(action);
        if (!option.attained || !std::isfinite(action) ||
            action < option.actions.lo + (option.openBelow ? slack : -slack) ||
            action > option.actions.hi - (option.openAbove ? slack : -slack))
            return false;
        // Next to a stretch as narrow as rounding, an action just outside may not round onto the
        // end.
        const double end = option.actions.clamp(action);
        return end == action || curve_.locate(action) == curve_.locate(end);
    }

    /// The type, from `start` towards `end`, at which the line stops being best.
    [[nodiscard]] double follow(const Piece& line, ActionSets options, double start,
                                double end) const {
        const double action = line.at(start);
        const double rise = line.at(end) - action;
        const double slack = curve_.roundingAt(action);
        // The junction is a computed root, so the line may start a little outside the set.
        const double overlap = slack + std::abs(line.slope) * curve_.scale.typeRounding;
        for (const ActionSet& option : options) {
            if (std::abs(rise) <= slack) {
                if (allows(option, action))
                    return end;
            } else if (option.attained &&
                       std::abs(option.actions.clamp(action) - action) <= overlap) {
                const double room = (rise > 0 ? option.actions.hi : option.actions.lo) - action;
                const double run = std::abs(end - start) * (room / rise);
                if (run >= std::abs(end - start) - curve_.scale.typeRounding)
                    return end;
                if (run > curve_.scale.typeRounding && std::abs(room) > overlap)
                    return start + std::copysign(run, end - start);
            }
        }
        return start;
    }

    void breakTie(ActionSets options, double to, const std::optional<Piece>& nextLine) {
        if (options.empty())
            return;
        if (!response_.strategy.pieces.empty()) {
            const Piece last = response_.strategy.pieces.back();
            append(last, follow(last, options, reached(), to));
        }
        const double handover =
            nextLine && reached() < to ? follow(*nextLine, options, to, reached()) : to;
        if (handover > reached() && !takeBound(options, handover))
            stayNearCurrent(options, handover);
        if (nextLine)
            append(*nextLine, to);
    }

    bool takeBound(ActionSets options, double to) {
        const auto [lo, hi] = curve_.actions;
        const bool low = allows(options.front(), lo);
        const bool high = allows(options.back(), hi);
        const double previous = current_.at((reached() + to) / 2);
        if (low || high)
            append({.intercept = low && (!high || previous - lo <= hi - previous) ? lo : hi}, to);
        return low || high;
    }

    void stayNearCurrent(ActionSets options, double to) {
        // The actions at which the nearest best action changes its form.
        std::vector<double> marks;
        for (const ActionSet& option : options) {
            if (!marks.empty())
                marks.push_back((marks.back() + option.playable.lo) / 2);
            marks.push_back(option.attained ? option.actions.lo : option.playable.lo);
            marks.push_back(option.attained ? option.actions.hi : option.playable.hi);
        }
        const double sliver = curve_.scale.typeRounding;
        const std::vector<Piece>& pieces = current_.pieces;
        auto piece = std::partition_point(pieces.begin(), pieces.end() - 1,
                                          [&](const Piece& p) { return p.to <= reached(); });
        for (; reached() < to; ++piece) {
            const double end =
                piece + 1 == pieces.end() || piece->to > to - sliver ? to : piece->to;
            if (end < to && end - reached() <= sliver)
                continue;
            const double first = piece->at(reached()), last = piece->at(end);
            const auto lowest = std::upper_bound(marks.begin(), marks.end(), std::min(first, last));
            std::vector<double> passed(
                lowest, std::lower_bound(lowest, marks.end(), std::max(first, last)));
            if (first > last)
                std::reverse(passed.begin(), passed.end());
            for (const double mark : passed)
                if (const double type = (mark - piece->intercept) / piece->slope;
                    type > reached() + sliver && type < end - sliver)
                    appendNearest(*piece, options, type);
            appendNearest(*piece, options, end);
        }
    }

    void appendNearest(const Piece& line, ActionSets options, double to) {
        const double action = line.at((reached() + to) / 2);
        auto nearest = std::partition_point(options.begin(), options.end() - 1, [&](auto& option) {
            return option.playable.hi < action;
        });
        if (nearest != options.begin() &&
            action - (nearest - 1)->playable.hi + curve_.roundingAt(action) <
                nearest->playable.lo - action)
            --nearest;
        noteUnattained(*nearest, to);
        // A flat piece within rounding of the set counts as on its end. A sloping piece is kept
        // only if it is strictly inside, since its actions are not rounded.
        const bool flat = std::abs(line.slope) * (to - reached()) <= curve_.roundingAt(action);
        const bool keep = nearest->actions.width() > 0 && allows(*nearest, action) &&
                          (flat || nearest->actions.contains(action));
        append(keep ? line : Piece{.intercept = nearest->playable.clamp(action)}, to);
    }

    const PayoffCurve& curve_;
    const Envelope& envelope_;
    const Strategy& current_;
    LargeVector<ActionSet> options_;
    std::size_t taken_ = 0;
    ActionSets latest_;
    Response response_;
};

} // namespace

Response chooseActions(const PayoffCurve& curve, const Envelope& envelope,
                       const Strategy& current) {
    return Chooser(curve, envelope, current).run();
}

} // namespace riposte::detail
