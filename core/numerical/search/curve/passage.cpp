#include "numerical/search/curve/passage.h"

namespace riposte::numerical {

long double Passage::gain(Interval places, long double weight, std::span<double> byRanks) const {
    const TiePayoff& payoff = game->payoff(seat);
    const long double unit = 1 / game->role(seat).scale.payoffs;
    const Rival rival{entering ? places.hi : places.middle()};
    const std::span byStart = byRanks.first(byRanks.size() / 2);
    const std::span byEnd = byRanks.last(byRanks.size() / 2);
    // Its slopes are those of `sign` times the value, and `extra` times the prize.
    const auto valueAt = [&](const Odds& odds, double place, long double sign, long double extra,
                             std::span<double> slopes) {
        const long double chance = slopes.empty() ? 0 : odds.total();
        const long double factor = chance > 0 ? extra / chance : 0;
        const Value value = payoff.value(position, odds, {place, 0, footing->start}, rival,
                                         weight * unit * (sign + factor), slopes);
        odds.addSlopes(-weight * unit * factor * value.prize(), slopes);
        return value;
    };
    if (entering) {
        Value value = valueAt(after, places.hi, 1, phantoms.entry, byEnd);
        value.base -= payoff.value(position, before, {footing->out}, rival).base;
        after.addSlopes(-weight * phantoms.bonus, byEnd);
        return unit * (value.total() + phantoms.entry * value.prize()) - phantoms.bonus * size();
    }

    const long double heeded = phantoms.rare > 0 ? phantoms.fading + after.total() : 1;
    const long double passed =
        phantoms.rare * (phantoms.fading / heeded) * (phantoms.fading / heeded);
    Value end = valueAt(after, places.hi, 1, phantoms.after + centre * passed, byEnd);
    const Value start =
        valueAt(before, places.lo, -1, (1 - centre) * passed - phantoms.before, byStart);
    const long double tremble = passed * (centre * end.prize() + (1 - centre) * start.prize());
    const long double added = phantoms.after * end.prize() - phantoms.before * start.prize();
    after.addSlopes(-2 * weight * unit * tremble / heeded, byEnd);
    end.add(start, -1);
    return unit * (end.total() + added + tremble);
}

} // namespace riposte::numerical
