#include "numerical/play/replay.h"

#include "numerical/play/draws.h"
#include "numerical/play/quasi_random.h"
#include "numerics/points.h"

#include <bit>
#include <cmath>

namespace riposte::numerical {
namespace {

using detail::Deviation;

/// The quantiles of the types that try to deviate. None is round, since a single type at a cutoff
/// may be unlike its neighbours.
constexpr std::array triedQuantiles{0.0113, 0.1071, 0.2929, 0.4931, 0.7071, 0.8929, 0.9887};
/// Of the size of the actions in play: two that are this close tie, and one this far above another
/// is "just above" it.
constexpr double tiedShare = 1e-12;
constexpr double apartShare = 1e-9;
/// The most listed actions that a type tries, and the most pieces of a strategy that are probed.
constexpr std::size_t mostListedTries = 64;
constexpr std::size_t mostRarePieces = 32;

std::vector<double> distinct(std::vector<double> values) {
    numerics::sortApart(values);
    return values;
}

/// Positions, which for a listed type are its middle one.
std::vector<double> triedTypes(const Model& model, std::size_t seat) {
    const Role& role = model.roleOf(seat);
    const TypeDistribution& types = *partOf(model, seat).marginal;
    std::vector<double> positions;
    positions.reserve(2 * triedQuantiles.size());
    for (const double quantile : triedQuantiles)
        positions.push_back(role.positionOf(role.typeAt(types.quantile(quantile, 0))));
    if (role.listedTypes.size() <= triedQuantiles.size())
        for (const double type : role.listedTypes.values)
            if (types.density(role.positionOf(type), 0) > 0)
                positions.push_back(role.positionOf(type));
    return distinct(std::move(positions));
}

/// The quantiles of the rarest level pieces, such as an action that a mixture all but never takes.
std::vector<double> rareQuantiles(const Model& model, const Strategies& strategies) {
    constexpr double rare = 0.01;
    std::vector<Interval> pieces;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const TypeDistribution& types = *partOf(model, seat).marginal;
        for (const Piece& piece : strategies[seat].pieces)
            if (piece.slope == 0)
                if (const Interval chances{types.cdf(piece.from, 0), types.cdf(piece.to, 0)};
                    chances.width() > 0 && chances.width() < rare && chances.middle() < 1)
                    pieces.push_back(chances);
    }
    std::ranges::stable_sort(pieces, {}, &Interval::width);
    std::vector<double> quantiles(std::min(pieces.size(), mostRarePieces));
    for (std::size_t i = 0; i < quantiles.size(); ++i)
        quantiles[i] = pieces[i].middle();
    return quantiles;
}

/// The largest batch whose work fits a budget of 7 ms. Work is estimated in nanoseconds and never
/// timed, so that the result repeats.
std::size_t batchSizeFor(const Model& model, std::size_t seats) {
    constexpr double budget = 7e6;
    constexpr double drawingType = 90, drawingTypeInState = 300, playingCase = 6;
    // One type tries all its actions on the first batch, and plays a few on all the rest.
    constexpr double playsOfType = 9;
    double drawing = 0;
    for (std::size_t role = 0; role < model.roles.size(); ++role)
        drawing += static_cast<double>(model.roles[role].count) *
                   (model.parts[role].types->dependsOnState() ? drawingTypeInState : drawingType);
    double work = 0;
    for (const MeasureModel& measure : model.measures)
        work += drawing * static_cast<double>(measure.total ? seats : 1);
    for (std::size_t seat = 0; seat < seats; ++seat) {
        const Rule& rule = partOf(model, seat).payoff;
        const auto types = static_cast<double>(triedTypes(model, seat).size());
        std::size_t cases = rule.rows.empty() ? rule.cases.size() + rule.tests.size() : 4;
        for (const Statistic& statistic : rule.statistics)
            cases += statistic.term.uses(Action) ? 8 + model.players() : 0;
        work += drawing * (1 + (Draws::dependOnType(model, seat) ? types : 1)) +
                types * playsOfType * playingCase * static_cast<double>(cases);
    }
    return std::bit_floor(
        static_cast<std::size_t>(std::clamp(budget / work / QuasiRandom::batches, 2.0, 256.0)));
}

class Replayer {
public:
    Replayer(const Model& model, const Strategies& strategies, std::size_t effort,
             const std::stop_token& stop)
        : model_(model), strategies_(strategies), stop_(stop),
          points_(model.players() + 2, effort * batchSizeFor(model, strategies.size()),
                  rareQuantiles(model, strategies)) {
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            std::vector<double>& actions = inPlay_.emplace_back();
            for (const double quantile : triedQuantiles)
                actions.push_back(
                    actionAt(seat, partOf(model, seat).marginal->quantile(quantile, 0)));
            actions = distinct(std::move(actions));
        }
    }

    /// The mean of a payoff or a measure from one seat's side, over all types, and that of its
    /// size.
    [[nodiscard]] std::pair<Bounded, double> meanOf(const Rule& rule, std::size_t seat) const {
        const Draws draws = drawsFor(rule, seat, {});
        const std::vector<double> weights = draws.weights(0);
        std::vector<double> values = played(draws, {});
        const Bounded mean =
            points_.mean(values, weights, draws.spreadOfCases({}, sizeOfActions(seat)));
        for (double& value : values)
            value = std::abs(value);
        return {mean, points_.mean(values, weights, 0).value};
    }

    [[nodiscard]] Deviation surestDeviation(std::size_t seat) const {
        Deviation surest;
        std::optional<Draws> draws;
        double stakes = 0;
        for (const double position : triedTypes(model_, seat)) {
            if (!draws || Draws::dependOnType(model_, seat))
                draws.emplace(drawsFor(partOf(model_, seat).payoff, seat, position));
            const Deviation found = deviationOf(*draws, seat, position);
            if (found.closed)
                return found;
            if (found.gain.value - found.gain.error > surest.gain.value - surest.gain.error)
                surest = found;
            stakes = std::max(stakes, found.stakes);
        }
        surest.stakes = stakes;
        return surest;
    }

private:
    [[nodiscard]] double actionAt(std::size_t seat, double position) const {
        return model_.roleOf(seat).actions.clamp(strategies_[seat].at(position));
    }

    /// The largest |action| of the seat's usual types, or of anybody's if those all take the action
    /// 0.
    [[nodiscard]] double sizeOfActions(std::size_t seat) const {
        double size = std::max(-inPlay_[seat].front(), inPlay_[seat].back());
        for (std::size_t i = 0; size == 0 && i < strategies_.size(); ++i) {
            const Interval all = strategyOf(strategies_, seat + i).actions();
            size = std::max(-all.lo, all.hi);
        }
        return size;
    }

    [[nodiscard]] Draws drawsFor(const Rule& rule, std::size_t seat,
                                 std::optional<double> position) const {
        const auto uniform = [this](std::size_t sample, std::size_t index) {
            return points_.at(sample, index);
        };
        return {model_,
                {seat, strategies_, rule, position, points_.size(), tiedShare * sizeOfActions(seat),
                 uniform, 1, stop_}};
    }

    [[nodiscard]] static std::vector<double> played(const Draws& draws, const Draws::Own& own) {
        std::vector<double> values(draws.size());
        draws.play(own, 0, values);
        return values;
    }

    /// The actions that set the stakes: half and twice the type's own, or the listed ones beside
    /// it.
    [[nodiscard]] std::vector<double> nearActions(std::size_t seat, double own) const {
        const Role& role = model_.roleOf(seat);
        const Listed& listed = role.listedActions;
        const std::size_t place = listed.empty() ? 0 : listed.nearest(own);
        std::vector<double> actions =
            allowed(role, listed.empty()
                              ? std::vector{own / 2, 2 * own}
                              : std::vector{listed.values[place - std::min<std::size_t>(place, 1)],
                                            listed.values[std::min(place + 1, listed.size() - 1)]});
        // A step that a bound cuts to a quarter of the other, or less, is ignored.
        const double longer = std::max(own - actions.front(), actions.back() - own);
        std::erase_if(actions, [&](double action) { return 4 * std::abs(action - own) <= longer; });
        return actions;
    }

    /// Steps of 2^−30 to 2^24 times the own action, so that no scale need be known.
    [[nodiscard]] std::vector<double> triedActions(std::size_t seat, double own) const {
        const Role& role = model_.roleOf(seat);
        std::vector<double> actions = nearActions(seat, own);
        for (const std::size_t whose : {seat, (seat + 1) % inPlay_.size()})
            actions.insert(actions.end(), inPlay_[whose].begin(), inPlay_[whose].end());
        if (const std::vector<double>& listed = role.listedActions.values; !listed.empty()) {
            for (std::size_t i = 0; i < listed.size(); i += 1 + listed.size() / mostListedTries)
                actions.push_back(listed[i]);
            return allowed(role, std::move(actions));
        }
        const double size = own != 0 ? std::abs(own) : sizeOfActions(seat);
        for (int power = -30; power <= (size > 0 ? 24 : 30);
             power += power < -18 || power >= 6 ? 6 : 2)
            for (const double sign : {-1.0, 1.0})
                actions.push_back(own + sign * std::ldexp(size > 0 ? size : 1, power));
        // Repeated actions show an atom of the rival's, so both sides of each are tried.
        if (const std::vector<double>& rivals = inPlay_[(seat + 1) % inPlay_.size()];
            rivals.size() < triedQuantiles.size())
            for (const double action : rivals)
                actions.insert(actions.end(),
                               {action * (1 - apartShare), action * (1 + apartShare)});
        actions.insert(actions.end(), {own / 16, own / 1024});
        return allowed(role, std::move(actions));
    }

    [[nodiscard]] static std::vector<double> allowed(const Role& role,
                                                     std::vector<double> actions) {
        for (double& action : actions)
            action = role.listedActions.empty()
                         ? role.actions.clamp(action)
                         : role.listedActions.values[role.listedActions.nearest(action)];
        return distinct(std::move(actions));
    }

    /// Estimates the gain E[u(t, a) − u(t, s(t))] by paired differences. The action a is chosen on
    /// the first batch and measured on the others, which avoids the bias of selecting a maximum.
    [[nodiscard]] Deviation deviationOf(const Draws& draws, std::size_t seat,
                                        double position) const {
        const Role& role = model_.roleOf(seat);
        // A listed type mixes by the one coordinate that its draws leave free.
        std::vector<double> mixture(role.listedTypes.empty() ? 0 : draws.size());
        for (std::size_t i = 0; i < mixture.size(); ++i)
            mixture[i] = actionAt(seat, position + (1 - apartShare) *
                                                       (points_.at(i, model_.players() + 1) - 0.5));
        const Draws::Own own{role.typeAt(position), actionAt(seat, position), mixture};
        const std::vector<double> weights = draws.weights(own.type);
        const auto isReal = [&](const std::vector<double>& values) {
            for (std::size_t i = 0; i < points_.ordinary(); ++i)
                if (!std::isfinite(values[i]) && (weights.empty() || weights[i] > 0))
                    return false;
            return true;
        };
        const std::vector<double> payoffs = played(draws, own);
        Deviation found{position, own.action};
        if (!isReal(payoffs)) {
            // Rounding alone may make √(t − a) NaN at a = t, so actions just beside it are tried
            // too.
            const auto opens = [&](double factor) {
                return isReal(played(draws, {own.type, factor * own.action}));
            };
            found.closed = !opens(1) && !opens(1 - apartShare) && !opens(1 + apartShare);
            return found;
        }

        const std::vector<double> near = nearActions(seat, own.action);
        std::vector<double> first(points_.batchSize());
        double best = 0, least = infinity;
        for (const double action : triedActions(seat, own.action)) {
            draws.play({own.type, action}, 0, first);
            double gain = 0, change = 0, mass = 0;
            for (std::size_t i = 0; i < first.size(); ++i)
                if (const double weight = weights.empty() ? 1 : weights[i]; weight > 0) {
                    gain += weight * (first[i] - payoffs[i]);
                    change += weight * std::abs(first[i] - payoffs[i]);
                    mass += weight;
                }
            if (!std::isfinite(change / mass))
                continue;
            if (std::ranges::binary_search(near, action))
                least = std::min(least, change / mass);
            if (gain > best)
                std::tie(best, found.action) = std::pair(gain, action);
        }
        found.stakes = least < infinity ? least : 0;
        if (best > 0) {
            const Draws::Own other{own.type, found.action};
            std::vector<double> gains = played(draws, other);
            std::ranges::transform(gains, payoffs, gains.begin(), std::minus<>());
            found.gain = points_.mean(gains, weights,
                                      std::max(draws.spreadOfCases(own, sizeOfActions(seat)),
                                               draws.spreadOfCases(other, sizeOfActions(seat))));
            // A difference of two payoffs has their rounding.
            found.gain.error += tiedShare * std::abs(points_.mean(payoffs, weights, 0).value);
        }
        return found;
    }

    const Model& model_;
    const Strategies& strategies_;
    const std::stop_token& stop_;
    QuasiRandom points_;
    /// For each seat, the rising actions of its usual types.
    std::vector<std::vector<double>> inPlay_;
};

} // namespace

detail::Replay replayOf(const Model& model, const Strategies& strategies, std::size_t effort,
                        const std::stop_token& stop) {
    const Replayer replayer(model, strategies, effort, stop);
    detail::Replay replay;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        replay.deviations.push_back(replayer.surestDeviation(seat));
        replay.payoffs.push_back(replayer.meanOf(partOf(model, seat).payoff, seat).first);
    }
    for (const MeasureModel& measure : model.measures) {
        Bounded& sum = replay.measures.emplace_back();
        double& size = replay.sizes.emplace_back();
        for (std::size_t seat = 0; seat < (measure.total ? strategies.size() : 1); ++seat) {
            const double times = measure.total ? model.playersIn(seat, strategies.size()) : 1;
            const auto [part, partSize] = replayer.meanOf(measure.rule, seat);
            size += times * partSize;
            sum = {sum.value + times * part.value, sum.error + times * part.error};
        }
    }
    return replay;
}

} // namespace riposte::numerical
