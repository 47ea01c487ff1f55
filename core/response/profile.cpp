#include <riposte/response/profile.h>

#include <riposte/model/scale.h>

#include <cmath>
#include <stdexcept>

namespace riposte {

Profile evaluate(const Game& game, Strategies strategies, const std::stop_token& stop) {
    if (strategies.empty() || strategies.size() > 2)
        throw std::invalid_argument("a Game has two seats, and takes one strategy or two");
    std::vector<ExpectedPayoff> payoffs;
    payoffs.reserve(strategies.size());
    for (std::size_t seat = 0; seat < std::max(strategies.size(), game.players.size()); ++seat)
        payoffs.emplace_back(game, seat, opponentOf(strategies, seat));
    return evaluate(payoffs, std::move(strategies), stop);
}

Profile evaluate(std::span<const ExpectedPayoff> payoffs, Strategies strategies,
                 const std::stop_token& stop) {
    Profile profile{std::move(strategies), 0, 0, {}};
    for (std::size_t seat = 0; seat < payoffs.size(); ++seat) {
        const Regret regret = payoffs[seat].regret(strategyOf(profile.strategies, seat), stop);
        profile.epsilon = std::max(profile.epsilon, regret.worst);
        profile.epsilonExAnte = std::max(profile.epsilonExAnte, regret.exAnte);
        profile.expectedPayoffs.push_back(regret.payoff);
        profile.accuracy = payoffs[seat].accuracy();
        profile.epsilonError = std::max(profile.epsilonError, regret.worstError);
        profile.regrets.push_back(regret.worst);
        profile.integrationErrors.push_back(regret.payoffError);
    }
    return profile;
}

double distance(const Game& game, std::size_t seat, const Strategy& first, const Strategy& second) {
    using Iterator = std::vector<Piece>::const_iterator;
    const Prior& prior = game.player(seat).prior;
    const Scale scale = scaleOf(game, seat);
    // Whether a jump of x starts the range and a jump of y ends it.
    const auto betweenJumps = [&](const Strategy& x, Iterator p, const Strategy& y, Iterator q) {
        return p != x.pieces.begin() && q + 1 != y.pieces.end() && p->from >= q->from &&
               q->to <= p->to && jumps(*(p - 1), *p) && jumps(*q, *(q + 1));
    };
    double largest = 0;
    auto p = first.pieces.begin();
    auto q = second.pieces.begin();
    std::size_t bin = 0;
    for (double from = prior.types().lo;
         p != first.pieces.end() && q != second.pieces.end() && bin < prior.bins();) {
        const double to = std::min({p->to, q->to, prior.edges()[bin + 1]});
        if (prior.masses()[bin] > 0 && to - from > scale.typeRounding) {
            double gap =
                std::max(std::abs(p->at(from) - q->at(from)), std::abs(p->at(to) - q->at(to)));
            if (gap > largest &&
                (betweenJumps(first, p, second, q) || betweenJumps(second, q, first, p))) {
                const double moved = std::min(p->to, q->to) - std::max(p->from, q->from);
                gap = std::min(gap, moved * scale.actions / scale.types);
            }
            largest = std::max(largest, gap);
        }
        from = to;
        p += p->to <= to ? 1 : 0;
        q += q->to <= to ? 1 : 0;
        bin += prior.edges()[bin + 1] <= to ? 1 : 0;
    }
    return largest;
}

} // namespace riposte
