#pragma once

#include "numerical/integration/deviation/action_grid.h"

namespace riposte::numerical::integration {

/// A bracket of a maximum: three rising actions, of which the middle one is the best.
struct Bracket {
    Trial left;
    Trial top;
    Trial right;

    /// How far a concave payoff could rise above the top, by extending each chord across the other
    /// side.
    [[nodiscard]] double headroom() const {
        const double ratio = (right.action - top.action) / (top.action - left.action);
        return std::max((top.value() - left.value()) * ratio,
                        (top.value() - right.value()) / ratio);
    }
    void narrow(const Trial& trial) {
        const bool below = trial.action < top.action;
        if (trial.value() > top.value())
            (below ? right : left) = std::exchange(top, trial);
        else
            (below ? left : right) = trial;
    }
};

struct Parabola {
    double vertex = 0;
    double height = 0;
    /// Minus half its second derivative. The rest means nothing unless this is positive.
    double curvature = 0;

    Parabola(const Trial& x, const Trial& y, const Trial& z) {
        const double first = (y.value() - x.value()) / (y.action - x.action);
        const double second = (z.value() - y.value()) / (z.action - y.action);
        curvature = (first - second) / (z.action - x.action);
        vertex = (x.action + y.action) / 2 + first / (2 * curvature);
        height = y.value() + curvature * (vertex - y.action) * (vertex - y.action);
    }
    [[nodiscard]] bool peaks() const { return curvature > 0 && std::isfinite(height); }
};

/// Evaluates one type's actions, and climbs to the top of a peak.
class Climber {
public:
    /// It stops when the payoff could rise by no more than `resolution`, or by rounding.
    Climber(const Setting& setting, const Viewpoint& view, double resolution)
        : setting_(setting), role_(setting.role), view_(view), resolution_(resolution) {}

    /// `share` is as in Aim.
    Trial at(double action, std::optional<double> share = {});
    /// A rise this small is not worth looking for.
    [[nodiscard]] double slackAt(const Trial& trial) const;
    [[nodiscard]] std::size_t work() const { return work_; }

    /// Each knot of the others' strategies kinks the payoff, so one smooth peak may be several
    /// small ones. After Brent's method, the pieces between the nearby knots are maximised one by
    /// one.
    Trial peakIn(Bracket bracket);
    /// The peak between a corner and the lower trial beside it, unless the corner is the peak.
    std::optional<Trial> fromCorner(const Trial& corner, const Trial& beside);

private:
    /// Brent's method. Unlike numerics::lowestPoint() it starts from known values and stops on the
    /// payoff's headroom, or once the bracket is `close`.
    void climb(Bracket& bracket, double close);
    /// The best action between two neighbouring knots, where the payoff is smooth. `bulge` is set
    /// to the distance of the middle from the chord.
    Trial bestBetween(const Trial& from, const Trial& to, double* bulge = nullptr);

    const Setting& setting_;
    const Role& role_;
    const Viewpoint& view_;
    double resolution_;
    std::size_t work_ = 0;
};

} // namespace riposte::numerical::integration
