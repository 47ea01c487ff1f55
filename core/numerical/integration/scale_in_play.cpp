#include "numerical/integration/scales.h"

#include "model/tolerance.h"

#include <array>
#include <cmath>

namespace riposte::numerical::integration {
namespace {

/// The stakes come from only 7 × 7 points, so a guess within this factor of them is kept.
constexpr double leeway = 16;
/// The tail probabilities that are ignored, so that a rare type with huge stakes does not loosen
/// the tolerance for all. The next is tried only if the stakes come out as zero.
constexpr std::array tails{0.05, 1e-3, 1e-6, tolerance::uncoveredTail};

using Quantiles = std::array<double, 7>;

/// A seat's types at some quantiles, against rivals who are all alike and at each quantile in turn.
class UsualPlay {
public:
    UsualPlay(const Model& model, const Strategies& strategies, std::size_t seat, double tail)
        : model_(model), role_(model.roleOf(seat)),
          rule_(model.parts[seat % model.parts.size()].payoff) {
        const Quantiles quantiles{tail, 0.2, 0.35, 0.5, 0.65, 0.8, 1 - tail};
        const auto playAt = [&](std::size_t whose, double quantile) {
            const Role& role = model.roleOf(whose);
            const double position = role.prior.quantile(quantile);
            return Knot{role.typeAt(position),
                        role.actions.clamp(strategyOf(strategies, whose).at(position))};
        };
        for (std::size_t k = 0; k < quantiles.size(); ++k) {
            own_[k] = playAt(seat, quantiles[k]);
            theirs_[k] = playAt(seat + 1, quantiles[k]);
            states_[k] =
                model.state
                    ? model.state->valueAt(model.state->distribution->quantile(quantiles[k], 0))
                    : 0;
        }
        size_ = sizes().first;
    }

    /// Zero if nothing is at stake.
    [[nodiscard]] double stakes() const {
        // A loss may grow far faster than quadratically, so a short step is also tried and
        // extrapolated as a square.
        constexpr double shortStep = 1.0 / 8;
        const double far = stakesOfStep(2),
                     near = stakesOfStep(1 + shortStep) / (shortStep * shortStep);
        if (far > 0)
            return near > 0 ? std::min(far, near) : far;
        std::vector<double> actions{own_.front().action, own_.back().action, theirs_.front().action,
                                    theirs_.back().action, theirs_.back().action / 2};
        for (const Knot& own : own_)
            actions.insert(actions.end(), {beside(own.action, 2), beside(own.action, 0.5)});
        return leastChangeBy(actions);
    }

    /// For profiles in which every action is 0, which a factor does not move. The least change over
    /// steps of several sizes errs towards a strict tolerance.
    [[nodiscard]] double stakesOfAnyStep() const {
        return leastChangeBy(std::array{1e-6, -1e-6, 1e-3, -1e-3, 1.0, -1.0, 1e3, -1e3});
    }

    /// The largest payoff, and the largest action, whatever their signs.
    [[nodiscard]] std::pair<double, double> sizes() const {
        double payoffs = 0, actions = 0;
        for (std::size_t i = 0; i < own_.size(); ++i) {
            for (const std::size_t k : {i, std::size_t{0}, own_.size() - 1})
                if (const double payoff = payoffOf(own_[i].type, own_[i].action, k);
                    std::isfinite(payoff))
                    payoffs = std::max(payoffs, std::abs(payoff));
            actions = std::max({actions, std::abs(own_[i].action),
                                std::abs(role_.actions.clamp(theirs_[i].action))});
        }
        return {payoffs, actions};
    }

private:
    [[nodiscard]] double allowed(double action) const {
        const Listed& listed = role_.listedActions;
        return listed.empty() ? role_.actions.clamp(action) : listed.values[listed.nearest(action)];
    }

    /// The least change that is not zero, or else zero.
    [[nodiscard]] double leastChangeBy(std::span<const double> actions) const {
        double least = infinity;
        for (const Knot& own : own_)
            for (const double action : actions)
                if (const double change = changeBy(own, allowed(action)); change > 0)
                    least = std::min(least, change);
        return least < infinity ? least : 0;
    }

    /// The action times the factor, or the next listed one that way.
    [[nodiscard]] double beside(double action, double factor) const {
        const Listed& listed = role_.listedActions;
        if (listed.empty())
            return allowed(action * factor);
        const std::size_t place = listed.nearest(action);
        return listed.values[factor > 1 ? std::min(place + 1, listed.size() - 1)
                                        : place - std::min<std::size_t>(place, 1)];
    }

    /// The most that a type's payoff changes by a step up or down, whichever changes it less. The
    /// other may be ruinous, as an overbid is to one who is averse to risk.
    [[nodiscard]] double stakesOfStep(double factor) const {
        double most = 0;
        for (const Knot& own : own_) {
            const double up = beside(own.action, factor), down = beside(own.action, 1 / factor);
            // A step that a bound cuts to a quarter of the other, or less, is ignored.
            const double longer = std::max(std::abs(up - own.action), std::abs(down - own.action));
            double least = infinity;
            for (const double action : {up, down})
                if (4 * std::abs(action - own.action) > longer)
                    // The step may happen to end as high on the far side of a peak, but not its
                    // half too.
                    least = std::fmin(least,
                                      std::max(changeBy(own, action),
                                               changeBy(own, allowed((own.action + action) / 2))));
            most = least < infinity ? std::max(most, least) : most;
        }
        return most;
    }

    /// The mean over the rivals of the change, whatever its sign. Not finite if the action is
    /// closed.
    [[nodiscard]] double changeBy(const Knot& own, double action) const {
        double sum = 0;
        for (std::size_t k = 0; k < theirs_.size(); ++k)
            sum += std::abs(payoffOf(own.type, action, k) - payoffOf(own.type, own.action, k));
        // A tie between two quantiles leaves a change that is only rounding.
        return sum <= tolerance::rounding * size_ ? 0 : sum / static_cast<double>(theirs_.size());
    }

    [[nodiscard]] double payoffOf(double type, double action, std::size_t k) const {
        const double rank = action >= theirs_[k].action ? 1 : static_cast<double>(model_.players());
        Values values{type, action, states_[k], rank, theirs_[k].type, theirs_[k].action};
        fillStatistics(rule_, model_.players() - 1, values);
        return rule_.at(values);
    }

    const Model& model_;
    const Role& role_;
    const Rule& rule_;
    std::array<Knot, Quantiles().size()> own_{}, theirs_{};
    Quantiles states_{};
    double size_ = 0;
};

} // namespace

Scale withStakes(Scale scale, double stakes, double size) {
    scale.payoffs = std::min(scale.payoffs, stakes);
    scale.payoffRounding = std::min(
        scale.payoffRounding, tolerance::tie * stakes + leeway * tolerance::arithmetic * size);
    return scale;
}

std::optional<Scale> scaleInPlay(const Model& model, const Strategies& strategies,
                                 std::size_t seat) {
    for (const double tail : tails) {
        const UsualPlay play(model, strategies, seat, tail);
        double stakes = play.stakes();
        if (stakes == 0 && tail == tails.back())
            stakes = play.stakesOfAnyStep();
        if (stakes == 0)
            continue;
        auto [payoffs, actions] = play.sizes();
        Scale scale = withStakes(model.roleOf(seat).scale, leeway * stakes, payoffs);
        // A guess that follows a narrow prior may ask for more digits of the payoffs than integrals
        // have.
        scale.payoffs = std::max(scale.payoffs, std::min(stakes, tolerance::alike * payoffs));
        // An action is slope·t + intercept, and has the rounding of the larger term.
        for (const Piece& piece : strategyOf(strategies, seat).pieces)
            if (piece.to - piece.from > tolerance::alike * scale.types)
                actions = std::max(actions, std::abs(piece.intercept));
        if (actions > 0)
            scale.actionRounding =
                std::min(scale.actionRounding, leeway * tolerance::rounding * actions);
        return scale;
    }
    return {};
}

} // namespace riposte::numerical::integration
