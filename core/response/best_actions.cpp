#include "response/best_actions.h"

namespace riposte::detail {
namespace {

/// The action a small step, in terms of `unit`, into `range` from its end `limit`.
double stepFrom(const PayoffCurve& curve, double limit, Interval range, double unit) {
    const double step = std::min(
        std::max(tolerance::step * unit, tolerance::stepOverRounding * curve.roundingAt(limit)),
        range.width() / 2);
    return limit == range.lo ? limit + step : limit - step;
}

/// The step shrinks where the payoff falls so steeply that the whole of it would cost too much.
double stepInto(const PayoffCurve& curve, const Stretch& stretch, double limit) {
    constexpr double steep = 16;
    const double gradient = std::max(std::abs(stretch.gradient(curve.types.lo, limit)),
                                     std::abs(stretch.gradient(curve.types.hi, limit)));
    return stepFrom(curve, limit, stretch.actions,
                    std::min(curve.scale.actions, steep * curve.scale.payoffs / gradient));
}

/// Matches actions, offered in rising order, to the segments whose payoff line they share.
class BestActionCollector {
public:
    BestActionCollector(const PayoffCurve& curve, const Envelope& envelope)
        : curve_(curve), envelope_(envelope) {
        const auto fixed = static_cast<std::size_t>(
            std::count_if(envelope.begin(), envelope.end(), [](const Segment& segment) {
                return segment.stretch == Segment::fixedAction;
            }));
        vertices_.reserve(fixed);
        options_.reserve(fixed + fixed / 16 + 4);
        for (std::size_t i = 0; i < envelope.size(); ++i)
            if (envelope[i].stretch == Segment::fixedAction && !repeatsLast(envelope[i].value.line))
                vertices_.push_back({envelope[i].value.line.g, static_cast<std::uint32_t>(i)});
        // G rises along the envelope, but for rounding.
        if (!std::is_sorted(vertices_.begin(), vertices_.end()))
            std::sort(vertices_.begin(), vertices_.end());
    }

    [[nodiscard]] bool idle() const { return vertices_.empty(); }

    /// `describe` gives the actions, and is called only if they are best in some segment.
    template <class Describe>
    void offer(const PayoffLine& line, Describe describe) {
        const double slack =
            (curve_.tieAt(line.at(curve_.types.lo)) + curve_.tieAt(line.at(curve_.types.hi))) /
            curve_.scale.types;
        seek(line.g - slack);
        for (std::size_t k = hint_; k < vertices_.size() && vertices_[k].g <= line.g + slack; ++k)
            if (curve_.tied(envelope_[vertices_[k].segment].value.line, line))
                add(vertices_[k], describe());
    }

    LargeVector<ActionSet> finish() {
        const auto order = [](const ActionSet& x, const ActionSet& y) {
            return x.segment < y.segment;
        };
        if (!std::is_sorted(options_.begin(), options_.end(), order))
            std::stable_sort(options_.begin(), options_.end(), order);
        // A segment's sets that are not attained come first, and go if any other is attained.
        auto kept = options_.begin();
        for (const ActionSet& next : options_) {
            while (next.attained && kept != options_.begin() && !(kept - 1)->attained &&
                   (kept - 1)->segment == next.segment)
                --kept;
            *kept++ = next;
        }
        options_.erase(kept, options_.end());
        for (ActionSet& option : options_)
            if (option.attained) {
                const auto inset = [&](double end, bool open) {
                    return open && std::isfinite(end)
                               ? stepFrom(curve_, end, option.actions, curve_.scale.actions)
                               : end;
                };
                option.playable = {inset(option.actions.lo, option.openBelow),
                                   inset(option.actions.hi, option.openAbove)};
            }
        return std::move(options_);
    }

private:
    /// A segment of a fixed action, which is a vertex of the convex hull of the curve (G, H).
    struct Vertex {
        static constexpr std::uint32_t none = UINT32_MAX;

        double g = 0;
        std::uint32_t segment = 0;
        /// The index of its latest set of actions.
        std::uint32_t latest = none;

        bool operator<(const Vertex& other) const { return g < other.g; }
    };

    /// Whether the line is so close to the last vertex's that the two can share their best actions.
    /// In a thin tail of the prior thousands of segments are tied with thousands of actions.
    [[nodiscard]] bool repeatsLast(const PayoffLine& line) const {
        constexpr double shareOfTie = 0.125;
        return !vertices_.empty() &&
               curve_.tied(envelope_[vertices_.back().segment].value.line, line, shareOfTie);
    }

    /// Joins the actions to the vertex's latest set if they touch it.
    void add(Vertex& vertex, ActionSet next) {
        if (vertex.latest != Vertex::none && options_[vertex.latest].attained) {
            ActionSet& last = options_[vertex.latest];
            if (!next.attained)
                return;
            if (last.actions.hi == next.actions.lo && !(last.openAbove && next.openBelow)) {
                last.actions.hi = next.actions.hi;
                last.openAbove = next.openAbove;
                return;
            }
        }
        next.segment = vertex.segment;
        vertex.latest = static_cast<std::uint32_t>(options_.size());
        options_.push_back(next);
    }

    /// Finds the first vertex at or above `g`, which is next to the last one when G is monotone.
    void seek(double g) {
        const auto found = [&](std::size_t k) {
            return k <= vertices_.size() && (k == 0 || vertices_[k - 1].g < g) &&
                   (k == vertices_.size() || vertices_[k].g >= g);
        };
        if (!found(hint_) && !found(++hint_))
            hint_ = static_cast<std::size_t>(
                std::lower_bound(vertices_.begin(), vertices_.end(), Vertex{g}) -
                vertices_.begin());
    }

    const PayoffCurve& curve_;
    const Envelope& envelope_;
    LargeVector<Vertex> vertices_;
    std::size_t hint_ = 0;
    LargeVector<ActionSet> options_;
};

ActionSet singleAction(double action) {
    return {.actions = {action, action}};
}

void offerStretch(const PayoffCurve& curve, std::size_t i, BestActionCollector& collector) {
    const Stretch stretch = curve.stretch(i);
    const auto offerLimit = [&](const Breakpoint& point, const PayoffLine& limit) {
        if (limit.g != point.on.g || limit.h != point.on.h)
            collector.offer(limit, [&] {
                const double action = stepInto(curve, stretch, point.action);
                return ActionSet{.attained = false,
                                 .actions = {point.action, point.action},
                                 .playable = {action, action}};
            });
    };
    if (i > 0)
        offerLimit(curve.breakpoints[i - 1], curve.breakpoints[i - 1].above);
    const bool flat = curve.flat(i);
    if (flat)
        collector.offer(stretch.base, [&] {
            return ActionSet{.openBelow = true, .openAbove = true, .actions = stretch.actions};
        });
    if (const std::optional<double> peak = flat ? std::nullopt : peakOf(curve, stretch))
        collector.offer(stretch.lineAt(*peak), [&] { return singleAction(*peak); });
    if (i < curve.breakpoints.size())
        offerLimit(curve.breakpoints[i], curve.breakpoints[i].below);
}

} // namespace

LargeVector<ActionSet> bestActionsOf(const PayoffCurve& curve, const Envelope& envelope) {
    BestActionCollector collector(curve, envelope);
    for (std::size_t i = 0; i <= curve.breakpoints.size() && !collector.idle(); ++i) {
        if (curve.feasible(i))
            offerStretch(curve, i, collector);
        if (i < curve.breakpoints.size())
            collector.offer(curve.breakpoints[i].on,
                            [&] { return singleAction(curve.breakpoints[i].action); });
    }
    return collector.finish();
}

} // namespace riposte::detail
