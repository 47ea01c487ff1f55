#include "dynamics/search/errors.h"

#include "dynamics/search/search.h"
#include "dynamics/search/selection.h"
#include "engine/implementation.h"
#include "model/tolerance.h"

#include <cmath>

namespace riposte::detail {
namespace {

/// Each level of refinement divides the error by about this.
constexpr double errorFallPerLevel = 4;

/// The steps still to come add up to this many of the next, if each is 0.9 of the one before.
constexpr double stepsToCome = 10;
/// A mixture's probabilities are off by its regret over the payoff that separates two actions,
/// which is taken to be at least the payoff scale over this.
constexpr double mixtureSensitivity = 100;
/// The most by which the players' responses to each other are taken to magnify the error of a pure
/// strategy.
constexpr double feedback = 8;

/// No change between levels shows an error that they all share. It is taken to be this many times
/// the regret, besides the step "just above".
constexpr double sharedError = 2;
/// Of a value: what is left by where a numerical method stops, even if its regret is zero.
constexpr double stoppingError = 1e-8;

/// The measures, and then the payoffs.
std::vector<Bounded> outcomesOf(const Engine& engine, const Strategies& strategies,
                                const std::stop_token& stop) {
    std::vector<Bounded> outcomes = engine.measures(strategies, stop);
    const std::vector<Bounded> payoffs = engine.implementation().payoffs(strategies);
    outcomes.insert(outcomes.end(), payoffs.begin(), payoffs.end());
    return outcomes;
}

// What remains after a fourfold fall is a third of the last change. But parts of a grid stay as
// they were for a level, and errors of opposite sign can cancel. So the whole of the last change is
// taken, and as much again as the change before it predicts.
// Empty without a level to go by, as when those before took an action that is closed.
std::optional<std::vector<double>> errorsFromLevels(const Engine& engine,
                                                    const std::vector<Bounded>& last,
                                                    const Evidence& evidence,
                                                    const std::stop_token& stop) {
    const std::size_t measures = engine.measureNames().size();
    std::vector<double> errors(last.size());
    const auto addChange = [&](double weight, const std::vector<Bounded>& from,
                               const Strategies& other) {
        std::vector<Bounded> to = outcomesOf(engine, other, stop);
        // One level may have a strategy for each of two players, where another has one for both.
        to.resize(errors.size(), Bounded(to[measures]));
        for (std::size_t i = 0; i < errors.size(); ++i)
            errors[i] += weight * std::abs(from[i].value - to[i].value);
        return to;
    };
    const auto& [rougher, doubt] = evidence;
    if (rougher.empty())
        return {};
    const std::vector<Bounded> before = addChange(1, last, rougher.back());
    if (rougher.size() > 1)
        addChange(1 / errorFallPerLevel, before, rougher[rougher.size() - 2]);
    if (!doubt.empty())
        addChange(2, last, doubt);
    for (std::size_t i = 0; i < errors.size(); ++i)
        if (std::isfinite(last[i].value) && !std::isfinite(errors[i]))
            return {};
    return errors;
}

/// Integration cannot show a regret of zero. A few lines in which it finds none are taken at their
/// word, as truthful bidding in a second-price auction is.
bool exactAsFarAsKnown(const Engine& engine, const Profile& profile) {
    constexpr std::size_t fewPieces = 3;
    const auto few = [](const Strategy& strategy) { return strategy.pieces.size() <= fewPieces; };
    return solvedToRounding(engine, profile) ||
           (profile.epsilon <= profile.epsilonError + defaultTolerance(engine, profile) &&
            std::ranges::all_of(profile.strategies, few));
}

// A type that mixes is indifferent, so its best response says nothing of how far off it is.
std::vector<double> errorsFromResponse(const Engine& engine, const Profile& profile,
                                       const std::vector<Bounded>& outcomes,
                                       const std::stop_token& stop) {
    Strategies moved = profile.strategies;
    // Near a smooth peak an action off by d loses d², and a best response need not show it.
    double share =
        exactAsFarAsKnown(engine, profile) ? 0 : std::sqrt(relativeRegret(engine, profile));
    for (std::size_t seat = 0; seat < moved.size(); ++seat) {
        const Role& role = engine.role(seat);
        if (!role.listedTypes.empty()) {
            const double regret = profile.regrets[seat] / scaleAt(engine, profile, seat).payoffs;
            share = std::max(share, role.listedActions.empty() ? std::sqrt(regret)
                                                               : mixtureSensitivity * regret);
        } else if (Response response =
                       engine.facing(seat, profile.strategies).respond(moved[seat], stop);
                   !response.unbounded) {
            moved[seat] = std::move(response.strategy);
        }
    }
    const std::vector<Bounded> next =
        moved == profile.strategies ? outcomes : outcomesOf(engine, moved, stop);
    const bool gains = profile.epsilon > 2 * profile.epsilonError;
    share *= gains && !engine.finite() && !mixes(engine, profile.strategies) ? feedback : 1;
    std::vector<double> errors(outcomes.size());
    // Types that are all but indifferent respond from far away, though they are off by no more
    // than their regret allows.
    const double mostShare =
        std::min(1.0, std::sqrt(relativeRegret(engine, profile) + tolerance::rounding));
    for (std::size_t i = 0; i < errors.size(); ++i) {
        const double now = outcomes[i].value, then = next[i].value;
        const double step =
            std::min(std::abs(then - now), mostShare * std::max(std::abs(now), std::abs(then)));
        errors[i] = stepsToCome * step + share * std::abs(now);
    }
    return errors;
}

/// Actions just above their lower bound are known only to be tiny, on every level alike. That is
/// all that most measures need, but not a root or a logarithm. So if many types take such actions,
/// these are the strategies with them a thousand times nearer to the bound.
std::optional<Strategies> withTinyActionsLowered(const Engine& engine, Strategies strategies) {
    constexpr double nearer = 1e-3, manyTypes = 0.01;
    double most = 0;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Role& role = engine.role(seat);
        const double bound = role.actions.lo, tiny = bound + tolerance::search * role.scale.actions;
        double chance = 0;
        for (Piece& piece : strategies[seat].pieces)
            if (piece.slope != 0 && std::max(piece.at(piece.from), piece.at(piece.to)) < tiny) {
                chance += role.prior.cdf(piece.to) - role.prior.cdf(piece.from);
                piece = {piece.from, piece.to, nearer * piece.slope,
                         std::lerp(bound, piece.intercept, nearer)};
            }
        most = std::max(most, chance);
    }
    return most > manyTypes ? std::optional(std::move(strategies)) : std::nullopt;
}

} // namespace

Candidate withErrors(const Engine& engine, Candidate equilibrium, std::vector<Bounded> measures,
                     const Evidence& evidence, const std::stop_token& stop) {
    const Profile& profile = equilibrium.profile;
    const std::size_t count = measures.size();
    std::vector<Bounded> outcomes = std::move(measures);
    for (std::size_t seat = 0; seat < profile.expectedPayoffs.size(); ++seat)
        outcomes.push_back({profile.expectedPayoffs[seat], profile.integrationErrors[seat]});
    std::optional<std::vector<double>> errors = errorsFromLevels(engine, outcomes, evidence, stop);
    if (!errors)
        errors = errorsFromResponse(engine, profile, outcomes, stop);
    if (const std::optional<Strategies> lowered =
            engine.accuracy() == Accuracy::Numerical
                ? withTinyActionsLowered(engine, profile.strategies)
                : std::nullopt) {
        const std::vector<Bounded> moved = engine.measures(*lowered, stop);
        for (std::size_t i = 0; i < count; ++i)
            (*errors)[i] += 2 * std::abs(moved[i].value - outcomes[i].value);
    }
    const double hidden = engine.implementation().hiddenError(profile.strategies);
    // Where signs cancel, a measure is off by a share of its size and not of its mean.
    if (const std::optional<Replay> replay =
            hidden > stoppingError ? engine.implementation().replay(profile.strategies, 1, stop)
                                   : std::nullopt)
        for (std::size_t i = 0; i < count; ++i)
            (*errors)[i] += hidden * std::fmax(replay->sizes[i] - std::abs(outcomes[i].value), 0.0);
    const double leastShare =
        (engine.accuracy() == Accuracy::Exact || engine.finite() ? tolerance::convergence
                                                                 : stoppingError) +
        sharedError * relativeRegret(engine, profile) + hidden;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
        const double sum =
            (*errors)[i] + outcomes[i].error + leastShare * std::abs(outcomes[i].value);
        // A value that is not real leaves a NaN, which this makes infinite.
        const double error = std::fmin(sum, infinity);
        if (i < count) {
            equilibrium.measures.push_back(outcomes[i].value);
            equilibrium.measureErrors.push_back(error);
        } else {
            equilibrium.payoffErrors.push_back(error + sharedError * profile.regrets[i - count]);
        }
    }
    return equilibrium;
}

Candidate withUnknownErrors(Candidate candidate, std::span<const Bounded> measures) {
    for (const Bounded& measure : measures)
        candidate.measures.push_back(measure.value);
    candidate.measureErrors.assign(candidate.measures.size(), infinity);
    candidate.payoffErrors.assign(candidate.profile.expectedPayoffs.size(), infinity);
    return candidate;
}

// Four times the bins leave at most half of the error, even where the density is unbounded, so the
// error is at most twice the change.
void addBinningErrors(Candidate& equilibrium, const Candidate& rebinned) {
    const auto add = [](std::vector<double>& errors, const std::vector<double>& values,
                        const std::vector<double>& others, const std::vector<double>& otherErrors) {
        for (std::size_t i = 0; i < errors.size(); ++i) {
            const std::size_t k = i % others.size();
            errors[i] += std::fmin(2 * std::abs(values[i] - others[k]) + otherErrors[k], infinity);
        }
    };
    add(equilibrium.measureErrors, equilibrium.measures, rebinned.measures, rebinned.measureErrors);
    add(equilibrium.payoffErrors, equilibrium.profile.expectedPayoffs,
        rebinned.profile.expectedPayoffs, rebinned.payoffErrors);
}

} // namespace riposte::detail
