#pragma once

#include "referee/wider/game.h"

#include <array>

/// A family of games that crosses benefits, costs, rules of rank, priors, information, actions and
/// units, and its referee. A game's numbers are of order one: only its file is in other units. Only
/// trial.cpp knows the product. docs/development/referees.md gives the allowances.
namespace riposte::referee::grammar {

using wider::endless;
using wider::Law;

/// Below, w is the role's `level` times the worth, g is `rivalry`, and S and M are the sum and the
/// mean of the others' actions.
enum class Benefit {
    None,
    /// w·a − g·a·M, and the same with w·sqrt(a) and with w·log(offset + a).
    Linear,
    Root,
    Log,
    /// a·(w − a − g·S).
    Cournot,
    /// a·q for the demand q = w − a + g·M. The cost is then that of q.
    Bertrand,
    /// −(1 − g)·(a − w)² − g·(a − M)².
    Loss,
    /// w·log(1 + a + S) and w·sqrt(a + S).
    PublicLog,
    PublicRoot,
    /// w·a/(offset + a + S).
    Lottery,
    /// w·a/(1 + S), where a is 0 or 1.
    Entry,
    /// For two players.
    Matrix
};

/// The highest action wins a prize of the worth. In a tender the lowest action is paid instead, and
/// the worth is the winner's cost.
enum class Rule { None, FirstPrice, SecondPrice, AllPay, Tender };

/// Where the type enters: in the worth, or with the cost c(a) as t·c(a), c(a)/t or c(a) + t·a.
enum class Place { Worth, Factor, Divisor, Term };

/// How types depend on each other, or on the state s.
enum class Signal {
    None,
    /// There is a state, of which types tell nothing.
    Unseen,
    /// No state, but the joint weight 1 + `link`·h(t)·h(t′), with the h of tiltOf().
    Joint,
    /// Normal about s with the deviation `noise`, or lognormal about s − 1.
    Normal,
    Lognormal,
    /// Uniform within `noise` of s.
    Uniform,
    /// The cdf is t^(noise·s) on [0, 1].
    Exponent,
    /// Gamma with the shape `noise` and the mean s.
    Gamma,
    /// Two listed types, with the weights 2 − s and s.
    Binary
};

/// 1, t, a, a·t, the highest, lowest and total action, and the total paid under the rule.
enum class Measure { One, Type, Action, Product, Highest, Lowest, Total, Revenue };

struct Part {
    int count = 1;
    /// Unless the signal gives them.
    Law types;
    /// If not 0, `types` is held in this many bins.
    int bins = 0;
    /// Whether the file gives a named prior by its formula, and leaves a single type out.
    bool spelt = false;
    double noise = 0;

    double lowest = 0;
    double highest = endless;
    /// Empty if any action within the bounds may be taken.
    std::vector<double> actions;

    double level = 1;
    /// c(a) = linear·a + quadratic·a².
    double linear = 0;
    double quadratic = 0;
    std::vector<std::vector<wider::Entry>> matrix;
};

/// What 1 is written as in the file.
struct Units {
    double types = 1;
    double actions = 1;
    double payoffs = 1;

    [[nodiscard]] double of(Measure measure) const;
};

/// One value of the state, or one term of the joint weight. Given it, types are independent.
struct Scenario {
    double chance = 1;
    double state = 0;
    /// For each role.
    std::vector<Law> types;
};

struct Game {
    Benefit benefit = Benefit::None;
    Rule rule = Rule::None;
    Place place = Place::Worth;
    std::vector<Part> roles;
    std::vector<Measure> measures;
    Units units;

    Signal signal = Signal::None;
    Law state;
    double link = 0;
    /// The worth is t, or 1 if the type is in the cost. This share of it is replaced by s, and
    /// `interdependence` times the others' mean type is added.
    double common = 0;
    double interdependence = 0;

    double rivalry = 0;
    double offset = 0;
    /// Times M, it is added to the payoff. No action of one's own changes that term.
    double spillover = 0;
    /// Whether a lottery in which nobody takes part is shared evenly. Otherwise it is 0/0.
    bool guarded = false;

    /// The second rank's prize, as a share of the first. At second price it pays that share of the
    /// third bid, and if the share is 1 then so does the first rank.
    double secondPrize = 0;
    /// The lowest bid that can win.
    std::optional<double> reserve;
    /// Whether a first-price winner gets the root of the surplus.
    bool averse = false;
    /// Whether a tender's winner sells `highest` − a units, and not one.
    bool demand = false;
    /// Whether the file has the rule's other spelling: comparisons for `rank` between two players,
    /// and among more the extreme action for the winner's own.
    bool respelt = false;

    [[nodiscard]] int players() const;
    [[nodiscard]] bool hasState() const {
        return signal != Signal::None && signal != Signal::Joint;
    }
    [[nodiscard]] bool continuousState() const { return hasState() && !state.listed(); }
    /// A continuous state gives the nodes of a rule, with twice as many if `fine`.
    [[nodiscard]] std::vector<Scenario> scenarios(bool fine = false) const;
};

/// A prior's density times h(t) = (t − origin)/width, or the exponential of that, and normalised.
struct Tilt {
    Law law;
    double origin = 0;
    double width = 1;
    bool exponential = false;
};

/// Empty unless the result is a Law again.
std::optional<Tilt> tiltOf(const Law& law);

/// The means over the other players that the payoff of one action needs, in one scenario.
struct Outlook {
    /// Of M, and the mean of the others' types.
    double mean = 0;
    double variance = 0;
    double meanType = 0;
    /// What multiplies w in a public good, a lottery or entry. Not a number where that is 0/0.
    double good = 0;
    /// The share of the first prize that is won, and what is paid under the rule.
    double share = 0;
    double payment = 0;
    /// Of each of the other player's actions in a matrix.
    std::array<double, 3> chances{};
};

/// The expected payoff. It is not finite if the action is closed.
double payoffOf(const Game& game, const Part& role, double type, double state, double action,
                const Outlook& outlook);

/// The game with this seed, which is the same under every compiler.
Game gameOf(std::uint64_t seed);

std::string fileOf(const Game& game);
std::string nameOf(Measure measure);
/// One line.
std::string describe(const Game& game);

} // namespace riposte::referee::grammar
