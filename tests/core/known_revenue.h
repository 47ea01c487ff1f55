#pragma once

#include "core/auction_family.h"
#include "core/paper_games.h"

#include <riposte/engine/engine.h>

#include <optional>

namespace riposte::test {

/// An auction with the revenue that theory gives it.
struct KnownRevenue {
    Game game;
    Measure measure;
    std::string summary;
    /// Empty where there is no closed form.
    std::optional<double> revenue;
    /// One for each role, or none.
    std::vector<double> payoffs;

    [[nodiscard]] Engine engine() const { return Engine(game, {measure}); }
};

/// Simpson's rule.
inline double integralOver(Interval range, int panels, const std::function<double(double)>& f) {
    const double step = range.width() / panels;
    double sum = 0;
    for (int k = 0; k < panels; ++k) {
        const double from = range.lo + k * step;
        sum += step * (f(from) + 4 * f(from + step / 2) + f(from + step)) / 6;
    }
    return sum;
}

/// All that the bidders pay, fees included.
inline Measure revenueOf(const AuctionFamily::Rules& rules, bool lowWins) {
    const auto [first, second, allPay, reserve, fee] = rules;
    const double winner = first + allPay, loser = second + allPay, alone = second * reserve + fee;
    const Relation out = reserve > 0 || fee == 0 ? Relation::Less : Relation::LessEqual;
    const MeasureCondition ownOut{{.rho = 1, .phi = -reserve}, out};
    const MeasureCondition otherOut{{.rhoOther = 1, .phi = -reserve}, out};
    const MeasureCondition ownWins{{.rho = 1, .rhoOther = -1}, Relation::Greater};
    Measure measure{"revenue",
                    {{{ownOut, otherOut}, {}},
                     {{ownOut}, {.rhoOther = winner, .phi = alone}},
                     {{otherOut}, {.rho = winner, .phi = alone}},
                     {{ownWins}, {.rho = winner, .rhoOther = loser, .phi = 2 * fee}},
                     {{}, {.rho = loser, .rhoOther = winner, .phi = 2 * fee}}}};
    const auto mirror = [](LinearTerms& l) {
        l = {0, -l.rho, 0, -l.rhoOther, l.phi + AuctionFamily::ceiling * (l.rho + l.rhoOther)};
    };
    for (MeasureCase& each : measure.cases)
        if (lowWins) {
            mirror(each.linear);
            for (MeasureCondition& condition : each.when)
                mirror(condition.terms);
        }
    return measure;
}

/// The family's next member. Between equal bidders revenue equivalence holds: the lowest value x to
/// enter breaks even at the reserve, a value t earns the integral of F from x to t, and revenue is
/// the winner's value less what both earn.
inline KnownRevenue nextAuction(AuctionFamily& family) {
    auto [game, summary] = family.next();
    const AuctionFamily::Rules rules = family.rules();
    KnownRevenue known{std::move(game), revenueOf(rules, family.lowWins()), std::move(summary)};
    if (!known.game.symmetric())
        return known;
    const Prior& prior = known.game.players[0].prior;
    const auto valueOf = [&](double t) {
        return family.lowWins() ? AuctionFamily::ceiling - t : t;
    };
    const auto below = [&](double value) {
        return family.lowWins() ? 1 - prior.cdf(valueOf(value)) : prior.cdf(value);
    };
    Interval entry{0, AuctionFamily::ceiling};
    for (int halving = 0; halving < 60; ++halving) {
        const double x = entry.middle();
        const double gain = below(x) * (x - (1 - rules.allPay) * rules.reserve);
        (gain > rules.allPay * rules.reserve + rules.fee ? entry.hi : entry.lo) = x;
    }
    double payoff = 0, surplus = 0;
    for (std::size_t bin = 0; bin < prior.bins(); ++bin) {
        const double from = valueOf(prior.edges()[bin]), to = valueOf(prior.edges()[bin + 1]);
        const Interval values{std::max(std::min(from, to), entry.lo),
                              std::max({from, to, entry.lo})};
        payoff += integralOver(values, 1, [&](double t) { return below(t) * (1 - below(t)); });
        surplus += integralOver(values, 1,
                                [&](double t) { return 2 * t * below(t) * prior.density(bin); });
    }
    known.revenue = surplus - 2 * payoff;
    known.payoffs = {payoff};
    return known;
}

/// First price between uniform values whose lowest ends differ, by less than twice the width of the
/// lower range. The equilibrium without dominated bids has these inverse bids (Kaplan and Zamir),
/// and winning bids start halfway between the lowest values.
inline KnownRevenue unequalFirstPrice(Interval weak, Interval strong) {
    const double lowest = (weak.lo + strong.lo) / 2;
    const double highest =
        (weak.hi * strong.hi - lowest * lowest) / (weak.width() + strong.width());
    const auto below = [&](Interval own, Interval other, double bid) {
        const double gap = other.lo - own.lo, over = 2 * (bid - lowest),
                     top = 2 * (highest - lowest);
        const double constant = gap * gap / own.width() + 4 * (highest - other.lo);
        const double growth = over / top * std::exp(std::min(gap / top - gap / over, 600.0));
        return gap * gap / (constant * growth + 4 * (other.lo - bid)) / own.width();
    };
    const auto allBelow = [&](double bid) {
        return bid - lowest < 1e-9 ? 0 : below(weak, strong, bid) * below(strong, weak, bid);
    };
    std::ostringstream text;
    text << "[" << weak.lo << ", " << weak.hi << "] against [" << strong.lo << ", " << strong.hi
         << "]";
    const auto bidder = [](Interval values) {
        return paper::firstPrice(Prior::uniform(values.lo, values.hi), {0, infinity}).players[0];
    };
    return {{{bidder(weak), bidder(strong)}},
            paper::highestBid(),
            text.str(),
            highest - integralOver({lowest, highest}, 4000, allBelow)};
}

/// Draws such a pair.
inline KnownRevenue nextUnequalFirstPrice(std::mt19937& random) {
    const auto uniform = [&](double lo, double hi) {
        return lo + (hi - lo) * static_cast<double>(random()) / 4294967296.0;
    };
    const double lo = uniform(0, 0.5), width = uniform(0.4, 1), gap = width * uniform(0.05, 1.5);
    return unequalFirstPrice({lo, lo + width}, {lo + gap, lo + gap + uniform(0.4, 1.5)});
}

} // namespace riposte::test
