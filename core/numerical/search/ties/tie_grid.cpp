#include "numerical/search/ties/tie_grid.h"

#include "model/tolerance.h"

namespace riposte::numerical {
namespace {

constexpr int firstCells = 16;
/// The barrier's weight on a single place and on a cell beyond the window, which has 1 in all.
constexpr double outerWeight = 1e-3;
/// The grid reaches at least this many windows to either side, where the bounds allow.
constexpr double outerReach = 32;

// Where a type never wins, any bid is as good as another, and equilibria abound in which it bids
// above its value. So every move also passes a rare rival in a second-price auction, which makes
// such types bid their value. Its chance falls more slowly than the barrier, so as to outweigh it.
constexpr double mostRareRivals = 1e-3;
constexpr double rareRivalExponent = 0.6;

std::vector<ChainConditions::Chain> chainsOf(const Axis& axis, const std::vector<AxisSlot>& slots) {
    std::vector<ChainConditions::Chain> chains;
    for (const Axis::Seat& seat : axis.seats) {
        ChainConditions::Chain& chain = chains.emplace_back();
        for (const auto& [places, weight] : slots)
            if (places.lo < seat.bounds.lo - 4 * axis.nudge)
                ++chain.first;
            else if (places.hi <= seat.bounds.hi + 4 * axis.nudge)
                chain.weights.push_back(weight);
    }
    return chains;
}

/// The most that a type gains over the point `x` of a cell, where 0 is its start and 1 its end,
/// if its payoff is the parabola that rises by `first` over one half and by `second` over the
/// other.
double regretInCell(double first, double second, double x) {
    const double bend = 2 * (first - second);
    const auto payoff = [&](double y) { return (first + second) * y + bend * y * (1 - y); };
    const double peak = bend > 0 ? std::clamp(0.5 + (first + second) / (2 * bend), 0.0, 1.0) : 0;
    return std::max(payoff(peak), payoff(1)) - payoff(x);
}

} // namespace

std::vector<AxisSlot> firstSlots(const TieGame& game) {
    const Axis& axis = game.axis();
    std::vector<AxisSlot> slots;
    if (!game.role(0).listedActions.empty()) {
        for (const double corner : axis.corners)
            slots.push_back({{corner, corner}, 1 / static_cast<double>(axis.corners.size())});
        return slots;
    }
    const double width = axis.window.width();
    Interval any{infinity, -infinity};
    double reach = outerReach * width;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Interval bounds = axis.seats[seat].bounds;
        any = {std::min(any.lo, bounds.lo), std::max(any.hi, bounds.hi)};
        const Role& role = game.role(seat);
        reach = std::max(reach, 2 * width * role.prior.types().width() / role.scale.types);
    }
    std::vector<double> nodes;
    for (int k = 0; k <= firstCells; ++k)
        nodes.push_back(std::lerp(axis.window.lo, axis.window.hi, 1.0 * k / firstCells));
    for (double distance = width / firstCells; distance < 4 * reach; distance *= 4)
        nodes.insert(nodes.end(), {axis.window.lo - distance, axis.window.hi + distance});
    std::erase_if(nodes, [&](double node) {
        const auto near = [&](double corner) {
            return std::abs(node - corner) < width / (4 * firstCells);
        };
        return !any.contains(node) || std::any_of(axis.corners.begin(), axis.corners.end(), near);
    });
    nodes.insert(nodes.end(), axis.corners.begin(), axis.corners.end());
    std::sort(nodes.begin(), nodes.end());

    for (std::size_t k = 0; k < nodes.size(); ++k) {
        if (const Interval cell{nodes[k - std::min<std::size_t>(k, 1)], nodes[k]}; k > 0)
            slots.push_back(
                {cell, axis.window.contains(cell.middle()) ? cell.width() / width : outerWeight});
        if (std::binary_search(axis.corners.begin(), axis.corners.end(), nodes[k]))
            slots.push_back({{nodes[k], nodes[k]}, outerWeight});
    }
    return slots;
}

TieGrid::TieGrid(const TieGame& game, std::vector<AxisSlot> slots)
    : ChainConditions(slots.size(), chainsOf(game.axis(), slots), 1), game_(game),
      slots_(std::move(slots)), byStart_(seats()), byEnd_(seats()) {}

std::vector<Cut> TieGrid::cutsOf(const detail::GridPlay& play) const {
    const bool independent = !game_.model()->state && !game_.model()->joint;
    std::vector<Cut> cuts((slots_.size() + 1) * seats());
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        const std::vector<long double> ranks = ranksOf(play, seat);
        for (std::size_t k = 0; k < ranks.size(); ++k)
            cuts[k * seats() + seat] = {ranks[k],
                                        independent ? 0 : game_.ranking(seat).positionAt(ranks[k])};
    }
    return cuts;
}

Rival TieGrid::rivalIn(std::size_t seat, const Passage& passage, double shift) const {
    const std::size_t other = (seat + 1) % seats();
    const long double rank = (passage.start[other].rank + passage.end[other].rank) / 2 + shift;
    return {passage.places.middle(),
            game_.payoff(seat).usesRivalType() ? game_.ranking(other).positionAt(rank) : 0};
}

Value TieGrid::gain(std::size_t seat, double position, const Passage& passage,
                    double weight) const {
    const TiePayoff& payoff = game_.payoff(seat);
    const auto& [move, places, start, end, rival] = passage;
    const std::span<double> byStart(byStart_.data(), weight == 0 ? 0 : seats());
    const std::span<double> byEnd(byEnd_.data(), byStart.size());
    const int outwards = move == Move::Across || move == Move::Gap ? -1 : 1;
    Value change = move == Move::Enter
                       ? payoff.tied(position, start, end, places.lo, rival, weight, byStart, byEnd)
                       : payoff.value(position, end, {places.hi, outwards}, rival, weight, byEnd);
    const Value before =
        move == Move::Leave
            ? payoff.tied(position, start, end, places.lo, rival, -weight, byStart, byEnd)
            : payoff.value(position, start, {places.lo, -outwards}, rival, -weight, byStart);
    const double stake = (change.stake + before.stake) / 2;
    change.add(before, -1);
    change.stake = stake;
    return change;
}

void TieGrid::addMove(Step step, std::size_t slot, Passage passage, double barrier) {
    const std::size_t seat = step.seat;
    if (!plays(seat, step.from) || !plays(seat, step.from + 1))
        return;
    const double unit = 1 / game_.role(seat).scale.payoffs;
    const double rare = std::pow(barrier, rareRivalExponent);
    const double span =
        passage.places.width() / std::max(game_.axis().window.width(), passage.places.width());
    passage.rival = rivalIn(seat, passage, 0);
    std::fill(byStart_.begin(), byStart_.end(), 0);
    std::fill(byEnd_.begin(), byEnd_.end(), 0);
    double byRare = 0;
    const auto gainOf = [&](double position, double share) {
        const Value change = gain(seat, position, passage, share * unit);
        const double tremble = unit * span * std::min(rare, mostRareRivals) * change.stake;
        byRare += rare < mostRareRivals ? share * rareRivalExponent * tremble : 0;
        if (share > 0 && game_.payoff(seat).usesRivalType()) {
            Passage shifted = passage;
            shifted.rival = rivalIn(seat, passage, tolerance::difference);
            const auto slope =
                static_cast<double>(gain(seat, position, shifted, 0).total() - change.total()) /
                tolerance::difference;
            byStart_[(seat + 1) % seats()] += share * unit * slope / 2;
            byEnd_[(seat + 1) % seats()] += share * unit * slope / 2;
        }
        return unit * static_cast<double>(change.total()) + tremble;
    };
    // The types in a cell cross it. Those at the two ends of an atom enter and leave it.
    const std::size_t first = passage.move == Move::Leave ? 1 : 0;
    const std::size_t last = passage.move == Move::Enter || passage.move == Move::Gap ? 0 : 1;
    const auto rankAt = [&](std::size_t end) {
        return (end == 0 ? passage.start : passage.end)[seat].rank;
    };
    const auto [blur, blurByBarrier] = blurAt(barrier);
    const Ranking::Mean mean = game_.ranking(seat).mean(rankAt(first), rankAt(last), blur, gainOf);
    addGain(step, mean.value, byRare + (mean.byLast - mean.byFirst) * blurByBarrier);
    addSlope(step, seat, slot + first, mean.byFirst);
    addSlope(step, seat, slot + last, mean.byLast);
    for (std::size_t other = 0; other < seats(); ++other) {
        addSlope(step, other, slot, byStart_[other]);
        addSlope(step, other, passage.move == Move::Gap ? slot : slot + 1, byEnd_[other]);
    }
}

// A cell's regret is that of the end at which it loses to the others in it. With the other end,
// everyone could crowd into one cell and all win.
void TieGrid::addGains(const detail::PathPoint& point) {
    const std::vector<Cut> cuts = cutsOf(point.play);
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        const Interval places = slots_[slot].places;
        const std::span start(&cuts[slot * seats()], seats());
        const std::span end(&cuts[(slot + 1) * seats()], seats());
        for (std::size_t seat = 0; seat < seats(); ++seat) {
            if (places.width() > 0) {
                addMove({seat, game_.climbs(seat) ? slot : slot - 1}, slot,
                        {Move::Across, places, start, end}, point.barrier);
            } else {
                addMove({seat, slot - 1}, slot, {Move::Enter, places, start, end}, point.barrier);
                addMove({seat, slot}, slot, {Move::Leave, places, start, end}, point.barrier);
                // Between listed actions lies a cell that nobody can be in.
                if (slot > 0 && slots_[slot - 1].places.hi < places.lo)
                    addMove({seat, slot - 1}, slot,
                            {Move::Gap, {slots_[slot - 1].places.hi, places.lo}, start, start},
                            point.barrier);
            }
        }
    }
}

std::vector<std::vector<TieGrid::CellCheck>> TieGrid::check(const detail::GridPlay& play) const {
    const std::vector<Cut> cuts = cutsOf(play);
    std::vector<std::vector<CellCheck>> checks(seats(), std::vector<CellCheck>(slots_.size()));
    std::vector<Cut> middle(seats());
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        const auto [lo, hi] = slots_[slot].places;
        const std::span start(&cuts[slot * seats()], seats());
        const std::span end(&cuts[(slot + 1) * seats()], seats());
        // A strategy is linear in the type within a cell, and not in the rank.
        std::vector<Interval> positions;
        for (std::size_t seat = 0; seat < seats(); ++seat) {
            const Ranking& ranking = game_.ranking(seat);
            const long double inset = (end[seat].rank - start[seat].rank) * 1e-6L;
            positions.push_back({ranking.positionAt(start[seat].rank + inset),
                                 ranking.positionAt(end[seat].rank - inset)});
            middle[seat] = {ranking.rankAt(positions.back().middle()), positions.back().middle()};
            middle[seat].rank = std::clamp(middle[seat].rank, start[seat].rank, end[seat].rank);
        }
        for (std::size_t seat = 0; seat < seats() && lo < hi; ++seat) {
            Passage first{Move::Across, {lo, (lo + hi) / 2}, start, middle};
            Passage second{Move::Across, {(lo + hi) / 2, hi}, middle, end};
            first.rival = rivalIn(seat, first, 0);
            second.rival = rivalIn(seat, second, 0);
            CellCheck& cell = checks[seat][slot];
            cell.idle = true;
            for (const double x : {0.0, 1.0}) {
                const double position = x == 0 ? positions[seat].lo : positions[seat].hi;
                const Value one = gain(seat, position, first, 0);
                const Value two = gain(seat, position, second, 0);
                const double regret = regretInCell(static_cast<double>(one.total()),
                                                   static_cast<double>(two.total()), x);
                cell.regret = std::max(cell.regret, regret / game_.role(seat).scale.payoffs);
                cell.idle = cell.idle && one.total() == 0 && one.stake == 0 && two.total() == 0;
            }
        }
    }
    return checks;
}

Strategies TieGrid::strategiesOf(detail::PathPoint point, double regret) const {
    const double reach = 2 * (dropUnused(point.play, regret) + blurAt(point.barrier).first);
    std::vector<Interval> places;
    places.reserve(slots_.size());
    for (const AxisSlot& slot : slots_)
        places.push_back(slot.places);
    Strategies strategies;
    for (std::size_t seat = 0; seat < seats(); ++seat)
        strategies.push_back(game_.strategyThrough(
            seat, game_.ranking(seat).knotsOver(places, ranksOf(point.play, seat), reach)));
    return strategies;
}

} // namespace riposte::numerical
