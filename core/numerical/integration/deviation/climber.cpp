#include "numerical/integration/deviation/climber.h"

#include "model/tolerance.h"

namespace riposte::numerical::integration {

Trial Climber::at(double action, std::optional<double> share) {
    Trial trial{.action = action, .payoff = setting_.mean(view_, action, 0, share)};
    work_ += trial.payoff.work;
    if (!trial.payoff.real())
        trial.payoff = {-infinity};
    return trial;
}

double Climber::slackAt(const Trial& trial) const {
    // A quadrature's error varies smoothly with the action, so differences are far more accurate
    // than values.
    constexpr double noiseOfError = 0.01;
    return std::max({resolution_, tolerance::arithmetic * trial.payoff.size,
                     resolution_ > 0 || setting_.states ? noiseOfError * trial.payoff.error : 0});
}

std::optional<Trial> Climber::fromCorner(const Trial& corner, const Trial& beside) {
    Trial outer = beside;
    for (const double share : {1e-2, 1e-4, 1e-7}) {
        const double distance = share * (beside.action - corner.action);
        if (std::abs(distance) < tolerance::stepOverRounding * role_.scale.actionRounding)
            return std::nullopt;
        const Trial inner = at(corner.action + distance);
        if (inner.value() > corner.value())
            return peakIn(distance > 0 ? Bracket{corner, inner, outer}
                                       : Bracket{outer, inner, corner});
        // Two points that fall away along a line show that the corner is the peak.
        const double expected =
            (corner.value() - outer.value()) * distance / (outer.action - corner.action);
        if (share < 1e-2 && corner.value() - inner.value() >= expected / 2)
            return std::nullopt;
        outer = inner;
    }
    return std::nullopt;
}

void Climber::climb(Bracket& bracket, double close) {
    // (3 − √5)/2, the golden-section step.
    constexpr double golden = 0.381966;
    constexpr int mostSteps = 100;
    auto& [left, top, right] = bracket;
    const double slack = std::min(
        slackAt(top), std::max(1e-3 * bracket.headroom(), tolerance::arithmetic * top.payoff.size));
    std::array<Trial, 2> next{left, right};
    if (next[1].value() > next[0].value())
        std::swap(next[0], next[1]);
    double last = infinity, beforeLast = infinity;
    for (int i = 0; i < mostSteps &&
                    bracket.headroom() > std::max(slack, tolerance::arithmetic * top.payoff.size);
         ++i) {
        const double below = top.action - left.action, above = right.action - top.action;
        const double least =
            role_.scale.actionRounding + tolerance::arithmetic * std::abs(top.action);
        if (std::max(below, above) <= std::max(close, 4 * least))
            return;
        const double wider = above > below ? above : -below;
        const Parabola parabola(next[0], top, next[1]);
        double step = parabola.vertex - top.action;
        if (!parabola.peaks() || step <= -below || step >= above ||
            std::abs(step) > beforeLast / 2) {
            step = golden * wider;
            last = std::abs(wider);
        } else if (const double small =
                       std::max({std::sqrt(slack / parabola.curvature) / 3, close / 2, least});
                   std::abs(step) < small) {
            step = std::copysign(std::min(small, std::abs(wider) / 2), wider);
            last = infinity;
        }
        beforeLast = std::exchange(last, std::abs(step));
        const Trial trial = at(top.action + step);
        const Trial loser = trial.value() > top.value() ? top : trial;
        bracket.narrow(trial);
        if (loser.value() > next[0].value())
            next[1] = std::exchange(next[0], loser);
        else if (loser.value() > next[1].value())
            next[1] = loser;
    }
}

Trial Climber::bestBetween(const Trial& from, const Trial& to, double* bulge) {
    const Trial& end = from.value() > to.value() ? from : to;
    if (to.action - from.action < tolerance::stepOverRounding * role_.scale.actionRounding)
        return end;
    const Trial middle = at((from.action + to.action) / 2);
    if (bulge != nullptr)
        *bulge = std::abs(middle.value() - (from.value() + to.value()) / 2);
    const Parabola parabola(from, middle, to);
    Bracket bracket{from, middle, to};
    if (parabola.peaks() && parabola.vertex > from.action && parabola.vertex < to.action &&
        parabola.vertex != middle.action) {
        const Trial peak = at(parabola.vertex);
        bracket.narrow(peak);
        // On a short piece, a parabola that predicts its own peak to 1% of the rise is accepted.
        constexpr double shortPiece = 0.02;
        if (to.action - from.action < shortPiece * role_.scale.actions &&
            std::abs(peak.value() - parabola.height) <
                1e-2 * (parabola.height - end.value()) + slackAt(peak))
            return bracket.top.value() > end.value() ? bracket.top : end;
    }
    if (bracket.top.value() < end.value())
        return end;
    climb(bracket, 0);
    return bracket.top;
}

Trial Climber::peakIn(Bracket bracket) {
    const Points& all = ActionGrid::of(setting_).fixed().knots;
    const Interval range{bracket.left.action, bracket.right.action};
    const auto first = std::ranges::upper_bound(all, range.lo);
    const std::ptrdiff_t knots = std::lower_bound(first, all.end(), range.hi) - first;
    const auto edge = [&](std::ptrdiff_t i) {
        return i < 0 ? range.lo : i < knots ? first[i] : range.hi;
    };
    const auto pieceOf = [&](double action) {
        return std::lower_bound(first, first + knots, action) - first;
    };
    constexpr double finePiece = 0.02;
    const bool fine = knots > 0 && range.width() < finePiece * role_.scale.actions *
                                                       static_cast<double>(knots + 1);
    const auto reach = static_cast<std::ptrdiff_t>(1 + setting_.others->rivals().size() / 2);
    const std::ptrdiff_t start = pieceOf(bracket.top.action);
    climb(bracket,
          fine ? std::min(edge(start) - edge(start - 1), range.width() / static_cast<double>(knots))
               : 0);
    Trial best = bracket.top;
    if (knots > 0) {
        const std::ptrdiff_t centre = pieceOf(best.action);
        const Trial below = at(edge(centre - 1)), above = at(edge(centre));
        const auto offer = [&](const Trial& trial) {
            const bool better =
                trial.value() > best.value() && trial.action > range.lo && trial.action < range.hi;
            best = better ? trial : best;
            return better;
        };
        double bulge = infinity;
        offer(bestBetween(below, above, &bulge));
        for (const std::ptrdiff_t way : {-1, 1}) {
            Trial inner = way < 0 ? below : above;
            for (std::ptrdiff_t piece = centre + way, left = reach;
                 left > 0 && piece >= 0 && piece <= knots; piece += way) {
                const Trial outer = at(edge(way < 0 ? piece - 1 : piece));
                // The bulge scales as the square of the width. A parabola peaks inside only if the
                // drop is under 4 bulges, and twice that is allowed for.
                const double ratio = (outer.action - inner.action) / (above.action - below.action);
                const double drop = std::abs(outer.value() - inner.value());
                const bool straight = fine && drop > 8 * ratio * ratio * bulge;
                const Trial found = straight  ? (outer.value() > inner.value() ? outer : inner)
                                    : way < 0 ? bestBetween(outer, inner)
                                              : bestBetween(inner, outer);
                // Where the payoff is level but for the ripple, a higher peak may be further on.
                constexpr std::ptrdiff_t farthest = 12;
                const bool level = !setting_.states && std::abs(piece - centre) < farthest &&
                                   best.value() - outer.value() < bulge;
                left = offer(found) || level ? reach : left - 1;
                inner = outer;
            }
        }
    }
    return best;
}

} // namespace riposte::numerical::integration
