#include "numerical/search/ties/tie_game.h"

#include "model/tolerance.h"
#include "numerics/anderson.h"
#include "numerics/roots.h"

#include <numbers>
#include <utility>

namespace riposte::numerical {
namespace {

/// At the usual last level, a correction is known at this many positions. Many more would let it
/// follow noise.
constexpr double correctionSamples = 24;
constexpr int mostCorrections = 40;
/// Of the type scale: the move over which it is measured there.
constexpr double correctionMove = 2e-4;
/// Levels coarser than this multiple of the usual step share one correction.
constexpr double coarsestCorrection = 4;
/// Of the type scale: the furthest that a cutoff is moved to where the payoff becomes real.
constexpr double cutoffSlack = 1e-4;
/// A listed type's actions that are this close are meant to be one.
constexpr double nudgesInHair = 1e3;

} // namespace

TieGame::TieGame(std::shared_ptr<const Model> model, Axis axis)
    : model_(std::move(model)), axis_(std::move(axis)), climbs_(seats()), corrections_(seats()) {
    for (const Axis::Seat& seat : axis_.seats)
        rankings_.emplace_back(*model_, seat.role, true);
    soften(0);
    for (std::size_t seat = 0; seat < seats(); ++seat)
        orient(seat);
}

void TieGame::soften(double softness) {
    payoffs_.clear();
    payoffs_.reserve(seats());
    for (std::size_t seat = 0; seat < seats(); ++seat)
        payoffs_.emplace_back(*model_, axis_, rankings_, seat, corrections_[seat], softness);
}

bool TieGame::local() const {
    return std::all_of(payoffs_.begin(), payoffs_.end(), std::mem_fn(&TiePayoff::local));
}

Value TieGame::valueAmid(std::size_t seat, double position, double place, double rivalPlace) const {
    std::vector<Cut> cuts;
    cuts.reserve(seats());
    for (const Ranking& each : rankings_)
        cuts.push_back({0.5, each.positionAt(0.5)});
    return payoffs_[seat].value(position, cuts, {place},
                                {rivalPlace, cuts[(seat + 1) % seats()].position});
}

// Single crossing: against rivals spread evenly over the window, the strategy rises if high types
// gain more than low ones from a step along the axis. Each of several steps has a vote, the cube
// root of that difference, which keeps one jump in the payoff from outvoting the rest.
void TieGame::orient(std::size_t seat) {
    constexpr int samples = 16;
    const Interval bounds = axis_.seats[seat].bounds;
    const Interval window{bounds.clamp(axis_.window.lo), bounds.clamp(axis_.window.hi)};
    const auto vote = [](double change) { return std::isfinite(change) ? std::cbrt(change) : 0; };
    // The prize is won half of the time.
    const auto mean = [](const Value& value) { return value.base + value.stake / 2; };
    double cost = 0;
    double trend = 0;
    for (int k = 0; k < samples; ++k) {
        const double from = std::lerp(window.lo, window.hi, (k + 0.25) / samples);
        const double to = std::lerp(window.lo, window.hi, (k + 0.75) / samples);
        // For a low type and a high one: what a prize is worth, and what the step costs at even
        // odds.
        std::array<double, 2> stakes{}, prices{};
        for (const std::size_t high : {0U, 1U}) {
            const double position = rankings_[seat].positionAt(high == 1 ? 0.98 : 0.02);
            const Value here = valueAmid(seat, position, from, from);
            cost += vote(mean(here) - mean(valueAmid(seat, position, to, to)));
            stakes.at(high) = here.stake;
            prices.at(high) = mean(here) - mean(valueAmid(seat, position, to, from));
        }
        const double change = (stakes[1] - stakes[0]) / (2 * samples) - (prices[1] - prices[0]);
        // Where both pay for the chance of a prize, the keener type would pay more for it.
        const bool paying =
            std::min(prices[0], prices[1]) > 0 && std::max(stakes[0], stakes[1]) > 0;
        trend += vote(paying ? std::copysign(change, stakes[1] * prices[0] - stakes[0] * prices[1])
                             : change);
    }
    climbs_[seat] = cost >= 0;
    rankings_[seat] = Ranking(*model_, axis_.seats[seat].role, trend >= 0);
}

Interval TieGame::undominated(std::size_t seat, double position) const {
    Interval bounds = axis_.seats[seat].bounds;
    const auto informed = [](const RoleModel& part) {
        return part.seesState || part.types->dependsOnState();
    };
    if (std::ranges::any_of(model_->parts, informed) || payoffs_[seat].usesRivalType() ||
        !payoffs_[seat].local())
        return bounds;
    constexpr int samples = 64;
    const double way = climbs(seat) ? 1 : -1;
    const auto worthWinning = [&](double place) {
        return way * valueAmid(seat, position, place, place).stake >= 0;
    };
    const auto placeOf = [&](int k) {
        return bounds.clamp(axis_.window.middle() +
                            way * axis_.window.width() * (1.0 * k / samples - 0.5));
    };
    int k = samples;
    while (k > 0 && !worthWinning(placeOf(k)))
        --k;
    if (k < samples && worthWinning(placeOf(k)))
        (climbs(seat) ? bounds.hi : bounds.lo) =
            numerics::lastGood(placeOf(k), placeOf(k + 1), worthWinning);
    return bounds;
}

bool TieGame::hasSureLosers(std::size_t seat) const {
    const auto leastValue = [this](std::size_t whose) {
        return undominated(whose, ranking(whose).first()).hi;
    };
    for (std::size_t other = 0; other < seats(); ++other)
        if (leastValue(other) > leastValue(seat) + tolerance::alike * axis_.window.width() &&
            leastValue(other) < axis_.seats[other].bounds.hi)
            return role(seat).listedTypes.empty() && role(seat).listedActions.empty();
    return false;
}

std::optional<double> TieGame::missingAt(const Integrator& integrator, const Strategies& strategies,
                                         std::size_t seat, double position,
                                         double coarseness) const {
    const Interval drawn = role(seat).prior.support();
    const double room = std::min(position - drawn.lo, drawn.hi - position);
    const double half = coarseness * std::min(correctionMove * role(seat).scale.types, room / 50);
    const auto placeAt = [&](std::size_t whose, double at) {
        return axis_.seats[whose].place(strategies[whose].at(at));
    };
    const auto [from, to] =
        std::minmax({placeAt(seat, position - half), placeAt(seat, position + half)});
    const auto cutsAt = [&](double place) {
        std::vector<Cut> cuts;
        for (std::size_t other = 0; other < seats(); ++other) {
            const double cut =
                numerics::lastGood(rankings_[other].first(), rankings_[other].last(),
                                   [&](double at) { return placeAt(other, at) < place; });
            cuts.push_back({rankings_[other].rankAt(cut), cut});
        }
        return cuts;
    };
    const Rival rival{(from + to) / 2, cutsAt((from + to) / 2)[(seat + 1) % seats()].position};
    Value gain = payoffs_[seat].value(position, cutsAt(to), {to}, rival);
    gain.add(payoffs_[seat].value(position, cutsAt(from), {from}, rival), -1);
    const Axis::Seat& own = axis_.seats[seat];
    const double whole = integrator.at(position, own.action(to)).value -
                         integrator.at(position, own.action(from)).value;
    const auto missing = static_cast<double>((whole - gain.total()) / gain.chances);
    return gain.chances > 0 && std::isfinite(missing) ? std::optional(missing) : std::nullopt;
}

Strategies TieGame::corrected(const std::function<Strategies()>& solve, double tolerance,
                              double coarseness) {
    if (local())
        return solve();
    // The error of a cubic between samples falls fourfold when there are √2 times as many.
    coarseness = std::min(coarseness, coarsestCorrection);
    const double samples = std::round(correctionSamples / std::sqrt(coarseness));
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        Correction resampled;
        for (int k = 0; k < samples; ++k) {
            const double rank = (1 - std::cos(std::numbers::pi * (k + 0.5) / samples)) / 2;
            resampled.positions.push_back(role(seat).prior.quantile(rank));
            resampled.values.push_back(corrections_[seat].at(resampled.positions.back()));
        }
        corrections_[seat] = std::move(resampled);
    }
    Strategies strategies = solve();
    numerics::Anderson anderson;
    for (int round = 0; round < mostCorrections; ++round) {
        std::vector<double> point;
        std::vector<double> step;
        for (std::size_t seat = 0; seat < seats(); ++seat) {
            const Integrator integrator(model_, seat, std::array{&std::as_const(strategies)},
                                        {.tolerance = 1e-12});
            const double unit = role(seat).scale.payoffs;
            for (const double position : corrections_[seat].positions) {
                const double now = corrections_[seat].at(position);
                point.push_back(now / unit);
                step.push_back(
                    missingAt(integrator, strategies, seat, position, coarseness).value_or(-now) /
                    unit);
            }
        }
        if (std::all_of(step.begin(), step.end(),
                        [&](double x) { return std::abs(x) < tolerance; }))
            break;
        point = anderson.next(point, step);
        auto value = point.begin();
        for (std::size_t seat = 0; seat < seats(); ++seat)
            for (double& each : corrections_[seat].values)
                each = *value++ * role(seat).scale.payoffs;
        strategies = solve();
    }
    return strategies;
}

Strategy TieGame::strategyThrough(std::size_t seat, std::vector<Knot> knots) const {
    const TiePayoff& payoff = payoffs_[seat];
    const Axis::Seat& own = axis_.seats[seat];
    const double slack =
        (ranking(seat).rising() ? cutoffSlack : -cutoffSlack) * role(seat).scale.types;
    // With √(t − a) in the payoff, a type 1e-12 on the wrong side of a cutoff loses 1e-6. So a jump
    // is
    // moved to the very type at which the new action's payoff becomes real.
    for (std::size_t k = 1; k < knots.size(); ++k) {
        const auto [position, place] = knots[k];
        const auto real = [&, place = place](double at) { return payoff.real(at, place); };
        if (knots[k - 1].action + axis_.nudge / 2 < place && role(seat).listedTypes.empty() &&
            std::abs(position - knots[k - 1].type) <= std::abs(slack) / 100 &&
            real(position + slack) && !real(position - slack))
            knots[k - 1].type = knots[k].type =
                numerics::lastGood(position + slack, position - slack, real);
        if ((knots[k].type - knots[k - 1].type) * slack < 0)
            knots[k].type = knots[k - 1].type;
    }
    const double retreat = climbs(seat) ? -axis_.window.width() : axis_.window.width();
    for (std::size_t k = 0; k < knots.size(); ++k) {
        // A listed type's position belongs to the type before it, so look just inside the piece.
        const std::size_t neighbour = k + 1 < knots.size() && knots[k + 1].type != knots[k].type
                                          ? k + 1
                                          : k - std::min<std::size_t>(k, 1);
        const double position = role(seat).listedTypes.empty()
                                    ? knots[k].type
                                    : (knots[k].type + knots[neighbour].type) / 2;
        const auto real = [&](double place) { return payoff.real(position, place); };
        double& place = knots[k].action;
        // A listed type that bids just under its value would gain by closing that gap, so it is
        // closed.
        const double hair = role(seat).listedTypes.empty()
                                ? 0
                                : -std::copysign(nudgesInHair * axis_.nudge, retreat);
        if (const double safe = own.bounds.clamp(place + retreat),
            beyond = own.bounds.clamp(place + hair);
            !real(beyond) && real(safe))
            place = numerics::lastGood(safe, beyond, real);
        place = role(seat).actions.clamp(own.action(place));
        // Where the action sets no price, a listed type does not mix. A rise that is
        // under the target would only give the certifier a crowd of actions too close to tell
        // apart.
        if (k > 0 && !role(seat).listedTypes.empty() && !payoff.priced() &&
            std::abs(place - knots[k - 1].action) < tolerance::search * axis_.window.width())
            place = knots[k - 1].action;
    }
    return ranking(seat).strategyThrough(std::move(knots));
}

std::shared_ptr<TieGame> tiesOf(const std::shared_ptr<const Model>& model,
                                const Strategies& strategies) {
    const std::optional<Axis> axis = axisOf(*model, strategies);
    if (!axis)
        return {};
    const auto game = std::make_shared<TieGame>(model, *axis);
    return game->climbs(0) ? game : std::make_shared<TieGame>(model, axis->reversed());
}

} // namespace riposte::numerical
