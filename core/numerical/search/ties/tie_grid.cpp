#include "numerical/search/ties/tie_grid.h"

#include "dynamics/search/tremble.h"
#include "model/tolerance.h"

namespace riposte::numerical {
namespace {

/// A Newton step costs the cube of the chains. Past this many, listed types share their seat's.
constexpr std::size_t mostChains = 16;

/// The crowding charge is weighed by the rivals' mass nearby over the own, up to this ratio. So a
/// seat may pile up where it is alone, as one does that bids just above a reserve.
constexpr double mostMassRatio = 2;

std::vector<ChainConditions::Chain> chainsOf(const Axis& axis, const std::vector<Group>& groups,
                                             const std::vector<AxisSlot>& slots) {
    std::vector<ChainConditions::Chain> chains;
    const double margin = 4 * axis.nudge;
    for (const auto& [seat, bounds, position, share] : groups) {
        ChainConditions::Chain& chain = chains.emplace_back();
        double total = 0;
        for (const auto& [places, weight, stake] : slots)
            if (places.lo < bounds.lo - margin) {
                ++chain.first;
            } else if (places.hi <= bounds.hi + margin) {
                chain.weights.push_back(weight * stake * stake);
                total += weight;
            }
        for (double& weight : chain.weights)
            weight /= total;
    }
    return chains;
}

} // namespace

std::vector<Group> groupsOf(const TieGame& game) {
    std::size_t chains = 0;
    for (std::size_t seat = 0; seat < game.seats(); ++seat)
        chains += std::max<std::size_t>(game.role(seat).listedTypes.size(), 1);
    std::vector<Group> groups;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Role& role = game.role(seat);
        const std::size_t types = chains <= mostChains ? role.listedTypes.size() : 0;
        if (types == 0)
            groups.push_back({seat, game.axis().seats[seat].bounds});
        for (std::size_t k = 0; k < types; ++k) {
            const std::size_t type = game.ranking(seat).rising() ? k : types - 1 - k;
            const double position = static_cast<double>(type) + 0.5;
            groups.push_back(
                {seat, game.undominated(seat, position), position, role.prior.masses()[type]});
        }
    }
    return groups;
}

TieGrid::TieGrid(const TieGame& game, std::vector<Group> groups, std::vector<AxisSlot> slots,
                 double crowding)
    : ChainConditions(slots.size(), chainsOf(game.axis(), groups, slots), 2), game_(game),
      groups_(std::move(groups)), slots_(std::move(slots)), crowdingShare_(crowding),
      rates_(seats() * slots_.size(), -1), crowding_(rates_.size()), scratch_(game.seats()) {
    slopes_.fill(scratch_);
}

TieGrid::Layout TieGrid::layoutOf(const detail::GridPlay& play) const {
    Layout layout;
    layout.ends.assign(slots_.size() + 1, std::vector<Cut>(game_.seats()));
    layout.middles.assign(slots_.size(), std::vector<Cut>(game_.seats()));
    for (std::size_t chain = 0; chain < seats(); ++chain) {
        const std::vector<double>& ranks = layout.ranks.emplace_back(ranksOf(play, chain));
        const auto [seat, bounds, position, share] = groups_[chain];
        for (std::size_t k = 0; k < slots_.size(); ++k) {
            layout.ends[k + 1][seat].rank += share * ranks[k + 1];
            layout.middles[k][seat].rank += share * (ranks[k] + ranks[k + 1]) / 2;
        }
    }
    if (game_.model()->state || game_.model()->joint)
        for (auto* places : {&layout.ends, &layout.middles})
            for (std::vector<Cut>& cuts : *places)
                for (std::size_t seat = 0; seat < cuts.size(); ++seat)
                    cuts[seat].position = game_.ranking(seat).positionAt(cuts[seat].rank);
    return layout;
}

Rival TieGrid::rivalIn(const Layout& layout, std::size_t seat, std::size_t slot, std::size_t end,
                       double shift) const {
    const Interval places = slots_[slot].places;
    const std::size_t other = (seat + 1) % game_.seats();
    const Cut& cut = places.width() > 0 ? layout.ends[end][other] : layout.middles[slot][other];
    return {end == slot ? places.lo : places.hi,
            game_.payoff(seat).usesRivalType() ? game_.ranking(other).positionAt(cut.rank + shift)
                                               : 0};
}

Value TieGrid::gain(const Layout& layout, std::size_t seat, double position, std::size_t from,
                    double weight, double rivalShift) {
    const TiePayoff& payoff = game_.payoff(seat);
    const auto slopesAt = [&](std::size_t end) {
        return std::span(slopes_[end - from].data(), weight == 0 ? 0 : game_.seats());
    };
    const auto valueIn = [&](std::size_t slot, const Rival& rival, double factor) {
        const Interval places = slots_[slot].places;
        if (places.width() == 0)
            return payoff.tied(position, layout.ends[slot], layout.ends[slot + 1], places.lo, rival,
                               factor, slopesAt(slot), slopesAt(slot + 1));
        const std::span half(scratch_.data(), slopesAt(slot).size());
        std::fill(half.begin(), half.end(), 0);
        const Value value = payoff.value(position, layout.middles[slot], {places.middle()}, rival,
                                         factor / 2, half);
        for (std::size_t other = 0; other < half.size(); ++other)
            for (const std::size_t end : {slot, slot + 1})
                slopesAt(end)[other] += half[other];
        return value;
    };
    const Rival left = rivalIn(layout, seat, from, from + 1, rivalShift);
    const Rival right = rivalIn(layout, seat, from + 1, from + 1, rivalShift);
    Value change = valueIn(from + 1, right, weight);
    const Value before = valueIn(from, left, -weight);
    const double stake = (change.stake + before.stake) / 2;
    change.add(before, -1);
    // Each value prices all who are behind as its own rival, and that must cancel.
    if (payoff.usesRival() && (left.place != right.place || left.position != right.position)) {
        const Approach between{slots_[from].places.hi, slots_[from].places.width() > 0 ? -1 : 1};
        const std::vector<Cut>& cuts = layout.ends[from + 1];
        change.add(payoff.value(position, cuts, between, left, weight, slopesAt(from + 1)), 1);
        change.add(payoff.value(position, cuts, between, right, -weight, slopesAt(from + 1)), -1);
    }
    change.stake = stake;
    return change;
}

void TieGrid::addStep(const Layout& layout, Step step, double barrier) {
    const Group& group = groups_[step.seat];
    const std::size_t from = step.from;
    const double unit = 1 / game_.role(group.seat).scale.payoffs;
    const detail::Tremble::Density rare = detail::Tremble::even(barrier).at(0);
    const double length = slots_[from + 1].places.middle() - slots_[from].places.middle();
    const double passed =
        rare.value * slots_[from].stake * std::min(length / game_.axis().window.width(), 1.0);
    for (std::vector<double>& slopes : slopes_)
        std::fill(slopes.begin(), slopes.end(), 0);
    double byRare = 0;
    const auto gainOf = [&](double position, double share) {
        const Value change = gain(layout, group.seat, position, from, share * unit);
        const double tremble = unit * passed * change.stake;
        byRare += share * rare.byBarrier * tremble;
        if (share > 0 && game_.payoff(group.seat).usesRivalType()) {
            const Value shifted =
                gain(layout, group.seat, position, from, 0, tolerance::difference);
            slopes_[1][(group.seat + 1) % game_.seats()] +=
                share * unit * static_cast<double>(shifted.total() - change.total()) /
                tolerance::difference;
        }
        return unit * static_cast<double>(change.total()) + tremble;
    };
    const auto [blur, blurByBarrier] = blurAt(barrier);
    const double rank = layout.ranks[step.seat][from + 1];
    const Ranking::Mean mean = group.position ? Ranking::Mean{gainOf(*group.position, 1)}
                                              : game_.ranking(group.seat).mean(rank, blur, gainOf);
    addGain(step, mean.value, byRare + mean.byBlur * blurByBarrier);
    addSlope(step, step.seat, from + 1, mean.byRank);
    for (std::size_t chain = 0; chain < seats(); ++chain)
        for (std::size_t end = 0; end < slopes_.size(); ++end)
            addSlope(step, chain, from + end,
                     groups_[chain].share * slopes_[end][groups_[chain].seat]);

    if (double& rate = rates_[(from + 1) * seats() + step.seat]; rate < 0) {
        const auto massNear = [&](std::size_t seat) {
            return layout.ends[std::min(from + 3, slots_.size())][seat].rank -
                   layout.ends[from][seat].rank;
        };
        rate = 0;
        for (std::size_t other = 0; other < game_.seats(); ++other)
            rate += 2 * std::abs(slopes_[2][other]) *
                    std::min(mostMassRatio, massNear(other) / massNear(group.seat));
        rate *= crowdingShare_ * group.share / static_cast<double>(game_.model()->players() - 1);
    }
}

// On a grid, densities can zigzag at no cost, with the seats taking alternate cells. So a cell is
// charged for the density that it has above the line through its neighbours'. Where the density is
// smooth, that is of the third order in the cell's width.
void TieGrid::addCrowding(const Layout& layout, std::size_t chain, std::size_t slot) {
    for (const std::size_t k : {slot - 1, slot, slot + 1})
        if (!plays(chain, k) || slots_[k].places.width() == 0)
            return;
    const double width = slots_[slot].places.width();
    double charge = 0;
    const auto addDensity = [&](std::size_t k, double factor) {
        const double slope = factor / slots_[k].places.width();
        charge += slope * (layout.ranks[chain][k + 1] - layout.ranks[chain][k]);
        for (const auto& [from, sign] : {std::pair{slot, 1.0}, std::pair{slot - 1, -1.0}}) {
            addSlope({chain, from}, chain, k + 1, sign * slope);
            addSlope({chain, from}, chain, k, -sign * slope);
        }
    };
    for (const std::size_t neighbour : {slot - 1, slot + 1}) {
        const double factor = rates_[slot * seats() + chain] * width * width /
                              (width + slots_[neighbour].places.width());
        addDensity(slot, factor);
        addDensity(neighbour, -factor);
    }
    addGain({chain, slot}, charge, 0);
    addGain({chain, slot - 1}, -charge, 0);
    crowding_[slot * seats() + chain] = charge;
}

void TieGrid::addGains(const detail::PathPoint& point) {
    const Layout layout = layoutOf(point.play);
    for (std::size_t slot = 0; slot < slots_.size(); ++slot)
        for (std::size_t chain = 0; chain < seats(); ++chain)
            if (plays(chain, slot) && plays(chain, slot + 1)) {
                addStep(layout, {chain, slot}, point.barrier);
                addCrowding(layout, chain, slot);
            }
}

std::vector<std::vector<CellCheck>> TieGrid::check(const detail::GridPlay& play) const {
    const Layout layout = layoutOf(play);
    std::vector<std::vector<CellCheck>> checks(seats(), std::vector<CellCheck>(slots_.size()));
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        const Cell cell(game_, slots_[slot].places, layout.ends[slot], layout.ends[slot + 1]);
        for (std::size_t chain = 0; chain < seats(); ++chain) {
            checks[chain][slot] = cell.check(groups_[chain].seat, groups_[chain].position);
            checks[chain][slot].crowding = std::abs(crowding_[slot * seats() + chain]);
        }
    }
    return checks;
}

Strategies TieGrid::strategiesOf(detail::PathPoint point, double regret) const {
    const double reach = 2 * (dropUnused(point.play, regret) + blurAt(point.barrier).first);
    std::vector<Interval> places;
    places.reserve(slots_.size());
    for (const AxisSlot& slot : slots_) {
        // A cell stops short of an atom, or the last of its types would count as being in it.
        if (slot.places.width() == 0 && !places.empty() && places.back().width() > 0)
            places.back().hi -= game_.axis().nudge;
        places.push_back(slot.places);
    }
    std::vector<std::vector<Knot>> knots(game_.seats());
    for (std::size_t chain = 0; chain < seats(); ++chain) {
        const auto [seat, bounds, listed, share] = groups_[chain];
        const std::vector<double> ranks = ranksOf(point.play, chain);
        if (!listed) {
            knots[seat] = game_.ranking(seat).knotsOver(places, ranks, reach);
            continue;
        }
        const double way = game_.ranking(seat).rising() ? 1 : -1;
        for (std::size_t k = 0; k < places.size(); ++k)
            if (ranks[k + 1] > ranks[k])
                for (const auto& [rank, place] :
                     {std::pair{ranks[k], places[k].lo}, std::pair{ranks[k + 1], places[k].hi}})
                    knots[seat].push_back({*listed + way * (rank - 0.5), place});
    }
    Strategies strategies;
    for (std::size_t seat = 0; seat < game_.seats(); ++seat)
        strategies.push_back(game_.strategyThrough(seat, std::move(knots[seat])));
    return strategies;
}

} // namespace riposte::numerical
