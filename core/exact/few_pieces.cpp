#include "exact/few_pieces.h"

#include "dynamics/seats.h"
#include "exact/exact_engine.h"
#include "exact/piece_fit.h"
#include "response/arrangement.h"

#include <riposte/model/scale.h>

#include <array>
#include <cmath>
#include <utility>

namespace riposte::detail {
namespace {

/// A fit costs three best responses a piece for each of its steps.
constexpr std::size_t mostFittedPieces = 12;
/// Where in its probability each piece is compared with the best response.
constexpr Interval evenProbes{0.25, 0.75};
/// The same for a single line: among the middle, the highest and the lowest types.
constexpr std::array<Interval, 3> lineProbes{{{0.3, 0.7}, {0.99, 0.9999}, {0.0001, 0.01}}};
/// Shares of the action scale within which a curve may be taken for a few lines.
constexpr std::array<double, 2> straightenings{3e-3, 3e-2};
/// Iteration adds any flat ends in a step or two, and needs one more to see that it has converged.
constexpr std::size_t stepsAfterFit = 4;
constexpr std::size_t stepsFromNearby = 2;

Strategies simplifiedBy(const Game& game, Strategies strategies, double share) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        strategies[seat] = simplified(strategies[seat], share * scaleOf(game, seat).actions);
    return strategies;
}

/// A fit leaves rounding in its lines. A flat piece that close to a bound or a reserve is put on
/// it.
Strategy snappedToCorners(const Game& game, std::size_t seat, const Strategy& strategy) {
    const Player& player = game.player(seat);
    const double rounding = scaleOf(game, seat).actionRounding;
    const Arrangement arrangement(player.payoff, player.actions, rounding);
    Strategy result = simplified(clamped(strategy, player.actions), rounding);
    for (Piece& piece : result.pieces) {
        if (std::abs(piece.slope) * (piece.to - piece.from) > rounding)
            continue;
        piece = {piece.from, piece.to, 0, piece.at((piece.from + piece.to) / 2)};
        for (const double corner : arrangement.corners())
            if (std::abs(piece.intercept - corner) <= 2 * rounding)
                piece.intercept = corner;
    }
    return result;
}

std::optional<Strategies> fitted(const Search& search, const Strategies& start, Interval probes,
                                 bool keepAtoms) {
    std::optional<Strategies> fit;
    if (piecesIn(start) <= mostFittedPieces)
        fit = fitPieces(search, start, probes, keepAtoms);
    for (std::size_t seat = 0; fit && seat < fit->size(); ++seat)
        (*fit)[seat] = snappedToCorners(gameOf(search), seat, (*fit)[seat]);
    return fit;
}

/// Iteration stops within its tolerance of the limit, and a fit supplies the last digits.
Profile polished(const Search& search, Profile equilibrium) {
    if (const auto fit = fitted(search, equilibrium.strategies, evenProbes, true))
        if (Profile profile = search.certify(*fit);
            profile.epsilon <= equilibrium.epsilon &&
            piecesIn(profile.strategies) <= piecesIn(equilibrium.strategies))
            return profile;
    return equilibrium;
}

Profile iterateAndPolish(Search& search, const Strategies& start, IterationMethod method) {
    method.polish = [&search](Profile equilibrium) {
        return polished(search, std::move(equilibrium));
    };
    return searchByIteration(search, start, method);
}

/// True if the fit leads to an exact equilibrium.
bool fitAndOffer(Search& search, const Strategies& start, Interval probes, bool keepAtoms) {
    const std::optional<Strategies> fit = fitted(search, start, probes, keepAtoms);
    return fit && solvedToRounding(search.engine(),
                                   iterateAndPolish(search, *fit,
                                                    {.steps = stepsAfterFit,
                                                     .name = "least squares on the pieces"}));
}

} // namespace

void searchByIterationAndFit(Search& search, const Strategies& start, Dynamics dynamics) {
    const Profile nearest = iterateAndPolish(search, start, {.dynamics = dynamics});
    if (nearest.epsilon > 0 && std::isfinite(nearest.epsilon))
        fitAndOffer(search, nearest.strategies, evenProbes, true);
}

void searchLines(Search& search, const Strategies& start) {
    for (const Interval probes : lineProbes) {
        Strategies lines;
        for (std::size_t seat = 0; seat < start.size(); ++seat) {
            const Prior& prior = gameOf(search).player(seat).prior;
            const double first = prior.quantile(probes.lo), last = prior.quantile(probes.hi);
            const double slope = (start[seat].at(last) - start[seat].at(first)) / (last - first);
            lines.push_back(
                Strategy::linear(prior.types(), slope, start[seat].at(first) - slope * first));
        }
        if (fitAndOffer(search, lines, probes, false) && search.satisfied())
            return;
    }
}

void searchNear(Search& search, const Strategies& approximate) {
    const Game& game = gameOf(search);
    Strategies responses;
    for (std::size_t seat = 0; seat < approximate.size(); ++seat) {
        Response response = bestResponse(game, approximate, seat);
        if (response.unbounded)
            return;
        responses.push_back(std::move(response.strategy));
    }
    iterateAndPolish(search, responses,
                     {.steps = stepsFromNearby, .name = "iteration from a nearby profile"});
    for (const double share : straightenings)
        for (const Strategies* start : {&std::as_const(responses), &approximate})
            if (fitAndOffer(search, simplifiedBy(game, *start, share), evenProbes, true))
                return;
    searchLines(search, approximate);
}

} // namespace riposte::detail
