#include "numerical/search/ties/cut_tails.h"

namespace riposte::numerical {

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
        const auto tail = static_cast<double>(ranking.rankAt(ranking.first()));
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

} // namespace riposte::numerical
