#include "numerical/search/ranking.h"

#include "model/tolerance.h"

namespace riposte::numerical {

Ranking::Ranking(const Model& model, std::size_t role, bool rising)
    : role_(&model.roles[role]), marginal_(model.parts[role].marginal.get()), rising_(rising),
      drawn_(role_->prior.support()) {
    // Both ends of a gap in the prior are breaks, and so is the end of each listed type.
    std::vector<double> breaks = marginal_->breaks(0);
    if (!role_->listedTypes.empty())
        breaks = role_->prior.edges();
    if (!rising)
        std::reverse(breaks.begin(), breaks.end());
    for (std::size_t k = 0; k < breaks.size(); ++k) {
        const double from = breaks[k];
        while (k + 1 < breaks.size() && marginal_->density((breaks[k] + breaks[k + 1]) / 2, 0) == 0)
            ++k;
        const bool inside = from > drawn_.lo && from < drawn_.hi;
        if (inside && (breaks[k] != from || !role_->listedTypes.empty()))
            leaps_.push_back({rankAt(from), from, breaks[k]});
    }
}

double Ranking::positionAt(double rank) const {
    const bool early = rank < 0.5;
    const double chance = std::max(early ? rank : 1 - rank, 0.0);
    return drawn_.clamp(early == rising_ ? marginal_->quantile(chance, 0)
                                         : marginal_->upperQuantile(chance, 0));
}

double Ranking::rankAt(double position) const {
    return before(*marginal_, position, 0);
}

double Ranking::smallStep(double position) const {
    if (!role_->listedTypes.empty() || position == drawn_.lo || position == drawn_.hi)
        return 0;
    const double room = std::min({position - drawn_.lo, drawn_.hi - position, role_->scale.types});
    const double step =
        std::max(tolerance::difference * room, 64 * tolerance::arithmetic * std::abs(position));
    return position < drawn_.middle() ? step : -step;
}

std::vector<Knot> Ranking::knotsOver(const std::vector<Interval>& slots, std::vector<double> ranks,
                                     double reach) const {
    auto leap = leaps_.begin();
    for (std::size_t j = 1; j + 1 < ranks.size(); ++j) {
        while (leap != leaps_.end() && leap->rank + reach < ranks[j])
            ++leap;
        if (leap != leaps_.end() && ranks[j] >= leap->rank - reach && ranks[j] > 0 && ranks[j] < 1)
            ranks[j] = leap->rank;
    }
    std::vector<Knot> knots;
    leap = leaps_.begin();
    double position = first();
    for (std::size_t j = 0; j < slots.size(); ++j) {
        if (ranks[j + 1] <= ranks[j])
            continue;
        knots.push_back({position, slots[j].lo});
        position = ranks[j + 1] < 1 ? positionAt(ranks[j + 1]) : last();
        double end = position;
        for (; leap != leaps_.end() && leap->rank <= ranks[j + 1]; ++leap) {
            const double share = (leap->rank - ranks[j]) / (ranks[j + 1] - ranks[j]);
            if (leap->rank == ranks[j + 1]) {
                end = leap->from;
                position = leap->to;
            } else {
                for (const double side : {leap->from, leap->to})
                    knots.push_back({side, std::lerp(slots[j].lo, slots[j].hi, share)});
            }
        }
        knots.push_back({end, slots[j].hi});
    }
    return knots;
}

Strategy Ranking::strategyThrough(std::vector<Knot> knots) const {
    if (!rising_)
        std::reverse(knots.begin(), knots.end());
    const Interval all = covered();
    knots.insert(knots.begin(), {all.lo, knots.front().action});
    knots.push_back({all.hi, knots.back().action});
    // A piece narrower than rounding would have a slope made of noise, so it becomes a jump.
    const auto sliver = [](double from, double to) {
        return to - from <= 16 * tolerance::arithmetic * std::max(std::abs(from), std::abs(to));
    };
    for (std::size_t k = 1; k < knots.size(); ++k)
        if (sliver(knots[k].type, all.hi))
            knots[k].type = all.hi;
        else if (sliver(knots[k - 1].type, knots[k].type))
            knots[k].type = knots[k - 1].type;
    // A steep piece's ends are only as good as slope·t is, so they are drawn in by that much.
    Strategy strategy = Strategy::through(knots);
    for (Piece& piece : strategy.pieces) {
        const double error =
            tolerance::arithmetic * std::abs(piece.slope) * std::max(-piece.from, piece.to);
        if (error < role_->scale.actionRounding)
            continue;
        const double middle = (piece.from + piece.to) / 2;
        const double action = piece.at(middle);
        piece.slope *=
            std::max(1 - 2 * error / std::abs(piece.slope * (piece.to - piece.from)), 0.0);
        piece.intercept = action - piece.slope * middle;
    }
    return strategy;
}

} // namespace riposte::numerical
