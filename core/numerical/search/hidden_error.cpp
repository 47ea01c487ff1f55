// Errors that all the levels of a search share, each as a share of a payoff or a measure.
#include "numerical/numerical_engine.h"
#include "numerical/search/ties/tie_game.h"

#include <map>

namespace riposte::numerical {
namespace {

/// Strategies leave out the thin tail of a role's weakest types. A rival's types who could beat
/// only that tail all but never win, so ε does not hold them to their bids. But they may be many,
/// and their bids decide where the role's own start. Against the whole tail they would shade by its
/// Mills ratio F/f, and against none they do not shade at all. So the role's payoffs move by about
/// F/f times the chance of those rivals, in units of the type.
double errorOfCutTails(const TieGame& game, const Strategies& strategies) {
    // A payoff may be a small part of the range of types, and so move by a larger share.
    constexpr double margin = 6;
    // The very first types may bid anything, so these are taken to start the role's bids.
    constexpr double firstRank = 1e-6;
    double range = 0, shift = 0;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Role& role = game.role(seat);
        if (!role.listedTypes.empty())
            continue;
        range = std::max(range, role.scale.types);
        const Ranking& ranking = game.ranking(seat);
        const double tail = ranking.rankAt(ranking.first());
        const double density = ranking.densityAt(ranking.first());
        // An atom at the end of the types is no tail.
        if (!(tail > 0 && tail < firstRank && density > 0))
            continue;
        const double start =
            game.axis().seats[seat].place(strategies[seat].at(ranking.positionAt(firstRank)));
        for (std::size_t other = 0; other < game.seats(); ++other) {
            const auto isBehind = [&](double rank) {
                return game.axis().seats[other].place(strategies[other].at(
                           game.ranking(other).positionAt(rank))) < start - game.axis().nudge;
            };
            double behind = 1;
            while (behind > firstRank && !isBehind(behind / 2))
                behind /= 2;
            if (other != seat && behind > firstRank)
                shift = std::max(shift, behind * tail / density);
        }
    }
    return shift > 0 ? margin * shift / range : 0;
}

/// The types that a strategy leaves out only follow its end piece, and in a heavy tail they weigh.
/// They shift every role's actions, and so count for more where those are smaller.
double errorOfHeavyTails(const Model& model, const Strategies& strategies) {
    // Actions that are smaller still are taken to be in other units.
    constexpr double mostRatio = 100;
    std::vector<double> usual(strategies.size());
    double least = infinity;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        for (const double quantile : {0.1, 0.9})
            usual[seat] = std::max(usual[seat], std::abs(strategies[seat].at(
                                                    model.roleOf(seat).prior.quantile(quantile))));
        least = std::min(least, usual[seat]);
    }
    double share = 0;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const TypeDistribution& types = *model.parts[seat % model.parts.size()].marginal;
        const double last = model.roleOf(seat).prior.types().hi;
        if (usual[seat] > 0 && std::isinf(types.support(0).hi))
            share += types.survival(last, 0) * std::abs(strategies[seat].at(last)) /
                     std::max(least, usual[seat] / mostRatio);
    }
    return share;
}

/// The chance that a rising action lies within rounding of somebody's atom, where it is a matter of
/// rounding who wins.
double errorOfNearTies(const Model& model, const Strategies& strategies) {
    const auto chanceOf = [&](std::size_t seat, const Piece& piece) {
        const Prior& prior = model.roleOf(seat).prior;
        return prior.cdf(piece.to) - prior.cdf(piece.from);
    };
    std::map<double, double> atoms;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        for (const Piece& piece : strategies[seat].pieces)
            if (piece.slope == 0)
                atoms[piece.intercept] += chanceOf(seat, piece);
    double chance = 0;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const double rounding = model.roleOf(seat).scale.actionRounding;
        for (const Piece& piece : strategies[seat].pieces) {
            const auto [lo, hi] = std::minmax({piece.at(piece.from), piece.at(piece.to)});
            // A piece that rises by less than rounding is an atom to all.
            for (auto atom = atoms.lower_bound(lo - rounding);
                 hi - lo > rounding && atom != atoms.end() && atom->first <= hi + rounding; ++atom)
                chance += atom->second * chanceOf(seat, piece) * rounding / (hi - lo);
        }
    }
    return chance;
}

} // namespace

double NumericalEngine::hiddenError(const Strategies& strategies) const {
    // Corrections are settled only to the tolerance of a level, and a finer one may leave them be.
    constexpr double unsettledCorrection = 1e-6;
    double share = errorOfHeavyTails(*model_, strategies);
    if (const std::shared_ptr<const TieGame> ties = tiesOf(atStake_, strategies))
        share += errorOfCutTails(*ties, strategies) + errorOfNearTies(*model_, strategies) +
                 (ties->local() ? 0 : unsettledCorrection);
    return share;
}

} // namespace riposte::numerical
