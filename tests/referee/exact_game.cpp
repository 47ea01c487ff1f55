#include "referee/exact_game.h"

#include <cmath>
#include <ostream>

namespace riposte::referee {
namespace {

/// GMP's own conversion rounds towards zero.
double nearestDouble(const Rational& x) {
    const double inner = x.get_d();
    const double outer = std::nextafter(inner, x < 0 ? -infinity : infinity);
    return abs(x - inner) <= abs(x - outer) ? inner : outer;
}

Payoff payoffInDoubles(const ExactPlayer& player, const Units& units) {
    const Rational& k = units.factor;
    const Rational& s = units.shift;
    Payoff payoff;
    for (const ExactCase& each : player.cases) {
        ExactTerms l = each.terms;
        l[One] = k * l[One] - s * (l[T] + l[A] + l[U] + l[B]);
        for (std::size_t i = 0; i < One; ++i)
            for (std::size_t j = i; j < One; ++j) {
                const Rational moved = player.products[i][j] / k * s;
                l[i] -= moved;
                l[j] -= moved;
                l[One] += moved * s;
            }
        Case& result = payoff.cases.emplace_back();
        result.terms = {nearestDouble(l[T]), nearestDouble(l[A]), nearestDouble(l[U]),
                        nearestDouble(l[B]), nearestDouble(l[One])};
        for (const ExactComparison& c : each.when)
            result.when.push_back({nearestDouble(c.own), nearestDouble(c.other),
                                   nearestDouble(k * c.constant - s * (c.own + c.other)),
                                   c.relation});
    }
    const auto q = [&](Variable i, Variable j) { return nearestDouble(player.products[i][j] / k); };
    payoff.shared = {q(T, T), q(T, A), q(T, U), q(T, B), q(A, A),
                     q(A, U), q(A, B), q(U, U), q(U, B), q(B, B)};
    return payoff;
}

} // namespace

double Units::out(const Rational& x) const {
    return nearestDouble(factor * x + shift);
}

Game toDoubles(const ExactGame& game, const Units& units) {
    Game result;
    for (const ExactPlayer& player : game) {
        std::vector<double> edges{units.out(player.edges[0])};
        std::vector<double> masses;
        for (std::size_t bin = 0; bin < player.masses.size(); ++bin) {
            edges.push_back(units.out(player.edges[bin + 1]));
            masses.push_back(nearestDouble(player.masses[bin]));
        }
        const Interval actions{player.lowest ? units.out(*player.lowest) : -infinity,
                               player.highest ? units.out(*player.highest) : infinity};
        result.players.push_back({"", {edges, masses}, actions, payoffInDoubles(player, units)});
    }
    return result;
}

Strategy toDoubles(const ExactStrategy& strategy, const Units& units) {
    Strategy result;
    for (const ExactPiece& p : strategy)
        if (const double from = units.out(p.from), to = units.out(p.to); from < to)
            result.pieces.push_back(
                {from, to, nearestDouble(p.slope),
                 units.out(p.intercept - p.slope * units.shift / units.factor)});
    return result;
}

ExactStrategy toRationals(const Strategy& strategy, const Units& units) {
    ExactStrategy result;
    for (const Piece& p : strategy.pieces)
        result.push_back({units.in(p.from), units.in(p.to), p.slope,
                          units.in(p.intercept) + p.slope * units.shift / units.factor});
    return result;
}

void print(std::ostream& out, const Strategy& strategy) {
    for (const Piece& p : strategy.pieces)
        out << "    {" << p.from << ", " << p.to << ", " << p.slope << ", " << p.intercept << "}\n";
}

void print(std::ostream& out, const ExactGame& game) {
    constexpr std::array names{" t", " a", " t'", " a'", ""};
    constexpr std::array relations{"<", "<=", "=", ">=", ">"};
    const Game rounded = toDoubles(game, {});
    for (std::size_t role = 0; role < game.size(); ++role) {
        const ExactPlayer& player = game[role];
        out << "player " << role << ": types " << player.edges[0];
        for (std::size_t bin = 0; bin < player.masses.size(); ++bin)
            out << " (mass " << player.masses[bin] << ") " << player.edges[bin + 1];
        const Interval actions = rounded.players[role].actions;
        out << ", actions " << actions.lo << " to " << actions.hi << "\n";
        for (const ExactCase& each : player.cases) {
            for (const ExactComparison& c : each.when)
                out << "  if " << c.own << " a + " << c.other << " a' + " << c.constant.get_d()
                    << ' ' << relations.at(static_cast<std::size_t>(c.relation)) << " 0";
            out << "  pays 0";
            for (std::size_t i = 0; i <= One; ++i)
                if (each.terms[i] != 0)
                    out << " + " << each.terms[i] << names[i];
            out << '\n';
        }
        for (std::size_t i = 0; i < One; ++i)
            for (std::size_t j = i; j < One; ++j)
                if (player.products[i][j] != 0)
                    out << "  plus " << player.products[i][j] << names[i] << names[j] << '\n';
        for (const ExactStrategy* strategy : {&player.strategy, &player.alternative})
            if (!strategy->empty())
                print(out << "  plays\n", toDoubles(*strategy, {}));
    }
}

} // namespace riposte::referee
