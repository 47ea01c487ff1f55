#include "exact/grid/repair.h"

#include <riposte/model/scale.h>
#include <riposte/response/best_response.h>

namespace riposte::detail {
namespace {

Strategy repairedSeat(const Game& game, const Strategies& strategies, std::size_t seat,
                      double regret, double mass) {
    const Strategy& own = strategies[seat];
    const ExpectedPayoff payoff(game, seat, opponentOf(strategies, seat));
    const Response response = payoff.respond(own);
    if (response.unbounded)
        return own;
    const Prior& prior = game.player(seat).prior;
    const Scale scale = scaleOf(game, seat);
    Strategy result;
    auto piece = own.pieces.begin();
    auto best = response.strategy.pieces.begin();
    double from = prior.types().lo;
    for (std::size_t bin = 0; bin < prior.bins();) {
        const double to = std::min({piece->to, best->to, prior.edges()[bin + 1]});
        const auto loses = [&](double share) {
            const double type = from + share * (to - from);
            return payoff.best(type) - payoff.at(type, piece->at(type)) > regret * scale.payoffs;
        };
        const bool mend = prior.masses()[bin] > 0 && prior.density(bin) * (to - from) <= mass &&
                          to - from > scale.typeRounding && (loses(0.001) || loses(0.999));
        const Piece& line = mend ? *best : *piece;
        result.pieces.push_back({from, to, line.slope, line.intercept});
        from = to;
        piece += piece->to <= to ? 1 : 0;
        best += best->to <= to ? 1 : 0;
        bin += prior.edges()[bin + 1] <= to ? 1 : 0;
    }
    return simplified(result, scale.actionRounding / 2);
}

} // namespace

Strategies repaired(const Game& game, const Strategies& strategies, double regret, double mass) {
    Strategies result;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        result.push_back(repairedSeat(game, strategies, seat, regret, mass));
    return result;
}

} // namespace riposte::detail
