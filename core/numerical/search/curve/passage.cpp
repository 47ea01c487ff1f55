#include "numerical/search/curve/passage.h"

namespace riposte::numerical {

Wide Passage::gain(Interval places, Wide weight, std::span<double> byRanks) const {
    const TiePayoff& payoff = game->payoff(seat);
    const double unit = 1 / game->role(seat).scale.payoffs;
    const Rival rival{entering ? places.hi : places.middle()};
    const std::span byStart = byRanks.first(byRanks.size() / 2);
    const std::span byEnd = byRanks.last(byRanks.size() / 2);
    // Its slopes are those of `sign` times the value, and `extra` times the prize.
    const auto valueAt = [&](const Odds& odds, double place, Wide sign, Wide extra,
                             std::span<double> slopes) {
        const Wide chance = slopes.empty() ? 0 : odds.total();
        const Wide factor = chance > 0 ? extra / chance : 0;
        const Value value = payoff.value(position, odds, {place, 0, footing->start}, rival,
                                         weight * unit * (sign + factor), slopes);
        odds.addSlopes(-weight * unit * factor * value.prize(), slopes);
        return value;
    };
    if (entering) {
        Value value = valueAt(after, places.hi, 1, trembling.entry, byEnd);
        value.base -= payoff.value(position, before, {footing->out}, rival).base;
        after.addSlopes(-weight * trembling.bonus, byEnd);
        return unit * (value.total() + trembling.entry * value.prize()) - trembling.bonus * size();
    }

    const detail::Tremble::Density rare =
        trembling.tremble.density > 0
            ? trembling.tremble.at(static_cast<double>(after.total() / trembling.best))
            : detail::Tremble::Density();
    const Wide passed = rare.value * trembling.share * trembling.best;
    Value end = valueAt(after, places.hi, 1, trembling.after + centre * passed, byEnd);
    const Value start =
        valueAt(before, places.lo, -1, (1 - centre) * passed - trembling.before, byStart);
    const Wide tremble = passed * (centre * end.prize() + (1 - centre) * start.prize());
    const Wide added = trembling.after * end.prize() - trembling.before * start.prize();
    after.addSlopes(weight * unit * tremble * rare.byChance / trembling.best, byEnd);
    end.add(start, -1);
    return unit * (end.total() + added + tremble);
}

} // namespace riposte::numerical
