#pragma once

#include <riposte/analysis/measure.h>

#include <cmath>
#include <functional>

/// The paper's games, built without the file reader.
namespace riposte::test::paper {

inline Game oneRole(Payoff payoff, Interval actions = {}, Prior prior = {}) {
    return {{{"Player", std::move(prior), actions, std::move(payoff)}}};
}

/// A payoff for the lower and the higher action. A tie pays their mean.
inline Payoff contest(const LinearTerms& lose, const LinearTerms& win) {
    const LinearTerms tie{(lose.theta + win.theta) / 2, (lose.rho + win.rho) / 2,
                          (lose.thetaOther + win.thetaOther) / 2,
                          (lose.rhoOther + win.rhoOther) / 2, (lose.phi + win.phi) / 2};
    return Payoff::fromTable(-1, {0, 0}, {lose, tie, win});
}

inline Game firstPrice(Prior prior = {}, Interval actions = {}) {
    return oneRole(contest({}, {1, -1}), actions, std::move(prior));
}

inline Game firstPriceWithReserve(double reserve) {
    Game game = firstPrice({}, {0, infinity});
    std::vector<Case>& cases = game.players[0].payoff.cases;
    cases.insert(cases.begin(), {{{1, 0, -reserve, Relation::Less}}, {}});
    return game;
}

inline Game weakAndStrong() {
    return {{firstPrice({}, {0, infinity}).players[0],
             firstPrice(Prior::uniform(0, 2), {0, infinity}).players[0]}};
}

inline Game vickrey() {
    return oneRole(contest({}, {1, 0, 0, -1}));
}

inline Game viciousVickrey(double k) {
    return oneRole(contest({0, k, -k}, {1 - k, 0, 0, k - 1}));
}

inline Game allPay() {
    return oneRole(contest({0, -1}, {1, -1}), {0, infinity});
}

inline Game sharedGood(double lo, double hi) {
    return oneRole(contest({0, 0, 0, 0.5}, {1, -0.5}), {}, Prior::uniform(lo, hi));
}

inline Game bargaining(double k) {
    const LinearTerms sell{-1, 1 - k, 0, k}, buy{1, -k, 0, k - 1};
    return {{{"Seller", {}, {}, Payoff::fromTable(-1, {0, 0}, {sell, sell, {}})},
             {"Buyer", {}, {}, Payoff::fromTable(-1, {0, 0}, {{}, buy, buy})}}};
}

inline Game voluntaryParticipation(double cost) {
    return oneRole(Payoff::fromTable(1, {cost}, {{}, {1, -0.5, 0, 0.5, -cost / 2}}));
}

inline Game supplyChain(double v) {
    return oneRole(Payoff::fromTable(1, {v, v}, {{-1, 1}, {-1, 1}, {}}), {0, v});
}

inline Game cournot(double price) {
    return oneRole({{{{}, {.rho = price}}}, {.ta = -1, .aa = -1, .ab = -1}}, {0, infinity});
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

inline const double walshValue = (10 - std::sqrt(5.0)) / 5;

inline Strategy walsh(double v = walshValue) {
    if (v >= 2)
        return line(0.5, v / 2 - 0.25);
    return {{{0, v - 1, 0.5, v / 2 - 0.25}, {v - 1, 1, 0.75, v / 4}}};
}

/// The symmetric equilibrium of the supply chain, for v in [3/2, 3].
inline Strategy theoremThree(double v) {
    const double cut = 2 * v / 3 - 1;
    Strategy strategy{{{0, cut, 0, 2 * v / 3 - 0.5}, {cut, 1, 0.5, v / 3}}};
    std::erase_if(strategy.pieces, [](const Piece& piece) { return piece.to <= piece.from; });
    return strategy;
}

/// The largest gap from a closed form, at 1,000 evenly spaced types.
inline double gapFrom(const Strategy& strategy, const std::function<double(double)>& expected,
                      Interval types = {}) {
    const double lo = strategy.types().clamp(types.lo), hi = strategy.types().clamp(types.hi);
    double gap = 0;
    for (int k = 0; k < 1000; ++k) {
        const double type = std::lerp(lo, hi, (k + 0.5) / 1000);
        gap = std::max(gap, std::abs(strategy.at(type) - expected(type)));
    }
    return gap;
}

inline double gapFrom(const Strategy& strategy, const Strategy& expected) {
    return gapFrom(strategy, [&](double type) { return expected.at(type); });
}

} // namespace riposte::test::paper
