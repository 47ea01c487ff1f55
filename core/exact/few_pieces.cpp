#include "exact/few_pieces.h"

#include "dynamics/seats.h"
#include "exact/exact_engine.h"
#include "exact/piece_fit.h"
#include "model/tolerance.h"
#include "response/arrangement.h"

#include <riposte/model/scale.h>

#include <cmath>
#include <utility>

namespace riposte::detail {
namespace {

constexpr std::size_t mostFittedPieces = 12;
constexpr Interval evenProbes{0.25, 0.75};
constexpr std::string_view fitMethod = "least squares on the pieces";

Strategies simplifiedBy(const Game& game, Strategies strategies, double share) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        strategies[seat] = simplified(strategies[seat], share * scaleOf(game, seat).actions);
    return strategies;
}

/// A fit leaves rounding in its lines. A flat piece that close to a bound or a reserve is put on
/// it.
Strategy cleaned(const Game& game, std::size_t seat, const Strategy& strategy) {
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
        (*fit)[seat] = cleaned(gameOf(search), seat, (*fit)[seat]);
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

/// Offers the run's equilibria and its step of least ε, which it returns.
Profile offerRun(Search& search, const Strategies& start, Dynamics dynamics, std::size_t steps,
                 std::string_view method) {
    const Game& game = gameOf(search);
    const std::size_t room =
        4000 + 8 * (piecesIn(start) + game.player(0).prior.bins() + game.player(1).prior.bins());
    Iteration run = iterate(
        game, start, {.dynamics = dynamics, .maxIterations = steps, .maxHistoryPieces = room},
        [&search](const Step&) { search.check(); }, search.stop());
    search.check();
    const auto nearest =
        std::min_element(run.history.rbegin(), run.history.rend(),
                         [](auto& x, auto& y) { return x.profile.epsilon < y.profile.epsilon; });
    for (const Profile& equilibrium : run.equilibria)
        search.offer(polished(search, equilibrium), method);
    if (run.outcome != Outcome::Converged || !search.meetsTarget(run.equilibria.front()))
        search.offer(nearest->profile, method);
    return std::move(nearest->profile);
}

/// True if the fit leads to an exact equilibrium.
bool fitAndOffer(Search& search, const Strategies& start, Interval probes, bool keepAtoms) {
    const std::optional<Strategies> fit = fitted(search, start, probes, keepAtoms);
    return fit && solvedToRounding(search.engine(),
                                   offerRun(search, *fit, Dynamics::Simultaneous, 4, fitMethod));
}

/// Sends the types at either end to an action bound, for as long as that serves them as well.
Strategy withIdleTypesAtBounds(const Game& game, const Strategies& strategies, std::size_t seat) {
    const ExpectedPayoff payoff(game, seat, opponentOf(strategies, seat));
    const double tie = scaleOf(game, seat).payoffRounding;
    Strategy strategy = strategies[seat];
    const auto sweep = [&](auto piece, auto end, double bound) {
        const auto serves = [&](double type) {
            return payoff.at(type, bound) >= payoff.best(type) - tie;
        };
        const double inset = scaleOf(game, seat).types * tolerance::difference;
        for (; piece != end && serves(piece->from + inset) && serves(piece->to - inset); ++piece)
            *piece = {piece->from, piece->to, 0, bound};
    };
    for (const double bound : {game.player(seat).actions.lo, game.player(seat).actions.hi})
        if (std::isfinite(bound)) {
            sweep(strategy.pieces.begin(), strategy.pieces.end(), bound);
            sweep(strategy.pieces.rbegin(), strategy.pieces.rend(), bound);
        }
    return simplified(strategy, 0);
}

} // namespace

void searchByIteration(Search& search, const Strategies& start, Dynamics dynamics) {
    const std::string method = dynamics == Dynamics::Simultaneous
                                   ? "iteration"
                                   : std::string(nameOf(dynamics)) + " iteration";
    const Profile nearest = offerRun(search, start, dynamics, 100, method);
    if (nearest.epsilon > 0 && std::isfinite(nearest.epsilon))
        fitAndOffer(search, nearest.strategies, evenProbes, true);
}

void searchLines(Search& search, const Strategies& start) {
    for (const Interval probes : {Interval{0.3, 0.7}, {0.99, 0.9999}, {0.0001, 0.01}}) {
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
    offerRun(search, responses, Dynamics::Simultaneous, 2, "iteration from a nearby profile");
    for (const double share : {3e-3, 3e-2})
        for (const Strategies* start : {&std::as_const(responses), &approximate})
            if (fitAndOffer(search, simplifiedBy(game, *start, share), evenProbes, true))
                return;
    searchLines(search, approximate);
}

void offerTidied(Search& search, Profile profile, std::string_view method) {
    const double excess = search.excess(profile);
    const auto accept = [&](Strategies strategies) {
        if (piecesIn(strategies) >= piecesIn(profile.strategies))
            return false;
        Profile tidied = search.certify(std::move(strategies));
        if (!search.meetsAim(tidied) && search.excess(tidied) > excess)
            return false;
        profile = std::move(tidied);
        return true;
    };
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        Strategies strategies = profile.strategies;
        strategies[seat] = withIdleTypesAtBounds(gameOf(search), strategies, seat);
        accept(std::move(strategies));
    }
    for (const double share : {1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9})
        if (accept(simplifiedBy(gameOf(search), profile.strategies, share)))
            break;
    search.offer(std::move(profile), method);
}

} // namespace riposte::detail
