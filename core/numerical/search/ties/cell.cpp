#include "numerical/search/ties/cell.h"
#include "numerics/roots.h"

namespace riposte::numerical {
namespace {

/// The most that a type gains over the point `x` of a cell, where 0 is its start and 1 its end,
/// if its payoff is the parabola that rises by `first` over one half and by `second` over the
/// other.
double regretInCell(double first, double second, double x) {
    return numerics::belowTopOfParabola(first + second, 2 * (first - second), x);
}

} // namespace

Cell::Cell(const TieGame& game, Interval places, std::span<const Cut> start,
           std::span<const Cut> end)
    : game_(game), places_(places), start_(start), end_(end), middle_(game.seats()),
      positions_(game.seats()) {
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Ranking& ranking = game.ranking(seat);
        const double inset = (end[seat].rank - start[seat].rank) * 1e-6;
        positions_[seat] = {ranking.positionAt(start[seat].rank + inset),
                            ranking.positionAt(end[seat].rank - inset)};
        // A strategy is linear in the type within a cell, and not in the rank.
        Cut& middle = middle_[seat];
        middle = {ranking.rankAt(positions_[seat].middle()), positions_[seat].middle()};
        if (!game.role(seat).listedTypes.empty() || middle.rank <= start[seat].rank ||
            middle.rank >= end[seat].rank) {
            middle.rank = (start[seat].rank + end[seat].rank) / 2;
            middle.position = ranking.positionAt(middle.rank);
        }
    }
}

CellCheck Cell::check(std::size_t seat, std::optional<double> listed) const {
    const TiePayoff& payoff = game_.payoff(seat);
    const Interval rivals = positions_[(seat + 1) % game_.seats()];
    CellCheck cell;
    const double unit = 1 / game_.role(seat).scale.payoffs;
    std::pair<double, double> last;
    for (const double x : {0.0, 0.5, 1.0}) {
        const double position =
            listed.value_or(std::lerp(positions_[seat].lo, positions_[seat].hi, x));
        const auto valueAt = [&](std::span<const Cut> cuts, Approach at, double quarter) {
            return payoff.value(position, cuts, at,
                                {std::lerp(places_.lo, places_.hi, quarter),
                                 std::lerp(rivals.lo, rivals.hi, quarter)});
        };
        Value first = valueAt(middle_, {places_.middle()}, 0.25);
        Value second = valueAt(end_, {places_.hi, -1}, 0.75);
        cell.chance = static_cast<double>(second.chances);
        cell.idle = first.stake == 0;
        second.add(payoff.usesRival() ? valueAt(middle_, {places_.middle()}, 0.75) : first, -1);
        first.add(valueAt(start_, {places_.lo, 1}, 0.25), -1);
        cell.idle = cell.idle && first.total() == 0;
        const std::pair gains{unit * static_cast<double>(first.total()),
                              unit * static_cast<double>(second.total())};
        const double regret = regretInCell(gains.first, gains.second, x);
        if (x > 0)
            cell.arch =
                std::max(cell.arch, regretInCell((gains.first + last.first) / 2,
                                                 (gains.second + last.second) / 2, x - 0.25));
        last = gains;
        cell.regret = std::max(cell.regret, regret);
        if (x == 0.5)
            cell.hidden = regret;
    }
    return cell;
}

} // namespace riposte::numerical
