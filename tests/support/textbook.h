#pragma once

#include <riposte/analysis/measure.h>

#include <cmath>

/// Textbook games built without the file reader, for the core's tests and benchmarks.
namespace riposte::textbook {

inline Game auction(const LinearTerms& lose, const LinearTerms& win, const Prior& prior = {},
                    Interval actions = {}) {
    const LinearTerms tie{(lose.theta + win.theta) / 2, (lose.rho + win.rho) / 2,
                          (lose.thetaOther + win.thetaOther) / 2,
                          (lose.rhoOther + win.rhoOther) / 2, (lose.phi + win.phi) / 2};
    return {{{"Bidder", prior, actions, Payoff::fromTable(-1, {0, 0}, {lose, tie, win})}}};
}

inline Game firstPrice(const Prior& prior = {}) {
    return auction({}, {.theta = 1, .rho = -1}, prior);
}

inline Game secondPrice() {
    return auction({}, {.theta = 1, .rhoOther = -1});
}

inline Game allPay() {
    return auction({.rho = -1}, {.theta = 1, .rho = -1}, {}, {0, infinity});
}

inline Game firstPriceWithReserve(double reserve) {
    Game game = auction({}, {.theta = 1, .rho = -1}, {}, {0, infinity});
    std::vector<Case>& cases = game.players[0].payoff.cases;
    cases.insert(cases.begin(), {{{1, 0, -reserve, Relation::Less}}, {}});
    return game;
}

/// The seller, then the buyer. They trade at the middle of their offers.
inline Game bargaining() {
    const LinearTerms sell{.theta = -1, .rho = 0.5, .rhoOther = 0.5};
    const LinearTerms buy{.theta = 1, .rho = -0.5, .rhoOther = -0.5};
    return {{{"Seller", {}, {}, Payoff::fromTable(-1, {0, 0}, {sell, sell, {}})},
             {"Buyer", {}, {}, Payoff::fromTable(-1, {0, 0}, {{}, buy, buy})}}};
}

/// a·(3 − a − a′ − t).
inline Game cournot() {
    return {{{"Firm", {}, {0, infinity}, {{{{}, {.rho = 3}}}, {.ta = -1, .aa = -1, .ab = -1}}}}};
}

inline Strategy line(double slope, double intercept = 0) {
    return Strategy::linear({0, 1}, slope, intercept);
}

/// The function of types in [0, 1], interpolated on equal pieces.
template <typename Function>
Strategy interpolated(std::size_t pieces, Function function) {
    std::vector<Knot> knots(pieces + 1);
    for (std::size_t i = 0; i <= pieces; ++i) {
        const double type = static_cast<double>(i) / static_cast<double>(pieces);
        knots[i] = {type, function(type)};
    }
    return Strategy::through(knots);
}

/// The higher bid, if it meets the reserve.
inline Measure highestBid(double reserve = 0) {
    const MeasureCondition ownIsHigher{{.rho = 1, .rhoOther = -1}, Relation::GreaterEqual};
    const MeasureCondition ownMeets{{.rho = 1, .phi = -reserve}, Relation::GreaterEqual};
    const MeasureCondition otherMeets{{.rhoOther = 1, .phi = -reserve}, Relation::GreaterEqual};
    return {"revenue", {{{ownIsHigher, ownMeets}, {.rho = 1}}, {{otherMeets}, {.rhoOther = 1}}}};
}

} // namespace riposte::textbook
