#include "recognition/check.h"

#include "model/tolerance.h"

#include <cmath>
#include <stdexcept>

namespace riposte::recognition {
namespace {

/// "Far below" is this many times lower.
constexpr double farBelow = 20;
/// Chords cost about as much regret as they stray, so they stray by this share of what is allowed.
constexpr double strayShare = 0.3;
/// A curve that needs more knots than this is too steep to be checked.
constexpr std::size_t mostKnots = 100'000;

/// Follows a formula by chords.
class Tracer {
public:
    Tracer(const Curve& curve, double parameter, Interval range, double tolerance,
           std::vector<Knot>& knots)
        : curve_(curve), parameter_(parameter), range_(range), tolerance_(tolerance),
          knots_(knots) {}

    /// Returns the most by which they stray, or infinity if the formula is not real.
    double run() {
        knots_.push_back(knotAt(range_.lo));
        traceTo(knotAt(range_.hi), 0);
        return stray_;
    }

private:
    /// A formula may be 0/0 at an end, and then has only a limit there.
    Knot knotAt(double x) {
        constexpr double inset = 1e-6;
        double action = curve_.at(x, parameter_);
        if (std::isnan(action)) {
            const double step = inset * (range_.middle() - x);
            action = 2 * curve_.at(x + step, parameter_) - curve_.at(x + 2 * step, parameter_);
        }
        if (!std::isfinite(action))
            stray_ = infinity;
        return {x, action};
    }

    void traceTo(Knot end, int depth) {
        // A few parts at a time let the chords follow the curvature.
        constexpr double mostParts = 16;
        constexpr int deepest = 8;
        const Knot start = knots_.back();
        const auto strayAt = [&](double share) {
            return std::abs(knotAt(std::lerp(start.type, end.type, share)).action -
                            std::lerp(start.action, end.action, share));
        };
        const double stray = std::max(strayAt(0.5), depth == 0 ? strayAt(0.25) : 0);
        if (std::isinf(stray_) || stray <= tolerance_ || depth == deepest ||
            knots_.size() > mostKnots) {
            stray_ = std::max(stray_, stray);
            knots_.push_back(end);
            return;
        }
        const int parts =
            static_cast<int>(std::min(mostParts, std::ceil(1.05 * std::sqrt(stray / tolerance_))));
        for (int k = 1; k <= parts; ++k)
            traceTo(k == parts ? end : knotAt(std::lerp(start.type, end.type, 1.0 * k / parts)),
                    depth + 1);
    }

    const Curve& curve_;
    double parameter_;
    Interval range_;
    double tolerance_;
    std::vector<Knot>& knots_;
    double stray_ = 0;
};

/// Adds the knots of one guess over `domain`. Returns the most by which they stray.
double trace(const Piecewise& guess, double parameter, Interval domain, double tolerance,
             std::vector<Knot>& knots) {
    double stray = 0, from = domain.lo;
    for (const Piecewise::Part& part : guess.parts) {
        const double to = part.upto ? domain.clamp(part.upto->at(0, parameter)) : domain.hi;
        if (std::isnan(to))
            return infinity;
        if (to > from)
            stray =
                std::max(stray, Tracer(part.action, parameter, {from, to}, tolerance, knots).run());
        from = std::max(from, to);
    }
    return stray;
}

} // namespace

std::optional<Checked> check(const Engine& engine, const Profile& equilibrium,
                             const ProfileGuess& guess, double parameter,
                             const std::stop_token& stop) {
    const double allowed =
        std::max(regretShare(engine, equilibrium) / farBelow, tolerance::convergence);
    Checked checked;
    Strategies strategies;
    for (std::size_t seat = 0; seat < guess.size(); ++seat) {
        const Role& role = engine.role(seat);
        const Interval domain = role.listedTypes.empty() ? role.prior.types() : Interval{0, 1};
        std::vector<Knot> knots;
        for (std::size_t type = 0; type < guess[seat].size(); ++type) {
            const std::size_t first = knots.size();
            const double stray = trace(guess[seat][type], parameter, domain,
                                       strayShare * allowed * role.scale.actions, knots);
            checked.samplingError = std::max(checked.samplingError, stray / role.scale.actions);
            for (std::size_t k = first; k < knots.size(); ++k)
                knots[k].type += static_cast<double>(type);
        }
        if (std::isinf(checked.samplingError))
            return {};
        strategies.push_back(Strategy::through(knots));
    }
    try {
        checked.profile = engine.evaluate(std::move(strategies), stop);
    } catch (const std::range_error&) {
        return {};
    }
    const Profile& profile = checked.profile;
    if (regretShare(engine, profile, profile.epsilonError) > allowed ||
        regretShare(engine, profile) >
            std::max(regretShare(engine, equilibrium), tolerance::convergence))
        return {};
    return checked;
}

} // namespace riposte::recognition
