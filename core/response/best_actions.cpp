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

/// Matches actions, offered in rising order, to the reigns whose worth they share.
class OptionCollector {
public:
    OptionCollector(const PayoffCurve& curve, const Envelope& envelope)
        : curve_(curve), envelope_(envelope) {
        const auto fixed = static_cast<std::size_t>(
            std::count_if(envelope.begin(), envelope.end(),
                          [](const Reign& reign) { return reign.stretch == Reign::fixedAction; }));
        vertices_.reserve(fixed);
        options_.reserve(fixed + fixed / 16 + 4);
        for (std::size_t i = 0; i < envelope.size(); ++i)
            if (envelope[i].stretch == Reign::fixedAction)
                vertices_.push_back({envelope[i].value.worth.g, static_cast<std::uint32_t>(i)});
        // G rises along the envelope, but for rounding.
        if (!std::is_sorted(vertices_.begin(), vertices_.end()))
            std::sort(vertices_.begin(), vertices_.end());
    }

    [[nodiscard]] bool idle() const { return vertices_.empty(); }

    /// `describe` gives the option, and is called only if some reign wants it.
    template <class Describe>
    void offer(const Worth& worth, Describe describe) {
        const double slack =
            (curve_.tieAt(worth.at(curve_.types.lo)) + curve_.tieAt(worth.at(curve_.types.hi))) /
            curve_.scale.types;
        seek(worth.g - slack);
        for (std::size_t k = hint_; k < vertices_.size() && vertices_[k].first <= worth.g + slack;
             ++k)
            if (curve_.tied(envelope_[vertices_[k].second].value.worth, worth)) {
                options_.push_back(describe());
                options_.back().reign = vertices_[k].second;
            }
    }

    LargeVector<Option> finish() {
        const auto order = [](const Option& x, const Option& y) {
            return x.reign != y.reign ? x.reign < y.reign : x.attained && !y.attained;
        };
        if (!std::is_sorted(options_.begin(), options_.end(), order))
            std::stable_sort(options_.begin(), options_.end(), order);
        std::size_t kept = 0;
        for (const Option& next : options_) {
            Option* last =
                kept > 0 && options_[kept - 1].reign == next.reign ? &options_[kept - 1] : nullptr;
            if (last != nullptr && last->attained && !next.attained)
                continue;
            if (last != nullptr && next.attained && last->actions.hi == next.actions.lo &&
                !(last->openAbove && next.openBelow)) {
                last->actions.hi = next.actions.hi;

                last->openAbove = next.openAbove;
            } else {
                options_[kept++] = next;
            }
        }
        options_.resize(kept);
        for (Option& option : options_)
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
    /// Finds the first vertex at or above `g`, which is next to the last one when G is monotone.
    void seek(double g) {
        const auto found = [&](std::size_t k) {
            return k <= vertices_.size() && (k == 0 || vertices_[k - 1].first < g) &&
                   (k == vertices_.size() || vertices_[k].first >= g);
        };
        if (!found(hint_) && !found(++hint_))
            hint_ = static_cast<std::size_t>(
                std::lower_bound(vertices_.begin(), vertices_.end(), std::pair{g, 0U}) -
                vertices_.begin());
    }

    const PayoffCurve& curve_;
    const Envelope& envelope_;
    LargeVector<std::pair<double, std::uint32_t>> vertices_;
    std::size_t hint_ = 0;
    LargeVector<Option> options_;
};

Option singleAction(double action) {
    return {.actions = {action, action}};
}

void offerStretch(const PayoffCurve& curve, std::size_t i, OptionCollector& collector) {
    const Stretch stretch = curve.stretch(i);
    const auto offerLimit = [&](const Breakpoint& point, const Worth& limit) {
        if (limit.g != point.on.g || limit.h != point.on.h)
            collector.offer(limit, [&] {
                const double action = stepInto(curve, stretch, point.action);
                return Option{.attained = false,
                              .actions = {point.action, point.action},
                              .playable = {action, action}};
            });
    };
    if (i > 0)
        offerLimit(curve.breakpoints[i - 1], curve.breakpoints[i - 1].above);
    const bool flat = curve.flat(i);
    if (flat)
        collector.offer(stretch.base, [&] {
            return Option{.openBelow = true, .openAbove = true, .actions = stretch.actions};
        });
    if (const std::optional<double> peak = flat ? std::nullopt : peakOf(curve, stretch))
        collector.offer(stretch.worth(*peak), [&] { return singleAction(*peak); });
    if (i < curve.breakpoints.size())
        offerLimit(curve.breakpoints[i], curve.breakpoints[i].below);
}

} // namespace

LargeVector<Option> bestActionsOf(const PayoffCurve& curve, const Envelope& envelope) {
    OptionCollector collector(curve, envelope);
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
