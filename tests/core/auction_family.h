#pragma once

#include <riposte/model/game.h>

#include <cstdint>
#include <random>
#include <sstream>

namespace riposte::test {

/// Draws auctions and contests: any mix of first-price, second-price and all-pay rules, with
/// reserves and entry fees, won by the high or the low bid, between bidders with equal or unequal
/// priors of 1 to 8 bins. A seed gives the same games with every standard library.
class AuctionFamily {
public:
    struct Member {
        Game game;
        std::string summary;
    };

    /// The shares of each payment rule, which add up to 1, and the terms of entry.
    struct Rules {
        double first = 0, second = 0, allPay = 0, reserve = 0, fee = 0;
    };

    explicit AuctionFamily(std::uint32_t seed) : random_(seed) {}

    Member next() {
        Rules rules;
        while (rules.first + rules.second + rules.allPay == 0)
            rules = {share(), share(), share()};
        const double total = rules.first + rules.second + rules.allPay;
        rules = {rules.first / total, rules.second / total, rules.allPay / total,
                 chance(0.4) ? uniform(0.05, 0.6) : 0, chance(0.3) ? uniform(0.01, 0.2) : 0};
        const bool lowWins = chance(0.35);
        const bool unequal = chance(0.55);
        const bool ownSupports = unequal && chance(0.6);

        rules_ = rules;
        lowWins_ = lowWins;

        Member member;
        std::ostringstream text;
        text.precision(2);
        text << "first " << rules.first << ", second " << rules.second << ", all-pay "
             << rules.allPay << ", reserve " << rules.reserve << ", fee " << rules.fee
             << (lowWins ? ", low wins" : ", high wins");
        Interval support = drawSupport();
        for (int role = 0; role < (unequal ? 2 : 1); ++role) {
            support = ownSupports ? drawSupport() : support;
            Player player{"Bidder", drawPrior(support), {0, infinity}, payoffOf(rules)};
            const std::vector<double>& masses = player.prior.masses();
            text << "; " << masses.size() << " bins on [" << support.lo << ", " << support.hi << "]"
                 << (std::count(masses.begin(), masses.end(), 0.0) > 0 ? " with a gap" : "");
            if (lowWins)
                mirror(player);
            member.game.players.push_back(std::move(player));
        }
        member.summary = text.str();
        return member;
    }

    /// Of the member last drawn.
    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] bool lowWins() const { return lowWins_; }

    /// Where the low bid wins, costs are this less the values, and asks this less the bids.
    static constexpr double ceiling = 2;

private:
    double uniform(double lo, double hi) {
        return lo + (hi - lo) * static_cast<double>(random_()) / 4294967296.0;
    }
    bool chance(double probability) { return uniform(0, 1) < probability; }
    double share() { return chance(0.5) ? uniform(0.05, 1) : 0; }

    Interval drawSupport() {
        if (chance(0.4))
            return {0, 1};
        const double lo = chance(0.5) ? uniform(0, 0.5) : 0;
        return {lo, lo + uniform(0.6, 1.5)};
    }

    Prior drawPrior(Interval support) {
        const auto bins = static_cast<std::size_t>(uniform(1, 9));
        std::vector<double> edges{0}, weights;
        for (std::size_t bin = 0; bin < bins; ++bin) {
            edges.push_back(edges.back() + uniform(0.3, 1));
            weights.push_back(uniform(0.1, 1));
        }
        const double length = edges.back();
        for (double& edge : edges)
            edge = support.lo + support.width() * edge / length;
        if (bins >= 3 && chance(0.15))
            weights[bins / 2] = 0;
        return {edges, weights};
    }

    /// A bid under the reserve stays out. With a fee and no reserve, a bid of zero does.
    static Payoff payoffOf(const Rules& rules) {
        const double own = rules.first + rules.allPay;
        const LinearTerms lose{0, -rules.allPay, 0, 0, -rules.fee};
        const LinearTerms win{1, -own, 0, -rules.second, -rules.fee};
        const LinearTerms tie{0.5, (lose.rho + win.rho) / 2, 0, win.rhoOther / 2, -rules.fee};
        Payoff payoff = Payoff::fromTable(-1, {0, 0}, {lose, tie, win});
        if (rules.reserve == 0 && rules.fee == 0)
            return payoff;
        const Relation out = rules.reserve > 0 ? Relation::Less : Relation::LessEqual;
        const LinearTerms alone{1, -own, 0, 0, -rules.second * rules.reserve - rules.fee};
        payoff.cases.insert(payoff.cases.begin(), {{{{1, 0, -rules.reserve, out}}, {}},
                                                   {{{0, 1, -rules.reserve, out}}, alone}});
        return payoff;
    }

    /// The procurement auction in which costs are 2 − t and asks are 2 − a.
    static void mirror(Player& player) {
        std::vector<double> edges(player.prior.edges().rbegin(), player.prior.edges().rend());
        for (double& edge : edges)
            edge = ceiling - edge;
        player.prior = {edges, {player.prior.masses().rbegin(), player.prior.masses().rend()}};
        player.actions = {-infinity, ceiling};
        for (Case& each : player.payoff.cases) {
            for (Comparison& c : each.when)
                c = {-c.own, -c.other, c.constant + ceiling * (c.own + c.other), c.relation};
            const LinearTerms l = each.terms;
            each.terms = {-l.theta, -l.rho, 0, -l.rhoOther,
                          l.phi + ceiling * (l.theta + l.rho + l.rhoOther)};
        }
    }

    std::mt19937 random_;
    Rules rules_;
    bool lowWins_ = false;
};

} // namespace riposte::test
