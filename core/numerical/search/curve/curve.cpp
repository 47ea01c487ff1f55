#include "numerical/search/curve/curve.h"

#include "model/tolerance.h"
#include "numerics/parallel.h"
#include "numerics/roots.h"

namespace riposte::numerical {
namespace {

/// Staying out earns a bonus of μ^0.8. Well above the barrier, it sends types that are indifferent
/// about entering to slot 0, where they would otherwise pile up in the first cells.
constexpr double bonusExponent = 0.8;
constexpr double mostBonus = 1e-3;
/// The floor on chances grows along the curve as (this + the share passed)², so that a higher bid
/// gains something even where only the floor counts.
constexpr double rampStart = 0.1;
/// In the stakes, a seat counts as having passed at least this much of the mean share. Otherwise
/// masses that only the barrier holds would set their own stakes.
constexpr double leastOfMean = 0.1;
/// Where the added chances outweigh one seat's real chance and not another's, the two would fill
/// alternate cells. So this viscosity sets in once they pass the worst real chance over this
/// weight.
constexpr double floorViscosity = 0.5;
constexpr double floorWeight = 30;
/// For that viscosity, a cell climbs at least this many action scales for each share of the types.
constexpr double leastClimb = 0.1;
/// Stands for a chance of zero, which no condition can be divided by.
const Wide negligible = Wide::exp(-1e5);

/// The steps of finite differences: of a place in windows, and of a type in its cell and at least
/// in its line. Smaller ones would be noise beside the gains where all but one win.
constexpr double placeStep = 1e-6;
constexpr double typeStep = 1e-3;
constexpr double leastTypeStep = 1e-6;

/// The seats' work on so many slots is done side by side, if there is a state or so many seats.
constexpr std::size_t batch = 64;
constexpr std::size_t manySeats = 4;

/// The root of a falling function within a range, or the nearer end. The guess is usually close,
/// and `step` is small.
template <class Function>
double rootNear(const Function& f, Interval range, double guess, double step) {
    // Secant steps converge superlinearly, so one this much shorter than the way come is the last.
    constexpr int mostSecants = 5;
    constexpr double closer = 1e-4;
    guess = range.clamp(guess);
    double x = guess, last = guess + step, atLast = f(last);
    for (int trial = 0; trial < mostSecants && range.contains(x); ++trial) {
        const double value = f(x);
        const double move = value == 0 ? 0 : value * (x - last) / (atLast - value);
        if (!(move * value >= 0))
            break;
        if (std::abs(move) <= (trial == 0 ? step : closer * std::abs(x - guess)))
            return x + move;
        last = std::exchange(x, x + move);
        atLast = value;
    }
    return !(f(range.lo) > 0)   ? range.lo
           : !(f(range.hi) < 0) ? range.hi
                                : numerics::rootIn(f, range);
}

/// The mean point of [0, 1], under a weight whose logarithm rises by this much across it.
double centreUnder(double rise) {
    return rise > 1e-3 ? -1 / std::expm1(-rise) - 1 / rise : 0.5;
}

} // namespace

Curve::Curve(const TieGame& game, const Footing& footing, const std::vector<double>& shares,
             const std::vector<double>& places)
    : ChainConditions(shares.size(), std::vector<Chain>(game.seats(), {0, shares}), 1, true),
      game_(game), footing_(footing), alike_(game.model()->state || footing.losersPay()) {
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        lines_.emplace_back(game.ranking(seat));
        const Passage passage{&game, &footing, seat};
        crossings_.emplace_back(batch, Crossing{passage, passage});
    }
    for (const double place : places)
        slots_.push_back({place, place, std::vector<Cut>(seats()), std::vector<End>(seats())});
}

void Curve::findCuts(const detail::GridPlay& play) {
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        const Ranking& ranking = game_.ranking(seat);
        const TypeLine& line = lines_[seat];
        const std::vector<double> shares = ranksOf(play, seat);
        // Any nearer to the first type, a rank would be all rounding.
        const double least =
            100 * tolerance::arithmetic * std::abs(ranking.first() / line.paceAt(0));
        for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
            const double share = std::lerp(least, 1.0, shares[slot + 1]);
            const double position = line.positionAt(share);
            const double pace = line.paceAt(share);
            const double density = slot + 1 < slots_.size() ? ranking.densityAt(position) : 0;
            slots_[slot].cuts[seat] = {ranking.rankAt(position), position};
            End& end = slots_[slot].ends[seat];
            end = {share, pace, std::abs(pace) * density, end.part};
        }
    }
}

void Curve::findChances(std::size_t slot) {
    Slot& here = slots_[slot];
    double least = 0;
    for (const End& end : here.ends)
        least += leastOfMean * end.share / static_cast<double>(seats());
    std::vector<Cut> cuts = here.cuts;
    for (std::size_t seat = 0; seat < seats(); ++seat)
        if (here.ends[seat].share < least) {
            const double position = lines_[seat].positionAt(least);
            cuts[seat] = {game_.ranking(seat).rankAt(position), position};
        }
    here.chance = negligible;
    here.worstChance = infinity;
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        Odds& odds = crossing(seat, slot).passage.after;
        game_.payoff(seat).findOdds(cuts[seat].position, cuts, here.place, false, odds);
        here.chance = std::max(here.chance, odds.total());
        here.worstChance = std::min(here.worstChance, odds.total() + negligible);
        here.ends[seat].part = odds.total() + negligible;
    }
    for (End& end : here.ends)
        end.part = alike_ ? 1 : end.part / here.chance;
}

void Curve::weigh(const detail::PathPoint& point, Easing easing) {
    findCuts(point.play);
    for (Slot& slot : slots_)
        slot.place = slot.settledPlace;
    for (std::size_t slot = 1; slot < slots_.size(); ++slot) {
        Slot& here = slots_[slot];
        findChances(slot);
        if (slot >= firstCell)
            here.centre = centreUnder((here.chance / slots_[slot - 1].chance).log());
    }
    // The regrets at the start steer the whole curve, and so must count in the first cell.
    for (const std::size_t slot : {0U, 1U}) {
        slots_[slot].chance = slots_[firstCell].chance;
        for (std::size_t seat = 0; seat < seats(); ++seat)
            slots_[slot].ends[seat].part = slots_[firstCell].ends[seat].part;
    }

    const detail::Tremble tremble =
        footing_.sureLosers ? detail::Tremble::fading(point.barrier) : detail::Tremble{.reach = 0};
    double passed = rampStart;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        Slot& here = slots_[slot];
        passed += slot > 0 ? shares()[slot] : 0;
        here.floor = footing_.losersPay() ? 0 : easing.leastChance * passed * passed;
        here.trembling = {.before = slot > 0 ? slots_[slot - 1].trembling.after : 0,
                          .after = footing_.losersPay() ? 0 : easing.leastShare * here.chance,
                          .tremble = tremble,
                          .best = here.chance,
                          .share = shares()[slot],
                          .bonus = std::min(std::pow(point.barrier, bonusExponent), mostBonus)};
        // With free entry, whether a type enters does not depend on its chance.
        here.trembling.entry =
            here.trembling.after + (footing_.freeEntry ? here.chance : here.trembling.reach());

        const auto unreal = static_cast<double>(
            floorWeight *
            (here.floor + (alike_ ? here.trembling.after + here.trembling.reach() : 0)) /
            here.worstChance);
        const double doubt = unreal > 1e3 ? 1 : unreal * unreal / (1 + unreal * unreal);
        if (slot > firstCell)
            here.viscosity =
                std::max(easing.viscosity, floorViscosity * doubt) *
                (std::abs(here.place - slots_[slot - 1].place) / game_.role(0).scale.actions +
                 doubt * leastClimb * shares()[slot]);
    }
}

bool Curve::spares(Easing easing, std::size_t slot, double share) const {
    const Slot& here = slots_[slot];
    // Any floor is large beside a chance of exactly zero, so the best seat is judged in its place.
    const Wide worst = here.worstChance > negligible ? here.worstChance : here.chance;
    return footing_.losersPay() ||
           easing.leastChance + easing.leastShare * (alike_ ? here.chance : worst) <= share * worst;
}

Wide Curve::stakesOf(std::size_t seat, std::size_t slot) const {
    return (slots_[slot].chance + slots_[slot].trembling.after) * slots_[slot].ends[seat].part +
           slots_[slot].floor + footing_.sunk[seat];
}

Wide Curve::frictionIn(const detail::PathPoint& point, std::size_t seat, std::size_t slot) const {
    const std::vector<double>& masses = point.play[seat].mass;
    return slots_[slot].viscosity * stakesOf(seat, slot) *
           (masses[slot - 1] / shares()[slot - 1] - masses[slot] / shares()[slot]);
}

Wide Curve::regretAcross(const detail::PathPoint& point, std::size_t seat, std::size_t slot) const {
    const std::vector<double>& regrets = point.play[seat].regret;
    return (regrets[slot] - point.barrier) * stakesOf(seat, slot) -
           (regrets[slot - 1] - point.barrier) * stakesOf(seat, slot - 1) +
           frictionIn(point, seat, slot);
}

// The type is extrapolated from the two slots before. If it were the middle of its own slot, more
// mass there would mean a keener type and so a higher gain, and the seats would fill alternate
// cells.
Curve::Blend Curve::blendFor(std::size_t slot) const {
    const double centre = slots_[slot].centre;
    if (slot <= firstCell)
        return {slot - 1, centre};
    if (slot + 1 == slots_.size())
        return {slot - 1, 0.5};
    return {slot - 2, 1 + centre * shares()[slot] / shares()[slot - 1]};
}

Curve::Crossing& Curve::crossing(std::size_t seat, std::size_t slot) {
    return crossings_[seat][(slot - 1) % batch];
}

void Curve::prepare(std::size_t seat, std::size_t slot, bool withSlopes) {
    const Slot &start = slots_[slot - 1], &end = slots_[slot];
    const auto fill = [&](Passage& passage, double position, bool slopes) {
        passage.entering = slot == 1;
        passage.centre = end.centre;
        passage.trembling = end.trembling;
        passage.trembling.before *= start.ends[seat].part;
        for (Wide* chance :
             {&passage.trembling.after, &passage.trembling.best, &passage.trembling.entry})
            *chance *= end.ends[seat].part;
        passage.trembling.before += start.floor;
        passage.trembling.after += end.floor;
        passage.trembling.entry += end.floor;
        passage.position = position;
        game_.payoff(seat).findOdds(position, start.cuts, start.place, slopes, passage.before);
        game_.payoff(seat).findOdds(position, end.cuts, end.place, slopes, passage.after);
    };
    const auto [first, along] = blendFor(slot);
    const double position = game_.ranking(seat).drawn().clamp(
        std::lerp(slots_[first].cuts[seat].position, slots_[first + 1].cuts[seat].position, along));
    fill(crossing(seat, slot).passage, position, withSlopes);
    if (!withSlopes)
        return;
    const End& own = end.ends[seat];
    const double step = std::max(leastTypeStep, typeStep * std::min(shares()[slot], own.share));
    fill(crossing(seat, slot).shifted, position + own.pace * (own.share < 0.5 ? step : -step),
         false);
}

// The root in xⱼ of the seats' equations, each weighted by its mass over its stakes.
void Curve::findPlace(const detail::PathPoint& point, std::size_t slot) {
    const auto weightOf = [&](std::size_t seat) {
        return point.play[seat].mass[slot] / stakesOf(seat, slot);
    };
    Wide regrets = 0;
    for (std::size_t seat = 0; seat < seats(); ++seat)
        regrets += weightOf(seat) * regretAcross(point, seat, slot);
    const double from = slots_[slot - 1].place;
    const auto excess = [&](double place) {
        Wide sum = regrets;
        for (std::size_t seat = 0; seat < seats(); ++seat)
            sum += weightOf(seat) * crossing(seat, slot).passage.gain({from, place});
        return static_cast<double>(sum);
    };
    const double width = game_.axis().window.width();
    double& place = slots_[slot].place;
    const double found = rootNear(excess, {from - width / 2, from + width}, place + drift_,
                                  tolerance::difference * width);
    drift_ = found - std::exchange(place, found);
}

// Each equation is divided by the size of its terms. Among n bidders they go as a rank to the power
// n − 1, and Newton's method would creep along that by 1/n a step.
void Curve::addStep(const detail::PathPoint& point, std::size_t seat, std::size_t slot) {
    const Step step{seat, slot - 1};
    const auto& [passage, shifted] = crossing(seat, slot);
    const Slot &start = slots_[slot - 1], &end = slots_[slot];
    const Wide stakesBefore = stakesOf(seat, slot - 1), stakes = stakesOf(seat, slot);
    const Wide size = passage.size();
    const Wide weight = 1 / (size + stakes * point.play[seat].regret[slot]);
    const auto weighed = [weight](Wide x) { return static_cast<double>(weight * x); };

    integration::Few<double, 32> byRanks(2 * seats());
    const std::span slopes(byRanks.data(), byRanks.size());
    const Wide gain = passage.gain({start.place, end.place}, weight, slopes);
    addGain(step,
            weighed(gain + frictionIn(point, seat, slot) - point.barrier * (stakes - stakesBefore)),
            0);
    if (const double friction = weighed(end.viscosity * stakes); friction > 0) {
        addSlope(step, seat, slot + 1, -friction / shares()[slot]);
        addSlope(step, seat, slot, friction / shares()[slot] + friction / shares()[slot - 1]);
        addSlope(step, seat, slot - 1, -friction / shares()[slot - 1]);
    }
    weighRegrets(step, weighed(stakesBefore), weighed(stakes));
    const Wide lack = weight * (gain + regretAcross(point, seat, slot));
    passage.after.addSlopes(-weight * lack, slopes.last(seats()));
    for (std::size_t other = 0; other < seats(); ++other) {
        addSlope(step, other, slot, slopes[other] * start.ends[other].density);
        addSlope(step, other, slot + 1, slopes[seats() + other] * end.ends[other].density);
    }

    if (const Interval drawn = game_.ranking(seat).drawn();
        passage.position > drawn.lo && passage.position < drawn.hi) {
        const double slope = weighed(shifted.gain({start.place, end.place}) - gain -
                                     lack * (shifted.size() - size)) /
                             (shifted.position - passage.position);
        const auto [first, along] = blendFor(slot);
        addSlope(step, seat, first + 1, slope * (1 - along) * slots_[first].ends[seat].pace);
        addSlope(step, seat, first + 2, slope * along * slots_[first + 1].ends[seat].pace);
    }
    const double move = placeStep * game_.axis().window.width();
    if (slot >= firstCell)
        addPlaceSlope(step, slot,
                      weighed(passage.gain({start.place, end.place + move}) - gain) / move);
    if (slot > firstCell)
        addPlaceSlope(step, slot - 1,
                      weighed(passage.gain({start.place + move, end.place}) - gain) / move);
}

void Curve::sweep(const detail::PathPoint& point, bool withSlopes) {
    findCuts(point.play);
    drift_ = 0;
    const unsigned threads = game_.model()->state || seats() >= manySeats ? 0 : 1;
    for (std::size_t begin = 1; begin < slots_.size(); begin += batch) {
        const std::size_t end = std::min(begin + batch, slots_.size());
        numerics::inParallel(seats(), threads, [&](std::size_t seat) {
            for (std::size_t slot = begin; slot < end; ++slot)
                prepare(seat, slot, withSlopes);
        });
        for (std::size_t slot = std::max(begin, firstCell); slot < end; ++slot) {
            findPlace(point, slot);
            double& rise = slots_[slot].rise = 0;
            for (std::size_t seat = 0; seat < seats(); ++seat) {
                const Passage& passage = crossing(seat, slot).passage;
                rise = std::max(
                    rise, static_cast<double>(passage.after.total() - passage.before.total()));
            }
        }
        if (withSlopes)
            numerics::inParallel(seats(), threads, [&](std::size_t seat) {
                for (std::size_t slot = begin; slot < end; ++slot)
                    addStep(point, seat, slot);
            });
    }
}

void Curve::addGains(const detail::PathPoint& point) {
    sweep(point, true);
}

void Curve::keepPlaces() {
    for (Slot& slot : slots_)
        slot.settledPlace = slot.place;
}

std::vector<CurveNode> Curve::nodesOf(const detail::PathPoint& point) {
    sweep(point, false);
    std::vector<CurveNode> nodes;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        CurveNode& node = nodes.emplace_back(CurveNode{slots_[slot].place, slots_[slot].cuts});
        for (std::size_t seat = 0; seat < seats(); ++seat)
            node.regrets.push_back(
                static_cast<double>(stakesOf(seat, slot) * point.play[seat].regret[slot]));
    }
    return nodes;
}

} // namespace riposte::numerical
